import type { HttpHeaders, Payload } from '@soapchain/core/internal';

export interface TransportRequest {
  readonly method: 'GET' | 'POST';
  readonly url: string;
  readonly headers: HttpHeaders;
  /** Text is sent as UTF-8. */
  readonly body: Payload | undefined;
  readonly signal: AbortSignal;
}

export interface TransportResponse {
  readonly status: number;
  /** Names are in lower case. */
  readonly headers: HttpHeaders;
  readonly body: AsyncIterable<Uint8Array>;
}

/** Carries a client's HTTP requests: those for the WSDL, and the calls. It follows no redirect. */
export interface Transport {
  send(request: TransportRequest): Promise<TransportResponse>;
  /** @internal The endpoint to use where neither the options nor the WSDL give one. */
  readonly defaultEndpoint?: string;
}
