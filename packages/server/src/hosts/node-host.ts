// Adapts node:http, and the frameworks on top of it. The types are structural so that users need no Node typings.

import { ChunkQueue, type HttpHeaders, type Payload } from '@soapchain/core/internal';
import { optionError } from '@soapchain/xml/internal';
import { HOST, type HttpExchange } from './http.ts';
import type { ProxyTrust } from './trust-proxy.ts';

interface NodeRequest {
  readonly method?: string | undefined;
  readonly url?: string | undefined;
  readonly headers: HttpHeaders;
  readonly socket: object;
  readonly complete: boolean;
  readonly readableEnded: boolean;
  on(event: 'data', listener: (chunk: Uint8Array) => void): unknown;
  on(event: 'end' | 'close', listener: () => void): unknown;
  pause(): unknown;
  resume(): unknown;
  destroy(): unknown;
}

interface NodeResponse {
  readonly writableEnded: boolean;
  readonly destroyed?: boolean;
  getHeader?(name: string): unknown;
  writeHead(status: number, headers: HttpHeaders): unknown;
  write(chunk: Uint8Array): boolean;
  end(payload: string | Uint8Array): unknown;
  destroy(): unknown;
  on(event: 'close' | 'drain', listener: () => void): unknown;
}

/** Takes the request and response of `node:http` or Express, or the request and reply of Fastify. */
export type Listener = (
  request: NodeRequest | { readonly raw: NodeRequest },
  response: NodeResponse | { readonly raw: NodeResponse; hijack(): unknown },
) => void;

/** What frameworks add to a request. */
interface Dressed {
  readonly originalUrl?: string;
  readonly baseUrl?: string;
  readonly body?: unknown;
  /** Nest keeps the bytes here when it is asked to. */
  readonly rawBody?: unknown;
  /** The settings of Express. */
  readonly app?: { get?(setting: string): unknown };
}

/** How long the rest of a refused request is still read and dropped, so that its sender gets to see the refusal. */
const LINGER = 5000;

export class NodeExchange implements HttpExchange {
  readonly method: string;
  readonly url: string;
  readonly headers: HttpHeaders;
  readonly #request: NodeRequest;
  readonly #response: NodeResponse;
  readonly #dressed: Dressed;

  constructor(...[request, response]: Parameters<Listener>) {
    if ('hijack' in response) response.hijack();
    this.#request = 'raw' in request ? request.raw : request;
    this.#response = 'hijack' in response ? response.raw : response;
    this.#dressed = request as Dressed;
    this.method = this.#request.method ?? 'GET';
    this.url = this.#dressed.originalUrl ?? this.#request.url ?? '/';
    this.headers = this.#request.headers;
  }

  origin(): string {
    const { encrypted, localAddress = '', localPort } = this.#request.socket as Record<string, string | undefined>;
    const given = String(this.headers.host ?? this.headers[':authority'] ?? '');
    const own = `${localAddress.includes(':') ? `[${localAddress}]` : localAddress}:${localPort}`;
    return `${encrypted ? 'https' : 'http'}://${HOST.test(given) ? given : own}`;
  }

  mountPath(): string | undefined {
    return this.#dressed.baseUrl;
  }

  peer(): string | undefined {
    return (this.#request.socket as { remoteAddress?: string }).remoteAddress;
  }

  proxyTrust(): ProxyTrust | undefined {
    const { app } = this.#dressed;
    const trusts = app?.get?.('trust proxy') && app.get('trust proxy fn');
    return typeof trusts === 'function' ? (peer) => Boolean(trusts(peer, 0)) : undefined;
  }

  parsed(): { value: unknown } | undefined {
    const value = this.#request.readableEnded ? this.#kept() : undefined;
    return value === undefined || typeof value === 'string' || value instanceof Uint8Array ? undefined : { value };
  }

  #kept(): unknown {
    const { body, rawBody } = this.#dressed;
    return rawBody instanceof Uint8Array ? rawBody : body;
  }

  body(): AsyncIterable<Uint8Array> {
    const request = this.#request;
    if (request.readableEnded) return this.#parsedBody();
    const resume = () => request.resume();
    const queue = new ChunkQueue({ pause: () => request.pause(), resume, cancel: resume });
    request.on('data', (chunk) => queue.push(chunk));
    request.on('end', () => queue.end());
    return queue;
  }

  /** A body parser ran first. It has inflated the body and, if it made text, decoded it. */
  #parsedBody(): AsyncIterable<Uint8Array> {
    const kept = this.#kept();
    const multipart = /^\s*multipart/i.test(String(this.headers['content-type']));
    // The byte-order mark overrules the charset. Binary parts do not survive being decoded.
    const isText = typeof kept === 'string' && !(multipart && kept.includes('\uFFFD'));
    const bytes = isText ? new TextEncoder().encode(`\uFEFF${kept}`) : kept;
    if (!(bytes instanceof Uint8Array && bytes[0] === 0x1f)) this.headers['content-encoding'] = undefined;
    return (async function* () {
      if (bytes instanceof Uint8Array) return yield bytes;
      throw optionError('a body parser has consumed the request; mount the service before it');
    })();
  }

  onDisconnect(listener: () => void): void {
    const response = this.#response;
    if (response.destroyed) listener();
    response.on('close', () => {
      if (!response.writableEnded) listener();
    });
  }

  reply(status: number, headers: HttpHeaders, payload: Payload): Promise<void> | undefined {
    const whole = typeof payload === 'string' || payload instanceof Uint8Array;
    if (whole)
      headers['content-length'] = String(typeof payload === 'string' ? Buffer.byteLength(payload) : payload.length);
    const vary = headers.vary && this.#response.getHeader?.('vary');
    if (vary) headers.vary = `${vary}, ${headers.vary}`;
    this.#response.writeHead(status, headers);
    if (!whole) return this.#stream(payload);
    this.#response.end(payload);
    if (!this.#request.complete) this.#linger();
    return undefined;
  }

  async #stream(chunks: AsyncIterable<Uint8Array>): Promise<void> {
    const response = this.#response;
    let closed = false;
    let wake = () => {};
    response.on('drain', () => wake());
    response.on('close', () => {
      closed = true;
      wake();
    });
    for await (const chunk of chunks) {
      if (closed) return;
      if (response.write(chunk)) continue;
      await new Promise<void>((resolve) => {
        wake = resolve;
      });
    }
    response.end('');
  }

  cut(): void {
    this.#response.destroy();
  }

  #linger(): void {
    const request = this.#request;
    request.resume();
    setTimeout(() => request.complete || request.destroy(), LINGER).unref();
  }
}
