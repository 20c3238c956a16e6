import { SoapchainError, type XmlElement, XmlReader } from '@soapchain/xml';
import {
  decodeDocument,
  deferUnder,
  excerpt,
  formatQName,
  readDocument,
  usualNamespaceOf,
} from '@soapchain/xml/internal';
import { type ContractDocument, isDefinitions, isSchema, resolveLocation } from './documents.ts';
import { type Download, type Downloader, isNetTcp, isRemote, type LoadOptions } from './download.ts';

import { WSDL_SOAP11, WSDL_SOAP12 } from './namespaces.ts';

/** Whether some bytes are a web page. Pages are seldom well-formed, so this is asked before they are parsed. */
export function isHtml(bytes: Uint8Array): boolean {
  const head = new TextDecoder().decode(bytes.subarray(0, 2048)).replace(/<\?.*?\?>|<!--.*?-->/gs, '');
  return /^\s*<(!doctype\s+html|(html|head|body|meta|script|title|form)[\s>])/i.test(head);
}

/** What a prefix that is not declared means in a contract. */
function namespaceInContract(prefix: string): string {
  if (prefix === 'sp') return 'http://docs.oasis-open.org/ws-sx/ws-securitypolicy/200702';
  return prefix === 'soap' ? WSDL_SOAP11 : prefix === 'soap12' ? WSDL_SOAP12 : usualNamespaceOf(prefix);
}

export function parseDocument({ url, bytes, charset }: Download, { limits }: LoadOptions): XmlElement {
  if (isHtml(bytes)) {
    const title = /<title[^>]*>([^<]*)/i.exec(new TextDecoder().decode(bytes.subarray(0, 8192)))?.[1].trim();
    const found = `an HTML page${title ? ` titled ${excerpt(title)}` : ''}`;
    const hint = 'if it is a login page, pass credentials';
    throw new SoapchainError('CONTRACT_UNREADABLE', `expected a WSDL at ${url}, found ${found}; ${hint}`);
  }
  try {
    const text = decodeDocument(bytes, { charset, tolerant: true });
    // A program uses few of the types in a large contract, so each is built when it is first needed.
    const reader = new XmlReader({ tolerant: true, doctype: 'skip', limits, undeclared: namespaceInContract });
    return readDocument(reader.end(text), deferUnder(reader, isSchema)).root;
  } catch (error) {
    if (error instanceof SoapchainError) error.message = `${url}: ${error.message}`;
    throw error;
  }
}

export function checkKind({ root, url }: ContractDocument): void {
  // An imported document may also hold nothing but a policy.
  if (isDefinitions(root) || isSchema(root) || root.localName === 'Policy') return;
  const found =
    root.namespace === 'http://www.w3.org/ns/wsdl' ? 'WSDL 2.0' : formatQName(root.namespace, root.localName);
  throw new SoapchainError('INVALID_CONTRACT', `expected WSDL 1.1 or XSD at ${url}, found ${found}`);
}

/** The URL to fetch for a reference in the document at `base`. */
export function targetOf(location: string, base: string, downloader: Downloader): string {
  const url = resolveLocation(location, base);
  if (url === undefined)
    throw new SoapchainError('INVALID_CONTRACT', `${base} refers to ${excerpt(location)}, which is no URL`);
  if (downloader.standIn(url)) return url;
  if ((isRemote(base) || isNetTcp(base)) && !isRemote(url)) {
    const rule = 'a remote document may refer only to http and https URLs';
    throw new SoapchainError('CONTRACT_UNREADABLE', `${base} refers to ${excerpt(location, 200)}, but ${rule}`);
  }
  // What a file from the catalog refers to by a relative path lies beside that file.
  const local = downloader.standIn(base);
  return local && !URL.canParse(location) && !/^[/\\]/.test(location) ? (resolveLocation(location, local) ?? url) : url;
}

const AT_ONCE = 6;

/** Runs `visit` for the first items and for all that it returns, a few at a time. The first failure ends it. */
export async function crawl<T>(first: readonly T[], visit: (item: T) => Promise<readonly T[]>): Promise<void> {
  for (const queue = [...first]; queue.length > 0; ) {
    const results = await Promise.allSettled(queue.splice(0, AT_ONCE).map(visit));
    for (const result of results) {
      if (result.status === 'rejected') throw result.reason;
      for (const item of result.value) queue.push(item);
    }
  }
}
