// Wraps and unwraps the key of a message with RSA.
import { constants, type KeyObject, privateDecrypt, publicEncrypt, randomBytes } from 'node:crypto';
import forge from 'node-forge';
import type { DigestName } from '../algorithms.ts';
import { bytesOf } from './certificate.ts';

/** Undefined stands for RSA 1.5. */
export type Oaep =
  { readonly digest: DigestName; readonly mask: DigestName; readonly label?: Buffer | undefined } | undefined;

const { RSA_NO_PADDING, RSA_PKCS1_OAEP_PADDING, RSA_PKCS1_PADDING } = constants;

/** node:crypto takes one hash for OAEP. Where they differ, node-forge does the padding, and node:crypto still the RSA. */
function pad(
  step: 'encode_rsa_oaep' | 'decode_rsa_oaep',
  key: KeyObject,
  bytes: Buffer,
  { digest, mask, label }: NonNullable<Oaep>,
): Buffer {
  const { pkcs1 } = forge as unknown as {
    pkcs1: Record<string, (key: object, data: string, options: object) => string>;
  };
  const options = {
    md: forge.md[digest].create(),
    mgf1: { md: forge.md[mask].create() },
    label: label?.toString('latin1'),
  };
  return bytesOf(
    pkcs1[step]({ n: { bitLength: () => key.asymmetricKeyDetails?.modulusLength } }, bytes.toString('latin1'), options),
  );
}

export function wrapKey(secret: Buffer, key: KeyObject, oaep: Oaep): Buffer {
  if (oaep === undefined) return publicEncrypt({ key, padding: RSA_PKCS1_PADDING }, secret);
  if (oaep.digest === oaep.mask)
    return publicEncrypt({ key, padding: RSA_PKCS1_OAEP_PADDING, oaepHash: oaep.digest }, secret);
  return publicEncrypt({ key, padding: RSA_NO_PADDING }, pad('encode_rsa_oaep', key, secret, oaep));
}

/** Bad RSA 1.5 padding gives a random key, with no branch on it, so that it fails where a wrong key would. */
function unpad15(block: Buffer, size: number): Buffer {
  const start = block.length - size;
  let bad = block[0] | (block[1] ^ 2) | block[start - 1];
  for (let at = 2; at < start - 1; at++) bad |= ((block[at] - 1) >> 8) & 1;
  const keep = (bad - 1) >> 8;
  return Buffer.from(randomBytes(size).map((random, i) => (block[start + i] & keep) | (random & ~keep)));
}

/** Undefined if the key is not the one that it was wrapped for. */
export function unwrapKey(wrapped: Uint8Array, key: KeyObject, oaep: Oaep, size: number): Buffer | undefined {
  try {
    if (oaep && oaep.digest === oaep.mask)
      return privateDecrypt(
        { key, padding: RSA_PKCS1_OAEP_PADDING, oaepHash: oaep.digest, oaepLabel: oaep.label },
        wrapped,
      );
    const block = privateDecrypt({ key, padding: RSA_NO_PADDING }, wrapped);
    return oaep ? pad('decode_rsa_oaep', key, block, oaep) : unpad15(block, size);
  } catch {
    return undefined;
  }
}
