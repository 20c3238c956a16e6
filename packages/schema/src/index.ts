export type { Infer } from './builders/infer.ts';
export { type XsFields, type XsType, xs } from './builders/xs.ts';
export type { AnyElement, AnyElementInput } from './values/any-element.ts';
export type { PlainValue } from './values/plain.ts';
export type { ScalarCodec, Scalars } from './values/scalars.ts';
