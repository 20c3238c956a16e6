import { parseXml, XmlReader } from '@soapchain/xml';
import { Decoder, Encoder, Output, SchemaSet } from '../src/internal.ts';

export const XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';

export const schema = (
  content,
  attributes = 'targetNamespace="urn:t" xmlns:t="urn:t" elementFormDefault="qualified"',
) => `<schema xmlns="http://www.w3.org/2001/XMLSchema" ${attributes}>${content}</schema>`;

/** The element `r` with this content for its type. */
export const root = (content) => `<element name="r"><complexType>${content}</complexType></element>`;

/** Both directions for the element `r` of the first schema. The others are found by their index as a location. */
export function codecs(schemas, options = {}) {
  const documents = [schemas].flat().map((text) => ({ element: parseXml(text).root, url: '' }));
  const set = new SchemaSet([documents[0]], (location) => [documents[location]]);
  const element = set.element({ namespace: documents[0].element.attribute('targetNamespace') ?? '', name: 'r' });
  const rules = { lenient: false, validate: true, scalars: {}, ...options };
  const [encoder, decoder] = [new Encoder(set, rules), new Decoder(set, rules)];
  const write = (value) => {
    const out = new Output();
    encoder.encode(element, value, out);
    return out.finish();
  };
  const decode = (xml) => {
    const reader = new XmlReader().end(xml);
    reader.nextContent();
    return decoder.decode(element, reader);
  };
  return {
    set,
    element,
    write,
    decode,
    /** Decodes the content of `r`. */
    read: (content, attributes = '') => decode(`<r xmlns="urn:t" xmlns:t="urn:t" ${XSI} ${attributes}>${content}</r>`),
    /** Encodes the content of `r`. */
    content: (value) => write(value).replace(/^<[^>]*>|<\/[^>]*>$/g, ''),
  };
}
