// Milliseconds to sign the echo request and then verify it, with RSA-2048 and SHA-256.
import assert from 'node:assert/strict';
import { createPrivateKey, createPublicKey, sign, verify } from 'node:crypto';
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { WSSecurityCert } from 'soap';
import { createClient, createService, memoryTransport } from 'soapchain';
import { createTestCertificate, security } from 'soapchain/security';
import { parseXml, writeXml } from 'soapchain/xml';
import { SignedXml } from 'xml-crypto';
import { resolveLimits } from '../dist/core/internal.js';
import { hasWss4j, startWss4j } from '../tests/interop/wss4j/driver.mjs';
import { median } from './compare.mjs';
import { figure, printTable } from './table.mjs';
import { echoRequest, order, ordersWsdl, SIZES } from './workload.mjs';

const SOAP = 'http://schemas.xmlsoap.org/soap/envelope/';
const WSU = 'http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-wssecurity-utility-1.0.xsd';

/** Turns one run into a contender: a function from a time to spend to the mean milliseconds of a run. */
const timed = (once) => async (milliseconds) => {
  const start = performance.now();
  let count = 0;
  do {
    await once();
    count++;
  } while (performance.now() - start < milliseconds);
  return (performance.now() - start) / count;
};

/**
 * The work that the others do: text is parsed, signed and written, then parsed and verified, with trust, freshness and
 * replay checked too. The hooks are the real extension's, on a client and a service; only the messages are stand-ins.
 */
async function hooksAlone(keys, lineCount) {
  const limits = resolveLimits();
  async function hooksOn(side, given) {
    const { definition, options } = security(given);
    const settings = await definition.getInitializer({ side }, options);
    return (call) => definition.initialize(settings, Object.assign(call, { side, limits }));
  }
  const client = await hooksOn('client', { sign: keys });
  const service = await hooksOn('server', { verify: { trust: [keys.certificate] } });
  const xml = echoRequest(lineCount).body;
  return timed(async () => {
    const request = { http: { url: 'http://localhost/' }, body: { text: () => xml } };
    await client({}).afterSerialize(request);
    const signed = writeXml(request.body);
    const call = {};
    await service(call).beforeDeserialize({ body: { document: () => parseXml(signed) } });
    assert.equal(call.principal.subject, 'CN=signer');
  });
}

/**
 * A whole call, with nothing subtracted. Besides signing and verifying, it encodes and decodes the order, checks trust,
 * freshness and replay, and passes an empty, unsigned reply, all through the memory transport.
 */
async function wholeCall(keys, lineCount) {
  let verified = 0;
  const Echo = (input, { principal }) => {
    if (principal.subject === 'CN=signer' && input.order.Lines.Line.length === lineCount) verified++;
    return {};
  };
  const service = await createService(ordersWsdl, {
    handlers: { Echo },
    extensions: [security({ verify: { trust: [keys.certificate] } })],
  });
  const client = await createClient(ordersWsdl, {
    transport: memoryTransport(service),
    extensions: [security({ sign: keys })],
  });
  const input = { order: order(lineCount) };
  return timed(async () => {
    verified = 0;
    await client.call.Echo(input);
    assert.equal(verified, 1);
  });
}

/** From text to text to a verdict, with the keys parsed beforehand where the libraries take that. */
function nodeSoap({ key, certificate }, lineCount) {
  const { DOMParser } = createRequire(import.meta.resolve('xml-crypto'))('@xmldom/xmldom');
  const xml = echoRequest(lineCount).body.replace('<s:Body>', '<s:Header></s:Header>$&');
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
function wss4j(java, lineCount) {
  const fields = {
    xml: echoRequest(lineCount).body,
    steps: 'timestamp sign',
    signer: 'signer',
    signed: `Body,${SOAP}, Timestamp,${WSU},`,
  };
  return async (milliseconds) => Number((await java.ask('time', { ...fields, milliseconds })).get('ms'));
}

function bare({ key, certificate }, lineCount) {
  const [privateKey, publicKey] = [createPrivateKey(key), createPublicKey(certificate)];
  const bytes = Buffer.from(echoRequest(lineCount).body);
  return timed(() => assert.ok(verify('sha256', bytes, publicKey, sign('sha256', bytes, privateKey))));
}

export default async function signAndVerify({ rounds = 9, milliseconds = 300, warmUp = 3000 } = {}) {
  const keys = createTestCertificate('signer');
  const java = hasWss4j() ? await startWss4j({ signer: keys }) : undefined;
  const contenders = [
    ['soapchain', (lines) => hooksAlone(keys, lines)],
    ['soapchain, a whole call', (lines) => wholeCall(keys, lines)],
    ['node-soap, xml-crypto', (lines) => nodeSoap(keys, lines)],
    // The JVM needs longer to reach its speed.
    ...(java ? [['WSS4J 1.6', (lines) => wss4j(java, lines), 5]] : []),
    ['node:crypto, no XML', (lines) => bare(keys, lines), 0.1],
  ];
  const rows = contenders.map(([name]) => [name]);
  try {
    for (const lineCount of Object.values(SIZES)) {
      const runs = [];
      for (const [, prepare, patience = 1] of contenders) {
        const measure = await prepare(lineCount);
        await measure(warmUp * patience);
        runs.push({ measure, times: [] });
      }
      for (let round = 0; round < rounds; round++) {
        for (const { measure, times } of runs) times.push(await measure(milliseconds));
      }
      for (const [index, { times }] of runs.entries()) {
        const ratios = times.map((time, round) => time / runs[0].times[round]);
        rows[index].push(figure(median(times), 2), figure(median(ratios), 1));
      }
    }
  } finally {
    java?.stop();
  }
  const head = Object.keys(SIZES).flatMap((size) => [`ms at ${size}`, '× soapchain']);
  printTable('Sign, then verify (RSA-2048, SHA-256)', ['', ...head], rows);
  return rows;
}

if (import.meta.url === pathToFileURL(process.argv[1] ?? '').href) await signAndVerify();
