import type { InputOptions } from './input.ts';
import type { Scope } from './namespaces.ts';
import type { PrefixGuess } from './undeclared.ts';

/** How XML is read. */
export interface ReaderOptions extends InputOptions {
  /** A DOCTYPE is refused by default. A skipped one declares nothing, so its entities stay unknown. */
  doctype?: 'refuse' | 'skip';
  /** The deepest nesting (default 256), the most attributes on one element (default 512), and the most nodes to build. */
  limits?: { readonly depth?: number; readonly attributes?: number; readonly treeNodes?: number };
  /**
   * For `parseXml` and `parseContent`: a large element with this many ancestors is checked at once, but its children are
   * built only when they are asked for. In `parseContent`, the outermost elements have one.
   */
  lazyDepth?: number | undefined;
  /** @internal The prefixes in effect around the document. */
  scope?: Scope;
  /** @internal Without it, a prefix that is not declared is an error. */
  undeclared?: PrefixGuess | undefined;
}

export const DEFAULT_XML_LIMITS = { depth: 256, attributes: 512 };
