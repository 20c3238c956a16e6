import { SoapchainError } from '@soapchain/xml';
import { concatBytes, excerpt, isError, limitError, optionError } from '@soapchain/xml/internal';
import { fileUrlOf, readFile } from '#files';
import { resolveLocation } from './documents.ts';
import { isDowngrade, onSameServer } from './downgrade.ts';
import { fetchHeaders } from './header-values.ts';
import { credentialsHint, viaHint } from './status-hints.ts';
import { chunksOf, codingLeftOn, inflate } from './web-streams.ts';

/** The reply to one GET. */
export interface HttpReply {
  readonly status: number;
  readonly headers: Readonly<Record<string, string | string[] | undefined>>;
  readonly body: AsyncIterable<Uint8Array>;
  /** @internal */
  readonly via?: string | undefined;
}

interface Post {
  readonly method: 'POST';
  readonly url: string;
  readonly headers: Readonly<Record<string, string>>;
  readonly body: string;
  readonly signal: AbortSignal;
}

/** How the documents of a contract are fetched. */
export interface LoadOptions {
  /** HTTP headers, such as Authorization. They are sent only to the origin of the first document. */
  httpHeaders?: Readonly<Record<string, string>>;
  /** Local files to read in place of URLs. */
  catalog?: Readonly<Record<string, string>>;
  signal?: AbortSignal;
  limits?: {
    /** The most documents (default 1,000) and bytes (default 128 MiB) of one contract. */
    readonly contractDocuments?: number;
    readonly contractBytes?: number;
    /** Milliseconds for one download; default 100,000. */
    readonly timeout?: number;
    readonly depth?: number;
    readonly attributes?: number;
  };
  /** For a metadata exchange address on net.tcp: `{ 'net.tcp': netTcp() }`. They are left open. */
  transports?: Readonly<Record<string, { send(request: Post): Promise<HttpReply> }>> | undefined;
  /** @internal Makes one request, following no redirect. With a body, it is a POST. */
  get?: (
    url: string,
    headers: Readonly<Record<string, string>>,
    signal: AbortSignal,
    body?: string,
  ) => Promise<HttpReply>;
  /** @internal Told of every chunk. */
  onProgress?: (url: string, bytes: number) => void;
}

export interface Download {
  readonly url: string;
  readonly bytes: Uint8Array;
  readonly charset: string | undefined;
}

export const DEFAULT_CONTRACT_LIMITS = { contractDocuments: 1000, contractBytes: 128 * 2 ** 20, timeout: 100_000 };

const MOST_REDIRECTS = 10;

export const isRemote = (url: string): boolean => /^https?:/i.test(url);
export const isNetTcp = (url: string): boolean => /^net\.tcp:/i.test(url);

/** The URL of a source that a user gave as a URL or a path. */
export function urlOf(source: string | URL): string {
  const text = String(source);
  if (/^\s*</.test(text)) throw optionError('expected a URL or a path, got XML; read that with parseContract');
  if (!/^(https?|file|net\.tcp):/i.test(text)) return fileUrlOf(text);
  const url = resolveLocation(text, 'about:blank');
  if (url === undefined) throw optionError(`expected a URL or a path, got ${excerpt(text)}`);
  return url;
}

/** Moves a user name and password out of a URL, into the header that they stand for. */
export function splitCredentials(address: string): { url: string; headers: Record<string, string> } {
  const url = new URL(address);
  if (!url.username && !url.password) return { url: url.href, headers: {} };
  const bytes = `${url.username}:${url.password}`.replace(/%([0-9a-f]{2})/gi, (_, hex) =>
    String.fromCharCode(Number.parseInt(hex, 16)),
  );
  url.username = url.password = '';
  return { url: url.href, headers: { authorization: `Basic ${btoa(bytes)}` } };
}

const getWithFetch: NonNullable<LoadOptions['get']> = async (url, headers, signal, body) => {
  const post = body !== undefined && { method: 'POST', body };
  const response = await fetch(url, { headers: fetchHeaders(headers), signal, redirect: 'manual', ...post });
  const received = { ...Object.fromEntries(response.headers), 'content-encoding': codingLeftOn(response) };
  return { status: response.status, headers: received, body: chunksOf(response.body) };
};

/** Bare deflate has no mark of its own, so XML is told from it by how XML begins. */
const isPlain = (bytes: Uint8Array): boolean =>
  /^\s*($|<(\?xml\s|!--|!DOCTYPE\s|[\w:.-]+\s+[\w:.-]+\s*=))/.test(new TextDecoder().decode(bytes.subarray(0, 200)));

/** The innermost message of an error, which for `fetch` is the one that says what happened. */
export function reasonOf(error: unknown): string {
  if (!isError(error)) return String(error);
  if (error instanceof SoapchainError) return error.message;
  const inner = error.name === 'AggregateError' ? (error as AggregateError).errors[0] : error.cause;
  return isError(inner) ? reasonOf(inner) : error.message;
}

/** The https URL to fetch in place of an http URL that `secure` led to. */
function upgraded(url: string, secure: string): string {
  const better = onSameServer(url, secure) ?? (new URL(url).port === '' ? url.replace(/^http/i, 'https') : secure);
  if (better !== secure) return better;
  throw new Error(`HTTPS leads to ${url}, which is not HTTPS; if you trust it, name that URL yourself or in catalog`);
}

/** Fetches the documents of one contract, within its limits. */
export class Downloader {
  /** The URL of the first document, without credentials. */
  readonly start: string;
  readonly #options: LoadOptions;
  readonly #limits: typeof DEFAULT_CONTRACT_LIMITS;
  readonly #headers: Record<string, string>;
  readonly #catalog: Map<string, string>;
  #documents = 0;
  #bytes = 0;

  constructor(source: string | URL, options: LoadOptions) {
    const { url, headers } = splitCredentials(urlOf(source));
    this.start = url;
    this.#options = options;
    this.#limits = {
      contractDocuments: options.limits?.contractDocuments ?? DEFAULT_CONTRACT_LIMITS.contractDocuments,
      contractBytes: options.limits?.contractBytes ?? DEFAULT_CONTRACT_LIMITS.contractBytes,
      timeout: options.limits?.timeout ?? DEFAULT_CONTRACT_LIMITS.timeout,
    };
    const given = Object.entries(options.httpHeaders ?? {}).map(([name, value]) => [name.toLowerCase(), value]);
    this.#headers = { ...headers, ...Object.fromEntries(given) };
    const entries = Object.entries(options.catalog ?? {});
    this.#catalog = new Map(entries.map(([from, to]) => [resolveLocation(from, 'about:blank') ?? from, urlOf(to)]));
  }

  /** Where the catalog sends a URL. */
  standIn(url: string): string | undefined {
    return this.#catalog.get(url);
  }

  /** @param envelope a SOAP 1.2 request to send, in place of a GET */
  async fetch(url: string, envelope?: string): Promise<Download> {
    const { contractDocuments, timeout } = this.#limits;
    if (++this.#documents > contractDocuments) {
      throw limitError('the contract has too many documents', 'contractDocuments', contractDocuments);
    }
    const stop = new AbortController();
    const { signal } = this.#options;
    const abort = () =>
      stop.abort(new SoapchainError('ABORTED', `loading ${url} was aborted`, { cause: signal?.reason }));
    const late = () =>
      stop.abort(new SoapchainError('TIMEOUT', `loading ${url} took over ${timeout} ms, set by limits.timeout`));
    const timer = setTimeout(late, Math.min(timeout, 2 ** 31 - 1));
    signal?.addEventListener('abort', abort);
    try {
      if (signal?.aborted) abort();
      stop.signal.throwIfAborted();
      if (envelope !== undefined) return await this.#post(url, envelope, stop.signal);
      const place = this.standIn(url) ?? url;
      if (place === url && isDowngrade(this.start, url)) return await this.#getUpgraded(url, stop.signal);
      if (isRemote(place)) return await this.#get(place, stop.signal);
      if (!place.startsWith('file:')) throw new Error('expected an http, https or file URL');
      return { url, bytes: await this.#collect(url, readFile(place), stop.signal), charset: undefined };
    } catch (error) {
      if (stop.signal.aborted) throw stop.signal.reason;
      if (error instanceof SoapchainError && error.code !== 'TRANSPORT') throw error;
      const { status } = error instanceof SoapchainError ? error : { status: undefined };
      throw new SoapchainError('CONTRACT_UNREADABLE', `cannot read ${url}: ${reasonOf(error)}`, {
        cause: error,
        status,
      });
    } finally {
      clearTimeout(timer);
      signal?.removeEventListener('abort', abort);
    }
  }

  async #post(url: string, body: string, signal: AbortSignal): Promise<Download> {
    const { get = getWithFetch, transports } = this.#options;
    const type = { 'content-type': 'application/soap+xml; charset=utf-8' };
    const reply = await (isRemote(url)
      ? get(url, { ...this.#headers, ...type }, signal, body)
      : transports?.['net.tcp']?.send({ method: 'POST', url, headers: type, body, signal }));
    if (!reply) throw new Error("pass transports: { 'net.tcp': netTcp() }, from soapchain/net-tcp");
    const bytes = await this.#collect(url, reply.body, signal);
    if (/xml/.test(String(reply.headers['content-type']))) return { url, bytes, charset: undefined };
    throw new Error(`got HTTP ${reply.status} with no metadata${credentialsHint(reply.status, reply.headers)}`);
  }

  #getUpgraded(url: string, signal: AbortSignal): Promise<Download> {
    const secure = onSameServer(url, this.start) ?? upgraded(url, this.start);
    return this.#get(secure, signal).catch((error) => {
      if (error instanceof SoapchainError && error.code !== 'TRANSPORT') throw error;
      throw new Error(`a contract from HTTPS is read only over HTTPS, which failed (${reasonOf(error)}); use catalog`);
    });
  }

  async #get(first: string, signal: AbortSignal): Promise<Download> {
    let url = first;
    for (let redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
      const credentials = new URL(url).origin === new URL(this.start).origin ? this.#headers : {};
      const { status, headers, body, via } = await (this.#options.get ?? getWithFetch)(url, credentials, signal);
      let bytes = await this.#collect(url, body, signal);
      // A label alone proves little: servers also write `none` or a charset there, or leave it on what was inflated.
      const coding = String(headers['content-encoding']);
      if (/gzip/i.test(coding) ? bytes[0] === 0x1f : /deflate/i.test(coding) && !isPlain(bytes))
        bytes = await this.#collect(url, inflate(bytes), signal);
      if (status >= 200 && status < 300) {
        return { url, bytes, charset: /;\s*charset\s*=\s*"?([\w.:-]+)/i.exec(String(headers['content-type']))?.[1] };
      }
      if (status < 300 || status >= 400 || typeof headers.location !== 'string') {
        const hint = status === 403 ? '; it needs credentials' : credentialsHint(status, headers);
        const text = excerpt(new TextDecoder().decode(bytes.subarray(0, 400)).trim(), 120);
        throw new SoapchainError(
          'CONTRACT_UNREADABLE',
          `cannot read ${url}: got HTTP ${status} ${text}${hint}${viaHint(status, via)}`,
          {
            status,
          },
        );
      }
      const next = resolveLocation(headers.location, url) ?? '';
      url = isDowngrade(url, next) ? upgraded(next, url) : next;
      if (!isRemote(url)) throw new Error(`it redirects to ${excerpt(headers.location)}, which is not an HTTP address`);
    }
    throw new Error(`it redirects more than ${MOST_REDIRECTS} times`);
  }

  async #collect(url: string, body: AsyncIterable<Uint8Array>, signal: AbortSignal): Promise<Uint8Array> {
    const { contractBytes } = this.#limits;
    const chunks: Uint8Array[] = [];
    for await (const chunk of body) {
      signal.throwIfAborted();
      this.#bytes += chunk.length;
      if (this.#bytes > contractBytes)
        throw limitError('the contract has too many bytes', 'contractBytes', contractBytes);
      chunks.push(chunk);
      this.#options.onProgress?.(url, chunk.length);
    }
    return concatBytes(chunks);
  }
}
