import { memoryStore, type Store } from '@soapchain/core';
import { DIGESTS, objectionTo, SIGNATURES, type SignatureName, tooWeak, type Weakness } from './algorithms.ts';
import type { Certificate } from './keys/certificate.ts';
import { certificatesIn, type Identity, identityOf, leafOf } from './keys/containers.ts';
import { Trust } from './keys/trust.ts';
import { invalid, type SecurityOptions, type SignOptions } from './options.ts';

export interface Signing extends Identity {
  readonly options: SignOptions;
  readonly algorithm: SignatureName;
}

/** The options with their keys parsed. */
export interface Settings {
  readonly options: SecurityOptions;
  readonly allow: readonly Weakness[];
  readonly signing: Signing | undefined;
  readonly endorsing: Signing | undefined;
  readonly trust: Trust | undefined;
  readonly recipient: Certificate | undefined;
  readonly decrypting: readonly Identity[];
  /** In milliseconds. */
  readonly lifetime: number;
  readonly skew: number;
  readonly store: Store;
}

function checkSize(bits: number | undefined, option: string, allow: readonly Weakness[]): void {
  if (bits !== undefined && bits < 2048 && !allow.includes('rsa-1024'))
    throw invalid(tooWeak(`the ${bits}-bit key of ${option}`, 'rsa-1024'));
}

function signingOf(options: SignOptions, name: string, allow: readonly Weakness[]): Signing {
  const identity = identityOf(options, name, { key: options.signer === undefined, certificate: true });
  const [{ publicKey, bits }] = identity.chain;
  const { algorithm = publicKey.asymmetricKeyType === 'ec' ? 'ecdsa-sha256' : 'rsa-sha256', digest } = options;
  const objection = objectionTo(SIGNATURES, algorithm, allow) ?? (digest && objectionTo(DIGESTS, digest, allow));
  if (objection) throw invalid(objection);
  if (SIGNATURES[algorithm].key !== publicKey.asymmetricKeyType)
    throw invalid(`${name}: ${algorithm} does not go with a key of the type ${publicKey.asymmetricKeyType}`);
  checkSize(bits, name, allow);
  return { ...identity, options, algorithm };
}

export function settingsOf(options: SecurityOptions): Settings {
  const { sign, endorse, verify, encrypt, decrypt, timestamp, allow = [] } = options;
  const { lifetime = 300, skew = 60 } = typeof timestamp === 'object' ? timestamp : {};
  const recipient =
    encrypt?.certificate === undefined ? undefined : leafOf(certificatesIn(encrypt.certificate, 'encrypt.certificate'));
  if (recipient && recipient.publicKey.asymmetricKeyType !== 'rsa')
    throw invalid('encrypt.certificate: expected one with an RSA key');
  checkSize(recipient?.bits, 'encrypt.certificate', allow);
  const keys = decrypt
    ? [...(decrypt.key === undefined && decrypt.keys?.length ? [] : [decrypt]), ...(decrypt.keys ?? [])]
    : [];
  return {
    options,
    allow,
    signing: sign && signingOf(sign, 'sign', allow),
    endorsing: endorse && signingOf(endorse, 'endorse', allow),
    trust: verify && new Trust(verify, allow),
    recipient,
    decrypting: keys.map((key) => identityOf(key, 'decrypt', { key: true, certificate: false })),
    lifetime: lifetime * 1000,
    skew: skew * 1000,
    store: options.store ?? memoryStore(),
  };
}
