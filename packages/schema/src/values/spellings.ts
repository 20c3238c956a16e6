// A pattern constrains text, not values (XSD part 2, section 4.3.4), so `7` may have to be written as `007`.
import type { SimpleType } from '../xsd/model.ts';
import { kindOf } from './builtin-codecs.ts';
import { unmetBy } from './facets.ts';
import { DECIMAL, digitsOf } from './numbers.ts';

const MOST_ZEROS = 20;
const NO_PREFIXES = { resolve: () => undefined };

const hasPattern = (type: SimpleType | undefined): boolean =>
  type !== undefined && (type.facets.pattern !== undefined || hasPattern(type.base));

function* numberSpellings(text: string, fractional: boolean): Iterable<string> {
  if (!DECIMAL.test(text)) return;
  const { negative, whole, fraction } = digitsOf(text);
  for (const sign of negative ? ['-'] : ['', '+']) {
    for (let before = 0; before <= MOST_ZEROS; before++) {
      for (let after = 0; after <= (fractional ? MOST_ZEROS : 0); after++) {
        const tail = fraction + '0'.repeat(after);
        yield `${sign}${'0'.repeat(before)}${whole || 0}${tail && `.${tail}`}`;
      }
    }
  }
}

function spellingsFor(builtin: string): ((text: string) => Iterable<string>) | undefined {
  const kind = kindOf(builtin);
  if (kind === 'boolean') return (text) => [text === 'true' ? '1' : '0'];
  if (builtin === 'hexBinary') return (text) => [text.toLowerCase()];
  if (kind !== 'number' && kind !== 'bigint' && kind !== 'decimal') return undefined;
  return (text) => numberSpellings(text, /^(decimal|float|double)$/.test(builtin));
}

/** Finds the text of a value that a type's patterns take. Undefined where there is never a choice to make. */
export function respellerOf(type: SimpleType): ((text: string) => string) | undefined {
  const spellings = hasPattern(type) ? spellingsFor(type.builtin) : undefined;
  if (spellings === undefined) return undefined;
  const fits = (text: string) => unmetBy(text, type, NO_PREFIXES) === undefined;
  return (text) => {
    if (fits(text)) return text;
    for (const other of spellings(text)) if (fits(other)) return other;
    return text;
  };
}
