import type { HttpHeaders, Payload } from '@soapchain/core/internal';
import { chunksOf } from '@soapchain/wsdl/internal';
import { SoapchainError } from '@soapchain/xml';
import { optionError } from '@soapchain/xml/internal';
import { HOST, type HttpExchange } from './http.ts';

const isNext = (request: Request): boolean => 'nextUrl' in request;

/** Adapts hosts that speak `Request` and `Response`. */
export class FetchExchange implements HttpExchange {
  readonly method: string;
  readonly url: string;
  readonly headers: HttpHeaders;
  /** Rejects if the caller went away before there was a reply. */
  readonly response: Promise<Response>;
  readonly #request: Request;
  #resolve!: (response: Response) => void;
  #reject!: (reason: unknown) => void;
  #disconnected: (() => void) | undefined;
  #output: ReadableStreamDefaultController<Uint8Array> | undefined;

  constructor(request: Request) {
    const { pathname, search, port } = new URL(request.url);
    this.method = request.method;
    this.url = pathname + search;
    this.headers = Object.fromEntries(request.headers);
    this.#request = request;
    if (isNext(request)) {
      // Next.js drops the Content-Encoding of a route's reply (server/send-response), so none may be put on.
      this.headers['accept-encoding'] = 'identity';
      // Where no proxy has given a port, Next.js fills in its own (server/base-server).
      if (this.headers['x-forwarded-port'] === port) delete this.headers['x-forwarded-port'];
    }
    this.response = new Promise((resolve, reject) => {
      this.#resolve = resolve;
      this.#reject = reject;
    });
  }

  origin(): string {
    const { origin, protocol } = new URL(this.#request.url);
    // The URL that Next.js gives names the address at which it listens, whichever the caller used.
    const host = isNext(this.#request) ? String(this.headers.host ?? '') : '';
    return HOST.test(host) ? `${protocol}//${host}` : origin;
  }

  async *body(): AsyncIterable<Uint8Array> {
    const { body, bodyUsed } = this.#request;
    if (bodyUsed) throw optionError('the request has already been read; pass one that has not');
    try {
      yield* chunksOf(body);
    } catch (cause) {
      throw new SoapchainError('INVALID_MESSAGE', 'the request was cut off', { cause });
    }
  }

  onDisconnect(listener: () => void): void {
    const { signal } = this.#request;
    this.#disconnected = listener;
    if (signal.aborted) listener();
    signal.addEventListener('abort', () => this.#disconnected?.(), { once: true });
  }

  reply(status: number, given: HttpHeaders, payload: Payload): Promise<void> | undefined {
    const headers = new Headers();
    for (const [name, values = []] of Object.entries(given))
      for (const value of [values].flat()) headers.append(name, value);
    // workerd would otherwise apply the Content-Encoding to bytes that already have it.
    const init = { status, headers, encodeBody: 'manual' };
    if (typeof payload !== 'string' && !(payload instanceof Uint8Array)) {
      return new Promise((resolve, reject) => {
        this.#resolve(new Response(this.#streamOf(payload, resolve, reject), init));
      });
    }
    const bytes = typeof payload === 'string' ? new TextEncoder().encode(payload) : payload;
    headers.set('content-length', String(bytes.length));
    this.#resolve(new Response(bytes.length === 0 || this.method === 'HEAD' ? null : bytes, init));
    this.#disconnected = undefined;
    return undefined;
  }

  cut(reason: unknown): void {
    this.#output?.error(reason);
    this.#reject(reason);
  }

  #streamOf(chunks: AsyncIterable<Uint8Array>, ended: () => void, failed: (error: unknown) => void): ReadableStream {
    const iterator = chunks[Symbol.asyncIterator]();
    return new ReadableStream<Uint8Array>({
      start: (controller) => {
        this.#output = controller;
      },
      pull: async (controller) => {
        try {
          const next = await iterator.next();
          if (!next.done) return controller.enqueue(next.value);
          controller.close();
          this.#disconnected = undefined;
          ended();
        } catch (error) {
          failed(error);
        }
      },
      cancel: () => {
        this.#disconnected?.();
        iterator.return?.().catch(() => {});
      },
    });
  }
}
