// Multi-reference values of SOAP encoding: SOAP 1.1 section 5.4.1, and SOAP 1.2 part 2, section 3.1.5.
import type { XmlAttribute, XmlElement } from '@soapchain/xml';
import { excerpt, limitError, TreeCursor, type XmlCursor } from '@soapchain/xml/internal';
import { Problem } from '../values/problem.ts';
import { SOAP12_ENCODING } from '../xsd/model.ts';

export interface ReferenceLimits {
  readonly depth: number;
  readonly messageBytes: number;
}

/** The id that an attribute gives to its element or points to. */
export function idIn({ namespace, localName, value }: XmlAttribute): string | undefined {
  if (namespace === SOAP12_ENCODING) return /^(id|ref)$/.test(localName) ? value.replace(/^#/, '') : undefined;
  if (namespace !== '') return undefined;
  return localName === 'id' ? value : localName === 'href' && value.startsWith('#') ? value.slice(1) : undefined;
}

/** The values in one message that have an id. Each is decoded once per type, so what was shared stays shared. */
export class References {
  readonly #targets = new Map<string, XmlElement>();
  readonly #decoded = new Map<XmlElement, Map<object, unknown>>();
  readonly #limits: ReferenceLimits;
  #remember: ((value: unknown) => void) | undefined;
  #depth = 0;
  #spent = 0;

  constructor(root: XmlElement, limits: ReferenceLimits) {
    this.#limits = limits;
    this.#index(root);
  }

  #index(element: XmlElement): void {
    const attribute = element.attributes.find((it) => it.localName === 'id' && idIn(it) !== undefined);
    if (attribute) {
      const id = idIn(attribute) as string;
      if (this.#targets.has(id)) throw new Problem(`expected each id once, got ${excerpt(id)} twice`);
      this.#targets.set(id, element);
    }
    for (const child of element.elements()) this.#index(child);
  }

  follow(id: string, type: object, read: (cursor: XmlCursor) => unknown): unknown {
    const target = this.#targets.get(id);
    if (!target) throw new Problem(`refers to the id ${excerpt(id)}, which nothing in the message has`);
    const decoded = this.#decoded.get(target) ?? new Map<object, unknown>();
    this.#decoded.set(target, decoded);
    if (!decoded.has(type)) {
      this.#remember = (value) => decoded.set(type, value);
      decoded.set(type, read(TreeCursor.at(target)));
      this.#remember = undefined;
    }
    const value = decoded.get(type);
    // Objects are shared, but whoever writes this value out again pays for every copy of a text.
    if (typeof value === 'string' || value instanceof Uint8Array) this.spend(value.length);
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
