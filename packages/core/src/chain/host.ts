import { SoapchainError } from '@soapchain/xml';
import { chainError } from '@soapchain/xml/internal';
import { CallState } from '../call/call-state.ts';
import type { Endpoint } from '../call/endpoint.ts';
import type { Extension, Target } from '../contract/extension.ts';
import type { Placement } from '../contract/placement.ts';
import { fromTheWire, Link } from './link.ts';

/** What all the placements of one client or service have in common. */
export class Host {
  /** A client sets this. */
  send: (from: Link, ...message: Parameters<Target['send']>) => ReturnType<Target['send']> = async ({ entry }) => {
    throw chainError(`${entry.name}: only a client's extension can send a message of its own`);
  };
  readonly #key = {};
  readonly #closable: Link[] = [];
  #closing: Promise<void> | undefined;
  #closed = false;

  place(extension: Extension, where: Omit<Target, 'host' | 'send'>, placement?: Placement): Link {
    const send: Target['send'] = async (envelope, options) => {
      if (this.#closed) throw new SoapchainError('CLOSED', `${extension.name}: cannot send after it has been closed`);
      return this.send(link, envelope, options);
    };
    const link = new Link(extension, { ...where, host: this.#key, send }, placement);
    if (extension.definition.close) this.#closable.push(link);
    return link;
  }

  /** Forgets what `resolve` has placed if it fails, since those placements never run. */
  allOrNone<T>(resolve: () => T): T {
    const { length } = this.#closable;
    try {
      return resolve();
    } catch (error) {
      this.#closable.length = length;
      throw error;
    }
  }

  /** From the application outwards, so that a goodbye still has the extensions on its wire side. It never fails. */
  close(endpoint: Endpoint): Promise<void> {
    this.#closing ??= (async () => {
      const open = new Set(this.#closable.toSorted(fromTheWire).reverse());
      const close = async (link: Link): Promise<void> => {
        open.delete(link);
        // Between equal priorities, the WSDL may have decided the order.
        for (const inner of open) if (inner.sendsThrough(link)) await close(inner);
        const call = new CallState(endpoint);
        await call.race(link.close((error) => call.report(error))).catch(() => {
          const limit = 'limits.timeout';
          const problem = `close took over ${endpoint.limits.timeout} ms, set by ${limit}`;
          call.report(new SoapchainError('TIMEOUT', `${link.entry.name}: ${problem}`, { limit }));
        });
        call.end();
      };
      for (const link of open) await close(link);
      this.#closed = true;
    })();
    return this.#closing;
  }
}
