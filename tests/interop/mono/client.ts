// Builds C# client programs, with proxies from Mono's `wsdl`.
import { run, scratchFolder } from '../peers.ts';
import { compile, place, type Source } from './compiler.ts';
import { type ConfiguredExtension, configuration } from './config.ts';

export interface MonoClientOptions {
  /** The URL or absolute path of a WSDL. The proxy class has the name of its service. */
  wsdl?: string;
  /** `.cs` files, one of them with a `Main`, are compiled into the assembly `Client`. */
  files: readonly Source[];
  /** Written to `Client.exe.config`, unless `files` has one. */
  extensions?: readonly ConfiguredExtension[];
  /** Further assemblies to compile against. */
  references?: readonly string[];
  env?: NodeJS.ProcessEnv;
}

export interface MonoClient {
  /** Runs the program in a new process, and resolves to what it printed. */
  run(...args: string[]): Promise<string>;
}

export async function buildClient(options: MonoClientOptions): Promise<MonoClient> {
  const { wsdl, files, extensions = [], references, env } = options;
  const cwd = scratchFolder();
  await place(cwd, [{ name: 'Client.exe.config', text: configuration('Client', extensions) }]);
  const names = await place(cwd, files);
  if (wsdl !== undefined) {
    await run('wsdl', ['-nologo', '-out:GeneratedProxy.cs', wsdl], { cwd });
    names.push('GeneratedProxy.cs');
  }
  await compile(cwd, 'Client.exe', names, references);
  return { run: (...args) => run('mono', ['Client.exe', ...args], { cwd, env }) };
}
