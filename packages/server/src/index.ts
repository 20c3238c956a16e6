export type { HandlerCall, Handlers } from './handler.ts';
export type { HelpPage } from './help/serve.ts';
export { createService, type Service, type ServiceOptions } from './service.ts';
