import { defineHeader, SoapFault, xs } from 'soapchain';
import * as assert from 'uvu/assert';
import { ADD, calculator, handlers, hooks } from '../support/calculator.ts';
import { envelope, pair, post, rejection, SOAP12, serve, suite } from '../support/harness.ts';

const test = suite();

const Ticket = defineHeader({ namespace: 'urn:t', name: 'Ticket', content: { number: xs.long } });
const mandatory = (attributes = '') =>
  `<Ticket xmlns="urn:t" s:mustUnderstand="1"${attributes}><number>7</number></Ticket>`;

for (const soapVersion of ['1.1', '1.2']) {
  test(`SOAP ${soapVersion}: carries typed headers in, out and on a typed fault`, async () => {
    const { client } = await pair(calculator, { handlers }, { soapVersion, headers: { Tenant: { id: 4 } } });
    const reply = await client.exchange.Divide({ a: 9, b: 2 });
    assert.equal([reply.value, reply.headers, reply.http.status], [{ quotient: 4 }, { Quota: { left: 5 } }, 200]);

    const fault = await rejection(client.call.Divide({ a: 9, b: 0 }, { headers: { Tenant: { id: 10 } } }));
    assert.instance(fault, SoapFault);
    assert.equal([fault.message, fault.code, fault.headers], ['Division by zero', 'Client', { Quota: { left: 11 } }]);
    assert.equal(fault.detail, { DivideByZero: { dividend: 9n } });
    assert.is(fault.http.status, soapVersion === '1.1' ? 500 : 400);
    assert.equal([client.isFault(fault, 'DivideByZero'), client.isFault(fault, 'Other')], [true, false]);
  });

  test(`SOAP ${soapVersion}: sends a thrown fault as it is, and hides any other error behind an id`, async () => {
    const thrown = new SoapFault('a < b', {
      subcodes: ['Busy'],
      role: 'urn:gateway',
      detail: { Retry: { after: '5' } },
    });
    const ids = [];
    const { client } = await pair(
      calculator,
      {
        handlers: { Add: () => Promise.reject(thrown), Echo: () => Promise.reject(new Error('password hunter2')) },
        onError: (error, call) => ids.push(`${call.id} ${error.message}`),
      },
      { soapVersion },
    );
    const { message, code, subcodes, role, detail } = await rejection(client.call.Add({ a: 1, b: 1 }));
    assert.equal(
      [message, code, subcodes, role, detail],
      ['a < b', 'Server', ['Busy'], 'urn:gateway', { Retry: { after: '5' } }],
    );
    const generic = await rejection(client.call.Echo({ text: '' }));
    assert.equal(ids, [`${/error id (\w+)/.exec(generic.message)[1]} password hunter2`]);
    assert.not.match(generic.message, 'hunter2');
  });
}

test('turns a reply that does not fit the contract into a generic fault', async () => {
  const { client, errors } = await pair(calculator, { handlers: { Add: () => ({ sum: 'three' }) } });
  assert.match((await rejection(client.call.Add({ a: 1, b: 2 }))).message, 'error id');
  assert.is(errors[0].message, 'AddResponse.sum: expected xs:int, got "three"');
});

test('stops a mandatory header that nobody claims before the handler', async () => {
  let handled = 0;
  const { url } = await serve(calculator, { handlers: { Add: () => ({ sum: ++handled }) } });
  const old = await post(url, envelope(ADD, { header: mandatory() }));
  assert.match(old.text, /soap:MustUnderstand.*\{urn:t\}Ticket/);
  const recent = await post(url, envelope(ADD, { header: mandatory(), namespace: SOAP12 }), {
    'content-type': 'application/soap+xml',
  });
  assert.match(recent.text, /NotUnderstood[^>]*qname="h:Ticket"/);
  assert.equal([old.status, recent.status, handled], [500, 500, 0]);
});

test('lets an extension claim a header only in calls that it takes part in', async () => {
  let read;
  const claim = hooks(
    ({ request }) =>
      request.http.headers['x-skip'] ? undefined : { afterDeserialize: ({ headers }) => (read = headers.get(Ticket)) },
    { understands: [Ticket] },
  );
  const { url } = await serve(calculator, { handlers, extensions: [claim] });
  assert.is((await post(url, envelope(ADD, { header: mandatory() }))).status, 200);
  assert.equal(read, { number: 7n });
  assert.match((await post(url, envelope(ADD, { header: mandatory() }), { 'x-skip': '1' })).text, 'MustUnderstand');
});

test('heeds a mandatory header only in the roles that it plays', async () => {
  const { url } = await serve(calculator, { handlers, roles: ['urn:auditor'] });
  const statusFor = async (role) =>
    (await post(url, envelope(ADD, { header: mandatory(` s:actor="${role}"`) }))).status;
  assert.is(await statusFor('urn:someone-else'), 200);
  assert.is(await statusFor('urn:auditor'), 500);
  assert.is(await statusFor('http://schemas.xmlsoap.org/soap/actor/next'), 500);
});

test('makes a client refuse a reply with a mandatory header that nobody claims', async () => {
  const add = hooks({ beforeSerialize: ({ headers }) => headers.set(Ticket, { number: 1 }, { mustUnderstand: true }) });
  const { client } = await pair(calculator, { handlers, extensions: [add] });
  assert.is((await rejection(client.call.Add({ a: 1, b: 2 }))).code, 'MUST_UNDERSTAND');
});

test('refuses a declared header that comes twice, and never takes a namesake for it', async () => {
  const { url } = await serve(calculator, { handlers });
  const divide = (header) => post(url, envelope('<Divide xmlns="urn:calc"><a>1</a><b>1</b></Divide>', { header }));
  const tenant = (namespace) => `<Tenant xmlns="${namespace}"><id>1</id></Tenant>`;
  assert.match((await divide(tenant('urn:calc').repeat(2))).text, 'found it twice');
  assert.not.match((await divide(tenant('urn:other'))).text, 'Quota');
});

test('names the declared headers when it is given another', async () => {
  const { client } = await pair(calculator, { handlers });
  const error = await rejection(client.call.Divide({ a: 1, b: 1 }, { headers: { Tennant: {} } }));
  assert.match(error.message, 'declares only Tenant');
});

test.run();
