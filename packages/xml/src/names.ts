import { isNcName } from './characters.ts';

/** A name as it stands in a tag, checked and split. */
export interface TagName {
  readonly qualified: string;
  readonly prefix: string;
  readonly localName: string;
}

const SLOTS = 2048;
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
    if (interned.size >= 4 * SLOTS) interned.clear();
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
  const slot = hash & (SLOTS - 1);
  const known = names[slot];
  if (known !== undefined && known.qualified.length === end - start && standsAt(text, start, known.qualified)) {
    return known;
  }
  const qualified = text.slice(start, end);
  const colon = qualified.indexOf(':');
  const prefix = colon < 0 ? '' : qualified.slice(0, colon);
  const localName = qualified.slice(colon + 1);
  if (!isNcName(localName) || (colon >= 0 && !isNcName(prefix))) return undefined;
  const name = { qualified: intern(qualified), prefix: intern(prefix), localName: intern(localName) };
  if (qualified.length <= LONGEST_CACHED) names[slot] = name;
  return name;
}

/** `text.startsWith(word, at)` for a word known to fit; on names this loop is faster than the built-in. */
export function standsAt(text: string, at: number, word: string): boolean {
  for (let i = 0; i < word.length; i++) if (text.charCodeAt(at + i) !== word.charCodeAt(i)) return false;
  return true;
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
