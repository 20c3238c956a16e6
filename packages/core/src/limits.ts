import { show } from '@soapchain/schema/internal';
import { DEFAULT_CONTRACT_LIMITS } from '@soapchain/wsdl/internal';
import { SoapchainError } from '@soapchain/xml';
import { DEFAULT_XML_LIMITS } from '@soapchain/xml/internal';
import { checkOptions } from './options.ts';

/** Passing a limit gives an error that names it. `Infinity` lifts one. */
export interface Limits {
  /** Bytes of a message that is held in memory, after decompression: 64 MiB on a server, 256 MiB on a client. */
  readonly messageBytes: number;
  /** Bytes of a message that is streamed: 4 GiB. */
  readonly streamBytes: number;
  /** Nesting of elements: 256. */
  readonly depth: number;
  /** Attributes on one element: 512. */
  readonly attributes: number;
  /** Elements and attributes of a message that are held as a tree, as to verify it: 1 million; on a client, 4 million. */
  readonly treeNodes: number;
  /** Parts of a multipart message: 1,000. */
  readonly mimeParts: number;
  /** References in a Security header, and transforms on each: 64 and 4. */
  readonly signatureReferences: number;
  readonly signatureTransforms: number;
  /** Documents of one contract: 1,000. */
  readonly contractDocuments: number;
  /** Bytes of one contract: 128 MiB. */
  readonly contractBytes: number;
  /** Milliseconds for a whole call: 100,000. */
  readonly timeout: number;
  /** Milliseconds of silence while a message is being read: 30,000. */
  readonly idleTimeout: number;
}

export function checkPositive(value: unknown, name: string): void {
  if (typeof value === 'number' && value > 0) return;
  throw new SoapchainError('INVALID_OPTION', `${name}: expected a number above 0, got ${show(value)}`);
}

export function resolveLimits(side: 'client' | 'server', given: Partial<Limits> = {}): Limits {
  const limits = {
    messageBytes: (side === 'server' ? 64 : 256) * 2 ** 20,
    streamBytes: 4 * 2 ** 30,
    ...DEFAULT_XML_LIMITS,
    ...DEFAULT_CONTRACT_LIMITS,
    treeNodes: side === 'server' ? 1e6 : 4e6,
    mimeParts: 1000,
    signatureReferences: 64,
    signatureTransforms: 4,
    idleTimeout: 30_000,
  };
  checkOptions(given, Object.keys(limits), 'limits');
  for (const [name, value] of Object.entries(given)) {
    if (value === undefined) continue;
    checkPositive(value, `limits.${name}`);
    limits[name as keyof Limits] = value;
  }
  return Object.freeze(limits);
}
