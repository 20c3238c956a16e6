// Values as JSON, with nothing lost. What cannot be written faithfully is never cached, and never part of a key.

export class Unserializable extends Error {}

const DEEPEST = 300;

/** References can make a small message stand for an endless value. */
const MOST_OBJECTS = 200_000;

type Path = Set<unknown> & { visits?: number };

/** With `asKey`, objects that say what they are through `toJSON` will do, and the order of keys does not count. */
function pack(value: unknown, asKey: boolean, open: Path): unknown {
  if (typeof value === 'string' || typeof value === 'boolean' || value === null) return value;
  if (typeof value === 'number')
    return Number.isFinite(value) && !Object.is(value, -0)
      ? value
      : ['number', Object.is(value, -0) ? '-0' : `${value}`];
  if (typeof value === 'bigint') return ['bigint', `${value}`];
  if (value === undefined) return ['undefined'];
  if (value instanceof Uint8Array) return ['bytes', Buffer.from(value).toString('base64')];
  if (value instanceof Date) return ['date', value.getTime()];
  if (typeof value !== 'object' || Symbol.asyncIterator in value || open.has(value) || open.size > DEEPEST)
    throw new Unserializable();
  open.visits = (open.visits ?? 0) + 1;
  if (open.visits > MOST_OBJECTS) throw new Unserializable();
  open.add(value);
  try {
    if (Array.isArray(value)) return ['array', ...value.map((item) => pack(item, asKey, open))];
    const prototype = Object.getPrototypeOf(value);
    if (prototype !== Object.prototype && prototype !== null) {
      if (asKey && 'toJSON' in value && typeof value.toJSON === 'function')
        return ['json', pack(value.toJSON(), true, open)];
      throw new Unserializable();
    }
    const entries = Object.entries(value).filter(([, member]) => member !== undefined);
    if (asKey) entries.sort(([a], [b]) => (a < b ? -1 : 1));
    return ['object', ...entries.map(([key, member]) => [key, pack(member, asKey, open)])];
  } finally {
    open.delete(value);
  }
}

function unpack(packed: unknown): unknown {
  if (!Array.isArray(packed)) return packed;
  const [kind, ...rest] = packed;
  if (kind === 'array') return rest.map(unpack);
  if (kind === 'object') return Object.fromEntries(rest.map(([key, member]) => [key, unpack(member)]));
  if (kind === 'bytes') return Uint8Array.from(Buffer.from(rest[0], 'base64'));
  return kind === 'number'
    ? Number(rest[0])
    : kind === 'bigint'
      ? BigInt(rest[0])
      : kind === 'date'
        ? new Date(rest[0])
        : undefined;
}

export const serialize = (value: unknown, asKey = false): string => JSON.stringify(pack(value, asKey, new Set()));

export const deserialize = (text: string): unknown => unpack(JSON.parse(text));
