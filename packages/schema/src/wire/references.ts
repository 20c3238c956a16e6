// Multi-reference values: SOAP 1.1 section 5.4.1, and SOAP 1.2 part 2, section 3.1.5. PHP and Axis write them in literal
// messages too.
import type { XmlAttribute, XmlElement } from '@soapchain/xml';
import { excerpt, limitError, TreeCursor, type XmlCursor } from '@soapchain/xml/internal';
import { Problem } from '../values/problem.ts';
import { SOAP12_ENCODING } from '../xsd/model.ts';

export interface ReferenceLimits {
  readonly depth: number;
  readonly messageBytes: number;
}

const twice = (id: string): Problem => new Problem(`expected each id once, got ${excerpt(id)} twice`);

/** The id that an attribute gives to its element or points to. */
export function idIn({ namespace, localName, value }: XmlAttribute): string | undefined {
  if (namespace === SOAP12_ENCODING) return /^(id|ref)$/.test(localName) ? value.replace(/^#/, '') : undefined;
  if (namespace !== '') return undefined;
  return localName === 'id' ? value : localName === 'href' && value.startsWith('#') ? value.slice(1) : undefined;
}

/** About the bytes that an element takes. */
function sizeOf({ localName, attributes, children }: XmlElement): number {
  let size = 2 * localName.length + 5;
  for (const attribute of attributes) size += attribute.localName.length + attribute.value.length + 4;
  for (const child of children)
    size += typeof child === 'string' ? child.length : child.kind === 'element' ? sizeOf(child) : child.text.length;
  return size;
}

/** The values in one message that have an id. Each is decoded once per type, so what was shared stays shared. */
export class References {
  /** Undefined for an id that is given twice. */
  readonly #targets = new Map<string, XmlElement | undefined>();
  readonly #decoded = new Map<XmlElement, Map<object, { value: unknown; size: number }>>();
  readonly #limits: ReferenceLimits;
  readonly #literal: boolean;
  #remember: ((value: unknown) => void) | undefined;
  #depth = 0;
  #spent = 0;

  /** @param literal whether an `id` may be mere data, and whoever writes the value again writes out every copy */
  constructor(root: XmlElement, limits: ReferenceLimits, literal = false) {
    this.#limits = limits;
    this.#literal = literal;
    this.#index(root);
  }

  #index(element: XmlElement): void {
    const attribute = element.attributes.find((it) => it.localName === 'id' && idIn(it) !== undefined);
    if (attribute) {
      const id = idIn(attribute) as string;
      if (this.#targets.has(id) && !this.#literal) throw twice(id);
      this.#targets.set(id, this.#targets.has(id) ? undefined : element);
    }
    for (const child of element.elements()) this.#index(child);
  }

  has(id: string): boolean {
    return this.#targets.has(id);
  }

  /** The element that has the id which this one gives or points to. */
  targetOf({ attributes }: Pick<XmlCursor, 'attributes'>): XmlElement | undefined {
    return this.#targets.get(attributes.map(idIn).find((id) => id !== undefined) as string);
  }

  /** Whether the element at a cursor has been read in the place of a reference to it. */
  wasFollowed(cursor: XmlCursor): boolean {
    return this.#decoded.has(this.targetOf(cursor) as XmlElement);
  }

  follow(id: string, type: object, read: (cursor: TreeCursor) => unknown): unknown {
    const target = this.#targets.get(id);
    if (!target)
      throw this.has(id) ? twice(id) : new Problem(`refers to the id ${excerpt(id)}, which nothing in the message has`);
    const decoded = this.#decoded.get(target) ?? new Map<object, { value: unknown; size: number }>();
    this.#decoded.set(target, decoded);
    let known = decoded.get(type);
    if (known === undefined) {
      const before = this.#spent;
      if (this.#literal) this.spend(sizeOf(target));
      const remember = (value: unknown) => decoded.set(type, { value, size: 0 });
      this.#remember = remember;
      const value = read(TreeCursor.at(target));
      this.#remember = undefined;
      known = { value, size: this.#spent - before };
      decoded.set(type, known);
    } else if (this.#literal) this.spend(known.size);
    // Objects are shared, but whoever writes this value out again pays for every copy of a text.
    const { value } = known;
    if (!this.#literal && (typeof value === 'string' || value instanceof Uint8Array)) this.spend(value.length);
    return value;
  }

  /** Takes note of an object or array before it is filled, so that a cycle finds it. Call `leave` when it is. */
  enter<T>(value: T): T {
    this.#remember?.(value);
    this.#remember = undefined;
    if (++this.#depth > this.#limits.depth)
      throw limitError('values are nested too deeply', 'depth', this.#limits.depth);
    return value;
  }

  leave(): void {
    this.#depth--;
  }

  /** Accounts for memory that the message asks for beyond its own size. */
  spend(bytes: number): void {
    this.#spent += bytes;
    const most = this.#limits.messageBytes;
    if (this.#spent > most) throw limitError('references and arrays expand to too many bytes', 'messageBytes', most);
  }
}
