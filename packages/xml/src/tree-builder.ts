import type { XmlCursor } from './cursor.ts';
import { type Location, SoapchainError } from './error.ts';
import { endOfName, knownNameAt, sharedIfIndentation, type TagName } from './names.ts';
import { RAW_UNITS, type RawText } from './raw-text.ts';
import { XmlElement, type XmlNode } from './tree.ts';

/** What building a tree needs of a reader. */
interface TreeSource extends XmlCursor {
  sawSection: boolean;
  startElement(): XmlElement;
  readonly nodesLeft: number;
  locator(): (offset: number) => Location;
  peekRaw(): RawText | undefined;
  resume(at: number, opened: readonly TagName[], built: number, latest: number): void;
}

/** At a start tag with so many ancestors, may read the element in a way of its own. */
export type Deferral = (parent: XmlElement, depth: number) => XmlElement | undefined;

/** The elements that are open while a tree is built, with the children that each has so far. */
class OpenElements {
  // All wait on one stack, and are cut from it to their exact size. An array that grows has room for sixteen more, and
  // moving that room about was most of the collector's work on a large WSDL.
  readonly nodes: XmlNode[];
  readonly outerStarts: number[] = [];
  start = 1;
  top = 1;

  constructor(root: XmlElement) {
    this.nodes = [root];
  }

  get innermost(): XmlElement {
    return this.nodes[this.start - 1] as XmlElement;
  }

  add(node: XmlNode): void {
    this.nodes[this.top++] = node;
  }

  open(element: XmlElement): void {
    this.add(element);
    this.outerStarts.push(this.start);
    this.start = this.top;
  }

  /** False if it was the root. */
  close(): boolean {
    const { nodes, start, top } = this;
    if (top > start) this.innermost.children = top === start + 1 ? [nodes[start]] : nodes.slice(start, top);
    this.top = start;
    this.start = this.outerStarts.pop() ?? 0;
    return this.start > 0;
  }

  addText(text: string, isSection: boolean): void {
    const last = this.nodes[this.top - 1];
    if (isSection) {
      const count = this.top - this.start;
      const [child, offset] = typeof last === 'string' ? [count - 1, last.length] : [count, 0];
      this.innermost.noteSection({ child, offset, text });
    }
    if (typeof last === 'string') this.nodes[this.top - 1] = last + text;
    else if (text !== '') this.add(sharedIfIndentation(text));
  }
}

/**
 * Takes text, and tags with nothing in them but a name that has been seen before, at twice the reader's speed. It stops
 * at anything else, so every error is the reader's.
 */
function takePlain(reader: TreeSource, raw: RawText, elements: OpenElements): void {
  const { scope, base, room } = raw;
  const [locator, most] = [reader.locator(), reader.nodesLeft];
  const opened: TagName[] = [];
  let { at } = raw;
  let built = 0;
  let latest = -1;
  for (;;) {
    if (RAW_UNITS[at] !== 0x3c) {
      const text = raw.contentOrNothing(at);
      if (text === undefined) break;
      elements.addText(text, false);
      at = raw.at;
    }
    if (RAW_UNITS[at + 1] === 0x2f) {
      const end = opened.length > 0 ? endOfName(RAW_UNITS, at + 2, opened[opened.length - 1]) : -1;
      if (end < 0) break;
      opened.pop();
      elements.close();
      at = end + 1;
      continue;
    }
    const name = knownNameAt(RAW_UNITS, at + 1);
    const namespace = name && scope.resolve(name.prefix);
    if (name === undefined || namespace === undefined || opened.length >= room || built >= most) break;
    const element = new XmlElement(namespace, name.localName, name.prefix);
    latest = base + at;
    element.setOrigin(scope, locator, latest);
    elements.open(element);
    opened.push(name);
    built++;
    at += name.units.length + 2;
  }
  reader.resume(base + at, opened, built, latest);
}

/** From a start tag, builds the element and leaves the reader at its end. */
export function buildElement(reader: TreeSource, defers?: Deferral): XmlElement {
  const root = reader.startElement();
  const elements = new OpenElements(root);
  reader.sawSection = false;
  for (;;) {
    const raw = defers === undefined ? reader.peekRaw() : undefined;
    if (raw !== undefined) takePlain(reader, raw, elements);
    const event = reader.next();
    const deferred = event === 'start' && defers?.(elements.innermost, elements.outerStarts.length + 1);
    if (deferred) elements.add(deferred);
    else if (event === 'start') elements.open(reader.startElement());
    else if (event === 'end') {
      if (!elements.close()) return root;
    } else if (event === 'text') {
      elements.addText(reader.text, reader.sawSection);
      reader.sawSection = false;
    } else if (event === 'comment') elements.add({ kind: 'comment', text: reader.text });
    else if (event === 'instruction')
      elements.add({ kind: 'instruction', target: reader.localName, text: reader.text });
    else throw new SoapchainError('XML_MALFORMED', 'an element can be read as a tree only after end()');
  }
}
