// One try of a call: the request's way out through the chain, and the reply's way in.
import { type HttpResponse, type Send, SoapchainError, type SoapFault } from '@soapchain/core';
import {
  type ChainRun,
  emptyValue,
  headerSafe,
  httpHeadersOf,
  Incoming,
  mediaParameterOf,
  Outgoing,
  requestFor,
  SoapMessage,
} from '@soapchain/core/internal';
import type { Field } from '@soapchain/schema/internal';
import type { Operation } from '@soapchain/wsdl';
import { reasonOf } from '@soapchain/wsdl/internal';
import { formatQName } from '@soapchain/xml/internal';
import { isSuccess, notSoap, readReply, shown } from './read-reply.ts';

function transportError(what: string, cause: unknown, status: number | undefined): unknown {
  return cause instanceof SoapchainError || !(cause instanceof Error) || 'subcodes' in cause
    ? cause
    : new SoapchainError('TRANSPORT', `${what}: ${reasonOf(cause)}`, { cause, status });
}

async function post(request: SoapMessage, run: ChainRun, send: Send): Promise<HttpResponse> {
  const { call } = request;
  const ready = new Outgoing(request, run).payload();
  const payload = ready instanceof Promise ? await ready : ready;
  if (call.aborted) throw call.aborted;
  const headers = httpHeadersOf(request);
  const action = headerSafe(request.action);
  if (request.soapVersion === '1.1') headers.soapaction = `"${action}"`;
  else if (action !== '' && mediaParameterOf(request.contentType, 'action') === undefined)
    headers['content-type'] += `; action="${action}"`;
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
  const start = call.clock();
  try {
    const response = await send(requestFor(call, url, headers, body));
    if (failure) throw failure.error;
    return response;
  } catch (error) {
    // A stream of the caller's own that failed is not the network's doing.
    throw failure ? failure.error : transportError(`cannot reach ${shown(url)}`, error, undefined);
  } finally {
    call.noteSince('send', start);
  }
}

function withContext(fault: SoapFault, response: SoapMessage): SoapFault {
  const headers = response.headers.values(true);
  return Object.defineProperties(fault, {
    headers: { value: headers, configurable: true, enumerable: Object.keys(headers).length > 0 },
    http: { value: response.http, configurable: true },
  });
}

async function receive(
  response: SoapMessage,
  incoming: Incoming,
  run: ChainRun,
  records: readonly Field[] | undefined,
): Promise<unknown> {
  const { oneWay, output } = response.operation as Operation;
  incoming.attachTo(response);
  const empty = !(response.body.announcedBytes > 0) && (await incoming.isEmpty());
  if (empty && isSuccess(response) && oneWay) return undefined;
  if (empty && response.http.status !== 202 && response.http.status !== 204) throw notSoap(response, '');
  // Even an empty answer passes the chain, so that an extension which demands something of replies can refuse it.
  if (run.size > 0) await run.receive(response);
  if (empty) response.value = output && emptyValue(response, output);
  else await readReply(response, records);
  if (run.size > 0) await run.afterDeserialize(response);
  if (response.fault) throw withContext(response.fault, response);
  if (response.headers.blocks.length === 0) return response.value;
  const unclaimed = run.notUnderstood(response).map(({ namespace, name }) => formatQName(namespace, name));
  if (unclaimed.length === 0) return response.value;
  throw new SoapchainError(
    'MUST_UNDERSTAND',
    `the reply has the mandatory header ${unclaimed.join(', ')}; add an extension that understands it`,
  );
}

/** @param records the path of the records to stream, if any */
export async function roundTrip(
  request: SoapMessage,
  run: ChainRun,
  send: Send,
  records: readonly Field[] | undefined,
): Promise<unknown> {
  const { call } = request;
  call.response = undefined;
  const preparing = run.beforeSerialize(request);
  if (preparing) await preparing;
  if (request.fault) throw request.fault;
  const { status, headers, body } = await post(request, run, send);
  const response = new SoapMessage(call, 'in', request.soapVersion, { headers, status, url: request.http.url });
  call.response = response;
  const incoming = new Incoming(body, call, (cause) =>
    transportError(`the reply from ${shown(request.http.url)} broke off`, cause, status),
  );
  let stillRead = false;
  try {
    const value = await receive(response, incoming, run, records);
    stillRead = response.rest !== undefined;
    return value;
  } finally {
    if (stillRead) run.closeAtFinish([incoming]);
    else incoming.close();
  }
}
