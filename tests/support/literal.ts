/** A value as a TypeScript expression, so that the compiler can judge it against a type. */
export function literalOf(value) {
  if (typeof value === 'bigint') return `${value}n`;
  if (value instanceof Uint8Array) return `globalThis.Uint8Array.of(${value.join(', ')})`;
  if (Array.isArray(value)) return `[${value.map(literalOf).join(', ')}]`;
  if (typeof value !== 'object' || value === null)
    return typeof value === 'string' ? JSON.stringify(value) : String(value);
  return `{ ${Object.entries(value)
    .map(([key, member]) => `${JSON.stringify(key)}: ${literalOf(member)}`)
    .join(', ')} }`;
}
