import http from 'node:http';
import { SoapchainError } from '@soapchain/core';
import { getProxyForUrl } from 'proxy-from-env';
import type { ConnectionOptions } from './transport.ts';

/** Under the five seconds after which most servers close an idle connection. */
const IDLE = 4000;

/** Where the requests for one URL go, and through which pool. */
export interface Route {
  readonly request: typeof http.request;
  readonly options: http.RequestOptions;
  readonly agentOf: (connection: object | undefined) => http.Agent;
}

/** The pools of kept-alive connections. TLS and proxies are loaded only by a client that needs them. */
export class Agents {
  readonly #options: ConnectionOptions;
  readonly #routes = new Map<string, Route>();
  readonly #pools = new Map<string, Promise<Omit<Route, 'options'>>>();
  readonly #agents: http.Agent[] = [];

  constructor(options: ConnectionOptions) {
    const { proxy } = options;
    if (proxy && !(/^https?:/i.test(proxy) && URL.canParse(proxy)))
      throw new SoapchainError('INVALID_OPTION', 'proxy: expected an http or https URL, or false');
    this.#options = options;
  }

  known(url: string): Route | undefined {
    return this.#routes.get(url);
  }

  async find(url: string): Promise<Route> {
    const { origin, protocol, hostname, port, pathname, search } = new URL(url);
    if (!this.#pools.has(origin)) this.#pools.set(origin, this.#poolFor(origin));
    const tls = protocol === 'https:' ? this.#options.tls : undefined;
    const options = { ...tls, protocol, hostname: hostname.replace(/^\[|\]$/g, ''), port, path: pathname + search };
    const route = { ...(await (this.#pools.get(origin) as Promise<Route>)), options };
    if (this.#routes.size >= 256) this.#routes.clear();
    this.#routes.set(url, route);
    return route;
  }

  close(): void {
    for (const agent of this.#agents) agent.destroy();
  }

  async #poolFor(origin: string): Promise<Omit<Route, 'options'>> {
    const secure = origin.startsWith('https:');
    const proxy = this.#options.proxy ?? getProxyForUrl(origin);
    const { request, Agent } = secure ? await import('node:https') : http;
    const Proxied =
      proxy &&
      (secure
        ? (await import('https-proxy-agent')).HttpsProxyAgent
        : (await import('http-proxy-agent')).HttpProxyAgent);
    const create = (maxSockets: number): http.Agent => {
      const options = { keepAlive: true, timeout: IDLE, maxSockets };
      return this.#agents[this.#agents.push(Proxied ? new Proxied(proxy, options) : new Agent(options)) - 1];
    };
    const shared = create(Infinity);
    const own = new WeakMap<object, http.Agent>();
    const agentOf = (connection: object | undefined) => {
      if (connection !== undefined && !own.has(connection)) own.set(connection, create(1));
      return connection === undefined ? shared : (own.get(connection) as http.Agent);
    };
    return { request, agentOf };
  }
}
