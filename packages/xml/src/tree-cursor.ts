import { trimSpace } from './characters.ts';
import { gatherText, NO_ATTRIBUTES, type XmlCursor, type XmlEvent } from './cursor.ts';
import type { Location } from './error.ts';
import type { XmlElement } from './tree.ts';

/** Walks a tree as a reader walks text, so that one decoder serves both. The first `next` is the root's start. */
export class TreeCursor implements XmlCursor {
  namespace = '';
  localName = '';
  attributes = NO_ATTRIBUTES;
  text = '';
  readonly #open: XmlElement[] = [];
  readonly #positions: number[] = [];
  #latest: XmlElement;
  #started = false;

  constructor(root: XmlElement) {
    this.#latest = root;
  }

  /** A cursor that is already at the element's start. */
  static at(element: XmlElement): TreeCursor {
    const cursor = new TreeCursor(element);
    cursor.next();
    return cursor;
  }

  next(): XmlEvent {
    if (!this.#started) {
      this.#started = true;
      return this.#enter(this.#latest);
    }
    const top = this.#open.length - 1;
    if (top < 0) return 'done';
    const { children } = this.#open[top];
    if (this.#positions[top] >= children.length) {
      this.readElement();
      return 'end';
    }
    const child = children[this.#positions[top]++];
    if (typeof child === 'string') {
      this.text = child;
      return 'text';
    }
    if (child.kind === 'element') return this.#enter(child);
    this.text = child.text;
    return child.kind;
  }

  nextContent(): XmlEvent {
    for (;;) {
      const event = this.next();
      if (event === 'text' ? trimSpace(this.text) !== '' : event !== 'comment' && event !== 'instruction') return event;
    }
  }

  readText(): string | undefined {
    const { children } = this.#open[this.#open.length - 1];
    const [only] = children;
    if (children.length !== 1 || typeof only !== 'string' || this.#positions[this.#positions.length - 1] !== 0)
      return gatherText(this);
    this.readElement();
    return only;
  }

  readElement(): XmlElement {
    const element = this.#open.pop() as XmlElement;
    this.#positions.pop();
    this.namespace = element.namespace;
    this.localName = element.localName;
    return element;
  }

  toText(): XmlCursor | undefined {
    const { unbuilt, declarations, namespace, localName, prefix, attributes } = this.#latest;
    if (unbuilt?.xml === undefined) return undefined;
    for (const [bound, meaning] of declarations ?? []) if (unbuilt.scope.resolve(bound) !== meaning) return undefined;
    this.readElement();
    return Object.assign(unbuilt.reopen() as XmlCursor, { namespace, localName, prefix, attributes });
  }

  resolve(prefix: string): string | undefined {
    return (this.#open.at(-1) ?? this.#latest).resolve(prefix);
  }

  location(): Location | undefined {
    return this.#latest.location;
  }

  #enter(element: XmlElement): 'start' {
    this.#open.push(element);
    this.#positions.push(0);
    this.#latest = element;
    this.namespace = element.namespace;
    this.localName = element.localName;
    this.attributes = element.attributes;
    return 'start';
  }
}
