import type { ChainEntry, Extension } from '@soapchain/core';
import { checkOptions, ENDPOINT_OPTIONS, emptyContract, type Forwarder, resolveLimits } from '@soapchain/core/internal';
import { show } from '@soapchain/schema/internal';
import type { Contract } from '@soapchain/wsdl';
import { contractFrom, withoutMetDemands } from '@soapchain/wsdl/internal';
import { optionError } from '@soapchain/xml/internal';
import { type Hosted, hosted, PRESENTATION_OPTIONS, presentationOf } from './hosted.ts';
import { buildSite } from './routing/site.ts';
import type { ServiceOptions } from './service.ts';

/** The options of `createRelay`. */
export interface RelayOptions extends Omit<ServiceOptions, 'handlers' | 'protocols' | 'basicProfile'> {
  /** The contract that it serves, and whose operations alone it passes on. By default that of the channel, less the demands that the channel meets. */
  wsdl?: Contract | string | URL | undefined;
  /** The channel, from `createChannel`, that takes the requests on. */
  to: { readonly contract: Contract | undefined; close(): Promise<void> };
  extensions?: readonly Extension[] | undefined;
}

/** Passes requests through its chain and on to a channel. */
export interface Relay extends Hosted {
  /** The contract as the relay publishes it. */
  readonly contract: Contract;
  /** The relay's own chain for an operation, or without a WSDL for every message, from the wire inwards. */
  explain(operation?: string): ChainEntry[];
}

/**
 * Makes a service with no handlers: a request passes its chain, and then the channel's. Closing it closes the channel.
 *
 * ```ts
 * const to = await createChannel({ wsdl: 'http://10.0.0.5/orders?wsdl' });
 * const relay = await createRelay({ extensions: [security({ verify })], to });
 * http.createServer(relay.listener).listen(8080);
 * ```
 */
export async function createRelay(options: RelayOptions): Promise<Relay> {
  checkOptions(options, ['wsdl', 'to', ...ENDPOINT_OPTIONS, ...PRESENTATION_OPTIONS], 'createRelay');
  const { to, wsdl = to?.contract, catalog, operations = {} } = options;
  const forwarder: Forwarder | undefined = Object(to).forwarder;
  if (forwarder === undefined) throw optionError(`to: expected a channel from createChannel, got ${show(to)}`);
  const presentation = presentationOf(options);
  const limits = resolveLimits('server', options.limits);
  const given = wsdl === undefined ? emptyContract('Relay') : await contractFrom(wsdl, { limits, catalog });
  const base = given === to.contract ? withoutMetDemands(given, forwarder.metDemands()) : given;
  const built = await buildSite({
    base,
    limits,
    options,
    handlers: new Map(),
    added: {},
    removed: new Set(),
    operations,
  });
  const buffers =
    forwarder.buffers || built.chains.possible.some(({ entry }) => entry.buffers || entry.layer === 'xml');
  const site = { ...built, relay: { forwarder, buffers, takesAny: wsdl === undefined } };
  const { chains } = site;
  const { close, ...host } = hosted(() => site, presentation);
  return {
    ...host,
    contract: site.published.contract,
    explain: (name) => (wsdl && name !== undefined ? chains.of(name) : chains.shared).map(({ entry }) => entry),
    close: () => close().then(() => to.close()),
  };
}
