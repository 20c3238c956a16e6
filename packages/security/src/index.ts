export type { Signer } from './incoming/requirements.ts';
export { type Verdict, verifyMessage } from './incoming/verdict.ts';
export { createTestCertificate, type TestCertificate } from './keys/test-certificate.ts';
export type { SecurityOptions } from './options.ts';
export { security } from './security.ts';
