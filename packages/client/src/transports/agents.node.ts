import http from 'node:http';
import type { RequestOptions } from 'node:https';
import { isIP } from 'node:net';
import { optionError } from '@soapchain/xml/internal';
import { hostOf, type ProxyServer, portOf, proxyAt, proxyFromEnvironment } from './proxy-choice.node.ts';
import type { ConnectionOptions } from './transport.ts';

/** Under the five seconds after which most servers close an idle connection. */
const IDLE = 4000;

/** One way to reach servers: with TLS or without, and through one proxy or none. */
interface Pool {
  readonly request: typeof http.request;
  readonly agentOf: (connection: object | undefined) => http.Agent;
  /** Whether the connection is a tunnel through a proxy. */
  readonly tunnels: boolean;
  /** The proxy that is handed the requests themselves, as it is for an http URL. */
  readonly forwarder: ProxyServer | undefined;
}

/** Where the requests for one URL go, and through which pool. */
export interface Route extends Pool {
  readonly host: string;
  /** Where the connection goes, with the TLS settings for that party. */
  readonly options: RequestOptions;
}

/** The pools of kept-alive connections. TLS and tunnels are loaded only by a client that needs them. */
export class Agents {
  readonly #options: ConnectionOptions;
  readonly #routes = new Map<string, Route>();
  readonly #pools = new Map<string, Promise<Pool>>();
  readonly #agents: http.Agent[] = [];

  constructor(options: ConnectionOptions) {
    const { proxy } = options;
    if (proxy && !(/^https?:/i.test(proxy) && URL.canParse(proxy)))
      throw optionError('proxy: expected an http or https URL, or false');
    // Node would take that for no setting, and trust every public CA.
    for (const name of ['tls', 'proxyTls'] as const)
      if (options[name]?.ca === '') throw optionError(`${name}.ca: expected PEM, got nothing`);
    this.#options = options;
  }

  known(url: string): Route | undefined {
    return this.#routes.get(url);
  }

  async find(url: string): Promise<Route> {
    const target = new URL(url);
    const { origin, protocol, host, pathname, search } = target;
    const { proxy: given, tls } = this.#options;
    const proxy =
      given === undefined || given === null ? proxyFromEnvironment(target) : given ? proxyAt(given) : undefined;
    const secure = protocol === 'https:';
    // Origins share a pool, so that a client which calls ever new ones does not grow.
    const way = JSON.stringify([secure, proxy]);
    if (!this.#pools.has(way)) this.#pools.set(way, this.#poolFor(secure, proxy));
    const pool = await (this.#pools.get(way) as Promise<Pool>);
    const path = pathname + search;
    const options = pool.forwarder
      ? { ...this.#toProxy(pool.forwarder), path: origin + path }
      : { ...(secure && (tls as RequestOptions)), hostname: hostOf(target), port: portOf(target), path };
    const route = { ...pool, host, options };
    if (this.#routes.size >= 256) this.#routes.clear();
    this.#routes.set(url, route);
    return route;
  }

  close(): void {
    for (const agent of this.#agents) agent.destroy();
  }

  #toProxy({ secure, host, port }: ProxyServer): RequestOptions {
    // Without a server name of its own, Node would check the proxy's certificate against the Host header.
    const tls = secure && { servername: isIP(host) ? '' : host, ...this.#options.proxyTls };
    return { ...(tls as RequestOptions), hostname: host, port };
  }

  async #poolFor(secure: boolean, proxy: ProxyServer | undefined): Promise<Pool> {
    const forwarder = secure ? undefined : proxy;
    const { request, Agent } = secure || forwarder?.secure ? await import('node:https') : http;
    const Tunnel = secure && proxy ? (await import('./tunnel.node.ts')).TunnelAgent : undefined;
    const create = (maxSockets: number): http.Agent => {
      const settings = { keepAlive: true, timeout: IDLE, maxSockets };
      const agent = Tunnel && proxy ? new Tunnel(settings, proxy, this.#toProxy(proxy)) : new Agent(settings);
      this.#agents.push(agent);
      return agent;
    };
    const shared = create(Infinity);
    const own = new WeakMap<object, http.Agent>();
    const agentOf = (connection: object | undefined) => {
      if (connection !== undefined && !own.has(connection)) own.set(connection, create(1));
      return connection === undefined ? shared : (own.get(connection) as http.Agent);
    };
    return { request, agentOf, tunnels: Tunnel !== undefined, forwarder };
  }
}
