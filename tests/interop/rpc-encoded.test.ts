// rpc/encoded in both directions, with PHP and SOAP::Lite.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { createService, SoapFault } from 'soapchain';
import * as assert from 'uvu/assert';
import { afterTest, connect, listen, rejection, suite } from '../support/harness.ts';
import { driver, needing, peerEnvironment, run } from './peers.ts';

const test = suite('rpc/encoded');
const withPhp = needing('php', test);

const WSDL = driver('people.wsdl');
const SINGLE = { id: 9007199254740993n, name: 'Привет, 世界 𝄞 <&>', partner: null };
const GRID = [[1, 2], [], [3]];

function coupleOf(first, second) {
  const a = { id: 1n, name: first };
  a.partner = { id: 2n, name: second, partner: a };
  return [a, a.partner];
}

async function phpService() {
  const options = { env: peerEnvironment(), stdio: ['ignore', 'ignore', 'pipe'] };
  const php = spawn('php', ['-q', '-S', '127.0.0.1:0', driver('php/people-server.php')], options);
  afterTest(() => php.kill());
  const [line] = await Promise.race([once(createInterface(php.stderr), 'line'), once(php, 'exit')]);
  return (await connect(WSDL, { endpoint: /http:\/\/127\.0\.0\.1:\d+/.exec(line)[0] })).call;
}

withPhp('SoapServer returns structs, arrays, nested arrays and nil as they were sent', async () => {
  const call = await phpService();
  assert.equal(await call.echoPerson({ value: SINGLE }), { result: SINGLE });
  assert.equal(await call.echoPerson({ value: null }), { result: null });
  assert.equal(await call.echoPeople({ value: [SINGLE, null] }), { result: [SINGLE, null] });
  assert.equal(await call.echoPeople({ value: [] }), { result: [] });
  assert.equal(await call.echoGrid({ value: GRID }), { result: GRID });
});

withPhp('SoapServer counts with all 64 bits, and takes a map for its own kind of array', async () => {
  const call = await phpService();
  assert.equal(await call.next({ id: 2n ** 63n - 2n }), { result: 2n ** 63n - 1n });
  const item = [
    { key: 'ключ', value: 'значение' },
    { key: 'count', value: 2 },
    { key: 'none', value: null },
  ];
  assert.equal(await call.echoMap({ value: { item } }), {
    result: { item: [...item, { key: 'keys', value: 'ключ,count,none' }] },
  });
});

withPhp('shared and cyclic references keep their identity, to SoapServer and from it', async () => {
  const call = await phpService();
  const [married] = coupleOf('Ия', 'Ян');
  assert.equal(await call.inspect({ people: [married, married] }), { result: 'shared cyclic Ия' });
  assert.equal(await call.inspect({ people: [SINGLE, { ...SINGLE }] }), { result: `apart open ${SINGLE.name}` });
  const [a, b] = (await call.couple({ first: 'Ия', second: 'Ян' })).result;
  assert.equal([a.name, b.name, a.partner === b, b.partner === a], ['Ия', 'Ян', true, true]);
});

withPhp("SoapServer's fault comes with its detail", async () => {
  const fault = await rejection((await phpService()).refuse({ reason: 'нет' }));
  assert.instance(fault, SoapFault);
  assert.equal([fault.code, fault.message, fault.detail], ['Client', 'нет', { limit: 5 }]);
});

const CLIENTS = [
  ['php', 'SoapClient', 'php/people-client.php', '"urn:people/next"'],
  ['perl', 'SOAP::Lite', 'perl/people-client.pl', '"urn:people#next"'],
];

for (const [peer, name, script, action] of CLIENTS) {
  needing(peer, test)(`${name} calls our service, and both sides read the values as they were meant`, async () => {
    const received = {};
    const echo =
      (key) =>
      ({ value }) => {
        received[key] = value;
        return { result: value };
      };
    const service = await createService(WSDL, {
      handlers: {
        echoPerson: echo('person'),
        echoPeople: echo('people'),
        echoGrid: echo('grid'),
        echoMap: echo('map'),
        next: ({ id }) => ({ result: id + 1n }),
        inspect: ({ people: [a, b] }) => ({
          result: `${a === b ? 'shared' : 'apart'} ${a.partner?.partner === a ? 'cyclic' : 'open'} ${a.name}`,
        }),
        couple: ({ first, second }) => ({ result: coupleOf(first, second) }),
        refuse({ reason }, call) {
          throw call.fault(reason, { code: 'Client', detail: { limit: 5 } });
        },
      },
    });
    const actions = [];
    const origin = await listen((request, response) => {
      actions.push(request.headers.soapaction);
      service.listener(request, response);
    });
    const person = { ...SINGLE, id: '9007199254740993' };
    assert.equal(JSON.parse(await run(peer, [driver(script), `${origin}/people`])), {
      person,
      people: [person, null],
      grid: GRID,
      map: { word: 'значение', count: 2 },
      next: '9007199254740994',
      inspected: 'shared cyclic Ия',
      couple: ['Ия', 'Ян', true],
      fault: ['Client', 'нет', 5],
    });
    assert.ok(actions.includes(action));
    assert.equal([received.person, received.people, received.grid], [SINGLE, [SINGLE, null], GRID]);
    assert.equal(Object.fromEntries(received.map.item.map(({ key, value }) => [key, value])), {
      word: 'значение',
      count: 2,
    });
  });
}

test.run();
