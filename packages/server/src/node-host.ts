// Adapts node:http, and the frameworks on top of it. The types are structural so that users need no Node typings.
import { ChunkQueue, type HttpHeaders, type Payload } from '@soapchain/core/internal';
import { SoapchainError } from '@soapchain/xml';
import type { HttpExchange } from './http.ts';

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
  readonly body?: unknown;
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
    return `${encrypted ? 'https' : 'http'}://${/^[\w.:[\]-]+$/.test(given) ? given : own}`;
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
    const { body } = this.#dressed;
    const bytes = typeof body === 'string' ? new TextEncoder().encode(`\uFEFF${body}`) : body;
    if (!(bytes instanceof Uint8Array && bytes[0] === 0x1f)) this.headers['content-encoding'] = undefined;
    return (async function* () {
      if (bytes instanceof Uint8Array) return yield bytes;
      throw new SoapchainError('INVALID_OPTION', 'a body parser has consumed the request; mount the service before it');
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
