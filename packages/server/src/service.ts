import { type ChainEntry, SoapchainError } from '@soapchain/core';
import {
  Chains,
  checkOptions,
  ENDPOINT_OPTIONS,
  Endpoint,
  type EndpointOptions,
  InFlight,
  resolveLimits,
} from '@soapchain/core/internal';
import type { Scalars } from '@soapchain/schema';
import { type Fields, getField, isRecord, listed, show } from '@soapchain/schema/internal';
import { type Contract, type ContractTypes, checkBasicProfile, type LoadOptions } from '@soapchain/wsdl';
import {
  choosePort,
  claimsBasicProfile,
  contractFrom,
  isRemote,
  type Untyped,
  type WithScalars,
} from '@soapchain/wsdl/internal';
import { describe } from './describe.ts';
import { Dispatch } from './dispatch.ts';
import { FetchExchange } from './fetch-host.ts';
import type { Handlers } from './handler.ts';
import { type HttpExchange, replyText } from './http.ts';
import { type Listener, NodeExchange } from './node-host.ts';
import { Router } from './router.ts';
import type { Site } from './site.ts';

export interface ServiceOptions<Types extends ContractTypes = Untyped, S extends Scalars = Scalars>
  extends EndpointOptions<keyof Types, S>,
    Pick<LoadOptions, 'catalog'> {
  handlers: Handlers<Types>;
  /** The port to serve, together with its twin in the other SOAP version. By default, the first. */
  port?: string;
  /** The address that the WSDL gives for the service. By default, the one at which the WSDL was asked for. */
  publicUrl?: string;
  /** Refuses to start unless the contract keeps to the WS-I Basic Profile 1.1. By default, whether the WSDL claims to. */
  basicProfile?: boolean;
}

export interface Service<Types extends ContractTypes = Untyped> {
  readonly contract: Contract;
  /** Serves a request of `node:http`, Express or Fastify. It answers on any path. */
  readonly listener: Listener;
  /** Serves a request of a fetch-style host. */
  readonly fetch: (request: Request) => Promise<Response>;
  /** The chain of an operation, from the wire inwards. */
  explain(operation: keyof Types & string): ChainEntry[];
  /** Refuses new calls with a 503, and resolves when those under way, one-way calls too, have finished. */
  close(): Promise<void>;
}

function routersFor(contract: Contract, name: string | undefined): Site['routers'] {
  const chosen = choosePort(contract, name);
  const twin = contract.ports.find(
    (port) => port.portType === chosen.portType && port.soapVersion !== chosen.soapVersion,
  );
  return Object.fromEntries((twin ? [chosen, twin] : [chosen]).map((port) => [port.soapVersion, new Router(port)]));
}

function checkClaim(contract: Contract): void {
  const findings = checkBasicProfile(contract).map(({ rule, message }) => `${rule} ${message}`);
  if (findings.length === 0) return;
  const claim = 'the contract does not keep to the WS-I Basic Profile 1.1 (basicProfile: false withdraws the claim)';
  throw new SoapchainError('INVALID_CONTRACT', `${claim}: ${listed(findings, 5)}`);
}

function bindHandlers(given: unknown, names: ReadonlySet<string>): Site['handlers'] {
  if (!isRecord(given)) throw new SoapchainError('INVALID_OPTION', `handlers: expected an object, got ${show(given)}`);
  // An instance of a class has fields of its own besides its handlers.
  if (Object.getPrototypeOf(given) === Object.prototype) checkOptions(given, [...names], 'handlers');
  const handlers = new Map();
  for (const name of names) {
    const handler = getField(given as Fields, name);
    if (typeof handler === 'function') handlers.set(name, handler.bind(given));
    else if (handler !== undefined) {
      throw new SoapchainError('INVALID_OPTION', `handlers.${name}: expected a function, got ${show(handler)}`);
    }
  }
  return handlers;
}

/**
 * Makes a service from a contract, or from the URL or path of a WSDL.
 *
 * ```ts
 * const service = await createService(contract, { handlers: { Add: ({ a, b }) => ({ sum: a + b }) } });
 * http.createServer(service.listener).listen(8080);
 * ```
 */
export async function createService<
  Types extends ContractTypes = Untyped,
  Definition = unknown,
  const S extends Scalars = Record<never, never>,
>(
  source: Contract<Types, Definition> | string | URL,
  options: ServiceOptions<NoInfer<WithScalars<Types, Definition, S>>, S>,
): Promise<Service<Types>> {
  checkOptions(
    options,
    [...ENDPOINT_OPTIONS, 'handlers', 'port', 'publicUrl', 'catalog', 'basicProfile'],
    'createService',
  );
  const { publicUrl, catalog } = options;
  if (publicUrl !== undefined && !(isRemote(publicUrl) && URL.canParse(publicUrl))) {
    throw new SoapchainError('INVALID_OPTION', `publicUrl: expected an http or https URL, got ${show(publicUrl)}`);
  }
  const limits = resolveLimits('server', options.limits);
  const contract = await contractFrom(source, { limits, catalog });
  if (options.basicProfile ?? claimsBasicProfile(contract)) checkClaim(contract);
  const routers = routersFor(contract, options.port);
  const operations = Object.values(routers).flatMap((router) => router.port.operations);
  const endpoint = new Endpoint('server', contract, limits, options as EndpointOptions);
  const chains = new Chains(endpoint, operations, options as EndpointOptions);
  const handlers = bindHandlers(options.handlers, new Set(operations.map((operation) => operation.name)));
  const site: Site = { endpoint, chains, routers, handlers };
  const calls = new InFlight();
  const leave = () => calls.leave();

  const serve = (http: HttpExchange): void => {
    if (calls.closed) replyText(http, 503, `${contract.name} is shutting down.`);
    else if (http.method !== 'POST') describe(site, http, publicUrl);
    else {
      calls.enter();
      new Dispatch(site, http).run().then(leave);
    }
  };

  return {
    contract,
    listener: (request, response) => serve(new NodeExchange(request, response)),
    fetch: async (request) => {
      const http = new FetchExchange(request);
      serve(http);
      return http.response;
    },
    explain: (operation) => chains.explain(operation),
    close: () => calls.close(),
  };
}
