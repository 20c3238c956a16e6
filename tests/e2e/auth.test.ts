import { defineContract, xs } from 'soapchain';
import { authHeader, bearer, hmacHeader, httpBasic, roles, sessionTicket } from 'soapchain/auth';
import { createHarness } from 'soapchain/testing';
import * as assert from 'uvu/assert';
import { ADD, calculator, handlers } from '../support/calculator.ts';
import { connect, envelope, pair, post, rejection, serve, sleep, suite } from '../support/harness.ts';

const test = suite();

const PASSWORD = 'p&ss <é>:';
const credentials = { username: 'shop', password: PASSWORD };
const verify = ({ username, password }) => password === PASSWORD && { name: username, roles: ['buyer'] };
const secretOf = (id) => (id === 'shop' ? PASSWORD : undefined);

/** Handlers that note who reached them. */
function watched() {
  const callers = [];
  const note = (_, call) => void callers.push(call.principal);
  return { callers, handlers: { Log: note, Add: (input, call) => note(input, call) ?? handlers.Add(input) } };
}

const SCHEMES = {
  authHeader: [(password) => authHeader({ credentials: { ...credentials, password } }), () => authHeader({ verify })],
  httpBasic: [(password) => httpBasic({ credentials: { ...credentials, password } }), () => httpBasic({ verify })],
  bearer: [
    (password) => bearer({ token: Buffer.from(password).toString('hex') }),
    () => bearer({ verify: (token) => verify({ username: 'shop', password: Buffer.from(token, 'hex').toString() }) }),
  ],
  hmacHeader: [(secret) => hmacHeader({ key: { id: 'shop', secret } }), () => hmacHeader({ secretOf })],
};

for (const [name, [client, server]] of Object.entries(SCHEMES)) {
  test(`${name} is imported from the WSDL, names the caller, and keeps others from the handler`, async () => {
    const { callers, handlers } = watched();
    const { url, errors } = await serve(calculator, { handlers, extensions: [server()] });
    const right = await connect(`${url}?wsdl`, { importers: [client(PASSWORD)] });
    assert.equal(await right.call.Add({ a: 1, b: 2 }), { sum: 3 });
    for (const extensions of [[client('wrong')], []]) {
      const { call } = await connect(calculator, { endpoint: url, extensions });
      assert.equal((await rejection(call.Add({ a: 1, b: 2 }))).subcodes, ['Unauthenticated']);
      assert.equal((await rejection(call.Log({ text: '' }))).subcodes, ['Unauthenticated']);
    }
    assert.is((await post(url, envelope(ADD))).text.includes('<sum>'), false);
    assert.equal(callers, [name === 'hmacHeader' ? { keyId: 'shop' } : { name: 'shop', roles: ['buyer'] }]);
    assert.equal(errors, []);
  });

  test(`${name} with a client's options protects a service by refusing all`, async () => {
    const { callers, handlers } = watched();
    const options = { handlers, extensions: [client(PASSWORD)] };
    const { client: caller, errors } = await pair(calculator, options, { extensions: [client(PASSWORD)] });
    await rejection(caller.call.Add({ a: 1, b: 2 }));
    assert.match(errors[0].message, 'a service needs the option');
    assert.equal(callers, []);
  });
}

test('a header of another name and shape is declared, and a client learns it from the WSDL', async () => {
  const shape = { name: 'Login', namespace: 'urn:login', fields: { tenant: 'Mandant', key: 'Schluessel' } };
  const { client, wire } = await createHarness(
    calculator,
    { handlers, extensions: [authHeader({ ...shape, verify: ({ tenant, key }) => tenant === '7' && key === 'k' })] },
    { importers: [authHeader({ credentials: { tenant: '7', key: 'k' } })] },
  );
  await client.call.Add({ a: 1, b: 2 });
  assert.match(wire[0].request.text, /Login xmlns(:\w+)?="urn:login".*Mandant>7<.*Schluessel>k</);
  assert.is(client.contract.operations[0].input.headers[0].element.name, 'Login');
});

test('refuses a header that comes twice, or has a field twice', async () => {
  const { url } = await serve(calculator, { handlers, extensions: [authHeader({ verify: () => true })] });
  const header = (more = '') =>
    `<AuthHeader xmlns="urn:calc"><Username>a</Username>${more}<Password>b</Password></AuthHeader>`;
  const statuses = [header(), header() + header(), header('<Username>c</Username>')].map(
    async (header) => (await post(url, envelope(ADD, { header }))).status,
  );
  assert.equal(await Promise.all(statuses), [200, 500, 500]);
});

test('an HMAC is taken once, and only for the message and the time that it was made for', async () => {
  const key = { id: 'shop', secret: PASSWORD };
  const { client, wire } = await createHarness(calculator, { handlers }, { extensions: [hmacHeader({ key })] });
  const signed = async () => {
    await client.call.Divide({ a: 4, b: 2 }, { headers: { Tenant: { id: 1 } } });
    return wire.at(-1).request.text;
  };
  const { url } = await serve(calculator, { handlers, extensions: [hmacHeader({ secretOf, window: 1 })] });
  const status = async (text) => (await post(url, text)).status;
  const text = await signed();
  assert.is(await status(text.replace('>4<', '>8<')), 500);
  assert.is(await status(text.replace('>1<', '>2<')), 500);
  assert.equal((await Promise.all([text, text, text].map(status))).sort(), [200, 500, 500]);
  const stale = await signed();
  await sleep(1100);
  assert.is(await status(stale), 500);
});

test('a bearer token is fetched once for many calls, and again after a 401', async () => {
  let [issued, valid] = [0, 't1'];
  const { url } = await serve(calculator, { handlers, extensions: [bearer({ verify: (token) => token === valid })] });
  const extensions = [bearer({ token: () => sleep(10).then(() => `t${++issued}`) })];
  const { call } = await connect(calculator, { endpoint: url, extensions });
  const many = () => Promise.all(Array.from({ length: 20 }, () => call.Add({ a: 1, b: 2 })));
  await many();
  valid = 't2';
  await many();
  assert.is(issued, 2);
  valid = 'none';
  assert.is((await rejection(call.Add({ a: 1, b: 2 }))).http.status, 401);
  assert.is(issued, 3);
});

test('one login serves many calls at once, and one more follows when the ticket has gone', async () => {
  const contract = defineContract({
    name: 'Portal',
    namespace: 'urn:portal',
    operations: { Login: { output: { ticket: xs.string } }, Who: { output: { name: xs.string } } },
  });
  const tickets = sessionTicket({ except: ['Login'] });
  const issued = [];
  const handlers = {
    Login: async () => ({ ticket: issued[issued.push(await tickets.issue({ name: 'shop' })) - 1] }),
    Who: (_, { principal }) => principal,
  };
  const login = async () => (await client.call.Login()).ticket;
  const { client, url } = await pair(
    contract,
    { handlers, extensions: [tickets] },
    { extensions: [sessionTicket({ login })] },
  );
  const many = () => Promise.all(Array.from({ length: 20 }, () => client.call.Who()));
  assert.equal(await many(), Array(20).fill({ name: 'shop' }));
  await tickets.revoke(issued[0]);
  await many();
  assert.is(issued.length, 2);
  const stranger = await connect(contract, { endpoint: url });
  assert.equal((await rejection(stranger.call.Who())).subcodes, ['Unauthenticated']);
});

test('roles hold for each operation, one-way ones too, and for a caller that nobody named', async () => {
  const { callers, handlers } = watched();
  const operations = {
    Add: { extensions: [roles({ any: ['buyer', 'admin'] })] },
    Log: { extensions: [roles({ all: ['buyer', 'admin'] })] },
  };
  const { client } = await pair(
    calculator,
    { handlers, operations, extensions: [authHeader({ verify })] },
    { importers: [authHeader({ credentials })] },
  );
  await client.call.Add({ a: 1, b: 2 });
  assert.equal((await rejection(client.call.Log({ text: '' }))).subcodes, ['Forbidden']);
  const open = await pair(calculator, { handlers, operations });
  assert.equal((await rejection(open.client.call.Add({ a: 1, b: 2 }))).subcodes, ['Unauthenticated']);
  assert.is(callers.length, 1);
});

test.run();
