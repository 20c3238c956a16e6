import { Readable } from 'node:stream';
import { ChunkQueue } from '@soapchain/core/internal';
import type { Agent, Dispatcher } from 'undici';
import type { Transport, TransportRequest, TransportResponse } from './transport.ts';

/** HTTP over a pool of kept-alive connections, which does not keep the process alive while it is idle. */
export function defaultTransport(): Transport & { close(): Promise<void> } {
  let agent: Agent | undefined;
  return {
    async send(request) {
      if (agent === undefined) {
        // Loaded here, so that a process which only serves does not pay for it. The call has its own clock.
        const { Agent } = await import('undici');
        agent ??= new Agent({ headersTimeout: 0, bodyTimeout: 0 });
      }
      return dispatch(agent, request);
    },
    close: async () => agent?.destroy(),
  };
}

function dispatch(agent: Agent, { method, url, headers, body, signal }: TransportRequest): Promise<TransportResponse> {
  return new Promise((resolve, reject) => {
    signal.throwIfAborted();
    const { origin, pathname, search } = new URL(url);
    let controller: Dispatcher.DispatchController | undefined;
    const queue = new ChunkQueue({
      pause: () => controller?.pause(),
      resume: () => controller?.resume(),
      cancel: () => controller?.abort(new Error('the reply is no longer wanted')),
    });
    const abort = () => {
      reject(signal.reason);
      controller?.abort(signal.reason);
    };
    signal.addEventListener('abort', abort);
    const whole = body === undefined || typeof body === 'string' || body instanceof Uint8Array;
    agent.dispatch(
      { origin, path: pathname + search, method, headers, body: whole ? body : Readable.from(body) },
      {
        onRequestStart(started) {
          controller = started;
          if (signal.aborted) abort();
        },
        onResponseStart(_, status, headers) {
          if (status >= 200) resolve({ status, headers, body: queue });
        },
        onResponseData: (_, chunk) => queue.push(chunk),
        onResponseEnd() {
          signal.removeEventListener('abort', abort);
          queue.end();
        },
        onResponseError(_, error) {
          signal.removeEventListener('abort', abort);
          reject(error);
          queue.end({ error });
        },
      },
    );
  });
}
