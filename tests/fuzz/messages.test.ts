import { createClient, createService, memoryTransport } from 'soapchain';
import { ntlm } from 'soapchain/auth';
import { mtom } from 'soapchain/mtom';
import { security } from 'soapchain/security';
import { createHarness } from 'soapchain/testing';
import * as assert from 'uvu/assert';
import { bytesOf, echoing, files } from '../support/files.ts';
import { envelope, suite } from '../support/harness.ts';
import { clientKeys, mutual, serverKeys } from '../support/keys.ts';
import { fuzz, isOurs } from './mutation.ts';

const test = suite();

const VALUE = { name: 'é', a: bytesOf(40), b: bytesOf(9) };
const endpoint = 'http://localhost/';

async function* inChunks(bytes, size) {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

/** A request and a reply that passed these chains, each with the way to deliver a mutant of it and get its value. */
async function seedsFor(onClient, onService) {
  const { client, wire } = await createHarness(
    files,
    { handlers: echoing, extensions: onService },
    { extensions: onClient },
  );
  await client.call.Move(VALUE);
  let [value, failure, answer] = [];
  const service = await createService(files, {
    handlers: { Move: (input) => (value = input) },
    extensions: onService,
    onError: (error) => (failure = error),
  });
  const caller = await createClient(files, { endpoint, extensions: onClient, transport: { send: async () => answer } });
  const toService = async (headers, body) => {
    [value, failure] = [];
    const reply = await memoryTransport(service).send({
      method: 'POST',
      url: endpoint,
      headers,
      body,
      signal: new AbortController().signal,
    });
    for await (const _ of reply.body);
    if (failure && !isOurs(failure)) throw failure;
    return value;
  };
  const toClient = (headers, body) => {
    answer = { status: 200, headers, body };
    return caller.call.Move({});
  };
  const seed = ({ bytes, headers: { 'content-length': _, ...headers } }, deliver) => ({
    bytes,
    deliver: (body) => deliver({ ...headers }, body),
  });
  return [seed(wire[0].request, toService), seed(wire[0].reply, toClient)];
}

test('MIME, in any chunks', async () => {
  const chains = ['mtom', 'swa'].map((format) => [mtom({ format, threshold: 0 })]);
  const seeds = (await Promise.all(chains.map((chain) => seedsFor(chain, chain)))).flat();
  await fuzz(seeds, ({ bytes, deliver }, { pick }) => deliver(inChunks(bytes, pick([3, 50, Infinity]))));
});

test('the Security header: whatever gets through has the value that was signed', async () => {
  // A store that remembers nothing, so that a mutant is not refused merely as a replay.
  const store = { add: () => true };
  const [own, other] = [mutual(clientKeys, serverKeys), mutual(serverKeys, clientKeys)].map((keys) => ({
    ...keys,
    store,
    timestamp: { lifetime: 1e5 },
  }));
  const signing = (keys, keyReference) => ({
    ...keys,
    sign: { ...keys.sign, keyReference },
    encrypt: undefined,
    decrypt: undefined,
  });
  const cbc = (keys) => ({
    ...keys,
    order: 'encryptThenSign',
    encrypt: { ...keys.encrypt, algorithm: 'aes128-cbc', keyTransport: 'rsa-oaep' },
  });
  const pairs = [
    [own, other],
    [cbc(own), cbc(other)],
    [signing(own, 'pkiPath'), signing(other, 'x509Data')],
    [
      { ...signing(own, 'issuerSerial'), usernameToken: { username: 'u', password: 'p', digest: true } },
      { ...signing(other, 'thumbprint'), usernameToken: { passwordOf: () => 'p' } },
    ],
  ];
  const seeds = (
    await Promise.all(pairs.map(([client, server]) => seedsFor([security(client)], [security(server)])))
  ).flat();
  await fuzz(seeds, async ({ bytes, deliver }) =>
    assert.equal((await deliver(inChunks(bytes, Infinity))) ?? VALUE, VALUE),
  );
});

test('an NTLM challenge', async () => {
  const head = '02000000 0000000030000000 05828aa2 0123456789abcdef 0000000000000000 1800180030000000';
  const pairs = '0200040041004200 070008000102030405060708 00000000';
  const bytes = Buffer.concat([Buffer.from('NTLMSSP\0'), Buffer.from((head + pairs).replaceAll(' ', ''), 'hex')]);
  const reply = Buffer.from(envelope('<MoveResponse xmlns="urn:f"/>'));
  await fuzz([{ bytes }], async ({ bytes }) => {
    const send = async ({ body }) =>
      body === ''
        ? {
            status: 401,
            headers: { 'www-authenticate': `NTLM ${bytes.toString('base64')}` },
            body: inChunks(reply, 99),
          }
        : { status: 200, headers: {}, body: inChunks(reply, 99) };
    const { call } = await createClient(files, {
      endpoint,
      transport: { send },
      extensions: [ntlm({ username: 'u', password: 'p' })],
    });
    // Anything that an http hook throws comes wrapped in a TRANSPORT error.
    await call.Move({}).catch((error) => Promise.reject(error.cause && !isOurs(error.cause) ? error.cause : error));
  });
});

test.run();
