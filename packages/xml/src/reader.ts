import { isNcName, trimSpace } from './characters.ts';
import { gatherText, NO_ATTRIBUTES, type XmlEvent } from './cursor.ts';
import { RUN_ATTRIBUTES, RUN_DEPTH } from './element-runs.ts';
import { excerpt, type Location, limitError, type SoapchainError } from './error.ts';
import { Input } from './input.ts';
import type { LeafRun } from './leaf-run.ts';
import { standsAt, type TagName } from './names.ts';
import { ROOT_SCOPE, type Scope } from './namespaces.ts';
import { endOfDoctype, isXmlDeclaration } from './prolog.ts';
import { RAW_ATTRIBUTES, RawText } from './raw-text.ts';
import { DEFAULT_XML_LIMITS, type ReaderOptions } from './reader-options.ts';
import { expandReferences } from './references.ts';
import { afterSpace, StartTag } from './start-tag.ts';
import { type Unbuilt, type XmlAttribute, XmlElement } from './tree.ts';
import { buildElement } from './tree-builder.ts';

const NOWHERE = 0x3fffffff;
/** In place of an offset: the latest start tag is that of the last leaf that was taken. */
const AMONG_LEAVES = -1;

/**
 * A namespace-aware pull reader that checks well-formedness. `write` it chunks, finish with `end`, and call `next`
 * whenever you like: it answers `more` until it has a whole token.
 *
 * ```ts
 * const reader = new XmlReader().end('<a xmlns="urn:x">text</a>');
 * for (let event = reader.next(); event !== 'done'; event = reader.next()) console.log(event, reader.localName);
 * ```
 */
export class XmlReader {
  /** The element's name at `start` and `end`. At `instruction`, `localName` is the target. */
  namespace = '';
  localName = '';
  prefix = '';
  /** At `start`, the attributes other than namespace declarations. */
  attributes: readonly XmlAttribute[] = NO_ATTRIBUTES;
  /** The content at `text`, `comment` and `instruction`. A CDATA section is a `text` of its own. */
  text = '';
  /** @internal Set at a CDATA section, for whoever builds a tree to take note of and clear. */
  sawSection = false;
  /** @internal How many more nodes may be built. */
  nodesLeft: number;

  readonly #options: ReaderOptions;
  readonly #input: Input;
  readonly #tag: StartTag;
  readonly #deepest: number;
  readonly #open: TagName[] = [];
  readonly #outerScopes: Scope[] = [];
  #scope: Scope;
  #source = '';
  #at = 0;
  #tagStart = 0;
  #leavesEnd = 0;
  #leavesTaken = 0;
  /** Null where there is none, or the limit on attributes is so low that whoever takes raw text could pass it. */
  #raw: RawText | undefined | null;
  #closeNext = false;
  #stage: 'first' | 'blank' | 'prolog' | 'typed' | 'root' = 'first';
  #locator: ((offset: number) => Location) | undefined;
  // The next "&" and "]]>" are searched for once, not in every run of text.
  #nextReference = -1;
  #nextSectionEnd = -1;

  constructor(options: ReaderOptions = {}) {
    this.#options = options;
    this.#input = new Input(options);
    this.#deepest = options.limits?.depth ?? DEFAULT_XML_LIMITS.depth;
    const attributes = options.limits?.attributes ?? DEFAULT_XML_LIMITS.attributes;
    this.#tag = new StartTag(this.#input, attributes, options.dropForbiddenCharacters === true, options.undeclared);
    this.#scope = options.scope ?? ROOT_SCOPE;
    if (attributes < RAW_ATTRIBUTES || !RawText.isAvailable) this.#raw = null;
    this.nodesLeft = options.limits?.treeNodes ?? Infinity;
  }

  /** Adds input: bytes throughout, or text throughout. */
  write(chunk: Uint8Array | string): this {
    this.#input.write(chunk, false);
    return this;
  }

  /** Adds the last of the input. */
  end(chunk: Uint8Array | string = ''): this {
    this.#input.write(chunk, true);
    return this;
  }

  /** Moves to the next token. Throws a `SoapchainError` with a line and column if the document is not well-formed. */
  next(): XmlEvent {
    if (this.#closeNext) return this.#close();
    for (;;) {
      const event = this.#token();
      if (event === undefined) continue;
      if (event !== 'more') return event;
      if (!this.#slide()) return this.#input.complete ? this.#finish() : 'more';
    }
  }

  /** The namespace that a prefix has in the open element; `''` asks for the default namespace. */
  resolve(prefix: string): string | undefined {
    return this.#scope.resolve(prefix);
  }

  /** At `start`, where the tag is. */
  location(): Location {
    if (this.#tagStart !== AMONG_LEAVES) return this.#input.locate(this.#tagStart);
    let at = this.#leavesTaken;
    do at = this.#source.lastIndexOf('<', at - 1);
    while (this.#source[at + 1] === '/');
    return this.#input.locate(at);
  }

  /** @internal */
  nextContent(): XmlEvent {
    if (this.#closeNext) return this.#close();
    if (this.#open.length > 0) {
      // Indentation before a tag is stepped over without being cut out as a string.
      const source = this.#source;
      const at = afterSpace(source, this.#at);
      const second = at + 1 < source.length && source.charCodeAt(at) === 0x3c ? source.charCodeAt(at + 1) : 0x21;
      if (second !== 0x21 && second !== 0x3f) {
        this.#at = at;
        const event = second === 0x2f ? this.#endTag() : this.#startTag();
        if (event !== 'more') return event;
      }
    }
    for (;;) {
      const event = this.next();
      if (event === 'text' ? trimSpace(this.text) !== '' : event !== 'comment' && event !== 'instruction') return event;
    }
  }

  /** @internal */
  readText(): string | undefined {
    if (this.#closeNext) {
      this.#close();
      return '';
    }
    const source = this.#source;
    const end = source.indexOf('<', this.#at);
    if (end < 0 || end + 1 >= source.length || source.charCodeAt(end + 1) !== 0x2f) return gatherText(this);
    const text = this.#characters(end);
    if (this.#endTag() === 'more') this.next();
    return text;
  }

  /** @internal */
  peekLeaves(run: LeafRun): readonly (string | undefined)[] | undefined {
    const depth = this.#open.length;
    if (this.#closeNext || depth === 0 || depth >= this.#deepest) return undefined;
    const prefix = this.#scope.defaultNamespace === run.namespace ? '' : this.#open[depth - 1].prefix;
    const pattern = this.#scope.resolve(prefix) === run.namespace ? run.patternFor(prefix) : undefined;
    if (pattern === undefined) return undefined;
    pattern.lastIndex = this.#at;
    const texts = pattern.exec(this.#source);
    this.#leavesEnd = pattern.lastIndex;
    return texts !== null && this.#leavesEnd > this.#at ? texts : undefined;
  }

  /** @internal */
  takeLeaves(): void {
    this.#at = this.#leavesTaken = this.#leavesEnd;
    this.#tagStart = AMONG_LEAVES;
  }

  /** @internal */
  peekRaw(): RawText | undefined {
    const depth = this.#open.length;
    if (this.#closeNext || depth === 0 || this.#raw === null || RawText.isBusy) return undefined;
    this.#raw ??= new RawText(this.#input);
    return this.#raw.enter(this.#at, this.#deepest - depth, this.#scope, this.#open[depth - 1].prefix);
  }

  /** @internal */
  takeRaw(): void {
    this.#leavesEnd = (this.#raw as RawText).base + (this.#raw as RawText).at;
    this.takeLeaves();
  }

  /** @internal Goes on after raw text that left elements open. `latest` is where its last start tag was, if it had one. */
  resume(at: number, opened: readonly TagName[], built: number, latest: number): void {
    this.#at = at;
    this.nodesLeft -= built;
    if (latest >= 0) this.#tagStart = latest;
    for (const name of opened) {
      this.#open.push(name);
      this.#outerScopes.push(this.#scope);
    }
  }

  /** @internal */
  locator(): (offset: number) => Location {
    this.#locator ??= this.#input.locator();
    return this.#locator;
  }

  /** @internal */
  readElement(): XmlElement {
    return buildElement(this);
  }

  /** @internal */
  get scope(): Scope {
    return this.#scope;
  }

  /** @internal */
  get offset(): number {
    return this.#at;
  }

  /** @internal At `start`, whether the tag closes its element. */
  get isEmpty(): boolean {
    return this.#closeNext;
  }

  /** @internal Whether anything may have been read as other than it was written. */
  get repairs(): boolean {
    return this.#tag.hasGuessed || this.#options.dropForbiddenCharacters === true;
  }

  /** @internal Before the first token: puts the whole input in one window and gives it, if its length is in a range. */
  takeWhole(least: number, most: number): string | undefined {
    const { waitingLength } = this.#input;
    return waitingLength >= least && waitingLength <= most && this.#slide(Infinity) ? this.#source : undefined;
  }

  /** @internal Moves past the whole elements that a pattern of `element-runs.ts` takes, and gives their text. */
  takeRun(pattern: RegExp | undefined): string {
    const start = this.#at;
    const isRoomy = this.#open.length + RUN_DEPTH <= this.#deepest && this.#tag.mostAttributes >= RUN_ATTRIBUTES;
    if (pattern === undefined || this.#closeNext || !isRoomy) return '';
    pattern.lastIndex = start;
    if (pattern.test(this.#source)) this.#at = pattern.lastIndex;
    return this.#source.slice(start, this.#at);
  }

  /** @internal At `start`, after `takeWhole`: the way back to this tag, for this reader or, given the element's end, for a new one. */
  bookmark(): (end?: number) => XmlReader {
    const { nodesLeft } = this;
    const start = this.#tagStart;
    const depth = this.#open.length - 1;
    const scope = this.#outerScopes[depth];
    return (end) => {
      const reader = end === undefined ? this : new XmlReader(this.#options);
      if (end === undefined) {
        this.#open.length = this.#outerScopes.length = depth;
        // What is known of the rest is kept where it can be, or each small element would cost a search of all the rest.
        const again = this.#source.slice(start, this.#at);
        if (again.includes('&')) this.#nextReference = -1;
        if (again.includes(']]>')) this.#nextSectionEnd = -1;
      } else {
        // Cut at its end, so that no search runs on through the rest of the document.
        reader.#source = reader.#input.text = this.#source.slice(0, end);
        reader.#input.complete = true;
      }
      [reader.#at, reader.#scope, reader.#closeNext, reader.nodesLeft] = [start, scope, false, nodesLeft];
      reader.next();
      return reader;
    };
  }

  /** @internal At `start`, the element without its content. */
  startElement(unbuilt?: Unbuilt): XmlElement {
    const outer = this.#outerScopes[this.#outerScopes.length - 1];
    const most = this.#options.limits?.treeNodes as number;
    this.nodesLeft -= 1 + this.attributes.length + (this.#scope === outer ? 0 : this.#scope.bindings.size);
    if (this.nodesLeft < 0)
      throw limitError('too many elements and attributes to hold as a tree', 'treeNodes', most, this.location());
    const element = new XmlElement(this.namespace, this.localName, this.prefix, unbuilt);
    if (this.attributes.length > 0) element.attributes = this.attributes as XmlAttribute[];
    if (this.#scope !== outer) element.declarations = new Map(this.#scope.bindings);
    element.setOrigin(outer, this.locator(), this.#tagStart);
    return element;
  }

  #slide(least = 0): boolean {
    if (!this.#input.slide(this.#at, least)) return false;
    this.#source = this.#input.text;
    this.#at = this.#tagStart = 0;
    this.#nextReference = this.#nextSectionEnd = -1;
    this.#locator = undefined;
    return true;
  }

  #finish(): 'done' {
    const end = this.#source.length;
    const { problem } = this.#input;
    if (problem !== undefined) throw this.#input.error(problem.code, problem.message, end);
    if (this.#stage === 'root' && this.#open.length === 0 && this.#at === end) return 'done';
    const open = this.#open.at(-1);
    const expected = open ? `</${open.qualified}>` : this.#at < end ? 'the end of the markup' : 'an element';
    throw this.#malformed(`expected ${expected}, found the end of the input`, end);
  }

  /** Reads one token. Undefined for one that is not reported. */
  #token(): XmlEvent | undefined {
    const source = this.#source;
    const at = this.#at;
    if (at >= source.length) return 'more';
    if (source.charCodeAt(at) !== 0x3c) {
      if (this.#open.length === 0) return this.#spaceOutsideRoot();
      const end = source.indexOf('<', at);
      if (end < 0) return this.#wait('<');
      this.text = this.#characters(end);
      return 'text';
    }
    if (at + 1 >= source.length) return 'more';
    const second = source.charCodeAt(at + 1);
    if (second === 0x2f) return this.#endTag();
    if (second === 0x21) return this.#declaration();
    return second === 0x3f ? this.#instruction() : this.#startTag();
  }

  #spaceOutsideRoot(): undefined {
    const end = afterSpace(this.#source, this.#at);
    if (end === this.#at) throw this.#malformed('expected markup, found text outside the root element', end);
    this.#at = end;
    if (this.#stage === 'first') this.#stage = 'blank';
  }

  #characters(end: number): string {
    const source = this.#source;
    const start = this.#at;
    if (this.#nextSectionEnd < start) this.#nextSectionEnd = positionOf(source, ']]>', start);
    if (this.#nextSectionEnd < end) throw this.#malformed('expected ]]&gt; in text, found "]]>"', this.#nextSectionEnd);
    if (this.#nextReference < start) this.#nextReference = positionOf(source, '&', start);
    const raw = source.slice(start, end);
    this.#at = end;
    if (this.#nextReference >= end) return raw;
    return expandReferences(raw, this.#input, start, this.#options.dropForbiddenCharacters === true);
  }

  #startTag(): XmlEvent {
    const tag = this.#tag;
    const start = this.#at;
    const end = tag.scan(this.#source, start, this.#scope);
    if (end < 0) return this.#wait('>');
    const depth = this.#open.length;
    if (depth === 0) {
      if (this.#stage === 'root') throw this.#malformed('expected the end of the input, found a second root', start);
      this.#stage = 'root';
    }
    if (depth >= this.#deepest) {
      throw limitError('elements are nested too deeply', 'depth', this.#deepest, this.#input.locate(start));
    }
    this.#open.push(tag.name);
    this.#outerScopes.push(this.#scope);
    this.#scope = tag.scope;
    this.#closeNext = tag.empty;
    this.#tagStart = start;
    this.#at = end;
    this.namespace = tag.namespace;
    this.localName = tag.name.localName;
    this.prefix = tag.name.prefix;
    this.attributes = tag.attributes;
    return 'start';
  }

  #endTag(): XmlEvent {
    const source = this.#source;
    const start = this.#at;
    const name = this.#open.length > 0 ? this.#open[this.#open.length - 1] : undefined;
    if (name !== undefined && start + 2 + name.qualified.length < source.length && standsAt(source, start + 2, name)) {
      const end = afterSpace(source, start + 2 + name.qualified.length);
      if (end < source.length && source.charCodeAt(end) === 0x3e) {
        this.#at = end + 1;
        return this.#close();
      }
    }
    const end = source.indexOf('>', start);
    if (end < 0) return this.#wait('>');
    const expected = name === undefined ? 'no end tag here' : `</${name.qualified}>`;
    throw this.#malformed(`expected ${expected}, found ${excerpt(source.slice(start, end + 1))}`, start);
  }

  #close(): 'end' {
    const { prefix, localName } = this.#open.pop() as TagName;
    this.namespace = this.#scope.resolve(prefix) as string;
    this.localName = localName;
    this.prefix = prefix;
    this.#scope = this.#outerScopes.pop() as Scope;
    this.#closeNext = false;
    return 'end';
  }

  /** Everything that starts with `<!`. */
  #declaration(): XmlEvent | undefined {
    const source = this.#source;
    const start = this.#at;
    if (source.startsWith('<!--', start)) {
      const end = source.indexOf('--', start + 4);
      if (end < 0) return this.#wait('--');
      if (end + 2 >= source.length) return 'more';
      if (source[end + 2] !== '>') throw this.#malformed('expected --> to end the comment, found "--"', end);
      return this.#content('comment', start + 4, end, 3);
    }
    if (source.startsWith('<![CDATA[', start) && this.#open.length > 0) {
      const end = source.indexOf(']]>', start + 9);
      if (end < 0) return this.#wait(']]>');
      this.sawSection = true;
      return this.#content('text', start + 9, end, 3);
    }
    const head = source.slice(start, start + 9);
    if (head.length < 9) return 'more';
    if (head !== '<!DOCTYPE' || this.#stage === 'root' || this.#stage === 'typed') {
      throw this.#malformed(`expected an element or a comment, found ${excerpt(head)}`, start);
    }
    if (this.#options.doctype !== 'skip') throw this.#input.error('XML_DOCTYPE', 'a DOCTYPE is not allowed', start);
    const end = endOfDoctype(source, start);
    if (end < 0) return this.#wait('>');
    this.#at = end;
    this.#stage = 'typed';
    return undefined;
  }

  #instruction(): XmlEvent | undefined {
    const start = this.#at;
    const end = this.#source.indexOf('?>', start + 2);
    if (end < 0) return this.#wait('?>');
    const content = this.#source.slice(start + 2, end);
    const mayDeclare = this.#stage === 'first' || (this.#stage === 'blank' && this.#options.tolerant);
    if (mayDeclare && isXmlDeclaration(content)) {
      this.#at = end + 2;
      this.#stage = 'prolog';
      return undefined;
    }
    const target = content.split(/[ \t\n]/, 1)[0];
    if (target.toLowerCase() === 'xml') {
      const problem = mayDeclare ? 'is malformed' : 'may stand only at the very start';
      throw this.#malformed(`the XML declaration ${problem}: ${excerpt(`<?${content}?>`)}`, start);
    }
    if (!isNcName(target)) throw this.#malformed(`expected a name after <?, found ${excerpt(target)}`, start);
    this.localName = target;
    return this.#content('instruction', Math.min(end, afterSpace(this.#source, start + 2 + target.length)), end, 2);
  }

  #content(event: XmlEvent, start: number, end: number, closerLength: number): XmlEvent {
    this.text = this.#source.slice(start, end);
    this.#at = end + closerLength;
    if (this.#stage === 'first' || this.#stage === 'blank') this.#stage = 'prolog';
    return event;
  }

  #wait(terminator: string): 'more' {
    this.#input.expect(terminator);
    return 'more';
  }

  #malformed(message: string, offset: number): SoapchainError {
    return this.#input.error('XML_MALFORMED', message, offset);
  }
}

function positionOf(text: string, what: string, from: number): number {
  const at = text.indexOf(what, from);
  return at < 0 ? NOWHERE : at;
}
