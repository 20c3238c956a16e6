import { isRecord, show } from '@soapchain/schema/internal';
import { isNcName, optionError, XML_NAMESPACE } from '@soapchain/xml/internal';
import { isEnvelopeNamespace } from './versions.ts';

/** Checks the option `prefixes`, and turns it around. */
export function prefixesByNamespace(given: unknown): Map<string, string> {
  const refusal = (problem: string) => optionError(`prefixes: ${problem}`);
  if (!isRecord(given)) throw refusal(`expected a namespace for each prefix, got ${show(given)}`);
  const prefixes = new Map<string, string>();
  for (const [prefix, namespace] of Object.entries(given)) {
    if (!isNcName(prefix) || /^xml(ns)?$/.test(prefix))
      throw refusal(`expected a prefix such as soapenv as the key, got ${show(prefix)}`);
    if (typeof namespace !== 'string' || ['', XML_NAMESPACE, 'http://www.w3.org/2000/xmlns/'].includes(namespace))
      throw refusal(`expected a namespace for ${prefix}, got ${show(namespace)}`);
    if (prefix === 'soap' && !isEnvelopeNamespace(namespace)) throw refusal('soap can stand only for the envelope');
    if (prefixes.has(namespace)) throw refusal(`${namespace} has both ${prefixes.get(namespace)} and ${prefix}`);
    prefixes.set(namespace, prefix);
  }
  return prefixes;
}
