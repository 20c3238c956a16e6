import type { ContextKey } from '@soapchain/core';
import type { HeadersInput, HttpDetails } from '@soapchain/core/internal';

export interface CallOptions<Headers = Record<string, unknown>> {
  signal?: AbortSignal | undefined;
  /** Milliseconds for the whole call, in place of `limits.timeout`. */
  timeout?: number | undefined;
  /** SOAP headers. */
  headers?: HeadersInput<Headers> | undefined;
  httpHeaders?: Readonly<Record<string, string>> | undefined;
  /** Values that extensions find with `call.get`. */
  context?: Iterable<readonly [ContextKey<unknown>, unknown]> | undefined;
}

/** A result with all that came with it. */
export interface Reply<Value = unknown, Headers = Record<string, unknown>> {
  value: Value;
  /** The SOAP headers, by name. */
  headers: Headers;
  /** Has no status where an `around` answered without a request. */
  http: HttpDetails;
}
