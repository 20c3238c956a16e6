import { builtinType, ENCODED_ARRAY } from '../xsd/builtins.ts';
import type { TypeDefinition } from '../xsd/model.ts';

function builtinFor(value: unknown): string | undefined {
  if (typeof value === 'string' || typeof value === 'boolean') return typeof value;
  if (typeof value === 'number') return Object.is(value | 0, value) ? 'int' : 'double';
  if (typeof value === 'bigint') return BigInt.asIntN(64, value) === value ? 'long' : 'integer';
  if (value instanceof Uint8Array) return 'base64Binary';
  return value instanceof Date ? 'dateTime' : undefined;
}

/** The type that a bare value is sent as where `xs:anyType` is declared. Any other type needs a `$type`. */
export function inferredType(value: unknown, encoded: boolean): TypeDefinition | undefined {
  if (encoded && Array.isArray(value)) return ENCODED_ARRAY;
  const name = builtinFor(value);
  return name === undefined ? undefined : builtinType(name);
}
