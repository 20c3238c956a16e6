import { show } from '@soapchain/schema/internal';
import { DEFAULT_CONTRACT_LIMITS } from '@soapchain/wsdl/internal';
import { DEFAULT_XML_LIMITS, optionError } from '@soapchain/xml/internal';
import type { Limits } from '../contract/limits.ts';
import { checkOptions } from './options.ts';

export function checkPositive(value: unknown, name: string): void {
  if (typeof value === 'number' && value > 0) return;
  throw optionError(`${name}: expected a number above 0, got ${show(value)}`);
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
    xsltDepth: 3000,
    xsltMemory: 512 * 2 ** 20,
    xsltTimeout: 5000,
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
