// The importers that the command may use: the shipped ones, and those that the user names. A WSDL can name none.
import { dirname, relative, resolve } from 'node:path';
import type { ImporterModule } from '@soapchain/codegen';
import { type Config, loadConfig } from '@soapchain/config';
import { loadModule } from '@soapchain/config/internal';
import { isExtension } from '@soapchain/core/internal';
import type { Command } from 'commander';
import { usageError } from './failure.ts';

export interface ImporterOptions {
  importer?: string[];
  config?: string | false;
}

export function addImporterOptions(command: Command): Command {
  return command
    .option(
      '--importer <module#export>',
      'an extension to run where the WSDL asks for it (repeatable)',
      (text, all: string[] = []) => [...all, text],
    )
    .option('--config <dir>', 'the folder of soapchain.config.*; by default the current one')
    .option('--no-config', 'read no config');
}

async function shipped(): Promise<ImporterModule[]> {
  const modules = await Promise.all([
    import('@soapchain/zip'),
    import('@soapchain/mtom'),
    import('@soapchain/binary'),
    import('@soapchain/security'),
    import('@soapchain/addressing'),
    import('@soapchain/auth'),
  ]);
  const [{ zip }, { mtom }, { binary }, { security }, { addressing }, { authHeader, hmacHeader, sessionTicket }] =
    modules;
  const { SOAPCHAIN_USERNAME: username, SOAPCHAIN_PASSWORD: password = '' } = process.env;
  const credentials = username === undefined ? undefined : { username, password };
  const importers = {
    zip: { zip: zip() },
    mtom: { mtom: mtom() },
    binary: { binary: binary() },
    security: { security: security(credentials ? { usernameToken: credentials } : {}) },
    addressing: { addressing: addressing() },
    auth: {
      authHeader: authHeader(credentials ? { credentials } : {}),
      hmacHeader: hmacHeader({}),
      sessionTicket: sessionTicket({}),
    },
  };
  return Object.entries(importers).flatMap(([entry, exports]) =>
    Object.entries(exports).map(([name, importer]) => ({ importer, export: name, from: `soapchain/${entry}` })),
  );
}

/** A module with one export needs no `#export`. */
async function named(text: string): Promise<ImporterModule[]> {
  const [from, wanted] = text.split('#');
  const exports = await loadModule(from, resolve('-')).catch((error) =>
    Promise.reject(usageError(`cannot load the importer ${from}: ${error.message}`)),
  );
  const names = wanted ? [wanted] : Object.keys(exports);
  const make = exports[names[0]];
  if (names.length !== 1 || typeof make !== 'function') {
    throw usageError(
      `name the export of ${from} that makes the importer, as ${from}#name; it has ${Object.keys(exports).join(', ')}`,
    );
  }
  const importer = make({});
  if (!isExtension(importer)) throw usageError(`${names[0]} of ${from} makes no extension`);
  return [{ importer, export: names[0], from: from.startsWith('.') ? resolve(from) : from }];
}

/** Of importers with one name, the user's comes before the shipped one. `out` is the file that will import them. */
export async function importersOf(
  options: ImporterOptions,
  out = '-',
): Promise<{ config: Config | undefined; modules: ImporterModule[] }> {
  const config = options.config === false ? undefined : await loadConfig({ folder: options.config });
  const configured = (config?.client().importers ?? []).map((importer) => {
    const {
      export: name = '',
      from = '',
      base = '',
    } = config?.importerModules.find((it) => it.name === importer.name) ?? {};
    return { importer, export: name, from: from.startsWith('.') ? resolve(dirname(base), from) : from };
  });
  const all = [...(await Promise.all((options.importer ?? []).map(named))).flat(), ...configured, ...(await shipped())];
  const rebased = (from: string) => (from === resolve(from) ? specifierOf(from, dirname(resolve(out))) : from);
  const modules = all.filter((it) => all.find(({ importer }) => importer.name === it.importer.name) === it);
  return { config, modules: modules.map((module) => ({ ...module, from: rebased(module.from) })) };
}

/** How a module in a folder imports a file. */
export function specifierOf(file: string, folder: string): string {
  return `./${relative(folder, file).replaceAll('\\', '/')}`.replace('./../', '../');
}
