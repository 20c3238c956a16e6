// Elements whose content is checked when the document is read, but becomes nodes only when someone asks for them.
import type { XmlReader } from './reader.ts';
import { Skimmer } from './skimmer.ts';
import type { XmlElement } from './tree.ts';
import { buildElement, type Deferral } from './tree-builder.ts';

/** Shorter content is quicker to build than to keep. */
const LEAST_KEPT = 4096;

/** No nodes take fewer characters than `<u:a/>`, which is two if its prefix has to be guessed. */
const SHORTEST_NODE = 3;

/** @param source the document's text, if the content is to be kept only where that pays, and may then stand for the nodes */
function defer(reader: XmlReader, skimmer: Skimmer, source?: string): XmlElement | undefined {
  if (reader.isEmpty) return undefined;
  const { scope, offset } = reader;
  const back = reader.bookmark();
  const unbuilt = { scope, xml: source, reopen: () => back(end) };
  const element = reader.startElement(unbuilt);
  const isChecked = skimmer.skim(reader, source === undefined);
  const end = reader.offset;
  reader.sawSection = false;
  if (source !== undefined && (!isChecked || end - offset < LEAST_KEPT || reader.repairs)) return buildElement(back());
  unbuilt.xml = source?.slice(offset, source.lastIndexOf('<', end - 1));
  return element;
}

/** Defers the children of some elements. */
export function deferUnder(reader: XmlReader, isParent: (element: XmlElement) => boolean): Deferral {
  const skimmer = new Skimmer();
  reader.takeWhole(0, Infinity);
  return (parent) => (isParent(parent) ? defer(reader, skimmer) : undefined);
}

/** Defers the large elements at a depth. What is kept is not counted, so the document must be too short to pass `treeNodes`. */
export function deferAt(reader: XmlReader, lazyDepth: number): Deferral | undefined {
  const source = reader.repairs ? undefined : reader.takeWhole(LEAST_KEPT, SHORTEST_NODE * reader.nodesLeft);
  if (source === undefined) return undefined;
  const skimmer = new Skimmer();
  return (_parent, depth) => (depth === lazyDepth ? defer(reader, skimmer, source) : undefined);
}
