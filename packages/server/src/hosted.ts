// What a service and a relay share: taking requests from any host, and closing.

import { InFlight } from '@soapchain/core/internal';
import { show } from '@soapchain/schema/internal';
import { isRemote } from '@soapchain/wsdl/internal';
import { optionError } from '@soapchain/xml/internal';
import { Dispatch } from './calls/dispatch.ts';
import { asSoap, PROTOCOLS } from './calls/plain-calls.ts';
import { FetchExchange } from './hosts/fetch-host.ts';
import type { HttpExchange } from './hosts/http.ts';
import { replyText } from './hosts/http.ts';
import type { Listener } from './hosts/node-host.ts';
import { NodeExchange } from './hosts/node-host.ts';
import { proxyTrustOf } from './hosts/trust-proxy.ts';
import { present } from './pages/describe.ts';
import type { Presentation } from './pages/presentation.ts';
import type { Site } from './routing/site.ts';

export interface Hosted {
  /** Serves a request of `node:http`, Express or Fastify. It answers on any path. */
  readonly listener: Listener;
  /** Serves a request of a fetch-style host. */
  readonly fetch: (request: Request) => Promise<Response>;
  /** Refuses new calls with a 503, waits for those under way, one-way calls too, and closes the extensions. */
  close(): Promise<void>;
  /** @internal For a host of several, which may give it another address. */
  readonly mountable?: {
    readonly presentation: Presentation;
    current(): Site;
    serve(http: HttpExchange, presentation: Presentation): void;
  };
}

/** The two ways in which a request comes. */
export const adapters = (serve: (http: HttpExchange) => void): Pick<Hosted, 'listener' | 'fetch'> => ({
  listener: (request, response) => serve(new NodeExchange(request, response)),
  fetch: async (request) => {
    const http = new FetchExchange(request);
    serve(http);
    return http.response;
  },
});

export const PRESENTATION_OPTIONS = ['port', 'publicUrl', 'trustProxy', 'catalog', 'helpPage'];

export function hosted(current: () => Site, presentation: Presentation): Hosted {
  const calls = new InFlight();
  const leave = () => calls.leave();
  const serve = (given: HttpExchange, shown = presentation): void => {
    const site = current();
    const { protocols } = presentation;
    const http = (protocols.length > 0 && !calls.closed && asSoap(given, site, protocols)) || given;
    if (http === 'refused') return;
    if (calls.closed) replyText(http, 503, `${site.endpoint.contract.name} is shutting down.`);
    else if (http.method !== 'POST') present(site, http, shown);
    else {
      calls.enter();
      new Dispatch(site, http).run().then(leave);
    }
  };
  return {
    ...adapters(serve),
    mountable: { presentation, current, serve },
    close: () => calls.close().then(() => current().chains.host.close(current().endpoint)),
  };
}

export function presentationOf({
  publicUrl,
  trustProxy,
  helpPage = true,
  protocols = [],
}: Partial<Omit<Presentation, 'trustProxy'>> & { trustProxy?: boolean | readonly string[] }): Presentation {
  const invalid = (name: string, expected: string, found: unknown) =>
    optionError(`${name}: expected ${expected}, got ${show(found)}`);
  if (publicUrl !== undefined && !(isRemote(publicUrl) && URL.canParse(publicUrl)))
    throw invalid('publicUrl', 'an http or https URL', publicUrl);
  if (typeof helpPage !== 'boolean' && typeof helpPage !== 'function')
    throw invalid('helpPage', 'true, false or a function', helpPage);
  const stray = Array.isArray(protocols) ? protocols.find((protocol) => !PROTOCOLS.includes(protocol)) : protocols;
  if (stray !== undefined) throw invalid('protocols', `a list of ${PROTOCOLS.join(', ')}`, stray);
  return { publicUrl, trustProxy: proxyTrustOf(trustProxy), helpPage, protocols };
}
