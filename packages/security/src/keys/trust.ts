// Every decision on whether a certificate is to be believed is made here.
import { refusal, tooWeak, type Weakness } from '../algorithms.ts';
import type { VerifyOptions } from '../options.ts';
import type { Certificate } from './certificate.ts';
import { certificatesIn } from './containers.ts';

const LONGEST_CHAIN = 8;
const SIGNS = 0x80 | 0x40;
const SHA1 = /^1\.2\.840\.(113549\.1\.1\.5|10045\.4\.1)$|^1\.3\.14\.3\.2\.29$/;
const MD = /^1\.2\.840\.113549\.1\.1\.[234]$/;

export class Trust {
  /** All that a message may name without sending it. */
  readonly known: readonly Certificate[];
  readonly #anchors: readonly Certificate[];
  readonly #allow: readonly Weakness[];
  readonly #revoked: VerifyOptions['revoked'];

  constructor({ trust, certificates = [], revoked }: VerifyOptions, allow: readonly Weakness[]) {
    this.#anchors = certificatesIn(trust, 'verify.trust');
    this.known = [...this.#anchors, ...certificatesIn(certificates, 'verify.certificates')];
    this.#allow = allow;
    this.#revoked = revoked;
  }

  /** Refuses a signer that is neither pinned nor issued by a trusted CA. `offered` are the issuers that it sent along. */
  async check(signer: Certificate, offered: readonly Certificate[], now: number): Promise<void> {
    const chain = [signer];
    this.#checkOwn(signer, now);
    for (let last = signer; !this.#isAnchor(last); chain.push(last)) last = this.#issuerOf(last, chain, offered, now);
    if (chain.length > 1 && (signer.fields.keyUsage & SIGNS) === 0)
      throw refusal(`the certificate of ${signer.subject} is not for signing`);
    if (await this.#revoked?.(chain.map(({ x509 }) => x509)))
      throw refusal(`the certificate of ${signer.subject} is revoked`);
  }

  #isAnchor({ base64 }: Certificate): boolean {
    return this.#anchors.some((anchor) => anchor.base64 === base64);
  }

  #checkOwn({ subject, notBefore, notAfter, bits = Infinity }: Certificate, now: number): void {
    if (!(now >= notBefore)) throw refusal(`the certificate of ${subject} is not valid yet`);
    if (!(now < notAfter + 1000))
      throw refusal(`the certificate of ${subject} expired on ${new Date(notAfter).toISOString()}`);
    if (bits < 1024 || (bits < 2048 && !this.#allow.includes('rsa-1024')))
      throw refusal(tooWeak(`the ${bits}-bit key of ${subject}`, 'rsa-1024'));
  }

  /** A renewed CA leaves two certificates with one name and key, so each candidate gets its turn. */
  #issuerOf(
    child: Certificate,
    chain: readonly Certificate[],
    offered: readonly Certificate[],
    now: number,
  ): Certificate {
    let failure: unknown;
    for (const issuer of chain.length < LONGEST_CHAIN ? [...this.known, ...offered] : []) {
      if (
        chain.some(({ base64 }) => base64 === issuer.base64) ||
        !child.x509.checkIssued(issuer.x509) ||
        !child.x509.verify(issuer.publicKey)
      )
        continue;
      try {
        this.#checkIssue(issuer, child, chain.length - 1, now);
        return issuer;
      } catch (error) {
        failure ??= error;
      }
    }
    throw (
      failure ??
      refusal(
        `the certificate of ${chain[0].subject} is not trusted: neither it nor its issuer ${child.issuer} is in verify.trust`,
      )
    );
  }

  #checkIssue(issuer: Certificate, child: Certificate, authoritiesBelow: number, now: number): void {
    this.#checkOwn(issuer, now);
    if (!issuer.x509.ca) throw refusal(`${issuer.subject} has issued a certificate, but is no CA`);
    if (authoritiesBelow > issuer.fields.pathLength)
      throw refusal(`${issuer.subject} may not have so many CAs below it`);
    for (const { subject, fields } of [child, issuer]) {
      if (fields.unchecked.length > 0)
        throw refusal(
          `the certificate of ${subject} has a constraint that is not supported (${fields.unchecked}); pin the signer`,
        );
    }
    const { signatureAlgorithm } = child.fields;
    if (MD.test(signatureAlgorithm)) throw refusal(`the certificate of ${child.subject} is signed with MD5 or older`);
    if (SHA1.test(signatureAlgorithm) && !this.#allow.includes('sha1'))
      throw refusal(tooWeak(`SHA-1 in the certificate of ${child.subject}`, 'sha1'));
  }
}
