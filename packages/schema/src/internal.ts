// For soapchain's own foundation packages. Not public API: it changes without notice.

export { elementCodec, toElement } from './builders/element-codec.ts';
export { checkName, definitionError, SchemaWriter } from './builders/write-schema.ts';
export { attach } from './codec/attachments.ts';
export { cached } from './codec/cached.ts';
export { Decoder } from './codec/decoder.ts';
export { Encoder } from './codec/encoder.ts';
export { Output } from './codec/output.ts';
export { References } from './codec/references.ts';
export { silence } from './codec/streams.ts';
export { Sampler } from './samples/sampler.ts';
export { TypeCatalog } from './type-catalog.ts';
export { rowsOf } from './type-rows.ts';
export { toAnyElement } from './values/any-element.ts';
export { kindOf } from './values/builtin-codecs.ts';
export { whiteSpaceOf } from './values/facets.ts';
export { JSON_SCALARS, parseExactJson } from './values/json.ts';
export { fromPlain, toPlain } from './values/plain.ts';
export { listed, reported, show } from './values/problem.ts';
export { type Fields, getField, isAsyncIterable, isRecord, setField } from './values/records.ts';
export { checkScalars } from './values/scalars.ts';
export { type Field, type Shape, shapeOf } from './values/shape.ts';
export type { Rules } from './values/simple-codec.ts';
export { ANY_TYPE, builtinType, isSchemaNamespace } from './xsd/builtins.ts';
export * from './xsd/model.ts';
export { SchemaSet } from './xsd/schema-set.ts';
export { flag, flaw, prose, type SchemaDocument, token } from './xsd/source.ts';
export { isWellKnown } from './xsd/well-known.ts';
