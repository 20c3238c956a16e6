export { documentation } from './documentation.ts';
export { hide } from './hide.ts';
