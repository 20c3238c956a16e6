// Schemas that contracts import without shipping them. Each holds what values need of the published one.
import { parseXml, type XmlElement } from '@soapchain/xml';
import { XML_NAMESPACE } from '@soapchain/xml/internal';
import { XSD_NAMESPACE } from './model.ts';

const attribute = (name: string, type: string, more = ''): string =>
  `<attribute name="${name}" type="${type}"${more}/>`;
const element = (name: string, type: string, more = ''): string => `<element name="${name}" type="${type}"${more}/>`;
const OPTIONAL = ' minOccurs="0"';
const OPEN = '<anyAttribute namespace="##other" processContents="lax"/>';
const others = (namespace: string): string =>
  `<any namespace="${namespace}" processContents="lax" minOccurs="0" maxOccurs="unbounded"/>`;
const sequence = (name: string, particles: string, attributes = ''): string =>
  `<complexType name="${name}"><sequence>${particles}</sequence>${attributes}</complexType>`;
const text = (name: string, base: string, attributes: string): string =>
  `<complexType name="${name}"><simpleContent><extension base="${base}">${attributes}</extension></simpleContent></complexType>`;
const elements = (names: string, type: string): string =>
  names
    .split(' ')
    .map((name) => element(name, type))
    .join('');

const XML_MIME =
  attribute('contentType', 'string') +
  attribute('expectedContentTypes', 'string') +
  text('base64Binary', 'base64Binary', '<attribute ref="t:contentType"/>') +
  text('hexBinary', 'hexBinary', '<attribute ref="t:contentType"/>');

const addressing = (uri: string, relatesTo: string, relationship: string, parts: string): string =>
  text(uri, 'anyURI', OPEN) +
  text(relatesTo, 'anyURI', attribute('RelationshipType', relationship) + OPEN) +
  sequence('ReferenceParametersType', others('##any'), OPEN) +
  sequence('EndpointReferenceType', element('Address', `t:${uri}`) + parts + others('##other'), OPEN) +
  elements('EndpointReference ReplyTo From FaultTo', 't:EndpointReferenceType') +
  elements('MessageID To Action', `t:${uri}`) +
  element('RelatesTo', `t:${relatesTo}`);

const PARAMETERS = element('ReferenceParameters', 't:ReferenceParametersType', OPTIONAL);

const CONTENT: Record<string, string> = {
  [XML_NAMESPACE]:
    attribute('lang', 'string') +
    attribute('space', 'NCName') +
    attribute('base', 'anyURI') +
    attribute('id', 'ID') +
    '<attributeGroup name="specialAttrs"><attribute ref="xml:base"/><attribute ref="xml:lang"/>' +
    '<attribute ref="xml:space"/><attribute ref="xml:id"/></attributeGroup>',
  'http://www.w3.org/2005/05/xmlmime': XML_MIME,
  'http://www.w3.org/2004/11/xmlmime': XML_MIME,
  'http://www.w3.org/2004/08/xop/include':
    sequence('Include', others('##other'), attribute('href', 'anyURI', ' use="required"') + OPEN) +
    element('Include', 't:Include'),
  'http://schemas.xmlsoap.org/soap/envelope/':
    attribute('mustUnderstand', 'token') + attribute('actor', 'anyURI') + attribute('encodingStyle', 'token'),
  'http://www.w3.org/2003/05/soap-envelope':
    attribute('mustUnderstand', 'boolean') + attribute('relay', 'boolean') + attribute('role', 'anyURI'),
  'http://ws-i.org/profiles/basic/1.1/xsd': '<simpleType name="swaRef"><restriction base="anyURI"/></simpleType>',
  'http://www.w3.org/2005/08/addressing':
    addressing(
      'AttributedURIType',
      'RelatesToType',
      'anyURI',
      PARAMETERS + element('Metadata', 't:MetadataType', OPTIONAL),
    ) +
    sequence('MetadataType', others('##any'), OPEN) +
    text('AttributedQNameType', 'QName', OPEN) +
    text('AttributedUnsignedLongType', 'unsignedLong', OPEN) +
    element('ReferenceParameters', 't:ReferenceParametersType') +
    element('Metadata', 't:MetadataType') +
    attribute('IsReferenceParameter', 'boolean'),
  'http://schemas.xmlsoap.org/ws/2004/08/addressing':
    addressing(
      'AttributedURI',
      'Relationship',
      'QName',
      element('ReferenceProperties', 't:ReferencePropertiesType', OPTIONAL) +
        PARAMETERS +
        element('PortType', 't:AttributedQName', OPTIONAL) +
        element('ServiceName', 't:ServiceNameType', OPTIONAL),
    ) +
    sequence('ReferencePropertiesType', others('##any')) +
    text('AttributedQName', 'QName', OPEN) +
    text('ServiceNameType', 'QName', attribute('PortName', 'NCName') + OPEN),
  'http://xml.apache.org/xml-soap':
    sequence(
      'mapItem',
      ['key', 'value'].map((name) => element(name, 'anyType', ' form="unqualified" nillable="true"')).join(''),
    ) + sequence('Map', element('item', 't:mapItem', ' form="unqualified" minOccurs="0" maxOccurs="unbounded"')),
};

/** Whether a namespace is known without a download. */
export function isWellKnown(namespace: string): boolean {
  return Object.hasOwn(CONTENT, namespace);
}

export function wellKnownSchema(namespace: string): XmlElement {
  const self = namespace === XML_NAMESPACE ? '' : ` xmlns:t="${namespace}"`;
  const start = `<schema xmlns="${XSD_NAMESPACE}"${self} targetNamespace="${namespace}" elementFormDefault="qualified">`;
  return parseXml(`${start}${CONTENT[namespace]}</schema>`).root;
}
