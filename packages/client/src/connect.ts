import type { XmlReply } from '@soapchain/core';
import { mediaParameterOf, type Send, SoapchainError } from '@soapchain/core';
import {
  Endpoint,
  extensionsIn,
  type HeadersInput,
  InFlight,
  type Link,
  noteSent,
  partNamed,
  resolveLimits,
} from '@soapchain/core/internal';
import { cached, getField, show } from '@soapchain/schema/internal';
import type { Contract, Operation } from '@soapchain/wsdl';
import { contractFrom, isRemote, splitCredentials } from '@soapchain/wsdl/internal';
import { optionError } from '@soapchain/xml/internal';
import type { Connection } from './calls/connection.ts';
import { requestCharset } from './calls/request-charset.ts';
import { checkRetry } from './calls/retry.ts';
import { userHeaders } from './calls/user-headers.ts';
import { XmlExchange } from './calls/xml-exchange.ts';
import type { ClientOptions } from './client-options.ts';
import { PortChooser } from './port-choice.ts';
import { addressOf, checkEndpoint, noEndpoint, originOf, schemeOf } from './transports/address.ts';
import { transportFor } from './transports/by-scheme.ts';
import { withCookies } from './transports/cookies.ts';
import { followingRedirects, withHooks } from './transports/sender.ts';

function headersOf(operation: Operation): string[] {
  try {
    return operation.input.headers.map(({ key }) => key);
  } catch {
    // A flaw in one operation fails only the calls to it.
    return [];
  }
}

/** A client-wide header that no operation declares would never be sent. */
function checkHeaders(headers: HeadersInput | undefined, operations: readonly Operation[]): void {
  const declares = (operation: Operation, name: string) => {
    try {
      return partNamed(operation.input.headers, name) !== undefined || operation.input.flawedHeaders.has(name);
    } catch {
      return false;
    }
  };
  const names = Array.isArray(headers) ? headers.flatMap((entry) => entry.name ?? []) : Object.keys(headers ?? {});
  const stray = names.find(
    (name) => !name.startsWith('$') && !operations.some((operation) => declares(operation, name)),
  );
  if (stray === undefined) return;
  const meant = operations.flatMap(headersOf).find((key) => key.toLowerCase() === stray.toLowerCase());
  const hint = meant
    ? `did you mean ${meant}?`
    : 'give any other SOAP header as [{ xml }], and HTTP headers in httpHeaders';
  throw optionError(`headers: no operation declares the SOAP header ${show(stray)}; ${hint}`);
}

/** Loads the contract, and works out all that the calls share. */
export async function connect(
  source: Contract | string | URL,
  options: ClientOptions,
): Promise<{ connection: Connection; close(): Promise<void> }> {
  const transport = transportFor(options);
  const connection = await connectBy(transport, source, options).catch(async (error) => {
    await transport.close?.();
    throw error;
  });
  const { host } = connection.chains;
  host.send = async (extension, envelope, more = {}) =>
    new XmlExchange(connection, more, { extension }).reply<XmlReply>(envelope);
  return {
    connection,
    async close() {
      for (const call of connection.lingering)
        call.abort(new SoapchainError('ABORTED', 'the client was closed before the reply had been read'));
      await connection.calls.close();
      await host.close(connection.endpoint);
      await transport.close?.();
    },
  };
}

async function connectBy(
  transport: ReturnType<typeof transportFor>,
  source: Contract | string | URL,
  options: ClientOptions,
): Promise<Connection> {
  const { schemes } = transport;
  const { cookies = true, retry = {}, operations = {} } = options;
  const limits = resolveLimits('client', options.limits);
  const given = options.endpoint === undefined ? undefined : checkEndpoint(options.endpoint, schemes);
  checkRetry(retry);
  const httpHeaders = userHeaders(options.httpHeaders);
  const charset = options.charset ?? mediaParameterOf(String(httpHeaders.values['content-type']), 'charset') ?? 'utf-8';
  const extensions = /^utf-?8$/i.test(charset)
    ? options.extensions
    : [...extensionsIn(options.extensions, 'extensions'), requestCharset(charset)];
  const location = typeof source === 'string' || source instanceof URL ? String(source) : '';
  const home = isRemote(location) && URL.canParse(location) ? new URL(location).origin : undefined;
  const bare: Send = (request) => transport.send(noteSent(request));
  const send = cookies ? withCookies(bare, cookies === true ? undefined : cookies, home) : bare;
  const authenticated = withHooks(send, [
    ...extensionsIn(options.extensions, 'extensions'),
    ...extensionsIn(options.importers, 'importers'),
  ]);

  const contract = await contractFrom(source, {
    limits,
    catalog: options.catalog,
    httpHeaders: httpHeaders.values,
    transports: options.transports,
    get(url, headers, signal, body) {
      const request = { method: body === undefined ? 'GET' : 'POST', url, headers, signal, body } as const;
      return new URL(url).origin === home
        ? authenticated({ ...request, givenNames: httpHeaders.names })
        : send(request);
    },
  });
  const endpoint = new Endpoint('client', contract, limits, options);
  const wanted = given === undefined ? schemes : isRemote(given) ? ['http', 'https'] : [schemeOf(given)];
  const chooser = new PortChooser(endpoint, { ...options, extensions }, wanted);
  const { port } = chooser.chains;
  checkHeaders(options.headers, port.operations);

  const address = given ?? addressOf(port, contract, schemes) ?? transport.defaultEndpoint;
  // Credentials in the URL of the WSDL or of the endpoint serve all the calls that go to its origin, and no others.
  const targetAt = (url: string) => {
    const origin = originOf(url);
    const sources = [home && location, address, url].filter((it) => it && originOf(it) === origin);
    const credentials = sources.map((it) => splitCredentials(it as string).headers);
    return { url: splitCredentials(url).url, headers: Object.assign({}, ...credentials) };
  };
  const target = address === undefined ? undefined : targetAt(address);
  const senderOver = (inner: Send) =>
    cached((chain: readonly Link[]) =>
      followingRedirects(
        withHooks(
          inner,
          chain.map((link) => link.extension),
        ),
      ),
    );
  return {
    endpoint,
    chains: chooser.chains,
    explainPorts: () => chooser.explain(),
    calls: new InFlight(),
    lingering: new Set(),
    soapVersion: port.soapVersion,
    headers: options.headers,
    httpHeaders,
    charset,
    origin: address && originOf(address),
    senderFor: senderOver(send),
    cookielessSenderFor: senderOver(bare),
    retryFor: ({ name }) =>
      (getField(operations, name) as { idempotent?: boolean } | undefined)?.idempotent ? retry : undefined,
    targetOf(chosen) {
      if (chosen !== undefined) return targetAt(checkEndpoint(chosen, schemes));
      if (target === undefined) throw noEndpoint(port, contract);
      return target;
    },
  };
}
