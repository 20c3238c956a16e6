// Milliseconds to sign the echo request and then verify it, with RSA-2048 and SHA-256.
import assert from 'node:assert/strict';
import { createPrivateKey, createPublicKey, sign, verify } from 'node:crypto';
import { createRequire } from 'node:module';
import { WSSecurityCert } from 'soap';
import { createClient, createService, memoryTransport } from 'soapchain';
import { createTestCertificate, security } from 'soapchain/security';
import { parseXml, writeXml } from 'soapchain/xml';
import { SignedXml } from 'xml-crypto';
import { hasWss4j, startWss4j } from '../../tests/interop/wss4j/driver.mjs';
import { compareApart } from '../measure/apart.mjs';
import { note, table } from '../measure/report.mjs';
import { median, ratios, timed } from '../measure/rounds.mjs';
import { requestOf, WORKLOADS, WSDLS } from '../workloads/echo.mjs';
import { order } from '../workloads/orders.mjs';

const SOAP = 'http://schemas.xmlsoap.org/soap/envelope/';
const WSU = 'http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-wssecurity-utility-1.0.xsd';

/**
 * The work that the others do: text is parsed, signed and written, then parsed and verified, with trust, freshness and
 * replay checked too. The hooks are the real extension's, on a client and a service; only the messages are stand-ins.
 */
async function hooksAlone(keys, workload) {
  const limits = { signatureReferences: 64, signatureTransforms: 4, depth: 256, attributes: 512 };
  async function hooksOn(side, given) {
    const { definition, options } = security(given);
    const settings = await definition.getInitializer({ side, host: {} }, options);
    return (call) => definition.initialize(settings, Object.assign(call, { side, limits }));
  }
  const client = await hooksOn('client', { sign: keys });
  const service = await hooksOn('server', { verify: { trust: [keys.certificate] } });
  const xml = requestOf(workload).body;
  return timed(async () => {
    const request = { http: { url: 'http://localhost/' }, otherParts: [], body: { text: () => xml } };
    await client({}).afterSerialize(request);
    const signed = writeXml(request.body);
    const call = {};
    await service(call).beforeDeserialize({
      otherParts: [],
      body: { document: () => parseXml(signed, { lazyDepth: 2 }) },
    });
    assert.equal(call.principal.subject, 'CN=signer');
  });
}

/**
 * A whole call, with nothing subtracted. Besides signing and verifying, it encodes and decodes the order, checks trust,
 * freshness and replay, and passes an empty, unsigned reply, all through the memory transport.
 */
async function wholeCall(keys, workload) {
  let verified = 0;
  const Echo = (input, { principal }) => {
    if (principal.subject === 'CN=signer' && input.order.Lines.Line.length === workload.lines) verified++;
    return {};
  };
  const service = await createService(WSDLS.orders, {
    handlers: { Echo },
    extensions: [security({ verify: { trust: [keys.certificate] } })],
  });
  const client = await createClient(WSDLS.orders, {
    transport: memoryTransport(service),
    extensions: [security({ sign: keys })],
  });
  const input = { order: order(workload.lines) };
  return timed(async () => {
    verified = 0;
    await client.call.Echo(input);
    assert.equal(verified, 1);
  });
}

/** From text to text to a verdict, with the keys parsed beforehand where the libraries take that. */
function nodeSoap({ key, certificate }, workload) {
  const { DOMParser } = createRequire(import.meta.resolve('xml-crypto'))('@xmldom/xmldom');
  const xml = requestOf(workload).body.replace('<s:Body>', '<s:Header></s:Header>$&');
  const signer = new WSSecurityCert(key, certificate, '', {
    signatureAlgorithm: 'http://www.w3.org/2001/04/xmldsig-more#rsa-sha256',
    digestAlgorithm: 'http://www.w3.org/2001/04/xmlenc#sha256',
  });
  const publicCert = createPublicKey(certificate);
  return timed(() => {
    const signed = signer.postProcess(xml, 's');
    const verifier = new SignedXml({ publicCert });
    const signature = /<Signature .*<\/Signature>/s.exec(signed)[0];
    verifier.loadSignature(new DOMParser().parseFromString(signature, 'text/xml').documentElement);
    assert.ok(verifier.checkSignature(signed));
    assert.equal(verifier.getSignedReferences().length, 2);
  });
}

/** Parses, signs, writes, parses and verifies, timed inside the JVM. */
function wss4j(java, workload) {
  const fields = {
    xml: requestOf(workload).body,
    steps: 'timestamp sign',
    signer: 'signer',
    signed: `Body,${SOAP}, Timestamp,${WSU},`,
  };
  return async (milliseconds) => Number((await java.ask('time', { ...fields, milliseconds })).get('ms'));
}

function bare({ key, certificate }, workload) {
  const [privateKey, publicKey] = [createPrivateKey(key), createPublicKey(certificate)];
  const bytes = Buffer.from(requestOf(workload).body);
  return timed(() => assert.ok(verify('sha256', bytes, publicKey, sign('sha256', bytes, privateKey))));
}

export const CONTENDERS = {
  soapchain: ({ keys, size }) => hooksAlone(keys, WORKLOADS[size]),
  'soapchain, a whole call': ({ keys, size }) => wholeCall(keys, WORKLOADS[size]),
  'node-soap, xml-crypto': ({ keys, size }) => nodeSoap(keys, WORKLOADS[size]),
  'WSS4J 1.6': async ({ keys, size }) => wss4j(await startWss4j({ signer: keys }), WORKLOADS[size]),
  'node:crypto, no XML': ({ keys, size }) => bare(keys, WORKLOADS[size]),
};

export default async function signAndVerify(settings) {
  const keys = createTestCertificate('signer');
  const names = Object.keys(CONTENDERS).filter((name) => !name.startsWith('WSS4J') || hasWss4j());
  for (const size of settings.workloads.filter((name) => name.endsWith('KB'))) {
    const times = await compareApart(import.meta.url, names, { keys, size }, settings);
    if (!hasWss4j()) note('WSS4J is not installed, so it is left out.');
    table(
      `Sign, then verify, ${size}`,
      names.map((name, i) => ({ library: name, ms: median(times[i]), 'time × soapchain': ratios(times[i], times[0]) })),
    );
  }
}
