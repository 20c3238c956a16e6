import { isSchemaNamespace } from '@soapchain/schema/internal';
import type { Contract } from '@soapchain/wsdl';
import {
  absoluteAddresses,
  isDefinitions,
  linksIn,
  readContract,
  removeOperations,
  retarget,
} from '@soapchain/wsdl/internal';
import { writeXml, type XmlElement } from '@soapchain/xml';
import { isElement, trimSpace } from '@soapchain/xml/internal';
import { quoted } from './syntax.ts';

/** Drops what no call depends on: annotations, comments and indentation. */
function strip(element: XmlElement): XmlElement {
  if (element.localName === 'documentation') return element;
  const hasElements = element.element() !== undefined;
  element.children = element.children.filter((child) => {
    if (typeof child === 'string') return !hasElements || trimSpace(child) !== '';
    return isElement(child) && !(child.localName === 'annotation' && isSchemaNamespace(child.namespace));
  });
  for (const child of element.elements()) strip(child);
  return element;
}

/** The argument of `parseContract`. It says nothing of where the documents were read from. */
export function embeddedDocuments(source: Contract, wanted: (name: string) => boolean): string {
  const contract = readContract(source.documents.copy());
  removeOperations(contract, ({ name }) => !wanted(name));
  const documents = contract.documents.all();
  const names = new Map(
    documents.map((document, index) => [document, `${index}.${isDefinitions(document.root) ? 'wsdl' : 'xsd'}`]),
  );
  const entries = documents.map((document) => {
    for (const link of linksIn(document)) {
      const target = contract.documents.find(link.location, document.url);
      if (target) retarget(link, names.get(target) as string);
    }
    absoluteAddresses(document.root, document.url);
    return `  '${names.get(document)}': ${quoted(writeXml(strip(document.root)))},\n`;
  });
  return `{\n${entries.join('')}}`;
}
