import type { ChainEntry, Extension } from '@soapchain/core';
import { checkOptions, ENDPOINT_OPTIONS, type EndpointOptions, resolveLimits } from '@soapchain/core/internal';
import type { Scalars } from '@soapchain/schema';
import { type Fields, getField, isRecord, show } from '@soapchain/schema/internal';
import type { Contract, ContractTypes, LoadOptions } from '@soapchain/wsdl';
import { contractFrom, type OperationDefinition, type Untyped, type WithScalars } from '@soapchain/wsdl/internal';
import { optionError } from '@soapchain/xml/internal';
import type { Protocol } from './calls/plain-calls.ts';
import type { Hosted } from './hosted.ts';
import { hosted, PRESENTATION_OPTIONS, presentationOf } from './hosted.ts';
import type { HelpOption } from './pages/presentation.ts';
import { type OperationChanges, withOperation, withoutOperation } from './routing/changes.ts';
import type { Handlers } from './routing/handler.ts';
import { type Blueprint, buildSite, portsToServe, type Site } from './routing/site.ts';

/** The options of `createService`. */
export interface ServiceOptions<Types extends ContractTypes = Untyped, S extends Scalars = Scalars>
  extends EndpointOptions<keyof Types, S>,
    Pick<LoadOptions, 'catalog'> {
  handlers: Handlers<Types>;
  /** The port to serve, together with its twin in the other SOAP version. By default, the first. */
  port?: string;
  /** The address that the WSDL gives for the service. By default, the one at which the WSDL was asked for. */
  publicUrl?: string;
  /**
   * Lets a reverse proxy give that address by Forwarded or X-Forwarded headers: `true` for any peer, or a list of IP
   * addresses, networks such as `10.0.0.0/8`, `loopback`, `linklocal` and `uniquelocal`. By default none, unless
   * Express has `trust proxy` set.
   */
  trustProxy?: boolean | readonly string[];
  /** Refuses to start unless the contract keeps to the WS-I Basic Profile 1.1. By default, whether the WSDL claims to. */
  basicProfile?: boolean;
  /** The page at the service's URL: `false` for none, or a function that returns HTML of your own. */
  helpPage?: HelpOption;
  /** Ways to call besides SOAP, at `…/Operation`. By default, none. */
  protocols?: readonly Protocol[];
}

/** Answers the calls of one port of a contract. */
export interface Service<Types extends ContractTypes = Untyped> extends OperationChanges, Hosted {
  /** The contract as the service publishes it now. */
  readonly contract: Contract;
  /** The chain of an operation, from the wire inwards. */
  explain(operation: (keyof Types & string) | (string & {})): ChainEntry[];
}

function bindHandlers(given: unknown, names: ReadonlySet<string>): Site['handlers'] {
  if (!isRecord(given)) throw optionError(`handlers: expected an object, got ${show(given)}`);
  // An instance of a class has fields of its own besides its handlers.
  if (Object.getPrototypeOf(given) === Object.prototype) checkOptions(given, [...names], 'handlers');
  const handlers = new Map();
  for (const name of names) {
    const handler = getField(given as Fields, name);
    if (typeof handler === 'function') handlers.set(name, handler.bind(given));
    else if (handler !== undefined) {
      throw optionError(`handlers.${name}: expected a function, got ${show(handler)}`);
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
  const known = ['handlers', ...PRESENTATION_OPTIONS, 'basicProfile', 'protocols'];
  checkOptions(options, [...ENDPOINT_OPTIONS, ...known], 'createService');
  const presentation = presentationOf(options);
  const limits = resolveLimits('server', options.limits);
  const base = await contractFrom(source, { limits, catalog: options.catalog });
  const names = portsToServe(base, options.port).flatMap((port) => port.operations.map(({ name }) => name));
  const handlers = bindHandlers(options.handlers, new Set(names));
  let blueprint: Blueprint = {
    base,
    limits,
    options,
    handlers,
    added: {},
    removed: new Set(),
    operations: options.operations ?? {},
  };
  let site = await buildSite(blueprint);
  let changing: Promise<unknown> = Promise.resolve();

  /** Changes take turns, and one that fails leaves the service as it was. */
  const change = (plan: () => Blueprint): Promise<void> => {
    const done = changing.then(async () => {
      const next = plan();
      site = await buildSite(next, site);
      blueprint = next;
    });
    changing = done.catch(() => {});
    return done;
  };

  return {
    ...hosted(() => site, presentation),
    get contract() {
      return site.published.contract;
    },
    explain: (operation) => site.chains.explain(operation),
    addOperation: (
      name: string,
      definition?: OperationDefinition,
      handler?: unknown,
      more?: { extensions?: readonly Extension[] },
    ) =>
      change(() =>
        withOperation(blueprint, site, name, definition && { definition, handler, extensions: more?.extensions }),
      ),
    removeOperation: (name) => change(() => withoutOperation(blueprint, site, name)),
  };
}
