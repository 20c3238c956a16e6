// Every kind of trouble at every hook, on both ends, over real sockets.
import { defineExtension } from 'soapchain';
import * as assert from 'uvu/assert';
import { calculator, hooks } from '../support/calculator.ts';
import { connect, listen, pair, rejection, serve, sleep, suite, until } from '../support/harness.ts';

const test = suite();

const SECRET = 'the-secret';
const unhandled = [];
process.on('unhandledRejection', (error) => unhandled.push(error));

/** Stands for encryption: it is nearest the wire, and nothing readable may get past it. */
const cipher = () =>
  hooks(
    {
      async *chainStream(stream) {
        for await (const chunk of stream) yield chunk.map((byte) => byte ^ 0x55);
      },
    },
    { group: 'high', priority: -1 },
  );

const HOOKS = ['beforeSerialize', 'afterSerialize', 'beforeDeserialize', 'afterDeserialize', 'around', 'finish'];
const POINTS = [
  'getInitializer',
  'initialize',
  'chainStream in',
  'chainStream out',
  'stream in',
  'stream out',
  ...HOOKS,
];

/** An extension that calls `strike` at one point, and returns what that does. */
function saboteur(point, strike, placement) {
  async function* failing(stream) {
    for await (const chunk of stream) {
      yield chunk.subarray(0, 20);
      await strike();
      yield chunk.subarray(20);
    }
  }
  const at = (here, rest = () => {}) => (here === point && strike()) || rest();
  return defineExtension({
    name: 'saboteur',
    getInitializer: () => at('getInitializer'),
    initialize: () =>
      at('initialize', () => ({
        ...Object.fromEntries(HOOKS.map((hook) => [hook, () => at(hook)])),
        around: (next) => at('around', next),
        chainStream: (stream, { direction }) =>
          at(`chainStream ${direction}`, () => (point === `stream ${direction}` ? failing(stream) : stream)),
      })),
  })(undefined, placement);
}

/** Notes each call that begins, and each outcome that it is told. */
function witness(calls, placement) {
  return hooks(() => {
    const outcomes = calls[calls.push([]) - 1];
    return { finish: ({ status }) => outcomes.push(status) };
  }, placement);
}

const never = () => new Promise(() => {});
const TROUBLES = {
  'a throw': () => {
    throw new Error('sabotage');
  },
  'a rejection': () => sleep(1).then(() => Promise.reject(new Error('sabotage'))),
  'a hang': never,
  'an abort': ({ controller }) => never(controller.abort()),
  'a reset': ({ sockets }) => never(sockets.map((socket) => socket.destroyed || socket.resetAndDestroy())),
};

async function trial(side, point, trouble, outside) {
  const scene = { controller: new AbortController(), sockets: [] };
  let struck = 0;
  const strike = () => (struck++ === 0 ? TROUBLES[trouble](scene) : undefined);
  const [calls, wire, errors] = [[], [], []];
  const optionsFor = (end) => ({
    limits: { timeout: 1500 },
    onError: (error) => errors.push(error),
    extensions: [
      witness(calls, { group: 'high', priority: -9 }),
      cipher(),
      ...(end === side ? [saboteur(point, strike, { group: 'high', priority: outside ? -5 : 5 })] : []),
      witness(calls),
    ],
  });
  const { service } = await serve(calculator, { handlers: { Echo: (input) => input }, ...optionsFor('server') });
  const endpoint = await listen((request, response) => {
    scene.sockets.push(request.socket);
    const end = response.end.bind(response);
    response.end = (payload) => end(wire[wire.push(payload) - 1]);
    service.listener(request, response);
    request.on('data', (chunk) => wire.push(chunk));
  });
  const client = await connect(calculator, { endpoint, ...optionsFor('client') });
  const echo = (options) => client.call.Echo({ text: SECRET }, options);

  const first = await echo({ signal: scene.controller.signal }).catch((error) => error);
  const label = `${point}, ${outside ? 'outside' : 'inside'}`;
  // A call has its result before finish runs, and keeps it.
  if (point !== 'finish') assert.instance(first, Error, label);
  else if (/throw|rejection/.test(trouble)) assert.equal(first, { text: SECRET }, label);
  if (/throw|rejection/.test(trouble))
    await until(() => [first, ...errors].some(({ message }) => message === 'sabotage'));
  if (side === 'server') assert.not.match(String(first.message), 'sabotage', label);
  await until(() => calls.every((outcomes) => outcomes.length > 0));
  // An initializer that hangs is given up when it has hung for as long as a call may last.
  if (point === 'getInitializer') await sleep(1600);
  assert.equal(await echo().catch(String), { text: SECRET }, label);
  await client.close();
  await service.close();
  assert.equal(
    calls.map(({ length }) => length),
    calls.map(() => 1),
    label,
  );
  assert.not.match(wire.join(), new RegExp(`${SECRET}|\\.ts:|\\.js:`), label);
}

for (const side of ['client', 'server']) {
  for (const trouble of Object.keys(TROUBLES)) {
    test(`${trouble} at each point of a ${side} ends one call, once, and the next works`, async () => {
      await Promise.all(
        POINTS.flatMap((point) => [true, false].map((outside) => trial(side, point, trouble, outside))),
      );
      assert.equal(unhandled, []);
    });
  }
}

test('close waits for the calls under way, one-way ones too, and refuses new ones', async () => {
  const [log, gates] = [[], []];
  const wait = (input) => new Promise((resolve) => gates.push(resolve)).then(() => log.push(input.text) && input);
  const { client, service } = await pair(calculator, { handlers: { Echo: wait, Log: wait } });
  const echo = client.call.Echo({ text: 'two-way' });
  await until(() => gates.length === 1);
  await client.call.Log({ text: 'one-way' });
  const closed = service.close().then(() => log.push('closed'));
  assert.is((await rejection(client.call.Echo({ text: 'late' }))).status, 503);
  gates[0]();
  await echo.then(() => sleep(20));
  gates[1]();
  await closed;
  assert.equal(log, ['two-way', 'one-way', 'closed']);
});

test('after all this, no timer or socket is left', () =>
  until(() => !process.getActiveResourcesInfo().some((kind) => /TCP/.test(kind))).then(() =>
    assert.not.ok(process.getActiveResourcesInfo().includes('Timeout')),
  ));

test.run();
