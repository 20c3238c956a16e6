import type { X509Certificate } from 'node:crypto';

/** Who signed a message, as `call.principal` has it. */
export interface Signer {
  readonly subject: string;
  readonly issuer: string;
  /** In decimal. */
  readonly serialNumber: string;
  readonly certificate: X509Certificate;
  /** With a UsernameToken as well, its user. */
  readonly username?: string;
}
