import type { Location } from './error.ts';
import type { LeafRun } from './leaf-run.ts';
import type { RawText } from './raw-text.ts';
import type { XmlAttribute, XmlElement } from './tree.ts';

/** What a reader stopped at. `more` asks for another `write`; `done` is the end of the document. */
export type XmlEvent = 'start' | 'end' | 'text' | 'comment' | 'instruction' | 'more' | 'done';

/** What a decoder pulls from: a reader that has its whole input, or a walk over a tree. */
export interface XmlCursor {
  readonly namespace: string;
  readonly localName: string;
  readonly attributes: readonly XmlAttribute[];
  readonly text: string;
  next(): XmlEvent;
  /** Like `next`, but passes over comments, processing instructions and text that is only white space. */
  nextContent(): XmlEvent;
  /** From a start tag, returns the element's text and stops at its end. Undefined, and at the child, if it has one. */
  readText(): string | undefined;
  /** From a start tag, returns the element as a tree and stops at its end. */
  readElement(): XmlElement;
  /** The match of as much of a run as comes next; undefined if none does. */
  peekLeaves?(run: LeafRun): readonly (string | undefined)[] | undefined;
  /** Moves past what `peekLeaves` has just given. */
  takeLeaves?(): void;
  /** The text that comes next inside the open element, if the cursor reads text. */
  peekRaw?(): RawText | undefined;
  /** Moves past the whole elements that were read from it. */
  takeRaw?(): void;
  /** At a start tag in a tree whose content is still text: a cursor at that tag in the text. This one moves to the element's end. */
  toText?(): XmlCursor | undefined;
  resolve(prefix: string): string | undefined;
  /** Where the latest start tag is. */
  location(): Location | undefined;
}

export const NO_ATTRIBUTES: readonly XmlAttribute[] = [];

/** `readText` for any cursor. */
export function gatherText(cursor: XmlCursor): string | undefined {
  let text = '';
  for (;;) {
    const event = cursor.next();
    if (event === 'end') return text;
    if (event === 'text') text += cursor.text;
    else if (event !== 'comment' && event !== 'instruction') return undefined;
  }
}

/** From a start tag, moves to its end. */
export function skipElement(cursor: XmlCursor): void {
  for (let depth = 1; depth > 0; ) {
    const event = cursor.next();
    if (event === 'start') depth++;
    else if (event === 'end' || event === 'done' || event === 'more') depth--;
  }
}
