import { appendFile, mkdir, rename, stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import { SoapchainError } from '@soapchain/core';
import type { TraceEvent } from './event.ts';

/** Gets each event in turn. While it is busy, events wait for it, up to a bound. */
export type Sink = (event: TraceEvent) => unknown;

const summaryOf = ({ side, operation = '?', status, duration, fault, error }: TraceEvent): string =>
  `${side} ${operation} ${status} ${duration.toFixed(1)} ms${(error ?? fault) ? `: ${(error ?? fault)?.message}` : ''}`;

/** Prints a line for each call, and with `bodies` its messages. */
export function consoleSink({ bodies = true }: { bodies?: boolean } = {}): Sink {
  return (event) => {
    const messages = bodies
      ? [event.request, event.reply].flatMap((it, i) => (it?.body ? `  ${i === 0 ? '>' : '<'} ${it.body}` : []))
      : [];
    // What a message holds must neither forge a line of the log nor steer the terminal.
    const safe = (text: string) =>
      text.replace(/\p{Cc}/gu, (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, '0')}`);
    console.log([`${event.time} ${event.id} ${summaryOf(event)}`, ...messages].map(safe).join('\n'));
  };
}

/** Appends JSON Lines. A file that would pass `maxBytes` (10 MiB) becomes `.1`, and so on; `files` (5) are kept in all. */
export function fileSink(
  path: string,
  { maxBytes = 10 * 2 ** 20, files = 5 }: { maxBytes?: number; files?: number } = {},
): Sink {
  let size: number | undefined;
  return async (event) => {
    const line = Buffer.from(`${JSON.stringify(event)}\n`);
    const known =
      size ??
      (await mkdir(dirname(path), { recursive: true })
        .then(() => stat(path))
        .then(
          (it) => it.size,
          () => 0,
        ));
    const full = known > 0 && known + line.length > maxBytes;
    size = undefined;
    for (let n = files - 1; full && n > 0; n--)
      await rename(n > 1 ? `${path}.${n - 1}` : path, `${path}.${n}`).catch(() => {});
    await appendFile(path, line, { mode: 0o600, flag: full ? 'w' : 'a' });
    size = (full ? 0 : known) + line.length;
  };
}

type Log = (fields: object, message: string) => unknown;

/** Logs to pino or its like: a success as `info`, a fault or an abort as `warn`, and an error as `error`. */
export function loggerSink(logger: { info: Log; warn: Log; error: Log }): Sink {
  return (event) =>
    logger[event.status === 'success' ? 'info' : event.status === 'error' ? 'error' : 'warn'](
      { soap: event },
      summaryOf(event).replace(/\p{Cc}/gu, ' '),
    );
}

/** Keeps the latest events in `calls`, oldest first. */
export function lastCalls(count: number): Sink & { readonly calls: readonly TraceEvent[] } {
  if (!(count > 0)) throw new SoapchainError('INVALID_OPTION', `lastCalls: count cannot be ${count}`);
  const calls: TraceEvent[] = [];
  return Object.assign((event: TraceEvent) => void (calls.push(event) > count && calls.shift()), { calls });
}
