export { type Verdict, verifyMessage } from './incoming/verdict.ts';
export { createTestCertificate, type TestCertificate } from './keys/test-certificate.ts';
export type { SecurityOptions } from './options.ts';
export { security } from './security.ts';
export type { Signer } from './signer.ts';
