import { isRecord, show } from '@soapchain/schema/internal';
import { optionError } from '@soapchain/xml/internal';
import { defaultTransport } from '#transport';
import { schemeOf } from './address.ts';
import type { Transport, TransportOptions } from './transport.ts';

/** All the transports of a client as one, with the URL schemes that it serves. */
export function transportFor(options: TransportOptions): Transport & { schemes: readonly string[] } {
  const { transport, transports = {} } = options;
  const entries = isRecord(transports) ? Object.entries(transports) : [['', transports] as const];
  for (const [scheme, it] of entries) {
    if (/^[a-z][a-z\d+.-]*$/.test(scheme) && typeof it?.send === 'function') continue;
    const problem = `expected a transport for each scheme in lower case, such as 'net.tcp', got ${show(scheme || it)}`;
    throw optionError(`transports: ${problem}`);
  }
  const own = defaultTransport(options);
  const usual = transport ?? own;
  const byScheme = new Map(entries as [string, Transport][]);
  return {
    schemes: ['http', 'https', ...byScheme.keys()],
    defaultEndpoint: transport?.defaultEndpoint,
    send: (request) => (byScheme.size > 0 ? (byScheme.get(schemeOf(request.url)) ?? usual) : usual).send(request),
    async close() {
      own.close();
      await Promise.all([...new Set(byScheme.values())].map((it) => it.close?.()));
    },
  };
}
