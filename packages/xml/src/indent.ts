import { trimSpace } from './characters.ts';
import { parseXml } from './parse.ts';
import { isElement, type XmlElement } from './tree.ts';
import { writeXml, XML_DECLARATION } from './writer.ts';

/** Indents a tree in place, for people to read. An element that holds text is left as it is, with all inside it. */
export function indent(element: XmlElement, margin = '\n'): XmlElement {
  if (trimSpace(element.text) !== '' || !element.element()) return element;
  const inner = `${margin}  `;
  const nodes = element.children.filter((child) => typeof child !== 'string');
  element.children = [...nodes.flatMap((child) => [inner, isElement(child) ? indent(child, inner) : child]), margin];
  return element;
}

export function prettyXml(xml: string): string {
  return `${XML_DECLARATION}\n${writeXml(indent(parseXml(xml).root))}`;
}
