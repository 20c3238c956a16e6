import { checkOptions } from '@soapchain/core/internal';
import { isRecord, show } from '@soapchain/schema/internal';
import { optionError } from '@soapchain/xml/internal';
import { adapters, type Hosted, presentationOf } from './hosted.ts';
import { type HttpExchange, replyText } from './hosts/http.ts';
import { pathOf } from './pages/describe.ts';
import { type Member, serveDirectory } from './pages/serve-directory.ts';
import type { ServiceOptions } from './service.ts';

/** The options of `createHost`. */
export interface HostOptions extends Pick<ServiceOptions, 'trustProxy'> {
  /** The public address of the host's root. A service that has a `publicUrl` of its own keeps it. */
  publicUrl?: string;
  /** The path of the root, where a framework passes requests on with their whole path. Express tells it by itself. */
  prefix?: string;
  /** `false` for no directory page. */
  helpPage?: boolean;
}

/** Several services and relays, by path. */
export interface Host extends Pick<Hosted, 'fetch'> {
  /** Serves a request of `node:http`, Express or Fastify, by its path. */
  readonly listener: Hosted['listener'];
  /** Closes all its services and relays. */
  close(): Promise<void>;
}

const invalid = (expected: string, found: unknown) =>
  optionError(`createHost: expected ${expected}, got ${show(found)}`);

/** A path as a request gives it. */
function pathFrom(given: unknown): string {
  if (typeof given !== 'string' || !/^(\/(?!\.\.?(\/|$))[^/\\?#]+)+\/?$/.test(given) || /\.vsdisco\/?$/i.test(given))
    throw invalid('a path such as /orders, other than the root or a .vsdisco', given);
  return new URL(given, 'http://host').pathname.replace(/\/$/, '');
}

/**
 * Serves services and relays by path. Its root is a page that lists them, and any `.vsdisco` their DISCO document.
 *
 * ```ts
 * const host = createHost({ '/orders': orders, '/billing.asmx': billing });
 * http.createServer(host.listener).listen(8080);
 * ```
 */
export function createHost(services: Readonly<Record<string, Hosted>>, options: HostOptions = {}): Host {
  checkOptions(options, ['publicUrl', 'trustProxy', 'prefix', 'helpPage'], 'createHost');
  if (!isRecord(services) || Object.keys(services).length === 0) throw invalid('services by path', services);
  if (typeof options.helpPage === 'function') throw invalid('true or false for helpPage', options.helpPage);
  const own = presentationOf(options);
  const prefix = options.prefix === undefined ? '' : pathFrom(options.prefix);
  const members = new Map<string, Member & NonNullable<Hosted['mountable']>>();
  for (const [given, service] of Object.entries(services)) {
    const path = pathFrom(given);
    const mountable = service?.mountable;
    if (mountable === undefined) throw invalid(`a service or a relay at ${given}`, service);
    if (members.has(path)) throw invalid('each path once', given);
    const { publicUrl = own.publicUrl?.replace(/\/?(?=[?#]|$)/, () => path), trustProxy = own.trustProxy } =
      mountable.presentation;
    members.set(path, { ...mountable, path, presentation: { ...mountable.presentation, publicUrl, trustProxy } });
  }
  const all = new Set(Object.values(services));
  let closing: Promise<void> | undefined;

  const serve = (http: HttpExchange): void => {
    const root = (http.mountPath?.() ?? '') + prefix;
    const whole = pathOf(http);
    const path = `${whole}/`.startsWith(`${root}/`) ? whole.slice(root.length).replace(/\/$/, '') : undefined;
    const lists = path === '' || /\.vsdisco$/i.test(path ?? '');
    // A call without SOAP has the name of its operation after the path.
    const member = path && (members.get(path) ?? members.get(path.replace(/\/[^/]*$/, '')));
    if (lists && closing) replyText(http, 503, 'This host is shutting down.');
    else if (lists) {
      const wantsDisco = path !== '' || /\?disco=?$/i.test(http.url);
      serveDirectory(http, [...members.values()], root, wantsDisco, own.helpPage !== false).catch((error) =>
        http.cut(error),
      );
    } else if (member && (member.path === path || member.presentation.protocols.length > 0))
      member.serve(http, member.presentation);
    else replyText(http, 404, 'There is no service at this path.');
  };
  const close = async () => {
    const results = await Promise.allSettled([...all].map((service) => service.close()));
    const errors = results.flatMap((result) => (result.status === 'rejected' ? [result.reason] : []));
    if (errors.length > 0)
      throw errors.length === 1 ? errors[0] : new AggregateError(errors, 'services failed to close');
  };
  return { ...adapters(serve), close: () => (closing ??= close()) };
}
