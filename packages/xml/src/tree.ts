import type { Location } from './error.ts';
import { ROOT_SCOPE, type Scope } from './namespaces.ts';

/** An attribute of an `XmlElement`. */
export interface XmlAttribute {
  namespace: string;
  localName: string;
  /** The prefix to write it with. Another is chosen where this one is empty or taken. */
  prefix: string;
  value: string;
}

export interface XmlComment {
  readonly kind: 'comment';
  text: string;
}

export interface XmlInstruction {
  readonly kind: 'instruction';
  target: string;
  text: string;
}

/** Text is a plain string. */
export type XmlNode = XmlElement | string | XmlComment | XmlInstruction;

/** Where some text of an element was a CDATA section: the index of the child, and the offset in it. */
export interface Section {
  readonly child: number;
  readonly offset: number;
  readonly text: string;
}

/** Content that has been checked, and not yet built. */
export interface Unbuilt {
  /** The prefixes in effect inside the element, as it was read. */
  readonly scope: Scope;
  /** The content as it stood, if that says all that its nodes would. */
  readonly xml: string | undefined;
  /** A new `XmlReader` at the start tag. */
  reopen(): { readElement(): XmlElement };
}

const ELEMENT = Symbol.for('soapchain.xml.element');
const DOCUMENT = Symbol.for('soapchain.xml.document');

/**
 * An element of the small, mutable tree. Change `children` and `attributes` as plain arrays. An element remembers the
 * prefixes that were in effect where it was read, so a value such as `xsi:type="q1:Order"` survives a move.
 */
export class XmlElement {
  namespace: string;
  localName: string;
  prefix: string;
  /** The attributes other than namespace declarations. */
  attributes: XmlAttribute[] = [];
  /** The prefixes declared on this element; `''` is the default namespace. Missing ones are added on writing. */
  declarations: Map<string, string> | undefined;
  // Assigned, not defined, since it may be built late.
  declare children: XmlNode[];
  #outerScope = ROOT_SCOPE;
  #locate: ((offset: number) => Location) | undefined;
  #offset = 0;
  #sections: Section[] | undefined;
  #unbuilt: Unbuilt | undefined;

  /** Stands in for `children` until they are first read or set. */
  static readonly #LATE: PropertyDescriptor & ThisType<XmlElement> = {
    enumerable: true,
    configurable: true,
    get() {
      const built = (this.#unbuilt as Unbuilt).reopen().readElement();
      this.#sections = built.#sections;
      this.children = built.children;
      return built.children;
    },
    set(value) {
      this.#unbuilt = undefined;
      Object.defineProperty(this, 'children', { value, writable: true });
    },
  };

  constructor(namespace: string, localName: string, prefix?: string);
  /** @internal */
  constructor(namespace: string, localName: string, prefix: string, unbuilt: Unbuilt | undefined);
  constructor(namespace: string, localName: string, prefix = '', unbuilt?: Unbuilt) {
    this.namespace = namespace;
    this.localName = localName;
    this.prefix = prefix;
    this.#unbuilt = unbuilt;
    if (unbuilt === undefined) this.children = [];
    else Object.defineProperty(this, 'children', XmlElement.#LATE);
  }

  get kind(): 'element' {
    return 'element';
  }

  /** The text directly inside this element, joined. */
  get text(): string {
    let text = '';
    for (const child of this.children) if (typeof child === 'string') text += child;
    return text;
  }

  /**
   * The content as well-formed XML, for as long as `lazyDepth` has kept it from being built. Searching this text can show
   * that the children need not be looked at.
   */
  get unbuiltXml(): string | undefined {
    return this.#unbuilt?.xml;
  }

  /** Where the start tag was, if the element was read from a document. */
  get location(): Location | undefined {
    return this.#locate?.(this.#offset);
  }

  /** The child elements: all, those in a namespace, or those with a name. */
  elements(namespace?: string, localName?: string): XmlElement[] {
    return this.children.filter((child) => isElement(child, namespace, localName));
  }

  /** The first of `elements(namespace, localName)`. */
  element(namespace?: string, localName?: string): XmlElement | undefined {
    return this.children.find((child) => isElement(child, namespace, localName));
  }

  attribute(localName: string, namespace = ''): string | undefined {
    for (const attribute of this.attributes) {
      if (attribute.localName === localName && attribute.namespace === namespace) return attribute.value;
    }
    return undefined;
  }

  setAttribute(localName: string, value: string, namespace = '', prefix = ''): this {
    const known = this.attributes.find((other) => other.localName === localName && other.namespace === namespace);
    if (known) known.value = value;
    else this.attributes.push({ namespace, localName, prefix, value });
    return this;
  }

  /** The namespace that a prefix has here; `''` asks for the default namespace. */
  resolve(prefix: string): string | undefined {
    return this.declarations?.get(prefix) ?? this.#outerScope.resolve(prefix);
  }

  /** A deep copy. */
  clone(): XmlElement {
    const copy = new XmlElement(this.namespace, this.localName, this.prefix);
    copy.attributes = this.attributes.map((attribute) => ({ ...attribute }));
    copy.declarations = this.declarations && new Map(this.declarations);
    copy.children = this.children.map((child) => {
      if (typeof child === 'string') return child;
      return child.kind === 'element' ? child.clone() : { ...child };
    });
    copy.setOrigin(this.#outerScope, this.#locate, this.#offset);
    copy.#sections = this.#sections;
    return copy;
  }

  /** @internal Text that is still as it was read is written as a CDATA section again. */
  get sections(): readonly Section[] | undefined {
    return this.#sections;
  }

  /** @internal */
  noteSection(section: Section): void {
    this.#sections ??= [];
    this.#sections.push(section);
  }

  /** @internal */
  get unbuilt(): Unbuilt | undefined {
    return this.#unbuilt;
  }

  /** @internal */
  get outerScope(): Scope {
    return this.#outerScope;
  }

  /** @internal */
  setOrigin(outerScope: Scope, locate: ((offset: number) => Location) | undefined, offset: number): void {
    this.#outerScope = outerScope;
    this.#locate = locate;
    this.#offset = offset;
  }

  /** @internal */
  get [ELEMENT](): true {
    return true;
  }

  /** Also true for an element from another copy of this package. */
  static [Symbol.hasInstance](value: unknown): boolean {
    return typeof value === 'object' && value !== null && ELEMENT in value;
  }
}

/** A root element with the comments and processing instructions around it. */
export class XmlDocument {
  root: XmlElement;
  before: (XmlComment | XmlInstruction)[] = [];
  after: (XmlComment | XmlInstruction)[] = [];

  constructor(root: XmlElement) {
    this.root = root;
  }

  /** @internal */
  get [DOCUMENT](): true {
    return true;
  }

  /** Also true for a document from another copy of this package. */
  static [Symbol.hasInstance](value: unknown): boolean {
    return typeof value === 'object' && value !== null && DOCUMENT in value;
  }
}

export function isElement(node: XmlNode, namespace?: string, localName?: string): node is XmlElement {
  return (
    typeof node !== 'string' &&
    node.kind === 'element' &&
    (localName === undefined || node.localName === localName) &&
    (namespace === undefined || node.namespace === namespace)
  );
}
