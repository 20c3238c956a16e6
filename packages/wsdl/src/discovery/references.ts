// What leads from one document to the next: imports, the entries of a DISCO document, and a service's page.
import { token } from '@soapchain/schema/internal';
import type { XmlElement } from '@soapchain/xml';
import { type ContractDocument, type Link, linksIn } from '../documents.ts';
import { DISCO } from '../namespaces.ts';

export const isDisco = (root: XmlElement): boolean => root.localName === 'discovery' && root.namespace === DISCO;

export function referencesIn(document: ContractDocument): Link[] {
  if (!isDisco(document.root)) return linksIn(document);
  return document.root
    .elements()
    .filter(({ localName }) => /^(contract|schema|discovery)Ref$/.test(localName))
    .map((element) => ({ element, attribute: 'ref', location: token(element, 'ref') ?? '' }))
    .filter(({ location }) => location !== '');
}

/** The DISCO document that a help page names with `<link rel="alternate" type="text/xml">`. */
export function alternateOf(page: Uint8Array): string | undefined {
  const links = new TextDecoder().decode(page.subarray(0, 65_536)).match(/<link\b[^<>]*>/gi) ?? [];
  const link = links.find((tag) => /rel=["']?alternate/i.test(tag) && /type=["']?text\/xml/i.test(tag));
  return link && /href=["']?([^"'\s>]+)/i.exec(link)?.[1].replaceAll('&amp;', '&');
}
