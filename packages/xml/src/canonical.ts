// Canonical XML 1.0 and Exclusive XML Canonicalization 1.0, for a whole document or an element with all below it.

import { literal, NAME, runOf } from './element-runs.ts';
import { escapeAttribute, escapeText } from './escape.ts';
import { ROOT_SCOPE, Scope, XML_NAMESPACE } from './namespaces.ts';
import type { XmlReader } from './reader.ts';
import { tagsOf } from './tags.ts';
import {
  type XmlAttribute,
  type XmlComment,
  XmlDocument,
  type XmlElement,
  type XmlInstruction,
  type XmlNode,
} from './tree.ts';

/** The options of `canonicalize`. */
export interface CanonicalOptions {
  exclusive?: boolean | undefined;
  comments?: boolean | undefined;
  /** For the exclusive form, prefixes to treat as the inclusive form does; `#default` is the default namespace. */
  inclusivePrefixes?: readonly string[] | undefined;
  /** From the root down to the parent. Without them, an element has the prefixes of the place where it was read. */
  ancestors?: readonly XmlElement[] | undefined;
}

const FLUSH_AT = 32 * 1024;

/** By code point, as the specifications ask; `<` alone would put astral characters too early. */
function compare(a: string, b: string): number {
  let at = 0;
  while (at < a.length && a.charCodeAt(at) === b.charCodeAt(at)) at++;
  return (a.codePointAt(at) ?? -1) - (b.codePointAt(at) ?? -1);
}

const byName = (a: XmlAttribute, b: XmlAttribute): number =>
  compare(a.namespace, b.namespace) || compare(a.localName, b.localName);

function attributeValue(value: string): string {
  const escaped = escapeAttribute(value);
  return escaped.length === value.length ? value : escaped.replaceAll('&gt;', '>');
}

/** Nearly all lists have a few items, for which this is several times faster than `sort`. */
function sorted<T>(items: readonly T[], order: (a: T, b: T) => number): readonly T[] {
  if (items.length < 2) return items;
  const list = items.slice();
  if (list.length > 8) return list.sort(order);
  for (let i = 1; i < list.length; i++) {
    const item = list[i];
    let at = i;
    for (; at > 0 && order(list[at - 1], item) > 0; at--) list[at] = list[at - 1];
    list[at] = item;
  }
  return list;
}

/** Whether all the prefixes in an element's tag have their meaning in a scope. */
function fits({ prefix, namespace, attributes }: XmlElement, scope: Scope): boolean {
  for (let i = 0; i < attributes.length; i++) {
    const attribute = attributes[i];
    if (attribute.prefix !== '' && scope.resolve(attribute.prefix) !== attribute.namespace) return false;
  }
  return scope.resolve(prefix) === namespace;
}

function attributesText(attributes: readonly XmlAttribute[]): string {
  let text = '';
  for (const { prefix, localName, value } of sorted(attributes, byName))
    text += `${tagsOf(prefix, localName).attribute}${attributeValue(value)}"`;
  return text;
}

/** The prefixes in effect inside an element, with those that the writer would declare for it. */
function scopeIn(element: XmlElement, outer: Scope): Scope {
  let scope = element.declarations?.size ? new Scope(outer, element.declarations) : outer;
  if (scope.resolve(element.prefix) !== element.namespace)
    scope = new Scope(scope, new Map([[element.prefix, element.namespace]]));
  for (const { prefix, namespace } of element.attributes) {
    if (prefix !== '' && scope.resolve(prefix) !== namespace) scope = new Scope(scope, new Map([[prefix, namespace]]));
  }
  return scope;
}

function declaredBetween(inner: Scope, outer: Scope | undefined): string[] {
  const prefixes: string[] = [];
  for (let scope: Scope | undefined = inner; scope !== outer && scope !== undefined; scope = scope.parent) {
    for (const prefix of scope.bindings.keys()) prefixes.push(prefix);
  }
  return prefixes;
}

/** Elements with one prefix, no empty-element tag, and at most one attribute, which so needs no sorting. */
const canonicalRun = (prefix: string): RegExp | undefined =>
  runOf({
    prefix: prefix && `${literal(prefix)}:`,
    references: 'amp|lt|gt',
    start: (_level, content) => `(?: (?!xmlns)${NAME}="[^<&"\\t\\n]*")?${content}`,
  });

class Canonicalizer {
  text = '';
  readonly #write: (text: string) => void;
  readonly #exclusive: boolean;
  readonly #comments: boolean;
  readonly #inclusive: ReadonlySet<string>;

  constructor(
    write: (text: string) => void,
    { exclusive = false, comments = false, inclusivePrefixes = [] }: CanonicalOptions,
  ) {
    this.#write = write;
    this.#exclusive = exclusive;
    this.#comments = comments;
    this.#inclusive = new Set(inclusivePrefixes.map((prefix) => (prefix === '#default' ? '' : prefix)));
  }

  miscellany(node: XmlComment | XmlInstruction): string {
    if (node.kind === 'comment') return this.#comments ? `<!--${node.text}-->` : '';
    return `<?${node.target}${node.text === '' ? '' : ' '}${node.text}?>`;
  }

  /**
   * @param inherited the `xml:` attributes that the first element takes from its ancestors; undefined below it
   * @param reader where the content comes from, if the element is only a start tag
   */
  element(
    element: XmlElement,
    outer: Scope,
    rendered: Scope,
    inherited?: readonly XmlAttribute[],
    reader?: XmlReader,
  ): void {
    const { attributes } = element;
    const tags = tagsOf(element.prefix, element.localName);
    let scope = outer;
    let inner = rendered;
    // Most elements have only prefixes that have been written already.
    if (
      inherited === undefined &&
      element.declarations === undefined &&
      fits(element, rendered) &&
      fits(element, outer)
    )
      this.text += attributes.length === 0 ? tags.start : `${tags.opening}${attributesText(attributes)}>`;
    else {
      scope = scopeIn(element, outer);
      this.text += tags.opening;
      inner = this.#declare(element, declaredBetween(scope, inherited ? undefined : outer), scope, rendered);
      this.text += `${attributesText(inherited ? [...attributes, ...inherited] : attributes)}>`;
    }
    const source = reader ?? (element.unbuiltXml === undefined ? undefined : (element.unbuilt?.reopen() as XmlReader));
    if (source) this.#fromText(source, scope, inner);
    else this.#fromNodes(element.children, scope, inner);
    this.text += tags.end;
    this.#flush();
  }

  #fromNodes(children: readonly XmlNode[], scope: Scope, rendered: Scope): void {
    for (let i = 0; i < children.length; i++) {
      const child = children[i];
      if (typeof child === 'string') this.text += escapeText(child);
      else if (child.kind === 'element') this.element(child, scope, rendered);
      else this.text += this.miscellany(child);
    }
  }

  /** Runs that are in canonical form already are passed on as they stand. */
  #fromText(reader: XmlReader, scope: Scope, rendered: Scope): void {
    const { prefix, namespace } = reader;
    const needsNothing = rendered.resolve(prefix) === namespace && scope.resolve(prefix) === namespace;
    const pattern = needsNothing ? canonicalRun(prefix) : undefined;
    for (;;) {
      for (let run = reader.takeRun(pattern); run !== ''; run = reader.takeRun(pattern)) {
        this.text += run;
        this.#flush();
      }
      const kind = reader.next();
      if (kind === 'start') this.element(reader.startElement(), scope, rendered, undefined, reader);
      else if (kind === 'text') this.text += escapeText(reader.text);
      else if (kind === 'comment' || kind === 'instruction')
        this.text += this.miscellany({ kind, target: reader.localName, text: reader.text });
      else return;
    }
  }

  #flush(): void {
    if (this.text.length < FLUSH_AT) return;
    this.#write(this.text);
    this.text = '';
  }

  /** Writes an element's namespace declarations, and returns all that have been written around its content. */
  #declare(element: XmlElement, declared: string[], scope: Scope, rendered: Scope): Scope {
    const prefixes = this.#exclusive ? declared.filter((prefix) => this.#inclusive.has(prefix)) : declared;
    prefixes.push(element.prefix);
    for (const { prefix } of element.attributes) if (prefix !== '') prefixes.push(prefix);
    const bindings = new Map<string, string>();
    for (const prefix of sorted(prefixes, compare)) {
      const namespace = scope.resolve(prefix) as string;
      if (bindings.has(prefix) || rendered.resolve(prefix) === namespace) continue;
      bindings.set(prefix, namespace);
      this.text += ` xmlns${prefix && ':'}${prefix}="${attributeValue(namespace)}"`;
    }
    return bindings.size === 0 ? rendered : new Scope(rendered, bindings);
  }
}

/** Gives the canonical form to `write` in pieces, so that it can go straight into a hash. */
export function canonicalize(
  node: XmlDocument | XmlElement,
  write: (text: string) => void,
  options: CanonicalOptions = {},
): void {
  const canonicalizer = new Canonicalizer(write, options);
  const around = (nodes: (XmlComment | XmlInstruction)[]) =>
    nodes.map((it) => canonicalizer.miscellany(it)).filter(Boolean);
  if (node instanceof XmlDocument) {
    for (const text of around(node.before)) canonicalizer.text += `${text}\n`;
    canonicalizer.element(node.root, ROOT_SCOPE, ROOT_SCOPE, []);
    for (const text of around(node.after)) canonicalizer.text += `\n${text}`;
  } else {
    const { ancestors, exclusive } = options;
    const inherited = new Map<string, XmlAttribute>();
    for (const attribute of exclusive ? [] : (ancestors ?? []).flatMap((it) => it.attributes)) {
      const { namespace, localName } = attribute;
      if (namespace === XML_NAMESPACE && node.attribute(localName, namespace) === undefined)
        inherited.set(localName, attribute);
    }
    const outer = ancestors?.reduce((scope, it) => scopeIn(it, scope), ROOT_SCOPE) ?? node.outerScope;
    canonicalizer.element(node, outer, ROOT_SCOPE, [...inherited.values()]);
  }
  write(canonicalizer.text);
}
