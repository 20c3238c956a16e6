import { discover } from '@soapchain/wsdl';
import type { Command } from 'commander';
import { contractCommand, downloading, type SourceOptions } from '../contract-source.ts';
import { EXIT } from '../failure.ts';
import { count, print, printJson, warn } from '../output.ts';

export function addDiscover(program: Command): void {
  contractCommand(program, 'discover <url>', 'find all documents from a service, a .disco, a WSDL or an XSD')
    .option('--out <dir>', 'save them there with their map; the folder then serves as a <wsdl>')
    .option('--one-level', 'stop at what the first document names')
    .action(async (source: string, options: SourceOptions & { out?: string; oneLevel?: boolean }) => {
      const levels = options.oneLevel ? 'one' : 'all';
      const { documents, errors, save } = await downloading(options, (how) => discover(source, { ...how, levels }));
      if (options.out !== undefined) await save(options.out);
      if (errors.length > 0) process.exitCode = EXIT.no;
      if (options.json)
        return printJson({
          documents,
          errors: errors.map(({ url, error }) => ({ url, code: error.code, message: error.message })),
        });
      for (const { kind, url, file } of documents)
        print(`${kind.padEnd(6)} ${url}${options.out === undefined ? '' : `  →  ${file}`}`);
      for (const { error } of errors) warn(`soapchain: ${error.message}`);
      if (options.out !== undefined) print(`Saved ${count(documents.length, 'document')} in ${options.out}`);
    });
}
