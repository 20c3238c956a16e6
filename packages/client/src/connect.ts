import { type Send, SoapchainError } from '@soapchain/core';
import {
  Chains,
  Endpoint,
  extensionsIn,
  type HeadersInput,
  ImportedChains,
  InFlight,
  type Link,
  partNamed,
  resolveLimits,
} from '@soapchain/core/internal';
import { cached, getField, show } from '@soapchain/schema/internal';
import type { Contract, Operation } from '@soapchain/wsdl';
import { choosePort, contractFrom, isRemote, splitCredentials } from '@soapchain/wsdl/internal';
import { addressOf, checkEndpoint, noEndpoint } from './address.ts';
import type { ClientOptions } from './client.ts';
import { withCookies } from './cookies.ts';
import type { Connection } from './exchange.ts';
import { checkRetry } from './retry.ts';
import { followingRedirects, withHooks } from './sender.ts';
import type { Transport } from './transport.ts';

/** A client-wide header that no operation declares would never be sent. */
function checkHeaders(headers: HeadersInput | undefined, operations: readonly Operation[]): void {
  const declares = (operation: Operation, name: string) => {
    try {
      return partNamed(operation.input.headers, name) !== undefined;
    } catch {
      return false;
    }
  };
  const names = Array.isArray(headers) ? headers.flatMap((entry) => entry.name ?? []) : Object.keys(headers ?? {});
  const stray = names.find((name) => !operations.some((operation) => declares(operation, name)));
  if (stray === undefined) return;
  const hint = 'give any other SOAP header as [{ xml }], and HTTP headers in httpHeaders';
  throw new SoapchainError('INVALID_OPTION', `headers: no operation declares the SOAP header ${show(stray)}; ${hint}`);
}

/** Loads the contract, and works out all that the calls share. */
export async function connect(
  source: Contract | string | URL,
  options: ClientOptions,
  transport: Transport,
): Promise<{ connection: Connection; operations: readonly Operation[] }> {
  const { cookies = true, retry = {}, operations = {} } = options;
  const limits = resolveLimits('client', options.limits);
  const given = options.endpoint === undefined ? undefined : checkEndpoint(options.endpoint);
  checkRetry(retry);
  const bare: Send = (request) => transport.send(request);
  const send = cookies ? withCookies(bare, cookies === true ? undefined : cookies) : bare;
  const location = typeof source === 'string' || source instanceof URL ? String(source) : '';
  const home = isRemote(location) && URL.canParse(location) ? new URL(location).origin : undefined;
  const authenticated = withHooks(send, [
    ...extensionsIn(options.extensions, 'extensions'),
    ...extensionsIn(options.importers, 'importers'),
  ]);

  const contract = await contractFrom(source, {
    limits,
    catalog: options.catalog,
    httpHeaders: options.httpHeaders,
    get: (url, headers, signal) =>
      (new URL(url).origin === home ? authenticated : send)({ method: 'GET', url, headers, signal, body: undefined }),
  });
  const port = choosePort(contract, options.port, options.soapVersion);
  const endpoint = new Endpoint('client', contract, limits, options);
  checkHeaders(options.headers, port.operations);

  const address = given ?? addressOf(port, contract) ?? transport.defaultEndpoint;
  const target = address === undefined ? undefined : splitCredentials(address);
  // Credentials in the URL of the WSDL also serve the calls, as long as those go to the same origin.
  const inherited = target && new URL(target.url).origin === home ? splitCredentials(location).headers : undefined;
  const named = Object.entries(options.httpHeaders ?? {}).map(([name, value]) => [name.toLowerCase(), value]);
  const connection: Connection = {
    endpoint,
    chains: new ImportedChains(new Chains(endpoint, port.operations, options), contract, port, options),
    calls: new InFlight(),
    lingering: new Set(),
    soapVersion: port.soapVersion,
    headers: options.headers,
    httpHeaders: { ...inherited, ...target?.headers, ...Object.fromEntries(named) },
    senderFor: cached((chain: readonly Link[]) =>
      followingRedirects(
        withHooks(
          send,
          chain.map((link) => link.extension),
        ),
      ),
    ),
    retryFor: ({ name }) =>
      (getField(operations, name) as { idempotent?: boolean } | undefined)?.idempotent ? retry : undefined,
    url() {
      if (target === undefined) throw noEndpoint(port, contract);
      return target.url;
    },
  };
  return { connection, operations: port.operations };
}
