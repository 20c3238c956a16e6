import { type Extension, type Placement, SoapchainError } from '@soapchain/core';
import { checkOptions } from '@soapchain/core/internal';

/** A step that changes a list of the layers below. */
type Step<Added> = { clear: true } | { remove: string; operation?: string } | Added;

export interface ExtensionEntry extends Placement {
  /** Its name, which is also the export to take from `from`. In a script, it may be the extension itself. */
  add: string | Extension;
  /** The module, as the file would import it. Leave it out to change an entry of a layer below. */
  from?: string;
  export?: string;
  /** Within them, `{ "$env": "NAME" }` is that variable, and `{ "$file": "path" }` that file's bytes. */
  options?: unknown;
  operation?: string;
  side?: 'client' | 'server';
}

/** What a `soapchain.config.*` file holds. */
export interface ConfigFile {
  /** The version of this format, which is 1. */
  format?: 1;
  extensions?: Step<ExtensionEntry>[];
  reflectors?: Step<ExtensionEntry>[];
  importers?: Step<ExtensionEntry>[];
  protocols?: Step<{ add: 'httpGet' | 'httpPost' | 'json' | 'documentation' }>[];
  endpoints?: Step<{ add: string; url: string }>[];
}

const EXTENSION_KEYS = ['add', 'from', 'export', 'options', 'group', 'priority', 'operation', 'side'];
const KEYS = {
  extensions: EXTENSION_KEYS,
  reflectors: EXTENSION_KEYS,
  importers: EXTENSION_KEYS,
  protocols: ['add'],
  endpoints: ['add', 'url'],
};

export type ListName = keyof typeof KEYS;

export interface Layer {
  readonly file: string;
  readonly content: ConfigFile;
}

/** An entry that has survived all layers. Its paths start from the files that gave `from` and `options`. */
export interface Entry extends ExtensionEntry {
  url?: string;
  readonly name: string;
  readonly where: string;
  readonly bases: { from: string; options: string };
}

export const invalid = (where: string, problem: string, cause?: unknown): SoapchainError =>
  new SoapchainError('INVALID_OPTION', `${where}: ${problem}`, { cause });

export function checkLayer({ file, content }: Layer): void {
  checkOptions(content, ['$schema', 'format', ...Object.keys(KEYS)], file);
  if ((content.format ?? 1) !== 1) throw invalid(file, `expected the format 1, got ${content.format}`);
}

/** Applies the steps of one list, layer after layer. */
export function merge(layers: readonly Layer[], list: ListName): Entry[] {
  let entries: Entry[] = [];
  for (const { file, content } of layers) {
    const steps = (content[list] ?? []) as Step<ExtensionEntry>[];
    if (!Array.isArray(steps)) throw invalid(`${file}: ${list}`, 'expected a list of add, remove and clear steps');
    steps.forEach((step, index) => {
      const where = `${file}: ${list}[${index}]`;
      const verb = ['clear', 'remove'].find((key) => Object.hasOwn(Object(step), key));
      checkOptions(step, verb === 'clear' ? ['clear'] : verb ? ['remove', 'operation'] : KEYS[list], where);
      if ('clear' in step) entries = step.clear ? [] : entries;
      else if ('remove' in step)
        entries = entries.filter((it) => it.name !== step.remove || (step.operation ?? it.operation) !== it.operation);
      else {
        const name = typeof step.add === 'string' ? step.add : step.add?.name;
        if (!name) throw invalid(where, 'expected add, remove or clear');
        const earlier = entries.find(
          (it) => it.name === name && it.operation === step.operation && (step.side ?? it.side) === it.side,
        );
        const baseOf = (key: 'from' | 'options') => (earlier && step[key] === undefined ? earlier.bases[key] : file);
        const add = earlier && typeof step.add === 'string' && step.from === undefined ? earlier.add : step.add;
        const entry = {
          ...earlier,
          ...step,
          add,
          name,
          where,
          bases: { from: baseOf('from'), options: baseOf('options') },
        };
        entries = earlier ? entries.with(entries.indexOf(earlier), entry) : [...entries, entry];
      }
    });
  }
  return entries;
}
