import { fromCodeUnits, NativeBuffer } from './bytes.ts';

export function encodeBase64(bytes: Uint8Array): string {
  if (NativeBuffer) return NativeBuffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('base64');
  return btoa(fromCodeUnits(bytes));
}

/** Decodes `xs:base64Binary` text, which may hold white space. Undefined if the text is anything else. */
export function decodeBase64(text: string): Uint8Array | undefined {
  const compact = text.replace(/[ \t\n\r]+/g, '');
  const digits = compact.length - (compact.endsWith('==') ? 2 : compact.endsWith('=') ? 1 : 0);
  const padded = digits < compact.length;
  if (digits % 4 === 1 || (padded && compact.length % 4 !== 0) || /[^A-Za-z0-9+/]/.test(compact.slice(0, digits))) {
    return undefined;
  }
  if (!NativeBuffer) return Uint8Array.from(atob(compact), (unit) => unit.charCodeAt(0));
  // Bytes of its own: `Buffer.from` would hand out a view of a pool that other messages share.
  const bytes = new Uint8Array(Math.floor((digits * 3) / 4));
  NativeBuffer.from(bytes.buffer).write(compact, 'base64');
  return bytes;
}
