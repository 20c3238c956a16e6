import { NativeBuffer } from './bytes.ts';
import type { Input } from './input.ts';
import { ROOT_SCOPE, type Scope } from './namespaces.ts';
import { expandReferences } from './references.ts';

/** The most attributes that may be taken from one tag. */
export const RAW_ATTRIBUTES = 30;

/** A prefix that no tag has, since XML forbids the character. */
const NO_PREFIX = '\uFFFF';
/** A sender of many declarations does not get to make each search long. */
const MOST_BINDINGS = 64;

const MOST_UNITS = 64 * 1024;

/** The code units of the text that was entered last, ended by a zero. They are several times quicker to read than a string. */
const units = new Uint16Array(MOST_UNITS + 8);
export const RAW_UNITS = units;
const buffer = NativeBuffer?.from(units.buffer) as Buffer;
/** Counts the texts that `units` has held. */
let loads = 0;

/**
 * The text ahead of a reader, for code that knows which tags to expect. That code must give up at any namespace
 * declaration, so one scope holds for all that it takes. Characters have been checked, and line ends normalised.
 */
export class RawText {
  static readonly isAvailable = buffer !== undefined && new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;
  /** Set while the units are in use by code that calls a user's, which might read XML of its own. */
  static isBusy = false;
  scope = ROOT_SCOPE;
  /** Where in the reader's window the units begin. All other places count from there. */
  base = 0;
  /** After each step, where the next begins. */
  at = 0;
  /** How many more levels of elements may open. */
  room = 0;
  /** Whether the latest element was closed by its start tag. */
  empty = false;
  /** Whether the latest text or value begins with something other than white space, and whether it surely ends so. */
  startsSolid = false;
  endsSolid = false;
  readonly #input: Input;
  #window = '';
  #load = -1;
  #openPrefix = '';
  readonly #namespaces: string[] = [];
  readonly #prefixes: string[] = [];
  #known = 0;

  constructor(input: Input) {
    this.#input = input;
  }

  /** @param openPrefix that of the open element, which its children are likely to have too */
  enter(at: number, room: number, scope: Scope, openPrefix: string): this {
    const { text } = this.#input;
    const nearsEnd = at - this.base > MOST_UNITS / 2 && text.length > this.base + MOST_UNITS;
    if (this.#load !== loads || text !== this.#window || at < this.base || nearsEnd) {
      units[buffer.write(text.slice(at, at + MOST_UNITS), 'utf16le') / 2] = 0;
      this.#window = text;
      this.#load = ++loads;
      this.base = at;
    }
    this.at = at - this.base;
    this.room = room;
    if (scope !== this.scope) this.#known = 0;
    this.scope = scope;
    this.#openPrefix = openPrefix;
    return this;
  }

  resolve(prefix: string): string | undefined {
    return this.scope.resolve(prefix);
  }

  /** What an element in a namespace is likely to have before its local name, colon included. */
  prefixOf(namespace: string): string {
    for (let i = 0; i < this.#known; i++) if (this.#namespaces[i] === namespace) return this.#prefixes[i];
    const prefix = this.#search(namespace);
    this.#namespaces[this.#known] = namespace;
    this.#prefixes[this.#known] = prefix === undefined ? NO_PREFIX : prefix && `${prefix}:`;
    return this.#prefixes[this.#known++];
  }

  #search(namespace: string): string | undefined {
    if (this.resolve(this.#openPrefix) === namespace) return this.#openPrefix;
    if (this.scope.defaultNamespace === namespace) return '';
    let left = MOST_BINDINGS;
    for (let scope: Scope | undefined = this.scope; scope !== undefined; scope = scope.parent) {
      for (const [prefix, bound] of scope.bindings) {
        if (bound === namespace && this.resolve(prefix) === namespace) return prefix;
        if (--left === 0) return undefined;
      }
    }
    return undefined;
  }

  standsAt(at: number, text: string): boolean {
    for (let i = 0; i < text.length; i++) if (units[at + i] !== text.charCodeAt(i)) return false;
    return true;
  }

  afterSpace(from: number): number {
    let at = from;
    while (units[at] <= 0x20 && units[at] !== 0) at++;
    return at;
  }

  /** The text up to the next tag. Undefined if none follows, or if the text is not well-formed. */
  content(from: number): string | undefined {
    let plain = true;
    for (let at = from; ; at++) {
      const code = units[at];
      if (code === 0x3c) return this.#cut(from, at, plain);
      if (code === 0x26) plain = false;
      else if (code === 0 || (code === 0x5d && this.standsAt(at, ']]>'))) return undefined;
    }
  }

  /** Leaves a bad reference to the reader too, and a long text, for which that has quicker ways. */
  contentOrNothing(from: number): string | undefined {
    if (this.#window.indexOf('<', this.base + from) > this.base + from + 512) return undefined;
    try {
      return this.content(from);
    } catch {
      return undefined;
    }
  }

  /** An attribute's value, from after its opening double quote to after its closing one. Undefined if it needs normalising. */
  attribute(from: number): string | undefined {
    let plain = true;
    for (let at = from; ; at++) {
      const code = units[at];
      if (code > 0x3c) continue;
      if (code === 0x22) {
        const value = this.#cut(from, at, plain);
        this.at++;
        return value;
      }
      if (code === 0x26) plain = false;
      else if (code === 0x3c || code < 0x20) return undefined;
    }
  }

  /** Takes the `>` or `/>` of a start tag, and tells whether one stood there. */
  endOfTag(at: number): boolean {
    this.empty = units[at] === 0x2f;
    this.at = at + (this.empty ? 2 : 1);
    return units[this.at - 1] === 0x3e;
  }

  #cut(from: number, to: number, plain: boolean): string {
    const raw = this.#window.substring(this.base + from, this.base + to);
    this.at = to;
    const text = plain ? raw : expandReferences(raw, this.#input, this.base + from, false);
    // Strings come in so many forms that looking into one is slow, so the units are asked where they can tell.
    this.startsSolid = to > from && (units[from] === 0x26 ? text.charCodeAt(0) : units[from]) > 0x20;
    this.endsSolid = plain && to > from && units[to - 1] > 0x20;
    return text;
  }
}
