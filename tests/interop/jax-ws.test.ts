// MTOM and WS-Addressing with JAX-WS in both roles. Each client learns of them from the other end's WSDL.
import { addressing } from 'soapchain/addressing';
import { mtom } from 'soapchain/mtom';
import { lastCalls, trace } from 'soapchain/trace';
import * as assert from 'uvu/assert';
import { bytesOf, files } from '../support/files.ts';
import { connect, rejection, serve, suite } from '../support/harness.ts';
import { driver, needing, run, scratchFolder, start } from './peers.ts';

const test = suite();

const CLASSES = '/usr/share/java/jaxws-rt.jar:.';

function checkWire({ request, reply }, size) {
  for (const { headers, body, bytes } of [request, reply]) {
    assert.match(headers['content-type'], /multipart\/related.*application\/xop\+xml/i);
    assert.match(body, /<xop:Include/);
    assert.ok(bytes < size * 1.1);
  }
  assert.is(/RelatesTo[^>]*>([^<]+)/.exec(reply.body)[1], /MessageID[^>]*>([^<]+)/.exec(request.body)[1]);
}

needing('jax-ws', test)('our client calls a JAX-WS service', async () => {
  const cwd = scratchFolder();
  await run('javac', ['-cp', CLASSES, '-d', '.', driver('java/FileService.java')], { cwd });
  const origin = await start('java', ['-cp', CLASSES, 'FileService'], { cwd });
  for (const version of ['1.1', '1.2']) {
    const last = lastCalls(1);
    const client = await connect(`${origin}/${version}?wsdl`, {
      importers: [addressing(), mtom()],
      extensions: [trace({ sinks: [last] })],
    });
    const data = bytesOf(100_000);
    assert.equal(await client.call.invert({ data }), { data: data.map((byte) => byte ^ 255) });
    checkWire(last.calls[0], data.length);
    assert.is(last.calls[0].reply.body.includes('2003/05/soap-envelope'), version === '1.2');
    assert.is((await rejection(client.call.invert({ data: new Uint8Array() }))).message, 'nothing to invert');
    const unaddressed = await connect(client.contract, { ignoreRequired: true });
    assert.match((await rejection(unaddressed.call.invert({ data }))).message, /Addressing/);
  }
});

needing('jax-ws', test)('a client from wsimport calls our service', async () => {
  const last = lastCalls(4);
  const Move = ({ name, a }, call) => {
    if (name === 'refuse') throw call.fault('Refused');
    return { b: a };
  };
  const extensions = [mtom(), addressing({ required: true }), trace({ sinks: [last] })];
  const { url, errors } = await serve(files, { handlers: { Move }, extensions });
  const cwd = scratchFolder();
  await run('wsimport', ['-extension', '-Xnocompile', '-p', 'files', `${url}?wsdl`], { cwd });
  await run('javac', ['-cp', CLASSES, '-d', '.', 'files/package-info.java', driver('java/FileClient.java')], { cwd });
  assert.is(await run('java', ['-cp', CLASSES, 'FileClient'], { cwd }), 'true\nRefused\n'.repeat(2));
  for (const call of [last.calls[0], last.calls[2]]) checkWire(call, 100_000);
  assert.equal(errors, []);
});

test.run();
