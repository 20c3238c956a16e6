import { createTestCertificate } from 'soapchain/security';

/** Keys that are made when the tests run. */
export const ca = createTestCertificate('Test CA', { ca: true, type: 'ec' });
export const clientKeys = createTestCertificate('client', { issuer: ca });
export const serverKeys = createTestCertificate('server', { issuer: ca });

/** The options with which `own` signs, verifies, encrypts and decrypts. */
export const mutual = (own, other) => ({
  sign: own,
  verify: { trust: [other.certificate] },
  encrypt: { certificate: other.certificate },
  decrypt: own,
});
