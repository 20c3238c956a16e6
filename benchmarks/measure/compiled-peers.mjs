// Builds the gSOAP and JAX-WS servers from a WSDL. Each gives the command to run, or undefined if its tools are missing.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { WSDLS } from '../workloads/echo.mjs';
import { env, fileOf } from './processes.mjs';

const has = (...tools) => tools.every((tool) => spawnSync('which', [tool]).status === 0);

function built(steps) {
  const commands = new Map();
  return (contract) => {
    if (!commands.has(contract)) {
      const cwd = mkdtempSync(path.join(tmpdir(), 'soapchain-bench-'));
      process.once('exit', () => rmSync(cwd, { recursive: true, force: true }));
      // Only the SOAP 1.1 port is measured, and a generator would want code for the others too.
      const others = /<wsdl:(binding|port) name="Orders(Soap12|Http\w+)".*?<\/wsdl:\1>/gs;
      writeFileSync(path.join(cwd, 'echo.wsdl'), readFileSync(WSDLS[contract], 'utf8').replace(others, ''));
      const run = (file, ...args) => execFileSync(file, args, { cwd, env, stdio: 'pipe' });
      commands.set(contract, steps(run, cwd, contract));
    }
    return commands.get(contract);
  };
}

export const gsoap = built((run, cwd, contract) => {
  if (!has('wsdl2h', 'soapcpp2', 'g++')) return undefined;
  run('wsdl2h', '-o', 'echo.h', 'echo.wsdl');
  run('soapcpp2', '-S', '-L', '-x', '-1', '-I/usr/share/gsoap/import', 'echo.h');
  const flags = run('pkg-config', '--cflags', '--libs', 'gsoap++').toString().trim().split(/\s+/);
  run(
    'g++',
    '-O2',
    '-pthread',
    '-I.',
    `-D${contract.toUpperCase()}`,
    fileOf('servers/gsoap.cpp'),
    'soapC.cpp',
    'soapServer.cpp',
    '-o',
    'server',
    ...flags,
  );
  return [path.join(cwd, 'server')];
});

export const jaxWs = built((run, cwd, contract) => {
  if (!has('wsimport', 'javac')) return undefined;
  const classes = `/usr/share/java/jaxws-rt.jar:${cwd}`;
  run('wsimport', '-extension', '-Xnocompile', '-p', contract, 'echo.wsdl');
  const sources = readdirSync(path.join(cwd, contract)).map((name) => `${contract}/${name}`);
  const main = contract === 'orders' ? 'OrdersEcho' : 'CatalogEcho';
  run(
    'javac',
    '-nowarn',
    '-cp',
    classes,
    '-d',
    '.',
    ...sources,
    ...['Publisher', main].map((name) => fileOf(`servers/jax-ws/${name}.java`)),
  );
  return ['java', '-Dsun.net.httpserver.nodelay=true', '-cp', classes, main];
});
