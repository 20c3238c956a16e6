// Canonical XML 1.0 and Exclusive XML Canonicalization 1.0, for a whole document or an element with all below it.
import { escapeAttribute, escapeText } from './escape.ts';
import { ROOT_SCOPE, Scope, XML_NAMESPACE } from './namespaces.ts';
import { type XmlAttribute, type XmlComment, XmlDocument, type XmlElement, type XmlInstruction } from './tree.ts';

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

const attributeValue = (value: string): string => escapeAttribute(value).replaceAll('&gt;', '>');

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

interface Tags {
  readonly prefix: string;
  readonly name: string;
  readonly start: string;
  readonly end: string;
}

class Canonicalizer {
  text = '';
  readonly #tags = new Map<string, Tags>();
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

  /** @param inherited the `xml:` attributes that the first element takes from its ancestors; undefined below it */
  element(element: XmlElement, outer: Scope, rendered: Scope, inherited?: readonly XmlAttribute[]): void {
    const { prefix, namespace, localName, children } = element;
    const tags = this.#tagsOf(prefix, localName);
    let scope = outer;
    let inner = rendered;
    // Most elements have nothing in their tag but a name whose prefix has been written already.
    const bare = inherited === undefined && element.declarations === undefined && element.attributes.length === 0;
    if (bare && rendered.resolve(prefix) === namespace && outer.resolve(prefix) === namespace) this.text += tags.start;
    else {
      scope = scopeIn(element, outer);
      inner = this.#startTag(
        element,
        tags.name,
        declaredBetween(scope, inherited ? undefined : outer),
        scope,
        rendered,
        inherited ?? [],
      );
    }
    for (const child of children) {
      if (typeof child === 'string') this.text += escapeText(child);
      else if (child.kind === 'element') this.element(child, scope, inner);
      else this.text += this.miscellany(child);
    }
    this.text += tags.end;
    if (this.text.length < FLUSH_AT) return;
    this.#write(this.text);
    this.text = '';
  }

  /** Names repeat, and a tag that is made once is one piece to join in place of three. */
  #tagsOf(prefix: string, localName: string): Tags {
    let tags = this.#tags.get(localName);
    if (tags?.prefix !== prefix) {
      const name = prefix === '' ? localName : `${prefix}:${localName}`;
      tags = { prefix, name, start: `<${name}>`, end: `</${name}>` };
      this.#tags.set(localName, tags);
    }
    return tags;
  }

  #startTag(
    element: XmlElement,
    name: string,
    declared: string[],
    scope: Scope,
    rendered: Scope,
    inherited: readonly XmlAttribute[],
  ): Scope {
    const prefixes = this.#exclusive ? declared.filter((prefix) => this.#inclusive.has(prefix)) : declared;
    prefixes.push(element.prefix);
    for (const { prefix } of element.attributes) if (prefix !== '') prefixes.push(prefix);
    const bindings = new Map<string, string>();
    this.text += `<${name}`;
    for (const prefix of prefixes.sort(compare)) {
      const namespace = scope.resolve(prefix) as string;
      if (bindings.has(prefix) || rendered.resolve(prefix) === namespace) continue;
      bindings.set(prefix, namespace);
      this.text += ` xmlns${prefix && ':'}${prefix}="${attributeValue(namespace)}"`;
    }
    for (const { prefix, localName, value } of [...element.attributes, ...inherited].sort(byName)) {
      this.text += ` ${prefix}${prefix && ':'}${localName}="${attributeValue(value)}"`;
    }
    this.text += '>';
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
