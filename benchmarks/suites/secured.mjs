// A call that is zipped, signed, encrypted and authenticated both ways, against the least that this could cost.
import assert from 'node:assert/strict';
import crypto from 'node:crypto';
import { gunzipSync, gzipSync } from 'node:zlib';
import { createClient, createService, memoryTransport } from 'soapchain';
import { createTestCertificate } from 'soapchain/security';
import { table } from '../measure/report.mjs';
import { inTurns, median, ratios, timed } from '../measure/rounds.mjs';
import { requestOf, WORKLOADS, WSDLS } from '../workloads/echo.mjs';
import { order } from '../workloads/orders.mjs';
import { securedChain } from '../workloads/secured.mjs';

const WORKLOAD = WORKLOADS['100 KB'];

async function caller(onClient, onService) {
  const handlers = { Echo: ({ order }) => ({ EchoResult: order }) };
  const service = await createService(WSDLS.orders, { handlers, extensions: onService });
  const { call } = await createClient(WSDLS.orders, { transport: memoryTransport(service), extensions: onClient });
  const input = { order: order(WORKLOAD.lines) };
  assert.deepEqual((await call.Echo(input)).EchoResult, input.order);
  return timed(() => call.Echo(input));
}

/** What zlib and node:crypto do for a request and its reply. zip gets the ciphertext in base64, as in the chain. */
function primitives({ key }) {
  const [privateKey, publicKey] = [crypto.createPrivateKey(key), crypto.createPublicKey(key)];
  const message = Buffer.from(requestOf(WORKLOAD).body);
  const oneWay = () => {
    const signature = crypto.sign('sha256', message, privateKey);
    const [secret, iv] = [crypto.randomBytes(32), crypto.randomBytes(12)];
    const wrapped = crypto.publicEncrypt(publicKey, secret);
    const cipher = crypto.createCipheriv('aes-256-gcm', secret, iv);
    const wire = gzipSync(Buffer.concat([cipher.update(message), cipher.final()]).toString('base64'));
    const decipher = crypto.createDecipheriv('aes-256-gcm', crypto.privateDecrypt(privateKey, wrapped), iv);
    const plain = decipher.setAuthTag(cipher.getAuthTag()).update(gunzipSync(wire).toString('latin1'), 'base64');
    decipher.final();
    assert.ok(crypto.verify('sha256', plain, publicKey, signature));
  };
  return timed(() => [oneWay(), oneWay()]);
}

export default async function secured(settings) {
  const [shop, bank] = [createTestCertificate('shop'), createTestCertificate('bank')];
  const measures = [
    await caller([], []),
    primitives(shop),
    await caller(securedChain(shop, bank), securedChain(bank, shop)),
  ];
  const [plain, bare, full] = await inTurns(measures, settings);
  const least = plain.map((time, round) => time + bare[round]);
  const rows = { 'a plain call': plain, 'zlib and node:crypto alone': bare, 'the chain': full };
  table(
    'zip, sign, encrypt and auth, 100 KB, both ends in one process',
    Object.entries(rows).map(([what, times]) => ({
      what,
      ms: median(times),
      '× the first two together': ratios(times, least),
    })),
  );
}
