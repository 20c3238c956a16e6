// For soapchain's own foundation packages. Not public API: it changes without notice.
export { checkName, definitionError, SchemaWriter } from './builders/write-schema.ts';
export { cached } from './codec/cached.ts';
export { Decoder } from './codec/decoder.ts';
export { Encoder } from './codec/encoder.ts';
export { Output } from './codec/output.ts';
export { References } from './codec/references.ts';
export { toAnyElement } from './values/any-element.ts';
export { fromPlain, toPlain } from './values/plain.ts';
export { listed, reported, show } from './values/problem.ts';
export { type Fields, getField, isAsyncIterable, isRecord, setField } from './values/records.ts';
export { checkScalars } from './values/scalars.ts';
export { shapeOf } from './values/shape.ts';
export type { Rules } from './values/simple-codec.ts';
export { ANY_TYPE, isSchemaNamespace } from './xsd/builtins.ts';
export * from './xsd/model.ts';
export { SchemaSet } from './xsd/schema-set.ts';
export { flaw, prose, type SchemaDocument, token } from './xsd/source.ts';
export { isWellKnown } from './xsd/well-known.ts';
