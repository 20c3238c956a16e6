export type Fields = Record<string, unknown>;

/** Whether a value is an object that stands for an element's content, as opposed to a scalar or a collection. */
export function isRecord(value: unknown): value is Fields {
  if (typeof value !== 'object' || value === null) return false;
  if (Object.getPrototypeOf(value) === Object.prototype) return !(Symbol.asyncIterator in value);
  return Object.prototype.toString.call(value) === '[object Object]' && !isCollection(value);
}

export function isAsyncIterable(value: unknown): value is AsyncIterable<unknown> {
  return typeof value === 'object' && value !== null && Symbol.asyncIterator in value;
}

export function isCollection(value: unknown): value is Iterable<unknown> | AsyncIterable<unknown> {
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return false;
  return Symbol.iterator in value || Symbol.asyncIterator in value;
}

/** Reads a key that came from a schema or a message: `constructor` and its kin must not be found on the prototype. */
export function getField(record: Fields, key: string): unknown {
  return key in Object.prototype && !Object.hasOwn(record, key) ? undefined : record[key];
}

/** Writes a key that came from a schema or a message: `__proto__` must become a property like any other. */
export function setField(record: Fields, key: string, value: unknown): void {
  if (key !== '__proto__') record[key] = value;
  else Object.defineProperty(record, key, { value, writable: true, enumerable: true, configurable: true });
}
