// Times the hooks of a call that someone observes. A call that nobody observes pays nothing.

import type { CallState } from '../call/call-state.ts';
import type { Message } from '../contract/call.ts';
import type { Hooks } from '../contract/hooks.ts';

const STAGES = ['beforeSerialize', 'afterSerialize', 'beforeDeserialize', 'afterDeserialize'] as const;

/** Calls `done` when an action has ended, without making a synchronous one asynchronous. */
export function whenDone<T>(action: () => T, done: () => void): T {
  let pending = false;
  try {
    const result = action();
    pending = typeof (result as PromiseLike<unknown> | undefined)?.then === 'function';
    return pending ? (Promise.resolve(result).finally(done) as T) : result;
  } finally {
    if (!pending) done();
  }
}

/** A stream that tells how long each read took, and when it has ended. */
async function* clocked(
  stream: AsyncIterable<Uint8Array>,
  spend: (time: number) => void,
  ended?: () => void,
): AsyncIterable<Uint8Array> {
  try {
    let since = performance.now();
    for await (const chunk of stream) {
      spend(performance.now() - since);
      yield chunk;
      since = performance.now();
    }
    spend(performance.now() - since);
  } finally {
    ended?.();
  }
}

function timedStream(
  hooks: Hooks,
  given: AsyncIterable<Uint8Array>,
  message: Message,
  note: (start: number, duration: number) => void,
) {
  const start = performance.now();
  let own = 0;
  const input = { [Symbol.asyncIterator]: () => clocked(given, (time) => (own -= time))[Symbol.asyncIterator]() };
  const wrap = (stream: AsyncIterable<Uint8Array>) => {
    own += performance.now() - start;
    if (stream === input) return given;
    // A stream that reads ahead waits for its input while nobody waits for it.
    return typeof stream?.[Symbol.asyncIterator] === 'function'
      ? clocked(
          stream,
          (time) => (own += time),
          () => note(start, Math.max(0, own)),
        )
      : stream;
  };
  const result = hooks.chainStream?.(input, message) as
    | AsyncIterable<Uint8Array>
    | PromiseLike<AsyncIterable<Uint8Array>>;
  return typeof result === 'object' && result !== null && 'then' in result ? result.then(wrap) : wrap(result);
}

export function timed(hooks: Hooks, extension: string, call: CallState): Hooks {
  const wrapped: Hooks = { finish: hooks.finish?.bind(hooks) };
  // V8 keeps a function that is assigned straight to a property in its old generation, and with it the whole call.
  const set = <Name extends keyof Hooks>(name: Name, hook: Hooks[Name]) => {
    wrapped[name] = hook;
  };
  for (const step of STAGES.filter((stage) => hooks[stage])) {
    set(step, (message) => {
      const start = performance.now();
      return whenDone(
        () => hooks[step]?.(message),
        () => call.note({ step, extension, direction: message.direction, start, duration: performance.now() - start }),
      );
    });
  }
  if (hooks.chainStream) {
    set('chainStream', (stream, message) =>
      timedStream(hooks, stream, message, (start, duration) =>
        call.note({ step: 'chainStream', extension, direction: message.direction, start, duration }),
      ),
    );
  }
  if (hooks.transformChunk || hooks.flush) {
    let start = 0;
    let duration = 0;
    const clock = <T>(action: () => T): T => {
      const since = performance.now();
      start ||= since;
      return whenDone(action, () => (duration += performance.now() - since));
    };
    set('transformChunk', (chunk, message) => clock(() => hooks.transformChunk?.(chunk, message)));
    set('flush', (message) => {
      const tail = clock(() => hooks.flush?.(message));
      call.note({ step: 'transformChunk', extension, direction: message.direction, start, duration });
      start = duration = 0;
      return tail;
    });
  }
  if (hooks.around) {
    set('around', (next, request) => {
      const start = performance.now();
      let inside = 0;
      const inner = () => {
        const since = performance.now();
        const pending = next();
        const stop = () => (inside += performance.now() - since);
        pending.then(stop, stop);
        return pending;
      };
      return whenDone(
        () => hooks.around?.(inner, request),
        () =>
          call.note({ step: 'around', extension, start, duration: Math.max(0, performance.now() - start - inside) }),
      );
    });
  }
  return wrapped;
}
