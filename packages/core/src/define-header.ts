import type { Infer, XsType } from '@soapchain/schema';
import { Decoder, type ElementDeclaration, Encoder, Output, SchemaSet, SchemaWriter } from '@soapchain/schema/internal';
import { parseXml, SoapchainError, writeXml, type XmlElement } from '@soapchain/xml';
import { TreeCursor } from '@soapchain/xml/internal';
import { checkOptions } from './options.ts';

/** A typed SOAP header that needs no entry in the contract. */
export interface HeaderDefinition<Read = unknown, Written = Read> {
  readonly namespace: string;
  readonly name: string;
  decode(element: XmlElement): Read;
  encode(value: Written): XmlElement;
}

/**
 * Defines a header for `message.headers.get` and `set`, and for an extension's `understands`.
 *
 * ```ts
 * const Tenant = defineHeader({ namespace: 'urn:acme', name: 'Tenant', content: { id: xs.int } });
 * ```
 */
export function defineHeader<const Content extends XsType>(definition: {
  namespace: string;
  name: string;
  content: Content;
}): HeaderDefinition<Infer<Content>, Infer<Content, 'written'>> {
  checkOptions(definition, ['namespace', 'name', 'content'], 'defineHeader');
  const { namespace, name, content } = definition;
  if (!namespace)
    throw new SoapchainError('INVALID_OPTION', `defineHeader: SOAP requires a namespace for the header ${name}`);
  const writer = new SchemaWriter(namespace);
  writer.declare(name, content, name);
  const schemas = new SchemaSet([{ element: parseXml(writeXml(writer.schema)).root, url: '' }]);
  const element = schemas.element({ namespace, name }) as ElementDeclaration;
  const rules = { lenient: false, validate: true, scalars: {} };
  const decoder = new Decoder(schemas, rules);
  const encoder = new Encoder(schemas, rules);
  return {
    namespace,
    name,
    decode: (given) => decoder.decode(element, TreeCursor.at(given)) as Infer<Content>,
    encode: (value) => toElement(encoder, element, value),
  };
}

export function toElement(encoder: Encoder, element: ElementDeclaration, value: unknown): XmlElement {
  const out = new Output();
  encoder.encode(element, value, out);
  const xml = out.finish();
  if (typeof xml === 'string') return parseXml(xml).root;
  throw new SoapchainError('INVALID_VALUE', `${element.name}: a header cannot hold a stream`, { path: element.name });
}
