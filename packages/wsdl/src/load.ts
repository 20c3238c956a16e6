import { SoapchainError } from '@soapchain/xml';
import { optionError } from '@soapchain/xml/internal';
import { isFolder } from '#files';
import type { Contract, Untyped } from './contract.ts';
import { checkKind, crawl, parseDocument, targetOf } from './crawl.ts';
import { entryOfMap, MAP_FILE } from './discovery/save.ts';
import { type ContractDocument, DocumentSet, isOptional, linksIn, resolveLocation } from './documents.ts';
import { Downloader, isNetTcp, isRemote, type LoadOptions } from './download.ts';
import { exchangeMetadata } from './metadata-exchange.ts';
import { readContract } from './read-contract.ts';

/** The WSDL that a source stands for: itself, the first in a saved folder, or the one that a service's address has. */
async function loadEntry(
  downloader: Downloader,
  load: (url: string) => Promise<ContractDocument>,
  exchange: () => Promise<ContractDocument>,
) {
  const { start } = downloader;
  if (isNetTcp(start)) return downloader.standIn(start) ? load(start) : exchange();
  if (!isRemote(start)) {
    const map = start.startsWith('file:') && isFolder(start) ? `${start.replace(/\/$/, '')}/${MAP_FILE}` : start;
    return load(map.endsWith(`/${MAP_FILE}`) ? entryOfMap((await downloader.fetch(map)).bytes, map) : start);
  }
  return load(start).catch((error) => {
    const answered =
      error instanceof SoapchainError &&
      error.cause === undefined &&
      /^(CONTRACT_UNREADABLE|INVALID_CONTRACT|XML_)/.test(error.code);
    if (!answered || start.includes('?') || /\.(wsdl|xml|xsd)$/i.test(start)) throw error;
    // Nothing is posted to an address that does not look meant for it.
    return load(`${start}?wsdl`).catch(() => (/mex\/?$/i.test(start) ? exchange() : Promise.reject(error)));
  });
}

/**
 * Reads a WSDL 1.1 contract, with all that it imports, from a URL, a path, or a folder that `discover` saved. A URL
 * on net.tcp, or one that ends in `mex`, is asked by WS-MetadataExchange.
 *
 * ```ts
 * const contract = await loadContract('./orders.wsdl');
 * console.log(contract.operations.map((operation) => operation.name));
 * ```
 */
export async function loadContract(source: string | URL, options: LoadOptions = {}): Promise<Contract<Untyped>> {
  const downloader = new Downloader(source, options);
  const loads = new Map<string, Promise<ContractDocument>>();
  const byFinalUrl = new Map<string, ContractDocument>();

  const fetchDocument = async (url: string): Promise<ContractDocument> => {
    const download = await downloader.fetch(url);
    const document = byFinalUrl.get(download.url) ?? { url: download.url, root: parseDocument(download, options) };
    checkKind(document);
    byFinalUrl.set(download.url, document);
    return document;
  };
  const load = (url: string): Promise<ContractDocument> => {
    const known = byFinalUrl.get(url);
    const loading = loads.get(url) ?? (known ? Promise.resolve(known) : fetchDocument(url));
    loads.set(url, loading);
    return loading;
  };

  const sections = new Map<string, ContractDocument>();
  const exchange = async (): Promise<ContractDocument> => {
    const all = await exchangeMetadata(downloader, options);
    for (const document of all) sections.set(document.url, document);
    return all[0];
  };

  const documents = new DocumentSet(await loadEntry(downloader, load, exchange));
  const followed = new Set<ContractDocument>();
  const referencesOf = (from: ContractDocument) => {
    if (followed.has(from)) return [];
    followed.add(from);
    return linksIn(from).map((link) => ({ location: link.location, optional: isOptional(link), from: from.url }));
  };
  await crawl(referencesOf(documents.entry), async ({ location, optional, from }) => {
    const document =
      sections.get(location) ??
      (await load(targetOf(location, from, downloader)).catch((error) => {
        if (optional && error?.code === 'CONTRACT_UNREADABLE') return undefined;
        if (error instanceof SoapchainError && !error.message.includes(from)) error.message += ` (named in ${from})`;
        throw error;
      }));
    if (document === undefined) return [];
    documents.add(resolveLocation(location, from) as string, document);
    return referencesOf(document);
  });
  return readContract(documents);
}

/** A contract as it is, or loaded from a URL or a path. */
export async function contractFrom(source: Contract | string | URL, options: LoadOptions): Promise<Contract> {
  if (typeof source === 'string' || source instanceof URL) return loadContract(source, options);
  if (Array.isArray(source?.ports)) return source;
  throw optionError('expected a contract from defineContract or loadContract, a URL or a path');
}
