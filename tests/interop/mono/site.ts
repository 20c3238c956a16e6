// Compiles and hosts an ASMX site under Mono.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdir } from 'node:fs/promises';
import { createInterface } from 'node:readline';
import { peerEnvironment, scratchFolder } from '../peers.ts';
import { compile, place, type Source } from './compiler.ts';
import { type ConfiguredExtension, configuration } from './config.ts';

export interface SiteOptions {
  /** `.cs` files are compiled into the assembly `Site`. The rest, such as `.asmx` and `web.config`, go in the root. */
  files: readonly Source[];
  /** Classes to serve as `/<class>.asmx`, for which no such file need be given. */
  services?: readonly string[];
  /** Written to `web.config`, unless `files` has one. */
  extensions?: readonly ConfiguredExtension[];
  /** Further assemblies to compile against. */
  references?: readonly string[];
  env?: NodeJS.ProcessEnv;
}

export interface Site {
  readonly origin: string;
  /** The address of a service; add `?wsdl` or `?disco` for its descriptions. */
  url(service: string): string;
  stop(): Promise<void>;
}

const START_TIMEOUT = 60_000;

async function build({ files, services = [], extensions = [], references }: SiteOptions): Promise<string> {
  const folder = scratchFolder();
  await mkdir(`${folder}/bin`);
  await place(folder, [
    { name: 'web.config', text: configuration('Site', extensions) },
    ...services.map((name) => ({ name: `${name}.asmx`, text: `<%@ WebService Language="C#" Class="${name}" %>` })),
  ]);
  // The site's application domain loads the host's class too, and looks for it only in bin/.
  const host = await place(folder, ['mono/Host.cs']);
  const names = await place(folder, files);
  await Promise.all([compile(folder, 'bin/Host.exe', host), compile(folder, 'bin/Site.dll', names, references)]);
  return folder;
}

/**
 * Starts a site on a free loopback port. The caller stops it.
 *
 * ```ts
 * const site = await startSite({ files: ['mono/orders/Orders.cs'], services: ['Orders'] });
 * const client = await connect(`${site.url('Orders')}?wsdl`);
 * ```
 */
export async function startSite(options: SiteOptions): Promise<Site> {
  const folder = await build(options);
  // Mono compiles pages into the temporary folder, and leaves them there.
  const env = peerEnvironment({ TMPDIR: scratchFolder(), ...options.env });
  const host = spawn('mono', ['bin/Host.exe', folder], { cwd: folder, env });
  const ended = once(host, 'close');
  let complaints = '';
  host.stderr.setEncoding('utf8').on('data', (text) => {
    complaints += text;
  });

  const timer = setTimeout(() => host.kill('SIGKILL'), START_TIMEOUT);
  const announced = once(createInterface(host.stdout), 'line');
  const origin: string | undefined = await Promise.race([
    announced.then(([line]) => line),
    ended.then(() => undefined),
  ]);
  clearTimeout(timer);
  if (origin === undefined) throw new Error(`the Mono host ended before it listened:\n${complaints}`);
  return {
    origin,
    url: (service) => `${origin}/${service}.asmx`,
    async stop() {
      host.kill('SIGKILL');
      await ended;
    },
  };
}

/** A site that starts at first use and stops after the suite's last test. */
export function sharedSite(test: { after(hook: () => Promise<void>): void }, options: SiteOptions) {
  let started: Promise<Site> | undefined;
  // A site that failed to start has already failed the tests that asked for it.
  test.after(async () => (await started?.catch(() => undefined))?.stop());
  return (): Promise<Site> => {
    started ??= startSite(options);
    return started;
  };
}
