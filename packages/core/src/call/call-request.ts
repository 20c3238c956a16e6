// An AbortSignal costs as much as a small message does, so a call's request makes one only for a reader that asks.
import type { HttpHeaders, HttpRequest, Payload } from '../contract/http.ts';
import type { CallState } from './call-state.ts';

const CALL = Symbol('call');

type CallRequest = HttpRequest & { readonly [CALL]?: CallState };

// Shared by all requests. V8 keeps a getter in its old generation, so one made for a call would keep that call's values alive.
const ACTION = getter((call) => call.request.action || call.operation?.addressing.input);
const SIGNAL = getter((call) => call.signal);

function getter(read: (call: CallState) => unknown): PropertyDescriptor {
  return {
    enumerable: true,
    configurable: true,
    get(this: Required<CallRequest>) {
      return read(this[CALL]);
    },
  };
}

export function requestFor(
  call: CallState,
  url: string,
  headers: HttpHeaders,
  body: Payload,
  givenNames: HttpRequest['givenNames'],
): HttpRequest {
  const request = { method: 'POST', url, headers, givenNames, body, oneWay: call.operation?.oneWay, [CALL]: call };
  return Object.defineProperty(Object.defineProperty(request, 'action', ACTION), 'signal', SIGNAL) as CallRequest;
}

/** Shows the extensions of a call what its request has become on its way to the transport. */
export function noteSent(request: CallRequest): HttpRequest {
  const call = request[CALL];
  if (call !== undefined) call.request.http.sentHeaders = request.headers;
  return request;
}

export const withHeaders = (request: HttpRequest, headers: HttpHeaders): HttpRequest => ({
  ...request,
  headers: { ...request.headers, ...headers },
});

/** Listens for the abort of a request, and returns the function that stops listening. */
export function onAbortOf(request: CallRequest, listener: (reason: unknown) => void): () => void {
  const call = request[CALL];
  // A copy of the request has its signal as a plain value, which may be another's.
  if (call !== undefined && Object.getOwnPropertyDescriptor(request, 'signal')?.get) return call.onAbort(listener);
  const { signal } = request;
  const abort = () => listener(signal.reason);
  if (signal.aborted) abort();
  signal.addEventListener('abort', abort);
  return () => signal.removeEventListener('abort', abort);
}
