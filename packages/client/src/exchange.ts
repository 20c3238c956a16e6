import { type Outcome, SoapchainError, SoapFault } from '@soapchain/core';
import {
  CallState,
  ChainRun,
  checkOptions,
  checkPositive,
  type Endpoint,
  emptyValue,
  type HeadersInput,
  headerSafe,
  httpHeadersOf,
  type ImportedChains,
  Incoming,
  Outgoing,
  parameterOf,
  SoapMessage,
  VERSIONS,
} from '@soapchain/core/internal';
import type { Operation, SoapVersion } from '@soapchain/wsdl';
import { reasonOf } from '@soapchain/wsdl/internal';
import { formatQName } from '@soapchain/xml/internal';
import type { CallOptions, Reply } from './call-options.ts';
import { isSuccess, notSoap, readReply, shown } from './read-reply.ts';
import type { Transport, TransportResponse } from './transport.ts';

/** All that a client knows before any call. */
export interface Connection {
  readonly endpoint: Endpoint;
  readonly chains: ImportedChains;
  readonly transport: Transport;
  readonly soapVersion: SoapVersion;
  readonly headers: HeadersInput | undefined;
  readonly httpHeaders: Readonly<Record<string, string>>;
  url(): string;
}

const CALL_OPTIONS = ['signal', 'timeout', 'headers', 'httpHeaders', 'context'];
const SUCCESS: Outcome = Object.freeze({ status: 'success' });

/** One call, from its input to the last `finish`. */
export class Exchange {
  readonly #connection: Connection;
  readonly #operation: Operation;
  readonly #options: CallOptions;
  readonly #call: CallState;
  readonly #run: ChainRun;
  /** How many tries are under way. */
  #attempts = 0;

  constructor(connection: Connection, operation: Operation, options: CallOptions) {
    checkOptions(options, CALL_OPTIONS, `the options of ${operation.name}`);
    if (options.timeout !== undefined) checkPositive(options.timeout, 'timeout');
    this.#connection = connection;
    this.#operation = operation;
    this.#options = options;
    this.#call = new CallState(connection.endpoint, options.timeout);
    this.#call.operation = operation;
    this.#run = new ChainRun(this.#call);
  }

  async value(input: unknown): Promise<unknown> {
    const call = this.#call;
    const run = this.#run;
    const { signal, context = [] } = this.#options;
    const abort = () => call.abort(new SoapchainError('ABORTED', 'the call was aborted', { cause: signal?.reason }));
    let outcome = SUCCESS;
    try {
      signal?.addEventListener('abort', abort);
      if (signal?.aborted) abort();
      for (const [key, value] of context) call.set(key, value);
      const request = this.#firstRequest(input);
      const initializing = run.initialize(this.#connection.chains.of(this.#operation.name));
      if (initializing || run.hasAround) run.adopt(input);
      if (initializing) await initializing;
      // Hooks change the message that they are given, so with an `around`, which may try again, each try gets a copy.
      return await run.around(() => this.#attempt(run.hasAround ? this.#copyOf(request) : request), request);
    } catch (thrown) {
      const error = call.aborted ?? thrown;
      outcome =
        error instanceof SoapFault
          ? { status: 'fault', fault: error }
          : { status: call.aborted ? 'abort' : 'error', error };
      throw error;
    } finally {
      if (this.#attempts > 0) call.abort(new SoapchainError('ABORTED', 'the call ended without waiting for this try'));
      await run.finish(outcome);
      signal?.removeEventListener?.('abort', abort);
    }
  }

  async reply(input: unknown): Promise<Reply> {
    const value = await this.value(input);
    const { request, response } = this.#call;
    const http = response?.http ?? { headers: {}, status: undefined, url: request.http.url };
    return { value, headers: response?.headers.values() ?? {}, http };
  }

  #newRequest(url: string, headers: SoapMessage['http']['headers']): SoapMessage {
    const call = this.#call;
    call.request = new SoapMessage(call, 'out', this.#connection.soapVersion, { headers, status: undefined, url });
    return call.request;
  }

  #firstRequest(input: unknown): SoapMessage {
    const connection = this.#connection;
    const { headers, httpHeaders = {} } = this.#options;
    const request = this.#newRequest(connection.url(), { ...connection.httpHeaders });
    for (const name of Object.keys(httpHeaders)) request.http.headers[name.toLowerCase()] = httpHeaders[name];
    request.action = this.#operation.action;
    request.contentType = VERSIONS[request.soapVersion].contentType;
    request.value = input;
    if (connection.headers) request.headers.setAll(connection.headers, true);
    if (headers) request.headers.setAll(headers);
    return request;
  }

  #copyOf({ http, action, contentType, value, headers }: SoapMessage): SoapMessage {
    const copy = Object.assign(this.#newRequest(http.url, { ...http.headers }), { action, contentType, value });
    copy.headers.blocks = headers.blocks.map((header) => header.copy());
    return copy;
  }

  async #attempt(request: SoapMessage): Promise<unknown> {
    this.#attempts++;
    try {
      return await this.#roundTrip(request);
    } finally {
      this.#attempts--;
    }
  }

  async #roundTrip(request: SoapMessage): Promise<unknown> {
    const call = this.#call;
    call.response = undefined;
    const preparing = this.#run.beforeSerialize(request);
    if (preparing) await preparing;
    if (request.fault) throw request.fault;
    const { status, headers, body } = await this.#send(request);
    const response = new SoapMessage(call, 'in', request.soapVersion, { headers, status, url: request.http.url });
    call.response = response;
    const incoming = new Incoming(body, call, (cause) =>
      transportError(`the reply from ${shown(request.http.url)} broke off`, cause, status),
    );
    try {
      return await this.#receive(response, incoming);
    } finally {
      incoming.return();
    }
  }

  async #send(request: SoapMessage): Promise<TransportResponse> {
    const call = this.#call;
    const payload = await new Outgoing(request, this.#run).payload();
    if (call.aborted) throw call.aborted;
    const headers = httpHeadersOf(request);
    const action = headerSafe(request.action);
    if (request.soapVersion === '1.1') headers.soapaction = `"${action}"`;
    else if (action !== '' && parameterOf(request.contentType, 'action') === undefined) {
      headers['content-type'] += `; action="${action}"`;
    }
    let failure: { error: unknown } | undefined;
    async function* watched(stream: AsyncIterable<Uint8Array>) {
      try {
        yield* stream;
      } catch (error) {
        failure = { error };
        throw error;
      }
    }
    const body = typeof payload === 'string' || payload instanceof Uint8Array ? payload : watched(payload);
    const { url } = request.http;
    try {
      const response = await this.#connection.transport.send({
        method: 'POST',
        url,
        headers,
        body,
        signal: call.signal,
      });
      if (failure) throw failure.error;
      return response;
    } catch (error) {
      // A stream of the caller's own that failed is not the network's doing.
      throw failure ? failure.error : transportError(`cannot reach ${shown(url)}`, error, undefined);
    }
  }

  async #receive(response: SoapMessage, incoming: Incoming): Promise<unknown> {
    const run = this.#run;
    const { oneWay, output } = this.#operation;
    incoming.attachTo(response);
    const empty = await incoming.isEmpty();
    if (empty && isSuccess(response) && oneWay) return undefined;
    if (empty && response.http.status !== 202 && response.http.status !== 204) throw notSoap(response, '');
    // Even an empty answer passes the chain, so that an extension which demands something of replies can refuse it.
    await run.receive(response);
    if (empty) response.value = output && emptyValue(response, output);
    else await readReply(response);
    await run.afterDeserialize(response);
    if (response.fault) throw withContext(response.fault, response);
    const unclaimed = run.notUnderstood(response).map(({ namespace, name }) => formatQName(namespace, name));
    if (unclaimed.length === 0) return response.value;
    const hint = 'add an extension that understands it';
    throw new SoapchainError('MUST_UNDERSTAND', `the reply has the mandatory header ${unclaimed.join(', ')}; ${hint}`);
  }
}

function transportError(what: string, cause: unknown, status: number | undefined): unknown {
  return cause instanceof SoapchainError
    ? cause
    : new SoapchainError('TRANSPORT', `${what}: ${reasonOf(cause)}`, { cause, status });
}

function withContext(fault: SoapFault, response: SoapMessage): SoapFault {
  const headers = response.headers.values(true);
  return Object.defineProperties(fault, {
    headers: { value: headers, configurable: true, enumerable: Object.keys(headers).length > 0 },
    http: { value: response.http, configurable: true },
  });
}
