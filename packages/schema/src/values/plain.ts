// XML that no schema describes, to and from plain objects.
import { encodeBase64, XmlElement } from '@soapchain/xml';
import { excerpt, isNcName, trimSpace, XSI_NAMESPACE } from '@soapchain/xml/internal';
import type { XMLParser } from 'fast-xml-parser';
import loadParser from '#plain-parser';
import { mismatch, Problem, within } from './problem.ts';
import { type Fields, isRecord, setField } from './records.ts';

/**
 * An element's content with no schema to go by: its text, `null` for nil, or an object. The object has children by
 * local name (an array where a name repeats), attributes as `@name`, and text beside them as `$value`.
 */
export type PlainValue = string | null | { [name: string]: PlainValue | PlainValue[] };

export const DIFFGRAM = 'urn:schemas-microsoft-com:xml-diffgram-v1';
const DEEPEST = 1024;

let parser: XMLParser | undefined;

const newParser = () =>
  new (loadParser())({
    ignoreAttributes: false,
    attributeNamePrefix: '',
    parseTagValue: false,
    processEntities: false,
    maxNestedTags: Number.MAX_SAFE_INTEGER,
    isArray: (name) => name.startsWith('r'),
  });

export const isNil = (value: string | undefined): boolean => value !== undefined && /^\s*(true|1)\s*$/.test(value);

/**
 * The parser gets the outline of the element, with every name and text replaced by its index in a table. It would
 * otherwise rename or refuse names such as `constructor`, and apply its own rules to references and white space.
 */
export function toPlain(element: XmlElement): PlainValue {
  const table: (string | null)[] = [];
  const indexes = new Map<string | null, number>();
  const id = (entry: string | null): number => {
    if (!indexes.has(entry)) indexes.set(entry, table.push(entry) - 1);
    return indexes.get(entry) as number;
  };
  // A DataSet's rows, two levels below the diffgram, are always arrays, so that one row reads like many.
  const outline = (node: XmlElement, levelsToRows: number): string => {
    const tag = `${levelsToRows === 0 ? 'r' : 'e'}${id(node.localName)}`;
    const attributes = node.attributes.filter((it) => it.namespace !== XSI_NAMESPACE || it.localName !== 'nil');
    const listed = attributes.map(({ localName, value }) => ` a${id(`@${localName}`)}="${id(value)}"`).join('');
    const children = node.elements();
    const below = node.namespace === DIFFGRAM && node.localName === 'diffgram' ? 1 : levelsToRows - 1;
    const text = isNil(node.attribute('nil', XSI_NAMESPACE)) ? null : node.text;
    const silent = text !== null && (children.length > 0 ? trimSpace(text) === '' : text === '' && listed !== '');
    return `<${tag}${listed}>${silent ? '' : id(text)}${children.map((child) => outline(child, below)).join('')}</${tag}>`;
  };
  const restore = (parsed: unknown): unknown => {
    if (typeof parsed === 'string') return table[Number(parsed)];
    if (Array.isArray(parsed)) return parsed.map(restore);
    const record: Fields = {};
    for (const [key, value] of Object.entries(parsed as Fields)) {
      setField(record, key === '#text' ? '$value' : (table[Number(key.slice(1))] as string), restore(value));
    }
    return record;
  };
  parser ??= newParser();
  return restore(Object.values(parser.parse(outline(element, -1)))[0]) as PlainValue;
}

function textOf(value: unknown): string {
  if (value instanceof Date && !Number.isNaN(value.getTime())) return value.toISOString();
  if (value instanceof Uint8Array) return encodeBase64(value);
  if (['string', 'number', 'bigint', 'boolean'].includes(typeof value)) return String(value);
  throw mismatch('text, a number, a boolean or a plain object', value);
}

/** Builds an element from a plain value. Its descendants are in its own namespace. */
export function fromPlain(namespace: string, name: string, value: unknown, depth = 0): XmlElement {
  if (!isNcName(name)) throw new Problem(`expected an XML name, got ${excerpt(String(name))}`);
  if (depth > DEEPEST) throw new Problem('is nested too deeply; does it contain itself?');
  const element = new XmlElement(namespace, name);
  for (const [key, entry] of Object.entries(isRecord(value) ? value : { $value: value })) {
    if (entry === undefined) continue;
    try {
      if (key === '$value' && entry === null) element.setAttribute('nil', 'true', XSI_NAMESPACE, 'xsi');
      else if (key === '$value') element.children.push(textOf(entry));
      else if (key.startsWith('@')) element.setAttribute(key.slice(1), textOf(entry));
      else for (const item of [entry].flat()) element.children.push(fromPlain(namespace, key, item, depth + 1));
    } catch (problem) {
      throw key === '$value' ? problem : within(key, problem);
    }
  }
  return element;
}
