import { readFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import fc from 'fast-check';
import { createService, defineExtension, defineFormat, memoryTransport, parseContract } from 'soapchain';
import { zip } from 'soapchain/zip';
import * as assert from 'uvu/assert';
import { yml } from '../../examples/yml.ts';
import { calculator, handlers } from '../support/calculator.ts';
import { soapchain } from '../support/command.ts';
import { compile, folder, ROOT } from '../support/folder.ts';
import { canned, connect, pair, rejection, serve, suite } from '../support/harness.ts';
import { a, b, c } from '../support/marks.ts';
import { echoWsdl } from '../support/wsdl.ts';

const test = suite();

const names = (end, operation) =>
  end
    .explain(operation)
    .map(({ name }) => name)
    .join(' ');

const MIXED = {
  handlers,
  extensions: [zip({ threshold: 0 })],
  operations: {
    Add: { extensions: [b(), a(), c({}, { priority: 9 })] },
    Echo: { extensions: [a({ mark: 'first' }), yml(), zip({ mode: 'body' }, { group: 'low' }), a({ mark: 'second' })] },
  },
};

async function callsAll(client) {
  assert.equal(await client.call.Add({ a: 1, b: 2 }), { sum: 3 });
  assert.equal(await client.call.Echo({ text: 'é' }), { text: 'é' });
  assert.is((await rejection(client.call.Divide({ a: 1, b: 0 }))).message, 'Division by zero');
  assert.equal(
    ['Add', 'Echo', 'Divide'].map((it) => names(client, it)),
    ['zip b a c', 'zip yml a a zip', 'zip'],
  );
}

test('runs exactly the chain of each operation, from a URL and importers in any order', async () => {
  const { url } = await serve(calculator, MIXED);
  const all = [a(), b(), c(), yml(), zip()];
  for (const [index, importers] of fc
    .sample(fc.shuffledSubarray(all, { minLength: 5 }), { seed: 4, numRuns: 8 })
    .entries()) {
    await callsAll(await connect(`${url}?wsdl`, { importers, soapVersion: index % 2 ? '1.1' : '1.2' }));
  }
});

test('mirrors any chain, whatever its groups and priorities', async () => {
  const placement = fc.record({
    group: fc.constantFrom('high', 'normal', 'low', undefined),
    priority: fc.constantFrom(-1, 0, 0.5, undefined),
  });
  const chain = fc.array(
    fc.tuple(fc.constantFrom(a, b, c), placement).map(([make, at]) => make({}, at)),
    { maxLength: 3 },
  );
  const mirrors = async (wide, own) => {
    const service = await createService(calculator, {
      handlers,
      extensions: wide,
      operations: { Add: { extensions: own } },
    });
    const client = await connect(service.contract, { transport: memoryTransport(service), importers: [c(), a(), b()] });
    assert.is(names(client, 'Add'), names(service, 'Add'));
    assert.equal(await client.call.Add({ a: 1, b: 2 }), { sum: 3 });
  };
  await fc.assert(fc.asyncProperty(chain, chain, mirrors), { seed: 7, numRuns: 60 });
});

const MARKS = pathToFileURL(path.join(ROOT, 'tests/support/marks.ts')).href;

test('the command and a generated client run those chains too', async () => {
  const { url } = await serve(calculator, MIXED);
  const cwd = folder(
    {
      'marks.ts': `// @ts-nocheck\nconst marks = await import(String('${MARKS}'));\nexport const { a, b, c }: Record<string, (options?: object) => import('soapchain').Extension> = marks;`,
      'lib/yml.ts': readFileSync(path.join(ROOT, 'examples/yml.ts')),
      'soapchain.config.json': JSON.stringify({ importers: [{ add: 'yml', from: './lib/yml.ts' }] }),
    },
    { linked: true },
  );
  const env = { NODE_OPTIONS: `--import ${import.meta.resolve('tsx')}` };
  const run = (args, input) =>
    soapchain([...args, ...['a', 'b', 'c'].flatMap((it) => ['--importer', `./marks.ts#${it}`])], { cwd, env, input });
  assert.equal((await run(['call', url, 'Echo', '--input', '-'], '{"text":"x"}')).json(), { text: 'x' });
  assert.match((await soapchain(['describe', url])).stdout, /Add +\[runs zip, b, a, c; requires \{urn:marks\}b, /);
  assert.is((await run(['generate', url, '--out', 'out/api.ts'])).stderr, '');
  assert.match(readFileSync(path.join(cwd, 'out/api.ts'), 'utf8'), "import { yml as $yml } from '../lib/yml.ts';");
  assert.is(compile(cwd, 'out/api.ts'), '');
  const client = await (await import(pathToFileURL(path.join(cwd, 'out/api.ts')).href)).createCalculatorClient();
  await callsAll(client).finally(() => client.close());
});

const KEYED = `
import { defineExtension, defineFormat } from 'soapchain';
const format = defineFormat({ namespace: 'urn:k', prefix: 'k', name: 'keyed', points: ['binding'] });
/** @type {(options: { key?: string }) => import('soapchain').Extension} */
export const keyed = defineExtension({
  name: 'keyed',
  wsdl: {
    reflect: (context) => context.add(format, {}),
    import(context, options) {
      if (!context.find(format)) return undefined;
      context.need('key', 'the service checks it');
      return options;
    },
  },
  initialize() {},
});`;

test('says which option an importer needs, and generated code makes it a required argument', async () => {
  const cwd = folder(
    {
      'keyed.js': KEYED,
      'keyed.d.ts': "export const keyed: (options: { key?: string }) => import('soapchain').Extension;",
      'use.ts':
        "import { createCalculatorClient as create } from './api.ts';\ncreate({ keyed: { key: 'k' } });\n// @ts-expect-error\ncreate({ keyed: {} });\n// @ts-expect-error\ncreate();",
    },
    { linked: true },
  );
  const { keyed } = await import(pathToFileURL(path.join(cwd, 'keyed.js')).href);
  const { client, url } = await pair(calculator, { handlers, extensions: [keyed({})] }, { importers: [keyed({})] });
  assert.is(
    (await rejection(client.call.Add({ a: 1, b: 2 }))).message,
    'to call Add, keyed needs the option key, since the service checks it',
  );
  await soapchain(['generate', url, '--out', 'api.ts', '--importer', './keyed.js'], { cwd });
  assert.is(compile(cwd, 'use.ts'), '');
});

test('fails only the calls that a required element covers, before anything is sent', async () => {
  const service = await createService(calculator, { handlers, operations: { Log: { extensions: [a()] } } });
  const { url, requests } = await canned('', { status: 202 });
  const client = await connect(service.contract, { endpoint: url, importers: [b()] });
  const error = await rejection(client.call.Log({ text: '' }));
  assert.equal([error.code, requests], ['REQUIRED_EXTENSION', []]);
  assert.match(
    error.message,
    "importers (the service runs a), or call without it by passing ignoreRequired: ['{urn:marks}a']",
  );
  await client.call.Echo({ text: '' });
  await (await connect(service.contract, { endpoint: url, ignoreRequired: ['{urn:marks}a'] })).call.Log({ text: '' });
  assert.is(requests.length, 2);
});

test('lets an extension that always runs stand for what is required, once and with its own options', async () => {
  const { client } = await pair(
    calculator,
    { handlers, extensions: [a({ mark: 'x' })] },
    { extensions: [a({ mark: 'y' })], importers: [a()] },
  );
  assert.is(names(client, 'Add'), 'a');
  assert.match((await rejection(client.call.Add({ a: 1, b: 2 }))).message, 'expected the mark y');
});

const foreign = (elements, at = '<soap:binding ') => parseContract(echoWsdl('').replace(at, `${elements}${at}`));

test('understands UsingPolicy, but no other required marker, wherever it stands', async () => {
  const explain = async (contract) => (await connect(contract)).explain('Echo');
  const policy = '<p:UsingPolicy xmlns:p="http://schemas.xmlsoap.org/ws/2004/09/policy" w:required="true"/>';
  assert.equal(await explain(foreign(policy, '<w:types>')), []);
  for (const at of [
    '<w:types>',
    '<soap:binding ',
    '<soap:operation ',
    '<soap:body ',
    '<soap:address ',
    '<w:port ',
    '<w:part ',
  ]) {
    assert.is(
      (await rejection(explain(foreign('<o:must xmlns:o="urn:o" w:required="1"/>', at)))).code,
      'REQUIRED_EXTENSION',
      at,
    );
  }
});

test("follows the order of the elements where another's service states none", async () => {
  const element = (name) => `<m:${name} xmlns:m="urn:marks"><m:mark>${name}</m:mark></m:${name}>`;
  const client = await connect(foreign(['b', 'a', 'c'].map(element).join(''), '<soap:operation '), {
    importers: [a(), b(), c()],
  });
  assert.is(names(client, 'Echo'), 'c b a');
});

test('refuses an importer that cannot import, and a format with no points', async () => {
  assert.match(
    (await rejection(connect(calculator, { importers: [defineExtension({ name: 'mute' })()] }))).message,
    'mute has no wsdl.import',
  );
  assert.throws(
    () => defineFormat({ namespace: 'urn:x', prefix: 'x', name: 'x', points: ['nowhere'] }),
    /x\.points: expected a list of/,
  );
});

test.run();
