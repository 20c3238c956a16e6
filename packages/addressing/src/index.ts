export { type AddressingOptions, addressing } from './addressing.ts';
