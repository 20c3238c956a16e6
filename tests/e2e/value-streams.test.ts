import { createReadStream } from 'node:fs';
import { defineContract, xs } from 'soapchain';
import { zip } from 'soapchain/zip';
import * as assert from 'uvu/assert';
import { hooks } from '../support/calculator.ts';
import { pair, rejection, sleep, suite, until } from '../support/harness.ts';

const test = suite();

const content = { a: xs.optional(xs.base64Binary), b: xs.optional(xs.base64Binary), n: xs.array(xs.int) };
const files = defineContract({
  name: 'Files',
  namespace: 'urn:f',
  operations: { Move: { input: content, output: content } },
});
const thisFile = () => createReadStream(new URL(import.meta.url));

const CHAINS = {
  'no extension': () => [],
  'a slow beforeSerialize': () => [hooks({ beforeSerialize: () => sleep(30) })],
  'a slow around': () => [
    hooks({
      around: (next) =>
        sleep(30)
          .then(next)
          .finally(() => sleep(30)),
    }),
  ],
  zip: () => [zip()],
};

for (const [name, extensions] of Object.entries(CHAINS)) {
  test(`with ${name}, a file that cannot be opened fails only its call, and the other is closed`, async () => {
    const opened = [];
    const value = () => {
      opened.push(thisFile(), createReadStream('/no/such/file'), thisFile());
      return opened.length > 3 ? { a: opened[4], b: opened[5] } : { a: opened[0], b: opened[1] };
    };
    const { client, errors } = await pair(
      files,
      { handlers: { Move: value }, extensions: extensions() },
      { extensions: extensions() },
    );
    assert.is((await rejection(client.call.Move(value()))).code, 'ENOENT');
    assert.match((await rejection(client.call.Move({}))).message, 'error id');
    assert.is(errors[0].code, 'ENOENT');
    await until(() => opened[0].closed && opened[5].closed);
  });

  test(`with ${name}, a generator that outlasts its call is ended before finish`, async () => {
    const log = [];
    async function* slowly() {
      try {
        for (;;) yield await sleep(5).then(() => 1);
      } finally {
        log.push('closed');
      }
    }
    const { client } = await pair(
      files,
      { handlers: {}, extensions: name === 'zip' ? extensions() : [] },
      { extensions: [...extensions(), hooks({ finish: () => log.push('finish') })] },
    );
    assert.is((await rejection(client.call.Move({ n: slowly() }, { timeout: 300 }))).code, 'TIMEOUT');
    assert.equal(log, ['closed', 'finish']);
  });
}

test('closes a stream that a failing extension, or a wrong value beside it, keeps from being read', async () => {
  const streams = [thisFile(), thisFile(), thisFile()];
  for (const [index, hook] of ['beforeSerialize', 'afterSerialize', 'none'].entries()) {
    const extensions = [hooks({ [hook]: () => assert.unreachable() })];
    const { client } = await pair(files, {
      handlers: { Move: () => ({ a: index === 2 ? 5 : undefined, b: streams[index] }) },
      extensions,
    });
    await rejection(client.call.Move({}));
  }
  await until(() => streams.every((stream) => stream.closed));
});

test.run();
