import { cached, show } from '@soapchain/schema/internal';
import { SoapchainError } from '@soapchain/xml';
import { optionError } from '@soapchain/xml/internal';
import type { Contract, ContractTypes, Untyped } from './contract.ts';
import { checkKind, parseDocument } from './crawl.ts';
import { DocumentSet, isOptional, linksIn } from './documents.ts';
import { operationsOf, readContract } from './read-contract.ts';

const read = cached((texts: Readonly<Record<string, string>>): Contract => {
  const all = Object.entries(texts).map(([name, text]) => {
    const url = new URL(name, 'contract:/').href;
    return { url, root: parseDocument({ url, bytes: new TextEncoder().encode(text), charset: 'utf-8' }, {}) };
  });
  if (all.length === 0) throw optionError('parseContract: expected the text of a WSDL');
  const documents = new DocumentSet(all[0]);
  for (const document of all) documents.add(document.url, document);
  for (const document of all) {
    checkKind(document);
    const absent = linksIn(document).find((link) => !isOptional(link) && !documents.find(link.location, document.url));
    if (absent)
      throw new SoapchainError(
        'CONTRACT_UNREADABLE',
        `${document.url} refers to ${show(absent.location)}, which was not given`,
      );
  }
  return readContract(documents);
});

/**
 * Makes a contract from text, and fetches nothing: one WSDL, or documents by the locations that name them, the WSDL
 * first. With `portType`, as `{namespace}name`, the contract has only the ports of that type.
 */
export function parseContract<Types extends ContractTypes = Untyped>(
  source: string | Readonly<Record<string, string>>,
  { portType }: { portType?: string } = {},
): Contract<Types> {
  const contract = read(typeof source === 'string' ? { 'main.wsdl': source } : source) as Contract<Types>;
  if (portType === undefined) return contract;
  const ports = contract.ports.filter((port) => port.portType === portType);
  if (ports.length === 0) throw optionError(`portType: no SOAP port has the type ${show(portType)}`);
  return { ...contract, ports, operations: operationsOf(ports) };
}
