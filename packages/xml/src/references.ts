import { isCharacter } from './characters.ts';
import { excerpt } from './error.ts';
import { forbiddenCharacter, Input } from './input.ts';

const CHARACTER_REFERENCE = /^#(?:x([0-9A-Fa-f]+)|([0-9]+))$/;

const BLOCK = 4096;
const NO_INPUT = new Input({});

function predefined(name: string): string | undefined {
  if (name === 'amp') return '&';
  if (name === 'lt') return '<';
  if (name === 'gt') return '>';
  if (name === 'quot') return '"';
  return name === 'apos' ? "'" : undefined;
}

/** Replaces the references in `raw`, which stands at `offset` in the input. Only XML's own five entities exist. */
export function expandReferences(raw: string, input: Input, offset: number, dropForbidden: boolean): string {
  if (raw.length <= BLOCK) return expandBlock(raw, input, offset, dropForbidden);
  const blocks: string[] = [];
  for (let at = 0; at < raw.length; ) {
    // Just after a semicolon, no reference is cut in two.
    const end = raw.indexOf(';', at + BLOCK) + 1 || raw.length;
    const block = expandBlock(raw.slice(at, end), input, offset + at, dropForbidden);
    // Joining makes it flat now. One sum would keep a piece for every reference alive until the end.
    blocks.push([block.slice(0, 1), block.slice(1)].join(''));
    at = end;
  }
  return blocks.join('');
}

function expandBlock(raw: string, input: Input, offset: number, dropForbidden: boolean): string {
  let text = '';
  let from = 0;
  for (let at = raw.indexOf('&'); at >= 0; at = raw.indexOf('&', from)) {
    if (raw.startsWith('amp;', at + 1)) {
      text += raw.slice(from, at + 1);
      from = at + 5;
      continue;
    }
    const end = raw.indexOf(';', at);
    const name = end < 0 ? '' : raw.slice(at + 1, end);
    let replacement = predefined(name);
    if (replacement === undefined) {
      const digits = CHARACTER_REFERENCE.exec(name);
      if (digits === null) {
        const found = excerpt(raw.slice(at, end < 0 ? undefined : end + 1), 20);
        const expected = 'expected &amp; &lt; &gt; &quot; &apos; or a character reference';
        throw input.error('XML_MALFORMED', `${expected}, found ${found}`, offset + at);
      }
      const code = digits[1] === undefined ? Number(digits[2]) : Number.parseInt(digits[1], 16);
      if (isCharacter(code)) replacement = String.fromCodePoint(code);
      else if (dropForbidden) replacement = '';
      else throw input.error('XML_CHARACTER', forbiddenCharacter(code), offset + at);
    }
    text += raw.slice(from, at) + replacement;
    from = end + 1;
  }
  return text + raw.slice(from);
}

/** For text that is known to have no other references than the five entities, and so no error that needs a place. */
export const expandPredefined = (raw: string): string => expandBlock(raw, NO_INPUT, 0, false);
