import { type Channel, type ChannelOptions, createChannel } from '@soapchain/client';
import type { XmlReply } from '@soapchain/core';
import { extensionsIn } from '@soapchain/core/internal';
import { isVerbose } from '@soapchain/schema/internal';
import type { Contract, Port } from '@soapchain/wsdl';
import { fullNameOf } from '@soapchain/wsdl/internal';
import { type RequestSettings, refusal } from './request-settings.ts';
import type { Wire } from './wires.ts';

/** The Content-Type that the libraries write by themselves. The chain may change it, unlike one that the user set. */
const USUAL_TYPE = /^(?:text\/xml|application\/soap\+xml); charset=utf-8(?:; action="(.*)")?$/;

/** The libraries do not say which port they call. Ports may differ in policy, so a guess would not do. */
function portFor(contract: Contract, url: string, version: string): string {
  let { ports } = contract;
  for (const fits of [(port: Port) => port.address === url, (port: Port) => port.soapVersion === version])
    if (ports.some(fits)) ports = ports.filter(fits);
  if (ports.length === 1) return fullNameOf(ports[0]);
  throw refusal(`cannot tell which port is called; set the option port to one of ${ports.map(fullNameOf).join(', ')}`);
}

const open = async (options: ChannelOptions): Promise<Channel> =>
  createChannel(isVerbose() ? (await import('@soapchain/trace/internal')).verbose(options) : options);

/** Sends each envelope through the channel for its endpoint, port and TLS identity. */
export class Channels {
  readonly #options: ChannelOptions;
  readonly #all = new Map<string, Promise<Channel>>();

  constructor(options: ChannelOptions) {
    this.#options = options;
  }

  async send(url: string, xml: string, settings: RequestSettings, wire: Wire, wsdl?: Contract): Promise<XmlReply> {
    const { attachments, timeout, signal, forcesMtom } = settings;
    if (forcesMtom && attachments.length === 0 && !this.#alwaysPacks())
      throw refusal('forceMTOM with no attachment needs mtom({ always: true }) among the extensions');
    const httpHeaders = { ...settings.httpHeaders };
    const [name = '', type = ''] = Object.entries(httpHeaders).find(([it]) => /^content-type$/i.test(it)) ?? [];
    const usual = USUAL_TYPE.exec(type);
    if (usual) delete httpHeaders[name];
    const { port, soapVersion } = this.#options;
    const version = soapVersion ?? (/soap\+xml/i.test(type) ? '1.2' : '1.1');
    const channel = await this.#channel(url, wire, wsdl, port ?? (wsdl && portFor(wsdl, url, version)));
    return channel.send(xml, { endpoint: url, action: usual?.[1], httpHeaders, attachments, timeout, signal });
  }

  #alwaysPacks(): boolean {
    return extensionsIn(this.#options.extensions, 'extensions').some(
      ({ definition, options }) => definition.name === 'mtom' && (options as { always?: boolean }).always,
    );
  }

  #channel(endpoint: string, { id, ...wire }: Wire, wsdl?: Contract, port?: string): Promise<Channel> {
    const key = JSON.stringify([String(endpoint).replace(/\?.*/, ''), id, port]);
    const channel =
      this.#all.get(key) ??
      open({ ...this.#options, ...wire, endpoint, wsdl, port }).catch((error) => {
        this.#all.delete(key);
        throw error;
      });
    this.#all.set(key, channel);
    return channel;
  }

  /** Closes them all, even if one fails to. */
  async close(): Promise<void> {
    const results = await Promise.allSettled([...this.#all.values()].map(async (channel) => (await channel).close()));
    for (const result of results) if (result.status === 'rejected') throw result.reason;
  }
}
