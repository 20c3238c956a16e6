import { isNcName } from './characters.ts';

/** A name as it stands in a tag, checked and split. */
export interface TagName {
  readonly qualified: string;
  readonly prefix: string;
  readonly localName: string;
  /** The code units of `qualified`, which are quicker to compare with than a string. */
  readonly units: readonly number[];
}

const SLOTS = 4096;
const LONGEST_CACHED = 256;
const names: (TagName | undefined)[] = new Array(SLOTS).fill(undefined);
const interned = new Map<string, string>();

/**
 * Returns the engine's one copy of a string. Such copies compare by address, and unlike a slice they do not keep
 * the whole document alive.
 */
export function intern(text: string): string {
  if (text.length > LONGEST_CACHED) return text;
  let copy = interned.get(text);
  if (copy === undefined) {
    if (interned.size >= 2 * SLOTS) interned.clear();
    const holder = Object.create(null);
    holder[text] = 0;
    copy = Object.keys(holder)[0];
    interned.set(copy, copy);
  }
  return copy;
}

const INDENTATIONS = Array.from({ length: 64 }, (_, length) => intern('\n'.padEnd(length)));

/** Most of the texts in a tree are a line break and some spaces, and need not each be a string of their own. */
export function sharedIfIndentation(text: string): string {
  return text.length < INDENTATIONS.length && text === INDENTATIONS[text.length] ? INDENTATIONS[text.length] : text;
}

/** The name at `text[start..end]`, or undefined if it is not one. A name seen before costs no allocation. */
export function nameAt(text: string, start: number, end: number, hash: number): TagName | undefined {
  // Each name has two slots, so that two which collide do not keep driving each other out.
  const slot = slotOf(hash);
  for (let way = 0; way < 2; way++) {
    const known = names[slot + way];
    if (known !== undefined && known.qualified.length === end - start && standsAt(text, start, known)) return known;
  }
  return newName(text, start, end, slot);
}

const slotOf = (hash: number): number => (Math.imul(hash, 0x9e3779b1) >>> 20) & (SLOTS - 2);

/** The index of the `>` that follows a name at once; -1 if the two do not stand there. */
export function endOfName(text: Uint16Array, at: number, { units }: TagName): number {
  for (let i = 0; i < units.length; i++) if (text[at + i] !== units[i]) return -1;
  return text[at + units.length] === 0x3e ? at + units.length : -1;
}

/** A name that `nameAt` has checked, if it stands there with a `>` after it. */
export function knownNameAt(text: Uint16Array, start: number): TagName | undefined {
  let hash = 0;
  for (let at = start; text[at] > 0x2c && text[at] !== 0x3e; at++) hash = (Math.imul(hash, 31) + text[at]) | 0;
  const slot = slotOf(hash);
  const first = names[slot];
  const second = names[slot + 1];
  if (first !== undefined && endOfName(text, start, first) >= 0) return first;
  return second !== undefined && endOfName(text, start, second) >= 0 ? second : undefined;
}

function newName(text: string, start: number, end: number, slot: number): TagName | undefined {
  const qualified = text.slice(start, end);
  const colon = qualified.indexOf(':');
  const prefix = colon < 0 ? '' : qualified.slice(0, colon);
  const localName = qualified.slice(colon + 1);
  if (!isNcName(localName) || (colon >= 0 && !isNcName(prefix))) return undefined;
  const units: number[] = [];
  for (let at = 0; at < qualified.length && qualified.length <= LONGEST_CACHED; at++)
    units.push(qualified.charCodeAt(at));
  const name = { qualified: intern(qualified), prefix: intern(prefix), localName: intern(localName), units };
  if (qualified.length > LONGEST_CACHED) return name;
  names[slot + 1] = names[slot];
  names[slot] = name;
  return name;
}

/** Whether a name that is known to fit stands at a place. On short ones this loop is faster than `startsWith`. */
export function standsAt(text: string, at: number, { qualified, units }: TagName): boolean {
  for (let i = 0; i < units.length; i++) if (text.charCodeAt(at + i) !== units[i]) return false;
  return units.length > 0 || text.startsWith(qualified, at);
}

/** A namespace and a local name. */
export interface QName {
  readonly namespace: string;
  readonly name: string;
}

/** Writes `{namespace}name`, or the bare name where there is no namespace. */
export function formatQName(namespace: string, name: string): string {
  return namespace === '' ? name : `{${namespace}}${name}`;
}

/** Reads what `formatQName` writes. */
export function parseQName(text: string): QName {
  const close = text.startsWith('{') ? text.lastIndexOf('}') : -1;
  return close < 0 ? { namespace: '', name: text } : { namespace: text.slice(1, close), name: text.slice(close + 1) };
}
