import { parseXml, SoapchainError, writeXml, XmlElement } from '@soapchain/xml';
import { fromPlain, type PlainValue, toPlain } from './plain.ts';
import { mismatch, Problem } from './problem.ts';
import { isRecord } from './records.ts';

/** An element under `$any`: one that a wildcard matched, or that the contract does not know. */
export interface AnyElement {
  name: string;
  namespace: string;
  /** Its content, to read with ease. */
  value: PlainValue;
  /** The whole element, with nothing lost. */
  xml: string;
}

/** What `$any` takes going out. An `AnyElement` is sent as its `xml`, unless its `value` was changed. */
export type AnyElementInput = { xml: string } | { name: string; namespace?: string; value: unknown } | XmlElement;

export function toAnyElement(element: XmlElement): AnyElement {
  return { name: element.localName, namespace: element.namespace, value: toPlain(element), xml: writeXml(element) };
}

function same(a: unknown, b: unknown): boolean {
  if (typeof a !== 'object' || typeof b !== 'object' || a === null || b === null) return a === b;
  const [left, right] = [Object.entries(a), Object.entries(b)];
  return left.length === right.length && left.every(([key, it], i) => key === right[i][0] && same(it, right[i][1]));
}

export function fromAnyElement(input: unknown, usualNamespace: string): XmlElement {
  if (input instanceof XmlElement) return input;
  const { xml, name, namespace, value } = isRecord(input) ? input : ({} as Record<string, undefined>);
  if (typeof xml === 'string') {
    let root: XmlElement;
    try {
      root = parseXml(xml, { tolerant: true }).root;
    } catch (error) {
      throw error instanceof SoapchainError ? new Problem(`xml is not well-formed: ${error.message}`) : error;
    }
    if (typeof name === 'string') root.localName = name;
    if (typeof namespace === 'string') root.namespace = namespace;
    if (value === undefined || same(value, toPlain(root))) return root;
    return fromPlain(root.namespace, root.localName, value);
  }
  if (typeof name !== 'string') throw mismatch('{ xml } or { name, namespace, value }', input);
  return fromPlain(typeof namespace === 'string' ? namespace : usualNamespace, name, value);
}
