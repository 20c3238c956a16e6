import type { Contract, Operation, Port } from '@soapchain/wsdl';
import { SoapchainError } from '@soapchain/xml';
import { chainError } from '@soapchain/xml/internal';
import type { Call, Message, Timing } from '../contract/call.ts';
import type { ContextKey } from '../contract/context.ts';
import type { Limits } from '../contract/limits.ts';
import type { ChainEntry } from '../contract/placement.ts';
import { transportAt } from '../settings/transport-claims.ts';
import type { Endpoint } from './endpoint.ts';

const NO_LINKS: readonly never[] = [];
const LONGEST_TIMER = 2 ** 31 - 1;

/** A call with its clock. The id and the signal are made only for those who ask, since most calls need neither. */
export class CallState<Carried extends Message = Message> implements Call {
  readonly endpoint: Endpoint;
  operation: Operation | undefined;
  port: Port | undefined;
  carries: Call['carries'] = 'values';
  replyDiscarded = false;
  principal: unknown;
  request!: Carried;
  response: Carried | undefined;
  /** Why the call was aborted, once it has been. */
  aborted: SoapchainError | undefined;
  /** When a read that is still waiting for the other end began; 0 if none is. */
  waitingSince = 0;
  links: readonly { readonly entry: ChainEntry }[] = NO_LINKS;
  observers: ((timing: Timing) => void)[] | undefined;
  #secretNames: Set<string> | undefined;
  readonly #timeout: number;
  #deadline = 0;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #id: string | undefined;
  #controller: AbortController | undefined;
  #context: Map<object, unknown> | undefined;
  #waiters: ((reason: SoapchainError) => void)[] = [];

  constructor(endpoint: Endpoint, timeout = endpoint.limits.timeout) {
    this.endpoint = endpoint;
    this.#timeout = timeout;
    this.start();
  }

  /** Starts the clock, with all the time that a call has. */
  start(): void {
    this.#deadline = performance.now() + this.#timeout;
    this.#arm(Math.min(this.#timeout, this.limits.idleTimeout));
  }

  get side(): 'client' | 'server' {
    return this.endpoint.side;
  }

  get contract(): Contract {
    return this.endpoint.contract;
  }

  get limits(): Limits {
    return this.endpoint.limits;
  }

  get id(): string {
    this.#id ??= Array.from(crypto.getRandomValues(new Uint8Array(8)), (byte) =>
      byte.toString(16).padStart(2, '0'),
    ).join('');
    return this.#id;
  }

  get signal(): AbortSignal {
    this.#controller ??= new AbortController();
    if (this.aborted) this.#controller.abort(this.aborted);
    return this.#controller.signal;
  }

  encrypts(url: string): boolean {
    return /^https:/i.test(url) || transportAt(url, this.endpoint.transports)?.encrypts === true;
  }

  get<T>(key: ContextKey<T>): T | undefined {
    return this.#context?.get(key) as T | undefined;
  }

  set<T>(key: ContextKey<T>, value: T): void {
    this.#context ??= new Map();
    this.#context.set(key, value);
  }

  get chain(): ChainEntry[] {
    return this.links.map((link) => link.entry);
  }

  get secretNames(): Set<string> {
    this.#secretNames ??= new Set();
    return this.#secretNames;
  }

  observe(listener: (timing: Timing) => void): void {
    this.observers = [...(this.observers ?? []), listener];
  }

  note(timing: Timing): void {
    for (const observer of this.observers ?? []) observer(timing);
  }

  /** The start for `noteSince`; the clock is not read for a call that nobody observes. */
  clock(): number {
    return this.observers === undefined ? 0 : performance.now();
  }

  noteSince(step: string, start: number): void {
    if (start !== 0) this.note({ step, start, duration: performance.now() - start });
  }

  report(error: unknown): void {
    this.endpoint.report(error, this);
  }

  discardReply(): void {
    this.replyDiscarded = true;
  }

  divertReply(_deliver: Parameters<Call['divertReply']>[0]): void {
    throw chainError('only a service can divert a reply');
  }

  abort(reason: SoapchainError): void {
    if (this.aborted || this.#timer === undefined) return;
    this.aborted = reason;
    for (const waiter of this.#waiters) waiter(reason);
    this.#controller?.abort(reason);
    this.end();
  }

  /** Returns the function that stops listening. */
  onAbort(listener: (reason: SoapchainError) => void): () => void {
    if (this.aborted) listener(this.aborted);
    else this.#waiters.push(listener);
    return () => {
      const index = this.#waiters.lastIndexOf(listener);
      if (index >= 0 && !this.aborted) this.#waiters.splice(index, 1);
    };
  }

  /** Waits for code that is not ours, but no longer than the call lasts. */
  race<T>(promise: PromiseLike<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      const release = this.onAbort(reject);
      promise.then((value) => {
        release();
        resolve(value);
      }, reject);
    });
  }

  /** Stops the clock. From here on the call cannot be aborted. */
  end(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    this.#waiters = [];
  }

  // One timer serves both limits: it wakes at the earliest moment at which either could have been passed.
  #arm(delay: number): void {
    this.#timer = setTimeout(CallState.#check, Math.min(Math.ceil(delay), LONGEST_TIMER), this);
  }

  static #check(call: CallState): void {
    const now = performance.now();
    const { idleTimeout, timeout } = call.limits;
    const silenceLeft = call.waitingSince === 0 ? idleTimeout : call.waitingSince + idleTimeout - now;
    if (now >= call.#deadline) {
      const limit = call.#timeout === timeout ? 'limits.timeout' : 'timeout';
      call.abort(new SoapchainError('TIMEOUT', `the call took over ${call.#timeout} ms, set by ${limit}`, { limit }));
    } else if (silenceLeft <= 0) {
      const limit = 'limits.idleTimeout';
      call.abort(new SoapchainError('TIMEOUT', `nothing arrived for ${idleTimeout} ms, set by ${limit}`, { limit }));
    } else call.#arm(Math.min(call.#deadline - now, silenceLeft));
  }
}
