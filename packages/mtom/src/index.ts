export { type MtomOptions, mtom } from './mtom.ts';
