import { isRecord, show } from '@soapchain/schema/internal';
import { optionError } from '@soapchain/xml/internal';

/** Refuses a misspelt option, which would otherwise leave something switched off without a word. */
export function checkOptions(options: unknown, known: readonly string[], subject: string, hint = ''): void {
  if (!isRecord(options)) throw optionError(`${subject}: expected an object, got ${show(options)}`);
  for (const key of Object.keys(options)) {
    if (known.includes(key) || options[key] === undefined) continue;
    const message = `${subject}: ${key} is not known; expected ${known.join(', ')}${hint && `; ${hint}`}`;
    throw optionError(message);
  }
}
