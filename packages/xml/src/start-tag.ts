import { isSpace } from './characters.ts';
import { NO_ATTRIBUTES } from './cursor.ts';
import { excerpt, limitError, type SoapchainError } from './error.ts';
import type { Input } from './input.ts';
import { intern, nameAt, type TagName } from './names.ts';
import { bindingProblem, ROOT_SCOPE, Scope } from './namespaces.ts';
import { expandReferences } from './references.ts';
import type { XmlAttribute } from './tree.ts';
import type { PrefixGuess } from './undeclared.ts';

const NO_NAME: TagName = { qualified: '', prefix: '', localName: '', units: [] };

/** Scans start tags. One instance serves a whole document and holds the latest tag, so a plain tag allocates nothing. */
export class StartTag {
  name = NO_NAME;
  namespace = '';
  attributes = NO_ATTRIBUTES;
  /** The prefixes in effect inside the element. */
  scope = ROOT_SCOPE;
  empty = false;
  /** Whether any tag so far has been given a declaration that it lacked. */
  hasGuessed = false;
  readonly mostAttributes: number;
  readonly #input: Input;
  readonly #dropForbidden: boolean;
  readonly #guess: PrefixGuess | undefined;
  /** Attributes gather here and are copied out to their exact size, since a tree keeps them. */
  readonly #pending: XmlAttribute[] = [];
  #scanned = NO_NAME;

  constructor(input: Input, mostAttributes: number, dropForbidden: boolean, guess: PrefixGuess | undefined) {
    this.#input = input;
    this.#guess = guess;
    this.mostAttributes = mostAttributes;
    this.#dropForbidden = dropForbidden;
  }

  /** Scans the tag whose `<` is at `start`. Returns the index after it, or -1 if the text ends first. */
  scan(text: string, start: number, outer: Scope): number {
    let at = this.#scanName(text, start + 1);
    if (at < 0) return -1;
    const name = this.#scanned;
    if (text.charCodeAt(at) === 0x3e) {
      at++;
      this.attributes = NO_ATTRIBUTES;
      this.scope = outer;
      this.empty = false;
    } else {
      at = this.#scanAttributes(text, start, at, outer);
      if (at < 0) return -1;
    }
    this.name = name;
    this.namespace = name.prefix === '' ? this.scope.defaultNamespace : this.#resolve(name.prefix, start, outer);
    return at;
  }

  #scanName(text: string, start: number): number {
    let hash = 0;
    for (let at = start; at < text.length; at++) {
      const code = text.charCodeAt(at);
      // Anything up to a delimiter is taken; `nameAt` checks each distinct name once.
      if (code > 0x3e || (code >= 0x2d && code <= 0x3a && code !== 0x2f)) {
        hash = (Math.imul(hash, 31) + code) | 0;
        continue;
      }
      const name = nameAt(text, start, at, hash);
      if (name === undefined) {
        throw this.#malformed(`expected a name, found ${excerpt(text.slice(start, Math.max(at, start + 1)))}`, start);
      }
      this.#scanned = name;
      return at;
    }
    return -1;
  }

  #scanAttributes(text: string, start: number, from: number, outer: Scope): number {
    let found = 0;
    let bindings: Map<string, string> | undefined;
    let at = from;
    for (let count = 1; ; count++) {
      const nameStart = afterSpace(text, at);
      if (nameStart >= text.length) return -1;
      const code = text.charCodeAt(nameStart);
      if (code === 0x3e || code === 0x2f) {
        this.empty = code === 0x2f;
        at = this.empty ? this.#after('>', text, nameStart + 1) : nameStart + 1;
        break;
      }
      if (nameStart === at) throw this.#malformed(`expected white space, > or />, found ${excerpt(text[at])}`, at);
      if (count > this.mostAttributes) {
        throw limitError('too many attributes', 'attributes', this.mostAttributes, this.#input.locate(start));
      }
      at = this.#scanName(text, nameStart);
      if (at < 0 || at + 1 >= text.length) return -1;
      let quote = text.charCodeAt(at + 1);
      if (quote === 0x22 && text.charCodeAt(at) === 0x3d) at++;
      else {
        at = this.#after('=', text, afterSpace(text, at));
        if (at >= 0) at = afterSpace(text, at);
        if (at < 0 || at >= text.length) return -1;
        quote = text.charCodeAt(at);
        if (quote !== 0x22 && quote !== 0x27) throw this.#malformed(`expected a quote, found ${excerpt(text[at])}`, at);
      }
      const plain = endOfPlain(text, at + 1, quote);
      const end = plain < text.length && text.charCodeAt(plain) === quote ? plain : text.indexOf(text[at], plain);
      if (end < 0) return -1;
      const value = end === plain ? text.slice(at + 1, end) : this.#value(text.slice(at + 1, end), at + 1);
      at = end + 1;
      const { qualified, prefix, localName } = this.#scanned;
      if (prefix === 'xmlns' || qualified === 'xmlns') {
        const bound = prefix === '' ? '' : localName;
        bindings ??= new Map();
        const problem = bindings.has(bound) ? `${qualified} is given twice` : bindingProblem(bound, value);
        if (problem !== undefined) throw this.#malformed(problem, nameStart);
        bindings.set(bound, intern(value));
      } else {
        this.#pending[found++] = { namespace: '', localName, prefix, value };
      }
    }
    if (at < 0) return -1;
    this.scope = bindings === undefined ? outer : new Scope(outer, bindings);
    this.attributes = found === 0 ? NO_ATTRIBUTES : this.#qualify(found, start, outer);
    return at;
  }

  /** Attribute-value normalisation, XML 1.0 section 3.3.3. */
  #value(raw: string, offset: number): string {
    const bracket = raw.indexOf('<');
    if (bracket >= 0) throw this.#malformed('expected &lt; in an attribute value, found "<"', offset + bracket);
    return expandReferences(raw.replace(/[\t\n]/g, ' '), this.#input, offset, this.#dropForbidden);
  }

  #qualify(count: number, start: number, outer: Scope): XmlAttribute[] {
    const attributes: XmlAttribute[] = new Array(count);
    const seen = attributes.length > 8 ? new Set<string>() : undefined;
    for (let i = 0; i < attributes.length; i++) {
      const attribute = this.#pending[i];
      attributes[i] = attribute;
      if (attribute.prefix !== '') attribute.namespace = this.#resolve(attribute.prefix, start, outer);
      const { localName, namespace } = attribute;
      let twice = seen !== undefined && seen.size === seen.add(`${localName} ${namespace}`).size;
      for (let j = 0; seen === undefined && j < i; j++) {
        twice ||= attributes[j].localName === localName && attributes[j].namespace === namespace;
      }
      if (twice) throw this.#malformed(`the attribute ${localName} is given twice`, start);
    }
    return attributes;
  }

  #resolve(prefix: string, start: number, outer: Scope): string {
    return this.scope.resolve(prefix) ?? this.#declare(prefix, start, outer);
  }

  /** Adds the declaration that the tag lacks, so that the element is well-formed when it is written again. */
  #declare(prefix: string, start: number, outer: Scope): string {
    const namespace = prefix === 'xmlns' ? undefined : this.#guess?.(prefix);
    if (namespace === undefined) throw this.#malformed(`the prefix ${prefix} is not declared`, start);
    this.hasGuessed = true;
    this.scope = new Scope(outer, new Map(this.scope === outer ? [] : this.scope.bindings).set(prefix, namespace));
    return namespace;
  }

  #after(expected: string, text: string, at: number): number {
    if (at >= text.length) return -1;
    if (text.charCodeAt(at) !== expected.charCodeAt(0))
      throw this.#malformed(`expected ${expected}, found ${excerpt(text[at])}`, at);
    return at + 1;
  }

  #malformed(message: string, offset: number): SoapchainError {
    return this.#input.error('XML_MALFORMED', message, offset);
  }
}

/** Where an attribute's value ends, or first has something that is not taken as it stands. */
function endOfPlain(text: string, from: number, quote: number): number {
  let at = from;
  for (; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code <= 0x3c && (code === quote || code === 0x3c || code === 0x26 || code < 0x20)) break;
  }
  return at;
}

export function afterSpace(text: string, from: number): number {
  let at = from;
  while (at < text.length && isSpace(text.charCodeAt(at))) at++;
  return at;
}
