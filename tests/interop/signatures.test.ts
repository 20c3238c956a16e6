import { WSSecurity, WSSecurityCert } from 'soap';
import { createTestCertificate, security } from 'soapchain/security';
import { parseXml } from 'soapchain/xml';
import * as assert from 'uvu/assert';
import { folder } from '../support/folder.ts';
import { connect, envelope, rejection, SOAP11, SOAP12, serve, suite } from '../support/harness.ts';
import { clientKeys, serverKeys } from '../support/keys.ts';
import { echoWsdl } from '../support/wsdl.ts';
import { driver, needing, PYTHON, run } from './peers.ts';
import { ECHO, named, ourRequest, ourService, requestOf, TEXT, WSU } from './secured.ts';

const test = suite();
const withXmlsec = needing('xmlsec1', test);
const withZeep = needing('zeep-xmlsec', test);

const WSSE = 'http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-wssecurity-secext-1.0.xsd';
const MORE = 'http://www.w3.org/2001/04/xmldsig-more#';
const EXCLUSIVE = 'http://www.w3.org/2001/10/xml-exc-c14n#';
const INCLUSIVE = 'http://www.w3.org/TR/2001/REC-xml-c14n-20010315';
const ecKeys = createTestCertificate('client', { type: 'ec' });
const TRUSTING = { verify: { trust: [clientKeys.certificate, ecKeys.certificate] } };

const filesOf = (xml, { key, certificate }) => ({
  cwd: folder({ 'm.xml': xml, 'key.pem': key, 'crt.pem': certificate }),
});
const zeep = (action, xml, ...more) =>
  run(PYTHON, [driver('zeep/signature.py'), action, 'm.xml', 'key.pem', 'crt.pem', ...more], filesOf(xml, clientKeys));
const xmlsec = (args, xml, keys) => {
  const ids = [`${SOAP11}:Body`, `${SOAP12}:Body`, `${WSU}:Timestamp`, 'Tenant'].flatMap((it) => ['--id-attr:Id', it]);
  return run('xmlsec1', [...args, '--enabled-reference-uris', 'same-doc', ...ids, 'm.xml'], filesOf(xml, keys));
};
const xmlsecVerifies = (xml, keys = clientKeys) =>
  xmlsec(['--verify', '--pubkey-cert-pem', 'crt.pem'], xml, keys).then(
    () => true,
    (error) => (/FAIL/.test(error.message) ? false : Promise.reject(error)),
  );

async function assertTaken(xml) {
  const { text, signer } = await ourService(TRUSTING, xml);
  assert.equal([text, signer], [TEXT, 'CN=client']);
  assert.match((await rejection(ourService(TRUSTING, xml.replace('secret', 'public')))).message, 'has changed');
}

/** A pretty-printed envelope for xmlsec1 to sign, with prefixes and an `xml:lang` that only some forms take in. */
function template(namespace, algorithm, canonicalization, prefixes) {
  const list = prefixes ? `<InclusiveNamespaces xmlns="${EXCLUSIVE}" PrefixList="${prefixes}"/>` : '';
  const reference = (id) => `
    <Reference URI="#${id}">
      <Transforms> <Transform Algorithm="${canonicalization}">${list}</Transform> </Transforms>
      <DigestMethod Algorithm="http://www.w3.org/2001/04/xmlenc#sha512"/> <DigestValue/>
    </Reference>`;
  return `<s:Envelope xmlns:s="${namespace}" xmlns="urn:default" xmlns:spare="urn:spare" xmlns:u="${WSU}" xml:lang="en">
    <s:Header>
      <o:Security xmlns:o="${WSSE}">
        <u:Timestamp u:Id="time">
          <u:Created>${new Date().toISOString()}</u:Created>
        </u:Timestamp>
        <Signature xmlns="http://www.w3.org/2000/09/xmldsig#">
          <SignedInfo>
            <CanonicalizationMethod Algorithm="${canonicalization}">${list}</CanonicalizationMethod>
            <SignatureMethod Algorithm="${MORE}${algorithm}"/> ${reference('body')} ${reference('time')}
          </SignedInfo>
          <SignatureValue/>
          <KeyInfo> <X509Data/> </KeyInfo>
        </Signature>
      </o:Security>
    </s:Header>
    <s:Body u:Id="body">
      <!-- not signed -->
      ${ECHO}
    </s:Body>
  </s:Envelope>`;
}

for (const [version, namespace] of [
  ['1.1', SOAP11],
  ['1.2', SOAP12],
]) {
  for (const [algorithm, keys] of [
    ['rsa-sha256', clientKeys],
    ['rsa-sha512', clientKeys],
    ['ecdsa-sha384', ecKeys],
  ]) {
    withXmlsec(`SOAP ${version}, ${algorithm}: xmlsec1 verifies our signature in both forms`, async () => {
      for (const canonicalization of ['exclusive', 'inclusive']) {
        const xml = await ourRequest({ sign: { ...keys, algorithm, canonicalization, headers: ['*'] } }, version);
        assert.is(await xmlsecVerifies(xml, keys), true);
        assert.is(await xmlsecVerifies(xml.replace('<id>7', '<id>8'), keys), false);
      }
    });

    withXmlsec(`SOAP ${version}, ${algorithm}: we verify a pretty-printed envelope from xmlsec1`, async () => {
      for (const form of [
        [EXCLUSIVE],
        [EXCLUSIVE, 'spare #default absent'],
        [INCLUSIVE],
        [`${EXCLUSIVE}WithComments`],
      ]) {
        const unsigned = template(namespace, algorithm, ...form);
        const xml = await xmlsec(['--sign', '--privkey-pem', 'key.pem,crt.pem'], unsigned, keys);
        await assertTaken(xml);
        await assertTaken(xml.replaceAll('\n', '\r\n'));
        const rebound = ourService(TRUSTING, xml.replace('urn:spare', 'urn:other'));
        if (form[1] || form[0] === INCLUSIVE) assert.match((await rejection(rebound)).message, 'is not by the key');
        else assert.is((await rebound).text, TEXT);
      }
    });
  }

  withZeep(`SOAP ${version}: zeep verifies our signature`, async () => {
    const xml = await ourRequest({ sign: clientKeys }, version);
    assert.is(await zeep('verify', xml), 'verified\n');
    assert.match((await rejection(zeep('verify', xml.replace('secret', 'public')))).message, 'VerificationFailed');
  });

  withZeep(`SOAP ${version}: we verify both kinds of zeep's signatures`, async () => {
    for (const kind of [[], ['binary']]) await assertTaken(await zeep('sign', envelope(ECHO, { namespace }), ...kind));
  });

  test(`SOAP ${version}: we verify node-soap's signature`, async () => {
    const signer = new WSSecurityCert(clientKeys.key, clientKeys.certificate, '', {
      signatureAlgorithm: `${MORE}rsa-sha256`,
      digestAlgorithm: 'http://www.w3.org/2001/04/xmlenc#sha256',
    });
    await assertTaken(signer.postProcess(envelope(ECHO, { namespace, header: ' ' }), 's'));
  });
}

test("we take node-soap's UsernameToken, as text and as a digest", async () => {
  for (const passwordType of ['PasswordText', 'PasswordDigest']) {
    const header = new WSSecurity('a&ü', 'p&ss', { passwordType }).toXML();
    const { user } = await ourService({ usernameToken: { passwordOf: () => 'p&ss' } }, envelope(ECHO, { header }));
    assert.is(user, 'a&ü');
  }
});

test('all our times end in Z', async () => {
  const { root } = parseXml(await ourRequest({ timestamp: true, usernameToken: { username: 'u', password: 'p' } }));
  const times = ['Created', 'Expires'].flatMap((name) => named(root, name));
  assert.equal(
    times.map(({ text }) => /^\d{4}-\d\d-\d\dT[\d:.]+Z$/.test(text)),
    [true, true, true],
  );
});

/** Echoes a value through both of our ends, signed and then signed and encrypted, and gives the signed request. */
async function roundTrip(wsdl, value) {
  const contract = `${folder({ 'c.wsdl': wsdl })}/c.wsdl`;
  for (const canonicalization of ['exclusive', 'inclusive']) {
    for (const order of [undefined, 'signThenEncrypt', 'encryptThenSign']) {
      const end = (own, other) =>
        security({
          sign: { ...own, canonicalization },
          verify: { trust: [other.certificate] },
          ...(order && { order, decrypt: own, encrypt: { certificate: other.certificate } }),
        });
      const { url, errors } = await serve(contract, {
        handlers: { Echo: (it) => it },
        extensions: [end(serverKeys, clientKeys)],
      });
      const client = await connect(contract, { endpoint: url, extensions: [end(clientKeys, serverKeys)] });
      assert.equal(await client.call.Echo(value).catch((error) => Promise.reject(errors[0] ?? error)), value);
    }
  }
  return requestOf(contract, { extensions: [security({ sign: clientKeys })] }, ({ call }) => call.Echo(value));
}

withXmlsec("a payload's own Body, Timestamp and Id are left alone", async () => {
  const part = (name) =>
    `<element name="${name}"><complexType><sequence><element name="Created" type="string"/></sequence><attribute name="Id" type="string"/></complexType></element>`;
  const names = ['Body', 'Timestamp', 'Security', 'Signature'];
  const value = Object.fromEntries(names.map((name) => [name, { Id: 'same', Created: name }]));
  const xml = await roundTrip(echoWsdl(names.map(part).join('')), value);
  const [echo] = named(parseXml(xml).root, 'Echo');
  assert.equal(
    echo.elements().map(({ attributes }) => attributes.map((it) => it.value)),
    names.map(() => ['same']),
  );
  assert.is(await xmlsecVerifies(xml), true);
});

withXmlsec('the namespace of an xsi:type is signed', async () => {
  const types =
    '<complexType name="Base"/><complexType name="Derived"><complexContent><extension base="t:Base"><sequence><element name="n" type="int"/></sequence></extension></complexContent></complexType>';
  const xml = await roundTrip(echoWsdl('<element name="item" type="t:Base"/>', types), {
    item: { $type: 'Derived', n: 1 },
  });
  assert.is(await xmlsecVerifies(xml), true);
  const [, prefix] = /:type="(\w+):Derived"/.exec(xml);
  const rebound = xml.replace(`xmlns:${prefix}="urn:t"`, `xmlns:${prefix}="urn:other"`);
  assert.is(await xmlsecVerifies(rebound), false);
});

withXmlsec('so is the default namespace, where an xsi:type has no prefix', async () => {
  const header =
    '<h:Tenant xmlns:h="urn:h" xmlns="urn:types" xmlns:i="http://www.w3.org/2001/XMLSchema-instance" i:type="Gold"/>';
  const contract = `${folder({ 'c.wsdl': echoWsdl('') })}/c.wsdl`;
  const options = { headers: [{ xml: header }], extensions: [security({ sign: { ...clientKeys, headers: ['*'] } })] };
  const xml = await requestOf(contract, options, ({ call }) => call.Echo({}));
  assert.is(await xmlsecVerifies(xml), true);
  assert.is(await xmlsecVerifies(xml.replace('urn:types', 'urn:other')), false);
});

test.run();
