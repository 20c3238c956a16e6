// Binary values that travel beside the XML, as XOP and SOAP with Attachments have them.
import { escapeAttribute, excerpt, skipElement, trimSpace, type XmlCursor } from '@soapchain/xml/internal';
import { Problem } from '../values/problem.ts';
import { isAsyncIterable } from '../values/records.ts';
import type { SimpleCodec } from '../values/simple-codec.ts';
import type { Output } from './output.ts';
import { claim } from './streams.ts';

const XOP = 'http://www.w3.org/2004/08/xop/include';

type Binary = Uint8Array | AsyncIterable<Uint8Array>;

/** How an extension carries the binary values of one message outside its XML. */
export interface Attachments {
  /** Going out: how the XML refers to an attachment. By default with `xop:Include`; `swa` uses an `href` attribute. */
  readonly style?: 'xop' | 'swa';
  /**
   * Going out: takes a value and returns its `cid:` URL, or undefined to leave it in the XML. A `swaRef` and a part
   * that the binding makes an attachment have no other form.
   */
  attach?(
    content: Binary,
    place: {
      readonly name: string;
      readonly kind: 'element' | 'swaRef' | 'part';
      readonly contentType?: string | undefined;
    },
  ): string | undefined;
  /** Coming in: the attachment with a `cid:` URL, or that of a part by its name. */
  open?(reference: string): Binary | undefined;
  /** Coming in: reads them all, so that `open` gives bytes. It is called before decoding, unless streams are asked for. */
  load?(): Promise<void>;
  /** Coming in: settles when the message has been read to its end. The call lasts until then. */
  readonly ended?: Promise<void>;
}

/** Hands a value to the message's attachments, and returns its URL if they took it. */
export function attach(
  value: unknown,
  place: Parameters<NonNullable<Attachments['attach']>>[1],
  out: Output,
): string | undefined {
  const streams = isAsyncIterable(value);
  const href = streams || value instanceof Uint8Array ? out.attachments?.attach?.(value as Binary, place) : undefined;
  if (href !== undefined && streams) {
    claim(value);
    out.own(value);
  }
  return href;
}

/** Writes what stands for an attachment, straight after its element's start tag. */
export function writeReference(href: string, isSwaRef: boolean, out: Output): void {
  const escaped = escapeAttribute(href);
  if (isSwaRef) out.text += escaped;
  else if (out.attachments?.style === 'swa') out.text = `${out.text.slice(0, -1)} href="${escaped}">`;
  else out.text += `<xop:Include xmlns:xop="${XOP}" href="${escaped}"/>`;
}

const hrefOf = ({ attributes }: XmlCursor): string | undefined =>
  attributes.find((it) => it.localName === 'href' && it.namespace === '')?.value;

/** Reads an element of a binary type. Only an attachment of this very message is ever opened. */
export function readBinary(
  codec: SimpleCodec,
  cursor: XmlCursor,
  attachments: Attachments | undefined,
): { text: string } | { value: unknown } {
  let href = hrefOf(cursor);
  if (href !== undefined && !/^cid:/i.test(href)) href = undefined;
  const text = cursor.readText();
  if (text === undefined) {
    if (cursor.localName !== 'Include' || cursor.namespace !== XOP)
      throw new Problem(`expected text, got the element ${cursor.localName}`);
    href = hrefOf(cursor) ?? '';
    skipElement(cursor);
    if (cursor.nextContent() !== 'end') throw new Problem('expected nothing beside xop:Include');
  } else if (/^\s*cid:/i.test(text)) href = trimSpace(text);
  if (href === undefined) return { text: text as string };
  const content = /^cid:/i.test(href) ? attachments?.open?.(href) : undefined;
  if (content === undefined) throw new Problem(`refers to ${excerpt(href)}, which is no attachment of this message`);
  return { value: codec.fromBinary(content) };
}
