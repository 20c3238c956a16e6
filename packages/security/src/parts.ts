// Picks the parts of an envelope by place and namespace, never by a name found anywhere in it.

import type { HeaderName } from '@soapchain/core';
import type { XmlElement, XmlNode } from '@soapchain/xml';
import { decodeBase64 } from '@soapchain/xml';
import { refusal } from './algorithms.ts';
import { ADDRESSING, SOAP11, SOAP12, WSSE } from './namespaces.ts';
import type { EncryptedParts } from './options.ts';

export interface Envelope {
  readonly root: XmlElement;
  readonly header: XmlElement | undefined;
  readonly body: XmlElement;
}

export const is = (element: XmlElement | undefined, namespace: string, localName: string): boolean =>
  element?.localName === localName && element.namespace === namespace;

export const isEnvelope = (root: XmlElement): boolean => is(root, SOAP11, 'Envelope') || is(root, SOAP12, 'Envelope');

export function envelopeOf(root: XmlElement): Envelope {
  const children = root.elements();
  const header = is(children[0], root.namespace, 'Header') ? children.shift() : undefined;
  if (!isEnvelope(root) || children.length !== 1 || !is(children[0], root.namespace, 'Body')) {
    throw refusal('expected an Envelope that holds a Header, a Body and nothing else');
  }
  return { root, header, body: children[0] };
}

/** The children of an element, or none if they are still text in which a sign of what is looked for is missing. */
export function childrenIf(element: XmlElement, mayHold: (xml: string) => boolean): readonly XmlNode[] {
  const xml = element.unbuiltXml;
  return xml === undefined || mayHold(xml) ? element.children : [];
}

export function matches(element: XmlElement, name: HeaderName): boolean {
  const { namespace, localName } = element;
  if (typeof name !== 'string') return name.namespace === namespace && name.name === localName;
  // From a policy's XPath: the element, or one anywhere inside it.
  if (name.startsWith('//'))
    return matches(element, name.slice(2)) || element.elements().some((it) => matches(it, name));
  return name === '*' || name === localName || name === `{${namespace}}${localName}` || name === `{${namespace}}*`;
}

export function headersNamed({ header }: Envelope, names: readonly HeaderName[] = []): XmlElement[] {
  return header?.elements().filter((it) => !is(it, WSSE, 'Security') && names.some((name) => matches(it, name))) ?? [];
}

/** Addressing headers say where a message and its reply go, so a signature covers them. */
export const withAddressing = (names: readonly HeaderName[] = []): HeaderName[] => [
  ...ADDRESSING.map((namespace) => `{${namespace}}*`),
  ...names,
];

/** The outermost elements with these names below `parent`, each with its own parent. */
export function elementsNamed(
  parent: XmlElement,
  names: readonly string[],
): [element: XmlElement, parent: XmlElement][] {
  return parent
    .elements()
    .flatMap((child): [XmlElement, XmlElement][] =>
      names.some((name) => matches(child, name)) ? [[child, parent]] : elementsNamed(child, names),
    );
}

/** Every element with these names in the Body, the inner ones first, each with its ancestors. */
export function placedInBody(
  { root, body }: Envelope,
  names: readonly string[] = [],
): (readonly [element: XmlElement, ancestors: readonly XmlElement[]])[] {
  const below = (path: readonly XmlElement[]): ReturnType<typeof placedInBody> =>
    (path.at(-1) as XmlElement)
      .elements()
      .flatMap((it) => [
        ...below([...path, it]),
        ...(names.some((name) => matches(it, name)) ? [[it, path] as const] : []),
      ]);
  return names.length === 0 ? [] : below([root, body]);
}

export const encryptsBody = ({ body, elements }: EncryptedParts): boolean => body ?? elements === undefined;

export const isToken = (element: XmlElement): boolean =>
  is(element, WSSE, 'UsernameToken') ||
  (element.localName === 'Assertion' && element.namespace.startsWith('urn:oasis:names:tc:SAML:'));

/** The child with a name, of which there may be one at most. */
export function only(parent: XmlElement | undefined, namespace: string, localName: string): XmlElement | undefined {
  const found = parent?.elements(namespace, localName) ?? [];
  if (found.length > 1) throw refusal(`expected one ${localName} in ${parent?.localName}, found ${found.length}`);
  return found[0];
}

export function required(parent: XmlElement, namespace: string, localName: string): XmlElement {
  const found = only(parent, namespace, localName);
  if (found === undefined) throw refusal(`expected ${localName} in ${parent.localName}, found none`);
  return found;
}

export function bytesIn(element: XmlElement): Buffer {
  const bytes = element.element() ? undefined : decodeBase64(element.text);
  if (bytes === undefined) throw refusal(`expected base64 in ${element.localName}`);
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}
