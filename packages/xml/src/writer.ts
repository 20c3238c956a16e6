import { excerpt, SoapchainError } from './error.ts';
import { checkCharacters, escapeAttribute, escapeText } from './escape.ts';
import { bindingProblem, ROOT_SCOPE, Scope, XML_NAMESPACE, XSI_NAMESPACE } from './namespaces.ts';
import { type Tags, tagsOf } from './tags.ts';
import { type XmlAttribute, XmlDocument, type XmlElement, type XmlNode } from './tree.ts';

export const XML_DECLARATION = '<?xml version="1.0" encoding="utf-8"?>';

const FEW_ATTRIBUTES = 16;
/** Each prefix costs a search of the text that is kept. */
const MOST_KEPT = 32;
const PREFIX_IN_VALUE = /(?:^|[\s/(@[])([\p{L}_][\p{L}\p{N}_.-]{0,63}):(?=[\p{L}_*])/gu;

/**
 * Writes a document (with an XML declaration) or a node as well-formed XML. All text is escaped, missing namespace
 * declarations are added, and whatever XML cannot hold is an error.
 */
export function writeXml(node: XmlDocument | XmlNode): string {
  if (!(node instanceof XmlDocument)) return writeNode(node, ROOT_SCOPE);
  return XML_DECLARATION + [...node.before, node.root, ...node.after].map((part) => writeXml(part)).join('');
}

/** Writes a node for a place where the default namespace is `defaultNamespace`. */
export function writeInside(node: XmlNode, defaultNamespace: string): string {
  return writeNode(node, new Scope(ROOT_SCOPE, new Map([['', defaultNamespace]])));
}

function unwritable(message: string): SoapchainError {
  return new SoapchainError('XML_MALFORMED', `cannot write XML: ${message}`);
}

function checkedTags(prefix: string, localName: string): Tags {
  const tags = tagsOf(prefix, localName);
  if (tags.isName) return tags;
  throw unwritable(`${excerpt(tags.name)} is not a name`);
}

const checkedName = (prefix: string, localName: string): string => checkedTags(prefix, localName).name;

function writeNode(node: XmlNode, scope: Scope): string {
  if (typeof node === 'string') return escapeText(node);
  if (node.kind === 'element') return writeElement(node, scope);
  checkCharacters(node.text);
  if (node.kind === 'comment') {
    if (/--|-$/.test(node.text)) throw unwritable('a comment cannot hold "--" or end with "-"');
    return `<!--${node.text}-->`;
  }
  if (node.text.includes('?>') || node.target.toLowerCase() === 'xml') {
    throw unwritable('a processing instruction cannot be named xml or hold "?>"');
  }
  return `<?${checkedName('', node.target)}${node.text === '' ? '' : ' '}${node.text}?>`;
}

/** The namespace declarations of one start tag. */
class Declarations {
  bindings: Map<string, string> | undefined;
  readonly #outer: Scope;
  readonly #used: string[] = [];

  constructor(outer: Scope, own: Map<string, string> | undefined) {
    this.#outer = outer;
    this.bindings = own && new Map(own);
  }

  /** Makes `prefix` mean `namespace` in this tag, unless something else in the tag relies on its meaning. */
  use(prefix: string, namespace: string): boolean {
    if ((this.bindings?.get(prefix) ?? this.#outer.resolve(prefix)) !== namespace) {
      if (this.#used.includes(prefix)) return false;
      this.bindings ??= new Map();
      this.bindings.set(prefix, namespace);
    }
    if (!this.#used.includes(prefix)) this.#used.push(prefix);
    return true;
  }

  /** Keeps the meaning of what may be a QName in a value, for an element written away from where it was read. */
  keepPrefixesIn(value: string, element: XmlElement): void {
    if (!value.includes(':')) return;
    for (const [, prefix] of value.matchAll(PREFIX_IN_VALUE)) {
      const namespace = element.resolve(prefix);
      if (namespace !== undefined) this.use(prefix, namespace);
    }
  }

  /** Keeps the meaning of every prefix that some content may use. False if the tag stands in the way of that. */
  keepScopeOf(xml: string, read: Scope, element: XmlElement): boolean {
    let left = MOST_KEPT;
    for (let scope: Scope | undefined = read; scope !== ROOT_SCOPE && scope !== undefined; scope = scope.parent) {
      for (const prefix of scope.bindings.keys()) {
        if (--left === 0 || element.resolve(prefix) !== read.resolve(prefix)) return false;
        if (prefix !== '' && xml.includes(`${prefix}:`) && !this.use(prefix, read.resolve(prefix) as string))
          return false;
      }
    }
    return element.resolve('') === read.defaultNamespace && this.use('', read.defaultNamespace);
  }

  attributeName({ namespace, localName, prefix }: XmlAttribute): string {
    if (namespace === '' && localName === 'xmlns') throw unwritable('xmlns belongs in declarations, not attributes');
    if (namespace === '') return checkedName('', localName);
    let chosen = namespace === XML_NAMESPACE ? 'xml' : prefix;
    for (let n = 1; chosen === '' || !this.use(chosen, namespace); n++) chosen = `ns${n}`;
    return checkedName(chosen, localName);
  }
}

/** The attributes as text, unless one is out of the ordinary or its prefix has yet to be declared. */
function plainAttributes({ attributes }: XmlElement, outer: Scope): string | undefined {
  if (attributes.length > FEW_ATTRIBUTES) return undefined;
  let xml = '';
  for (let i = 0; i < attributes.length; i++) {
    const { namespace, localName, prefix, value } = attributes[i];
    const isPlain = prefix === '' ? namespace === '' && localName !== 'xmlns' : outer.resolve(prefix) === namespace;
    if (!isPlain) return undefined;
    for (let j = 0; j < i; j++) if (attributes[j].localName === localName) return undefined;
    xml += `${checkedTags(prefix, localName).attribute}${escapeAttribute(value)}"`;
  }
  return xml;
}

/** Whether the prefixes that its values may use are all declared. */
function valuesFit(element: XmlElement, outer: Scope): boolean {
  if (outer.covers(element.outerScope)) return true;
  return element.attributes.length === 0 && !element.children.some((it) => typeof it === 'string' && it.includes(':'));
}

/** Most elements need no declaration. */
function writeElement(element: XmlElement, outer: Scope): string {
  if (element.unbuiltXml !== undefined) return writeDeclaring(element, outer);
  const { prefix, namespace, localName, children } = element;
  const isPlain =
    element.declarations === undefined &&
    element.sections === undefined &&
    outer.resolve(prefix) === namespace &&
    valuesFit(element, outer);
  const attributes = isPlain ? plainAttributes(element, outer) : undefined;
  if (attributes === undefined) return writeDeclaring(element, outer);
  const tags = checkedTags(prefix, localName);
  if (children.length === 0) return `${tags.opening}${attributes}/>`;
  let xml = attributes === '' ? tags.start : `${tags.opening}${attributes}>`;
  for (let i = 0; i < children.length; i++) {
    const child = children[i];
    xml += typeof child === 'string' ? escapeText(child) : writeNode(child, outer);
  }
  return xml + tags.end;
}

function writeDeclaring(element: XmlElement, outer: Scope): string {
  const declarations = new Declarations(outer, element.declarations);
  const prefix = element.namespace === '' ? '' : element.prefix;
  const name = checkedName(prefix, element.localName);
  declarations.use(prefix, element.namespace);
  for (const { namespace, localName, value } of element.attributes) {
    if (namespace === XSI_NAMESPACE && localName === 'type' && !value.includes(':')) {
      declarations.use('', element.resolve('') ?? '');
    } else declarations.keepPrefixesIn(value, element);
  }
  const { unbuilt } = element;
  const kept = unbuilt?.xml && declarations.keepScopeOf(unbuilt.xml, unbuilt.scope, element) ? unbuilt.xml : undefined;
  for (const child of kept ? [] : element.children)
    if (typeof child === 'string') declarations.keepPrefixesIn(child, element);

  let attributes = '';
  const seen = element.attributes.length > 1 ? new Set<string>() : undefined;
  for (const attribute of element.attributes) {
    if (seen && seen.size === seen.add(`${attribute.localName} ${attribute.namespace}`).size) {
      throw unwritable(`<${name}> has the attribute ${attribute.localName} twice`);
    }
    attributes += ` ${declarations.attributeName(attribute)}="${escapeAttribute(attribute.value)}"`;
  }

  let xml = `<${name}`;
  for (const [bound, namespace] of declarations.bindings ?? []) {
    const problem = bindingProblem(bound, namespace);
    if (problem !== undefined) throw unwritable(problem);
    xml += ` ${bound === '' ? 'xmlns' : checkedName('xmlns', bound)}="${escapeAttribute(namespace)}"`;
  }
  if (kept) return `${xml}${attributes}>${kept}</${name}>`;
  if (element.children.length === 0) return `${xml}${attributes}/>`;
  xml += `${attributes}>`;
  const scope = declarations.bindings === undefined ? outer : new Scope(outer, declarations.bindings);
  return `${xml}${writeContent(element, scope)}</${name}>`;
}

function writeContent({ children, sections = [] }: XmlElement, scope: Scope): string {
  let xml = '';
  let next = 0;
  children.forEach((child, index) => {
    let written = 0;
    for (; sections[next]?.child === index; next++) {
      const { offset, text } = sections[next];
      if (typeof child !== 'string' || !child.startsWith(text, offset)) continue;
      xml += `${escapeText(child.slice(written, offset))}<![CDATA[${text}]]>`;
      written = offset + text.length;
    }
    xml += writeNode(written === 0 ? child : (child as string).slice(written), scope);
  });
  return xml;
}
