import {
  type Extra,
  type Fields,
  getField,
  isRecord,
  keepExtra,
  listed,
  setField,
  show,
  toAnyElement,
  toPlain,
} from '@soapchain/schema/internal';
import type { MessageFormat, NamedPart } from '@soapchain/wsdl/internal';
import { parseXml, SoapchainError, XmlElement } from '@soapchain/xml';
import { chainError, formatQName, parseQName } from '@soapchain/xml/internal';
import type { CallState } from '../call/call-state.ts';
import type {
  HeaderDefinition,
  HeaderName,
  HeaderOptions,
  HeadersInput,
  SoapHeader,
  SoapHeaders,
} from '../contract/headers.ts';
import type { MessageParts } from '../contract/message.ts';
import { VERSIONS } from '../settings/versions.ts';
import { HeaderBlock } from './header-block.ts';

/** What a list of headers needs of its message. */
interface Owner extends Pick<MessageParts, 'direction' | 'stage' | 'soapVersion' | 'operation'> {
  readonly call: CallState;
  readonly isRequest: boolean;
}

export function isNamed(header: HeaderBlock, name: HeaderName): boolean {
  if (typeof name !== 'string') return header.name === name.name && header.namespace === name.namespace;
  return name.startsWith('{') ? isNamed(header, parseQName(name)) : header.name === name || header.part?.alias === name;
}

export function partNamed(parts: readonly NamedPart[], name: string): NamedPart | undefined {
  return (
    parts.find((part) => part.key === name) ??
    parts.find(({ alias, element }) => alias === name || formatQName(element.namespace, element.name) === name)
  );
}

export class HeaderList implements SoapHeaders {
  blocks: HeaderBlock[] = [];
  readonly #message: Owner;

  constructor(message: Owner) {
    this.#message = message;
  }

  [Symbol.iterator](): Iterator<SoapHeader> {
    return this.blocks.values();
  }

  /** SOAP 1.1 section 4.2.2, and SOAP 1.2 part 1, section 2.2. */
  isOurs({ role }: SoapHeader): boolean {
    const { direction, soapVersion, call } = this.#message;
    if (role === undefined || direction === 'out') return true;
    return VERSIONS[soapVersion].roles.includes(role) || call.endpoint.roles.includes(role);
  }

  find(name: HeaderName): HeaderBlock | undefined {
    const named = this.blocks.filter((header) => isNamed(header, name) && this.isOurs(header));
    const declared = typeof name === 'string' ? partNamed(this.declared(), name) : undefined;
    return declared ? named.find((header) => header.part === declared) : named[0];
  }

  get<Read>(name: HeaderName | HeaderDefinition<Read, never>): Read | undefined {
    const header = this.find(name);
    if (header === undefined) return undefined;
    return typeof name !== 'string' && 'decode' in name ? name.decode(header.element) : (header.value as Read);
  }

  set(name: string | HeaderDefinition<unknown, never>, value: unknown, options?: HeaderOptions): void {
    const header =
      typeof name === 'string'
        ? new HeaderBlock(this.#message.call.endpoint, { part: this.#require(name), value })
        : this.blockOf(name.encode(value as never));
    header.place(options);
    this.#change(this.blocks.filter((other) => !isNamed(other, header) || other.role !== header.role).concat(header));
  }

  add(xml: XmlElement | string, options?: HeaderOptions): void {
    if (typeof xml !== 'string' && !(xml instanceof XmlElement)) {
      throw new SoapchainError('INVALID_VALUE', `expected a header as XML text or an XmlElement, got ${show(xml)}`);
    }
    const element = typeof xml === 'string' ? parseXml(xml, { tolerant: true }).root : xml;
    const header = this.blockOf(element).place(options);
    if (typeof xml === 'string') header.source = xml;
    this.#change(this.blocks.concat(header));
  }

  delete(name: HeaderName): void {
    this.#change(this.blocks.filter((header) => !isNamed(header, name)));
  }

  /** Sets the headers of a `HeadersInput`. With `onlyDeclared`, names that this message does not have are passed over. */
  setAll(input: HeadersInput, onlyDeclared = false): void {
    if (!Array.isArray(input) && !isRecord(input)) {
      throw new SoapchainError('INVALID_VALUE', `headers: expected an object or an array, got ${show(input)}`);
    }
    const { $any = [], $extra, ...named }: Fields = Array.isArray(input) ? {} : (input as Fields);
    const entries = Array.isArray(input) ? input : Object.entries(named).map(([name, value]) => ({ name, value }));
    for (const entry of entries) {
      if ('xml' in entry) this.add(entry.xml, entry);
      else if (entry.value !== undefined && (!onlyDeclared || this.#declares(entry.name))) {
        this.set(entry.name, entry.value, entry);
        if (isRecord($extra)) this.blocks[this.blocks.length - 1].extra = getField($extra, entry.name) as Extra;
      }
    }
    for (const other of [$any].flat()) this.add(Object(other).xml);
  }

  /**
   * The values of the headers meant for us, by name. A header that only shares its local name with a declared one gets
   * its full name as its key, so that it can never pass for the declared one. With `forgiving`, so does a declared one
   * that cannot be decoded: the headers of a fault must not hide the fault. Those with no key left are under `$any`.
   */
  values(forgiving = false): Fields {
    const values: Fields = {};
    for (const header of this.blocks) {
      if (!this.isOurs(header)) continue;
      const clashes = Object.hasOwn(values, header.name) || this.declared().some((part) => part.key === header.name);
      const key = header.part?.key ?? (clashes ? `{${header.namespace}}${header.name}` : header.name);
      try {
        if (!Object.hasOwn(values, key)) {
          setField(values, key, header.value);
          if (header.extra) keepExtra(values, key, header.extra);
        } else {
          values.$any ??= [];
          (values.$any as unknown[]).push(toAnyElement(header.bareElement()));
        }
      } catch (error) {
        if (!forgiving) throw error;
        values[`{${header.namespace}}${header.name}`] = toPlain(header.bareElement());
      }
    }
    return values;
  }

  declared(): readonly NamedPart[] {
    return this.#format()?.headers ?? [];
  }

  #format(): MessageFormat | undefined {
    const { operation, isRequest } = this.#message;
    return isRequest ? operation?.input : operation?.output;
  }

  #declares(name: string): boolean {
    return partNamed(this.declared(), name) !== undefined || this.#format()?.flawedHeaders.has(name) === true;
  }

  blockOf(element: XmlElement): HeaderBlock {
    const part = this.declared().find(
      ({ element: { name, namespace }, encoding }) =>
        name === element.localName && (namespace === element.namespace || encoding !== undefined),
    );
    return new HeaderBlock(this.#message.call.endpoint, { part, element });
  }

  #require(name: string): NamedPart {
    const declared = this.declared();
    const part = partNamed(declared, name);
    if (part) return part;
    const flaw = this.#format()?.flawedHeaders.get(name);
    if (flaw) throw flaw;
    const place = `the ${this.#message.isRequest ? 'request' : 'reply'} of ${this.#message.operation?.name ?? 'this call'}`;
    const known = declared.length > 0 ? `only ${listed(declared.map(({ key }) => key))}` : 'no headers';
    const message = `${name}: ${place} declares ${known}; give any other header as XML, or use defineHeader`;
    throw new SoapchainError('INVALID_VALUE', message, { path: name });
  }

  #change(blocks: HeaderBlock[]): void {
    const { stage } = this.#message;
    if (stage === 'afterSerialize' || stage === 'beforeDeserialize') {
      throw chainError(`in ${stage}, headers are changed through body.document()`);
    }
    this.blocks = blocks;
  }
}
