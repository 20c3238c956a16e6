// `transformChunk` and `flush`. However many extensions have them, a stream gets one wrapper, and what is in memory none.
import { show } from '@soapchain/schema/internal';
import { chainError, concatBytes, NO_BYTES } from '@soapchain/xml/internal';
import type { Message } from '../contract/call.ts';
import type { Hooks } from '../contract/hooks.ts';

export interface Transformer {
  readonly hooks: Hooks;
  readonly link: { readonly entry: { readonly name: string } };
}

function checked(result: unknown, { link }: Transformer, hook: string): Uint8Array {
  if (result instanceof Uint8Array) return result;
  Promise.resolve(result).catch(() => {});
  const problem = `expected bytes or nothing from ${hook}, got ${show(result)}; to wait for something, use chainStream`;
  throw chainError(`${link.entry.name}: ${problem}`);
}

/** What one extension makes of a chunk; undefined if it only looked. After the `last`, which may be empty, it is flushed. */
export function transform(
  step: Transformer,
  chunk: Uint8Array,
  last: boolean,
  message: Message,
): Uint8Array | undefined {
  const changed = chunk.length > 0 ? step.hooks.transformChunk?.(chunk, message) : undefined;
  const bytes = changed === undefined ? undefined : checked(changed, step, 'transformChunk');
  const tail = last ? step.hooks.flush?.(message) : undefined;
  return tail === undefined ? bytes : concatBytes([bytes ?? chunk, checked(tail, step, 'flush')]);
}

export class Transformed implements AsyncIterableIterator<Uint8Array> {
  readonly steps: Transformer[] = [];
  readonly message: Message;
  readonly #source: AsyncIterable<Uint8Array>;
  #iterator: AsyncIterator<Uint8Array> | undefined;
  #ended = false;

  constructor(source: AsyncIterable<Uint8Array>, message: Message) {
    this.#source = source;
    this.message = message;
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  async next(): Promise<IteratorResult<Uint8Array>> {
    this.#iterator ??= this.#source[Symbol.asyncIterator]();
    try {
      while (!this.#ended) {
        const next = await this.#iterator.next();
        // A message that was given up meanwhile has not ended, and must not be flushed.
        if (this.#ended) break;
        this.#ended = next.done === true;
        let value: Uint8Array = next.done ? NO_BYTES : next.value;
        for (const step of this.steps) value = transform(step, value, this.#ended, this.message) ?? value;
        if (value.length > 0) return { done: false, value };
      }
    } catch (error) {
      // No reader closes a stream that has failed, so the source would stay open.
      this.return().catch(() => {});
      throw error;
    }
    return { done: true, value: undefined };
  }

  async return(): Promise<IteratorResult<Uint8Array>> {
    this.#ended = true;
    this.#iterator ??= this.#source[Symbol.asyncIterator]();
    await this.#iterator.return?.();
    return { done: true, value: undefined };
  }
}
