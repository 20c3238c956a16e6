import { isAsyncIterable, show } from '@soapchain/schema/internal';
import { chainError } from '@soapchain/xml/internal';
import type { CallState } from '../call/call-state.ts';
import type { Hooks, Outcome } from '../contract/hooks.ts';
import type { HeaderBlock } from '../message/header-block.ts';
import { isNamed } from '../message/header-list.ts';
import type { SoapMessage } from '../message/soap-message.ts';
import { Transformed, transform } from '../streams/transformed.ts';
import { closeStream, streamsIn } from '../streams/value-streams.ts';
import type { Link } from './link.ts';
import { timed } from './timed-hooks.ts';

interface Member {
  readonly link: Link;
  readonly hooks: Hooks;
  readonly timed: boolean;
}

/** Undefined where nothing had to be waited for. */
type Progress = Promise<unknown> | undefined;

/** How long an aborted call still waits for an extension to clean up, in milliseconds. */
const GRACE = 100;

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof value === 'object' && value !== null && typeof (value as PromiseLike<unknown>).then === 'function';
}

const ignore = (): void => {};

/** One call's way through a chain. */
export class ChainRun {
  /** Whether an extension failed before it had seen a message, so that the message cannot be to blame. */
  failedToStart = false;
  readonly #call: CallState;
  /** The extensions that take part, from the wire inwards. */
  #members: Member[] = [];
  /** The streams of values, and those that `chainStream` returned. */
  #streams: object[] | undefined;
  #chainedStreams: object[] | undefined;
  #finished: Outcome | undefined;
  /** The latest result of a `next`. */
  #heard: Promise<unknown> | undefined;

  constructor(call: CallState) {
    this.#call = call;
  }

  get size(): number {
    return this.#members.length;
  }

  get hasAround(): boolean {
    return this.#members.some((member) => member.hooks.around !== undefined);
  }

  initialize(links: readonly Link[]): Progress {
    const join = (link: Link) =>
      link.ready ? this.#join(link) : link.prepare(this.#call.limits.timeout).then(() => this.#join(link));
    this.failedToStart = true;
    const started = () => {
      this.failedToStart = false;
      if (this.#call.observers) this.#time();
      return undefined;
    };
    return this.#each(links, join)?.then(started) ?? started();
  }

  #time(): void {
    for (const member of this.#members.filter((it) => !it.timed))
      Object.assign(member, { timed: true, hooks: timed(member.hooks, member.link.entry.name, this.#call) });
  }

  /** Takes charge of the streams in a value that may not reach the encoder at once, or at all. */
  adopt(value: unknown): void {
    this.closeAtFinish(streamsIn(value));
  }

  closeAtFinish(streams: readonly object[]): void {
    if (this.#finished) for (const stream of streams) closeStream(stream).catch(ignore);
    else if (streams.length > 0) this.#streams = [...(this.#streams ?? []), ...streams];
  }

  /** Puts members that joined in two steps, before and after routing, into the order of the whole chain. */
  arrange(chain: readonly Link[]): void {
    this.#members.sort((a, b) => chain.indexOf(a.link) - chain.indexOf(b.link));
  }

  /** The bytes and `beforeDeserialize`, for the members from the `first` on, and before the `end`. */
  receive(message: SoapMessage, first = 0, end?: number): Progress {
    const members = end === undefined ? this.#members : this.#members.slice(0, end);
    return this.#each(members, (member) => this.#pass(member, message), first);
  }

  /** How many of these take part. */
  countOf(links: readonly Link[]): number {
    return this.#members.filter(({ link }) => links.includes(link)).length;
  }

  /** The members that are not in this chain see no more messages, but are still owed their `finish`. */
  narrow(chain: readonly Link[]): void {
    this.#members = this.#members.map((member) =>
      chain.includes(member.link) ? member : { ...member, hooks: { finish: member.hooks.finish?.bind(member.hooks) } },
    );
  }

  afterDeserialize(message: SoapMessage): Progress {
    message.stage = 'afterDeserialize';
    return this.#each(this.#members, ({ hooks }) => hooks.afterDeserialize?.(message));
  }

  beforeSerialize(message: SoapMessage): Progress {
    let waits = true;
    try {
      const progress = this.#each(this.#members, ({ hooks }) => hooks.beforeSerialize?.(message), this.size - 1, -1);
      waits = progress !== undefined;
      return progress;
    } finally {
      if (waits) this.adopt(message.value);
    }
  }

  /** `chainStream` and `afterSerialize`. */
  send(message: SoapMessage): Progress {
    return this.#each(this.#members, (member) => this.#pass(member, message), this.size - 1, -1);
  }

  /** Runs `innermost` inside every `around`. The result may be a promise. */
  around(innermost: () => unknown, request: SoapMessage, from = 0): unknown {
    const call = this.#call;
    if (call.aborted) throw call.aborted;
    if (this.#finished) throw chainError('next was called after the call had finished');
    let index = from;
    while (index < this.#members.length && this.#members[index].hooks.around === undefined) index++;
    if (index < this.#members.length) {
      let inner: Promise<unknown> | undefined;
      const next = () => {
        inner = this.#next(innermost, request, index + 1);
        return inner;
      };
      const result = this.#members[index].hooks.around?.(next, request);
      // A hook that hands back what `next` gave has nothing to roll back, and that promise heeds an abort already.
      if (result === inner || !isThenable(result)) return result;
      return this.#raceWithGrace(result, () => this.#checkDropped(inner, index));
    }
    const result = innermost();
    return isThenable(result) ? call.race(result) : result;
  }

  /** A forgotten `return` in an `around` would otherwise show only as a result that is missing. */
  #checkDropped(inner: Promise<unknown> | undefined, index: number): void {
    const problem = `${this.#members[index].link.entry.name}: around returned nothing; return what next() gives`;
    inner?.then((value) => value === undefined || this.#call.report(chainError(problem)), ignore);
  }

  #next(innermost: () => unknown, request: SoapMessage, from: number): Promise<unknown> {
    let inner: Promise<unknown>;
    try {
      inner = Promise.resolve(this.around(innermost, request, from));
    } catch (error) {
      inner = Promise.reject(error);
    }
    // A try that the hook walks away from is aborted when the call ends, and nobody is left to hear of it.
    if (inner !== this.#heard) inner.catch(ignore);
    this.#heard = inner;
    return inner;
  }

  /** The mustUnderstand headers, meant for us, that neither the contract nor an extension in this call claims. */
  notUnderstood({ headers }: SoapMessage): HeaderBlock[] {
    return headers.blocks.filter(
      (header) => header.mustUnderstand && headers.isOurs(header) && header.part === undefined && !this.claims(header),
    );
  }

  claims(header: HeaderBlock): boolean {
    return (
      header.understood || this.#members.some(({ link }) => link.understands.some((name) => isNamed(header, name)))
    );
  }

  /** Takes out the headers that the chain has dealt with, from a message that is passed on. */
  dropConsumed({ headers }: SoapMessage): void {
    headers.blocks = headers.blocks.filter((header) => !(headers.isOurs(header) && this.claims(header)));
  }

  /** Ends the streams, runs every `finish`, and stops the call's clock. It never fails. */
  finish(outcome: Outcome): Progress {
    this.#finished = outcome;
    // Messages that were in memory and got through have been read to their end.
    if (this.#streams !== undefined || (this.#chainedStreams !== undefined && outcome.status !== 'success'))
      return this.#closeStreams(outcome).then(() => this.#finishFrom(this.size - 1, outcome));
    return this.#finishFrom(this.size - 1, outcome);
  }

  #finishFrom(first: number, outcome: Outcome): Progress {
    for (let index = first; index >= 0; index--) {
      const { hooks } = this.#members[index];
      const pending = hooks.finish && this.#finishOne(hooks, outcome);
      if (pending)
        return this.#raceWithGrace(pending)
          .catch(ignore)
          .then(this.#finishFrom.bind(this, index - 1, outcome));
    }
    this.#call.end();
    return undefined;
  }

  #finishOne(hooks: Hooks, outcome: Outcome): PromiseLike<unknown> | undefined {
    const call = this.#call;
    try {
      const result = hooks.finish?.(outcome);
      return isThenable(result) ? result.then(ignore, (error) => call.endpoint.report(error, call)) : undefined;
    } catch (error) {
      call.endpoint.report(error, call);
      return undefined;
    }
  }

  /** A stream that was not read to its end still gets to run its `finally`. */
  async #closeStreams(outcome: Outcome): Promise<void> {
    const closed = Promise.allSettled(
      [...(this.#streams ?? []), ...(this.#chainedStreams ?? [])].reverse().map(closeStream),
    );
    await (outcome.status === 'success' ? this.#call.race(closed) : withinGrace(closed)).catch(ignore);
  }

  #join(link: Link): unknown {
    if (this.#call.aborted) return undefined;
    const hooks = link.extension.definition.initialize?.(link.initializer, this.#call);
    return isThenable(hooks) ? hooks.then(this.#admit.bind(this, link)) : this.#admit(link, hooks);
  }

  #admit(link: Link, hooks: Hooks | undefined): void {
    if (hooks === undefined || hooks === null) return;
    if (typeof hooks !== 'object')
      throw chainError(`${link.entry.name}: expected hooks from initialize, got ${show(hooks)}`);
    link.checkHooks(hooks, this.#call);
    // A slow initialize may return after an abort has ended the call, and is still owed its finish.
    if (this.#finished) this.#finishOne(hooks, this.#finished);
    else this.#members.push({ link, hooks, timed: false });
  }

  #pass(member: Member, message: SoapMessage): unknown {
    if (member.hooks.chainStream === undefined) return this.#withBody(member, message);
    return this.#chain(member, message);
  }

  // Apart from `#pass`, where its closure would cost every extension an allocation.
  #chain(member: Member, message: SoapMessage): unknown {
    const given = message.body.handOver();
    const result = member.hooks.chainStream?.(given, message);
    if (!isThenable(result)) return this.#chained(member, message, given, result);
    return result.then((stream) => this.#chained(member, message, given, stream));
  }

  #chained(member: Member, message: SoapMessage, given: AsyncIterable<Uint8Array>, stream: unknown): unknown {
    if (stream !== given) {
      if (!isAsyncIterable(stream)) {
        const { name } = member.link.entry;
        throw chainError(`${name}: expected an async iterable from chainStream, got ${show(stream)}`);
      }
      message.body = stream as AsyncIterable<Uint8Array>;
      this.#chainedStreams ??= [];
      this.#chainedStreams.push(stream);
    }
    return this.#call.aborted ? undefined : this.#withBody(member, message);
  }

  #withBody(member: Member, message: SoapMessage): unknown {
    const { hooks } = member;
    if (hooks.transformChunk !== undefined || hooks.flush !== undefined) this.#transform(member, message);
    return message.direction === 'in' ? hooks.beforeDeserialize?.(message) : hooks.afterSerialize?.(message);
  }

  #transform(member: Member, message: SoapMessage): void {
    const { body } = message;
    const bytes = body.inMemory();
    if (bytes !== undefined) {
      const result = transform(member, bytes, true, message);
      if (result !== undefined) message.body = result;
      return;
    }
    const unread = body.unreadStream();
    const isShared = unread instanceof Transformed && unread.message === message;
    const stream = isShared ? unread : new Transformed(unread ?? body.handOver(), message);
    stream.steps.push(member);
    if (unread) body.wrap(stream);
    else message.body = stream;
  }

  /** Runs a step for each item in turn, and turns asynchronous only at a step that returns a promise. */
  #each<T>(items: readonly T[], step: (item: T) => unknown, first = 0, stride = 1): Progress {
    const call = this.#call;
    for (let index = first; index >= 0 && index < items.length; index += stride) {
      if (call.aborted) throw call.aborted;
      const result = step(items[index]);
      if (isThenable(result)) return this.#eachAfter(result, items, step, index + stride, stride);
    }
    return undefined;
  }

  // Apart from the loop, where its closure would cost every step an allocation.
  #eachAfter<T>(
    pending: PromiseLike<unknown>,
    items: readonly T[],
    step: (item: T) => unknown,
    first: number,
    stride: number,
  ): Progress {
    return this.#call.race(pending).then(() => this.#each(items, step, first, stride));
  }

  /** After an abort, an `around` gets a moment to roll back before the call moves on without it. */
  #raceWithGrace(promise: PromiseLike<unknown>, onNothing?: () => void): Promise<unknown> {
    return new Promise((resolve, reject) => {
      promise.then(
        (value) => {
          if (this.#call.aborted) return;
          if (value === undefined) onNothing?.();
          resolve(value);
        },
        (error) => this.#call.aborted || reject(error),
      );
      this.#call.onAbort((reason) => withinGrace(promise).then(() => reject(reason)));
    });
  }
}

function withinGrace(promise: PromiseLike<unknown>): Promise<void> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, GRACE);
    const settled = () => {
      clearTimeout(timer);
      resolve();
    };
    promise.then(settled, settled);
  });
}
