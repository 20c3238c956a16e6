import type { HttpHeaders, Payload } from '@soapchain/core/internal';

/** One HTTP request and the means to answer it, whichever host it came from. */
export interface HttpExchange {
  readonly method: string;
  /** The path and the query. */
  readonly url: string;
  readonly headers: HttpHeaders;
  /** The scheme, host and port that the caller used. */
  origin(): string;
  body(): AsyncIterable<Uint8Array>;
  /** Registers the one listener for the caller going away before the reply is complete. */
  onDisconnect(listener: () => void): void;
  /** Sends the reply. For a stream, the promise settles when it has ended or failed. */
  reply(status: number, headers: HttpHeaders, payload: Payload): Promise<void> | undefined;
  /** Breaks off, so that the caller cannot take a part of a reply for the whole. */
  cut(reason: unknown): void;
}

export function replyText(http: HttpExchange, status: number, text: string, headers?: HttpHeaders): void {
  const plain = { 'content-type': 'text/plain; charset=utf-8', 'x-content-type-options': 'nosniff' };
  http.reply(status, { ...plain, ...headers }, `${text}\n`);
}
