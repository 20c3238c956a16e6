// Our own messages, altered on the way. None may reach a handler, or a caller.
import { createService, memoryStore, memoryTransport } from 'soapchain';
import { createTestCertificate, security } from 'soapchain/security';
import { createHarness } from 'soapchain/testing';
import * as assert from 'uvu/assert';
import { calculator, handlers, hooks } from '../../../../tests/support/calculator.ts';
import { connect, post, rejection, serve, suite } from '../../../../tests/support/harness.ts';
import { clientKeys, mutual, serverKeys } from '../../../../tests/support/keys.ts';

const test = suite();

const TO = '<a:To xmlns:a="http://www.w3.org/2005/08/addressing">urn:here</a:To>';
const BODY = /<soap:Body.*<\/soap:Body>/;
/** Enough for the content of the Body to be kept as text. */
const LARGE = '<a>1</a>'.repeat(1000);
const stranger = createTestCertificate('client', { type: 'ec' });
const expired = createTestCertificate('old', { type: 'ec', notBefore: new Date(0), notAfter: new Date(1e12) });
const forged = (body) => body.replace(/ [^>]*>/, '>').replace('honest', 'forged');
const flip = (text) =>
  text[30] === 'A' ? `${text.slice(0, 30)}B${text.slice(31)}` : `${text.slice(0, 30)}A${text.slice(31)}`;
const lastCipher = /(?<=<soap:Body.*<xenc:CipherValue>)[^<]+/;

/** Each has the cause that the owner learns, an edit of the text or other options for the sender, and whether it is encrypted. */
const CASES = {
  'a changed Body': [/to Body has changed/, (xml) => xml.replace('honest', 'forged')],
  'the Body moved into the Header for another': [
    /Body is not signed/,
    (xml) => xml.replace(BODY, forged).replace('</soap:Header>', `<w xmlns="urn:w">${BODY.exec(xml)[0]}</w>$&`),
  ],
  'the Body moved inside another': [
    /Body is not signed/,
    (xml) => xml.replace(BODY, (body) => forged(body).replace('</soap:Body>', `${body}$&`)),
  ],
  'a second Body': [/nothing else/, (xml) => xml.replace(BODY, (body) => forged(body) + body)],
  'a duplicate id': [
    /is there twice/,
    (xml) => xml.replace('honest', 'forged').replace('</soap:Header>', `<w xmlns="urn:w">${BODY.exec(xml)[0]}</w>$&`),
  ],
  'the Timestamp moved aside for a fresh one': [
    /Timestamp is not signed/,
    (xml) =>
      xml.replace(
        /<wsu:Timestamp.*<\/wsu:Timestamp>/,
        (it) => `<wsse:Old>${it}</wsse:Old>${it.replace(/ [^>]*>/, '>')}`,
      ),
  ],
  'an added addressing header': [/To is not signed/, (xml) => xml.replace('</soap:Header>', `${TO}$&`)],
  'a SignedInfo that swells when it is canonicalised': [
    /too large|many times larger/,
    (xml) =>
      xml.replace('<ds:SignedInfo>', `<ds:SignedInfo xmlns:z="urn:${'z'.repeat(40_000)}">${'<z:a/>'.repeat(7000)}`),
  ],
  'a Body that swells so': [
    /many times larger/,
    (xml) => xml.replace('<text>', `<text xmlns:z="urn:${'z'.repeat(40_000)}">${'<z:a/>'.repeat(7000)}`),
  ],
  'the signature stripped': [/no valid signature/, (xml) => xml.replace(/<ds:Signature .*<\/ds:Signature>/, '')],
  'the Security header stripped': [
    /no valid signature/,
    (xml) => xml.replace(/<wsse:Security .*<\/wsse:Security>/, ''),
  ],
  'the Security header given to another role': [
    /no valid signature/,
    (xml) => xml.replace('<wsse:Security ', '$&soap:actor="urn:else" '),
  ],
  'a second Security header': [
    /more than one Security/,
    (xml) => xml.replace(/<wsse:Security .*<\/wsse:Security>/, '$&$&'),
  ],
  'a comment that splits a value': [/a comment splits/, (xml) => xml.replace('honest', 'hon<!---->est')],
  'a comment that splits a value in a large Body': [
    /a comment splits/,
    (xml) => xml.replace('honest', `hon<!---->est${LARGE}`),
  ],
  'a duplicate id deep in a large Body': [
    /is there twice/,
    (xml) =>
      xml.replace(
        '</text>',
        `$&${LARGE}<a><b${/ xmlns:wsu="[^"]+"/.exec(xml)} wsu:Id\n='${/(?<=:Body[^>]*:Id=")[^"]+/.exec(xml)}'/></a>`,
      ),
  ],
  'an HMAC in place of RSA': [/hmac-sha256" is not supported/, (xml) => xml.replace('#rsa-sha256', '#hmac-sha256')],
  'a changed signature': [/not by the key/, (xml) => xml.replace(/(?<=SignatureValue>)[^<]+/, flip)],
  'an untrusted certificate': [/is not trusted/, { sign: stranger }],
  'an expired certificate': [/CN=old expired/, { sign: expired }],
  'a weaker algorithm': [
    /rsa-sha1 is too weak/,
    (own) => ({ sign: { ...own, algorithm: 'rsa-sha1' }, allow: ['sha1'] }),
    'options',
  ],
  'no Timestamp': [/no Timestamp/, { timestamp: false }],
  'a stale Timestamp': [/Timestamp expired/, { timestamp: { lifetime: 0 } }],
  'a Body left out of the signature': [/Body is not signed/, (own) => ({ sign: { ...own, body: false } }), 'options'],
  'the encryption stripped': [/is not encrypted/, { encrypt: undefined }, 'encrypted'],
  'altered ciphertext': [/cannot be decrypted/, (xml) => xml.replace(lastCipher, flip), 'encrypted'],
  'an altered key': [/cannot be decrypted/, (xml) => xml.replace(/(?<=<xenc:CipherValue>)[^<]+/, flip), 'encrypted'],
  'a reference to data elsewhere': [
    /of the form #id/,
    (xml) => xml.replace(/(?<=DataReference URI=")[^"]+/, 'http://127.0.0.1:1/'),
    'encrypted',
  ],
};

const wire = (edit) =>
  hooks(
    { afterSerialize: async (message) => (message.body = edit(await message.body.text())) },
    { group: 'high', priority: 0 },
  );

function ends(own, other, change, kind) {
  const { encrypt, decrypt } = mutual(own, other);
  const options = kind === 'options' ? change(own) : typeof change === 'function' ? {} : change;
  const verify = { trust: [own.certificate, expired.certificate] };
  return {
    sender: [
      security({ sign: own, ...(kind === 'encrypted' && { encrypt }), ...options }),
      ...(typeof change === 'function' && kind !== 'options' ? [wire(change)] : []),
    ],
    receiver: [
      security({ verify, timestamp: { skew: 0 }, ...(kind === 'encrypted' && { decrypt: { ...decrypt, ...other } }) }),
    ],
  };
}

for (const [name, [cause, change, kind]] of Object.entries(CASES)) {
  test(`a service refuses ${name} with the one bare fault, and a client refuses it too`, async () => {
    let handled = 0;
    const request = ends(clientKeys, serverKeys, change, kind);
    const { url, errors } = await serve(calculator, {
      handlers: { Echo: () => handled++ },
      extensions: request.receiver,
    });
    const fault = await rejection(
      (await connect(calculator, { endpoint: url, extensions: request.sender })).call.Echo({ text: 'honest' }),
    );
    assert.equal(
      [fault.message, fault.detail, fault.headers, handled],
      ['The message did not pass the security checks', undefined, {}, 0],
    );
    assert.match(errors[0].message, cause);

    const reply = ends(serverKeys, clientKeys, change, kind);
    const service = await createService(calculator, { handlers: { Echo: (input) => input }, extensions: reply.sender });
    const error = await rejection(
      (await connect(calculator, { transport: memoryTransport(service), extensions: reply.receiver })).call.Echo({
        text: 'honest',
      }),
    );
    assert.is(error.code, 'SECURITY');
    assert.match(error.message, cause);
  });
}

async function captured(options, ...more) {
  let xml;
  const keep = wire((text) => {
    xml = text;
    throw new Error('kept');
  });
  await rejection(
    (
      await connect(calculator, { endpoint: 'http://127.0.0.1:1/', extensions: [security(options), keep, ...more] })
    ).call.Echo({
      text: 'honest',
    }),
  );
  return xml;
}

test('lets one of many copies through, even at the same moment or reformatted', async () => {
  const slow = memoryStore();
  const store = {
    ...slow,
    add: (...entry) => new Promise((resolve) => setTimeout(resolve, 5)).then(() => slow.add(...entry)),
  };
  for (const [sent, demanded] of [
    [{ sign: clientKeys }, { verify: { trust: [clientKeys.certificate] } }],
    [{ usernameToken: { username: 'u', password: 'p', digest: true } }, { usernameToken: { passwordOf: () => 'p' } }],
  ]) {
    const { url } = await serve(calculator, {
      handlers: { Echo: (input) => input },
      extensions: [security({ ...demanded, store })],
    });
    const xml = await captured(sent);
    const copies = [xml, xml, xml, xml.replace(/(SignatureValue>|Nonce [^>]*>)/, '$1\n')];
    assert.equal(
      (await Promise.all(copies.map((copy) => post(url, copy)))).map(({ status }) => status).sort(),
      [200, 500, 500, 500],
    );
  }
});

test('lets no signed header be hidden, and no encrypted part be dropped', async () => {
  const { sign, encrypt } = mutual(clientKeys, serverKeys);
  const tenant = /<Tenant .*<\/Tenant>/;
  for (const [sent, edit, cause] of [
    [{}, (xml) => xml.replace(tenant, '<w xmlns="urn:w">$&</w>'), /signed Tenant has been moved/],
    [
      {},
      (xml) => xml.replace(tenant, '').replace('</wsse:Security>', `${tenant.exec(xml)[0]}$&`),
      /signed Tenant has been moved/,
    ],
    [
      { order: 'encryptThenSign', encrypt: { ...encrypt, body: false, headers: ['Tenant'] } },
      (xml) => xml.replace(/<xenc:DataReference [^>]*>/, ''),
      /no reference names/,
    ],
  ]) {
    const extensions = [
      security({
        verify: { trust: [clientKeys.certificate], headers: ['Tenant'] },
        decrypt: { ...serverKeys, body: false },
      }),
    ];
    const { url, errors } = await serve(calculator, { handlers: { Divide: () => ({ quotient: 1 }) }, extensions });
    const client = await connect(calculator, {
      endpoint: url,
      extensions: [security({ sign: { ...sign, headers: ['Tenant'] }, ...sent }), wire(edit)],
    });
    await rejection(client.call.Divide({ a: 1, b: 1 }, { headers: { Tenant: { id: 1 } } }));
    assert.match(errors[0].message, cause);
  }
});

test('refuses encrypted data that nothing names, deep in a large Body', async () => {
  const extensions = [security({ decrypt: { ...serverKeys, body: false } })];
  const { url, errors } = await serve(calculator, { handlers, extensions });
  const data = '<a><EncryptedData xmlns="http://www.w3.org/2001/04/xmlenc#"/></a>';
  const client = await connect(calculator, {
    endpoint: url,
    extensions: [wire((xml) => xml.replace('</text>', `$&${LARGE}${data}`))],
  });
  await rejection(client.call.Echo({ text: 'honest' }));
  assert.match(errors[0].message, 'no reference names');
});

test('signs the meaning of a prefix that only a value uses, in a large Body too', async () => {
  const XSI = 'xmlns:i="http://www.w3.org/2001/XMLSchema-instance"';
  for (const [used, list] of [
    ['<a>12:30 at soap:Body</a><a>urn:x</a>', undefined],
    ['<a> soap:Server</a>', 'soap'],
    ['<a>&#115;oap:Server</a>', 'soap'],
    ['<a><![CDATA[soap:Server]]></a>', 'soap'],
    [`<a xmlns:q="urn:q"><b k='q:T'/></a>`, 'q'],
    [`<q:a xmlns:q="urn:q" ${XSI} i:type="T"/>`, '#default'],
  ]) {
    for (const padding of ['', LARGE]) {
      const add = hooks({
        afterSerialize: async (message) =>
          (message.body = (await message.body.text()).replace('</text>', `$&${padding}${used}`)),
      });
      const xml = await captured({ sign: clientKeys }, add);
      assert.is(/PrefixList="([^"]*)"/.exec(xml)?.[1], list, used);
    }
  }
});

test('takes a token once, whatever the operation and however its user is spelt', async () => {
  const guarded = () => ({ extensions: [security({ usernameToken: { passwordOf: () => 'p' } })] });
  const { url } = await serve(calculator, {
    handlers: { Echo: (input) => input, Log() {} },
    operations: { Echo: guarded(), Log: guarded() },
  });
  const xml = await captured({ usernameToken: { username: 'user', password: 'p', digest: true } });
  const statuses = [];
  for (const copy of [xml, xml.replace('>user<', '>User<'), xml.replaceAll('Echo', 'Log')])
    statuses.push((await post(url, copy)).status);
  assert.equal(statuses, [200, 500, 500]);
});

test('refuses rather than forgets when the replay cache is full', async () => {
  const extensions = [security({ verify: { trust: [clientKeys.certificate] }, store: memoryStore({ maxEntries: 1 }) })];
  const { url, errors } = await serve(calculator, { handlers: { Echo: (input) => input }, extensions });
  const [first, second] = [await captured({ sign: clientKeys }), await captured({ sign: clientKeys })];
  assert.equal(
    [(await post(url, first)).status, (await post(url, second)).status, (await post(url, first)).status],
    [200, 500, 500],
  );
  assert.equal(
    errors.map(({ code }) => code),
    ['STORE', 'SECURITY'],
  );
});

test('a client refuses a reply that it has seen before, and one with no body', async () => {
  let first;
  const service = await createService(calculator, {
    handlers: { Echo: (input) => input },
    extensions: [security({ sign: serverKeys }), wire((xml) => (first ??= xml))],
  });
  const extensions = [security({ verify: { trust: [serverKeys.certificate] } })];
  const client = await connect(calculator, { transport: memoryTransport(service), extensions });
  await client.call.Echo({ text: 'a' });
  assert.match((await rejection(client.call.Echo({ text: 'b' }))).message, 'a replay');
  const empty = await connect(calculator, {
    transport: memoryTransport({ fetch: () => new Response(null, { status: 202 }) }),
    extensions,
  });
  assert.is((await rejection(empty.call.Echo({ text: 'b' }))).code, 'SECURITY');
});

test('refuses a certificate whose dates cannot be read, as any other', async () => {
  const sender = await createHarness(
    calculator,
    { handlers, extensions: [security({})] },
    { extensions: [security({ sign: clientKeys })] },
  );
  await sender.client.call.Echo({ text: '' });
  const altered = sender.wire[0].request.text.replace(/(?<=BinarySecurityToken [^>]*>)[^<]+/, (token) =>
    btoa(atob(token).replace(/(\d{12}Z..\d{10})\d/s, '$1x')),
  );
  const { url, errors } = await serve(calculator, {
    handlers,
    extensions: [security({ verify: { trust: [clientKeys.certificate] } })],
  });
  assert.match((await post(url, altered)).text, 'did not pass the security checks');
  assert.is(errors[0].code, 'SECURITY');
});

test.run();
