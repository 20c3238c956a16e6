import { codePointName, indexOfForbidden } from './characters.ts';
import { SoapchainError } from './error.ts';

// Each matches every character that is not simply copied, so that plain text costs one test.
const TEXT_SPECIAL = /[^\t\n\x20-\x25\x27-\x3B\x3D\x3F-\uD7FF\uE000-\uFFFD]/;
const ATTRIBUTE_SPECIAL = /[^\x20\x21\x23-\x25\x27-\x3B\x3D\x3F-\uD7FF\uE000-\uFFFD]/;

/** Throws if `text` has a character that XML 1.0 cannot hold, even as a reference. */
export function checkCharacters(text: string): void {
  const at = indexOfForbidden(text);
  if (at < 0) return;
  throw new SoapchainError('XML_CHARACTER', `XML cannot hold ${codePointName(text.charCodeAt(at))} (at index ${at})`);
}

function escapeAll(text: string, inAttribute: boolean): string {
  let escaped = '';
  let from = 0;
  let checked = false;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code > 0x3e && code < 0xd800) continue;
    let reference: string;
    if (code === 0x26) reference = '&amp;';
    else if (code === 0x3c) reference = '&lt;';
    else if (code === 0x3e) reference = '&gt;';
    // A reader would turn a literal CR into LF, and in an attribute any line break or tab into a space.
    else if (code === 13) reference = '&#xD;';
    else if (code === 0x22 || code === 9 || code === 10) {
      if (!inAttribute) continue;
      reference = code === 0x22 ? '&quot;' : code === 9 ? '&#x9;' : '&#xA;';
    } else {
      if (!checked && (code < 0x20 || code >= 0xd800)) {
        checkCharacters(text);
        checked = true;
      }
      continue;
    }
    escaped += text.slice(from, at) + reference;
    from = at + 1;
  }
  return escaped + text.slice(from);
}

/** Makes text safe as element content. Throws on a character that XML cannot hold. */
export function escapeText(text: string): string {
  return TEXT_SPECIAL.test(text) ? escapeAll(text, false) : text;
}

/** Makes text safe between double quotes. Throws on a character that XML cannot hold. */
export function escapeAttribute(text: string): string {
  return ATTRIBUTE_SPECIAL.test(text) ? escapeAll(text, true) : text;
}
