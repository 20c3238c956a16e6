import type { ChainEntry, XmlReply } from '@soapchain/core';
import { checkOptions, emptyContract, type Forwarder, type Passing, Router } from '@soapchain/core/internal';
import type { Contract } from '@soapchain/wsdl';
import { optionError } from '@soapchain/xml/internal';
import { type SendOptions, XmlExchange, type XmlPort, xmlPortOf } from './calls/xml-exchange.ts';
import { CLIENT_OPTIONS, type ClientOptions } from './client-options.ts';
import { connect } from './connect.ts';

/** The options of `createChannel`. */
export interface ChannelOptions extends ClientOptions {
  /** A contract, or the URL or path of a WSDL. With it, importers run and the endpoint is known. */
  wsdl?: Contract | string | URL | undefined;
}

/** A client for XML that is ready. */
export interface Channel {
  /** The contract, if `wsdl` was given. */
  readonly contract: Contract | undefined;
  /** Sends an envelope through the chain. Where no extension changes it, its bytes go out as they are. */
  send(envelope: string | Uint8Array | AsyncIterable<Uint8Array>, options?: SendOptions): Promise<XmlReply>;
  /** The chain of an operation, or without a WSDL that of every message, from the wire inwards. */
  explain(operation?: string): ChainEntry[];
  /** Waits for the calls under way, closes the extensions, and closes the connections. */
  close(): Promise<void>;
  /** @internal */
  readonly forwarder: Forwarder;
  /** @internal */
  readonly xmlPort: XmlPort;
}

/**
 * Makes a channel, which runs envelopes through a chain without turning them into values.
 *
 * ```ts
 * const channel = await createChannel({ endpoint, extensions: [security(keys)] });
 * const { xml, fault } = await channel.send(envelope, { action: 'urn:calc/Add' });
 * ```
 */
export async function createChannel(given: ChannelOptions): Promise<Channel> {
  checkOptions(given, ['wsdl', ...CLIENT_OPTIONS], 'createChannel');
  const { wsdl, ...options } = given;
  if (wsdl === undefined && (options.importers?.length || (options.endpoint === undefined && !options.transport))) {
    const problem = options.importers?.length
      ? 'importers need a wsdl; or list them in extensions'
      : 'give wsdl or endpoint';
    throw optionError(`createChannel: ${problem}`);
  }
  const { connection, close } = await connect(wsdl ?? emptyContract('Channel'), options);
  const { chains } = connection;
  const router = wsdl === undefined ? undefined : new Router(chains.port);
  const explain = (operation?: string) =>
    (router && operation !== undefined ? chains.of(operation) : chains.shared).map((link) => link.entry);
  const buffers = (operation?: string) => {
    try {
      return explain(operation).some((entry) => entry.buffers || entry.layer === 'xml');
    } catch {
      // Its calls fail, and say why.
      return false;
    }
  };
  return {
    contract: router && connection.endpoint.contract,
    send: async (envelope, more = {}) => new XmlExchange(connection, more, { router }).reply<XmlReply>(envelope),
    explain,
    close,
    xmlPort: xmlPortOf(connection),
    forwarder: {
      get buffers() {
        return router ? chains.port.operations.some(({ name }) => buffers(name)) : buffers();
      },
      metDemands: () =>
        new Map(
          chains.port.operations.flatMap(({ name }) => {
            try {
              return [[name, chains.demandsMetFor(name)] as const];
            } catch {
              // Its calls fail, and say why.
              return [];
            }
          }),
        ),
      async forward(relayed, { carries, signal }) {
        const more = { action: relayed.action || undefined, attachments: relayed.otherParts, signal };
        return new XmlExchange(connection, more, { router, relayed, carries }).reply<Passing>(relayed.body);
      },
    },
  };
}
