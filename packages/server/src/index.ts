export type { HandlerCall, Handlers } from './handler.ts';
export { createService, type Service, type ServiceOptions } from './service.ts';
