import { deferAt } from './deferral.ts';
import { Scope } from './namespaces.ts';
import { XmlReader } from './reader.ts';
import type { ReaderOptions } from './reader-options.ts';
import { type XmlComment, XmlDocument, type XmlElement, type XmlInstruction, type XmlNode } from './tree.ts';
import { buildElement, type Deferral } from './tree-builder.ts';

/** Reads a whole document into a tree. */
export function parseXml(source: Uint8Array | string, options?: ReaderOptions): XmlDocument {
  const reader = new XmlReader(options).end(source);
  return readDocument(reader, options?.lazyDepth ? deferAt(reader, options.lazyDepth) : undefined);
}

/** From a reader that has its whole input. */
export function readDocument(reader: XmlReader, defers?: Deferral): XmlDocument {
  const before = readMiscellany(reader);
  const document = new XmlDocument(buildElement(reader, defers));
  document.before = before;
  document.after = readMiscellany(reader);
  return document;
}

/** Reads element content (any number of nodes) as if it stood inside `context`, whose prefixes it may use. */
export function parseContent(source: string, context?: XmlElement, options?: ReaderOptions): XmlNode[] {
  const scope = context && new Scope(context.outerScope, context.declarations ?? new Map());
  return parseXml(`<content>${source}</content>`, { ...options, scope }).root.children;
}

function readMiscellany(reader: XmlReader): (XmlComment | XmlInstruction)[] {
  const nodes: (XmlComment | XmlInstruction)[] = [];
  for (;;) {
    const kind = reader.next();
    if (kind === 'comment') nodes.push({ kind, text: reader.text });
    else if (kind === 'instruction') nodes.push({ kind, target: reader.localName, text: reader.text });
    else return nodes;
  }
}
