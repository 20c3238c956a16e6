import type { ClientRequest, IncomingMessage } from 'node:http';
import type { HttpRequest, HttpResponse } from '@soapchain/core';
import { ChunkQueue, onAbortOf } from '@soapchain/core/internal';
import { Agents, type Route } from './agents.node.ts';
import type { ConnectionOptions, Transport } from './transport.ts';

/** HTTP over pools of kept-alive connections, which do not keep the process alive while they are idle. */
export function defaultTransport(options: ConnectionOptions): Transport & { close(): void } {
  const agents = new Agents(options);
  return {
    send(request) {
      const route = agents.known(request.url);
      return route ? dispatch(route, request) : agents.find(request.url).then((found) => dispatch(found, request));
    },
    close: () => agents.close(),
  };
}

function queueOf(response: IncomingMessage): ChunkQueue {
  const queue = new ChunkQueue({
    pause: () => response.pause(),
    resume: () => response.resume(),
    cancel: () => response.destroy(),
  });
  response.on('data', (chunk) => queue.push(chunk));
  response.on('end', () => queue.end());
  response.on('error', (error) => queue.end({ error }));
  return queue;
}

async function upload(outgoing: ClientRequest, chunks: AsyncIterable<Uint8Array>): Promise<void> {
  let wake = () => {};
  // Once the reply is complete, Node no longer passes the socket's drain on.
  outgoing.on('close', () => wake());
  for await (const chunk of chunks) {
    if (outgoing.destroyed) return;
    await new Promise<void>((resolve) => {
      wake = resolve;
      if (outgoing.write(chunk, () => resolve())) resolve();
    });
  }
  outgoing.end();
}

function dispatch(route: Route, request: HttpRequest): Promise<HttpResponse> {
  return new Promise((resolve, reject) => {
    const { method, headers, body, connection } = request;
    const outgoing = route.request({ ...route.options, method, headers, agent: route.agentOf(connection) });
    let state: 'waiting' | 'sent' | 'failed' | 'aborted' = 'waiting';
    const release = onAbortOf(request, (reason) => {
      state = 'aborted';
      reject(reason);
      outgoing.destroy(reason as Error);
    });
    const start = () => {
      if (state !== 'waiting') return;
      state = 'sent';
      if (typeof body !== 'object' || body instanceof Uint8Array) outgoing.end(body);
      else upload(outgoing, body).catch((error) => outgoing.destroy(error));
    };
    outgoing.on('close', release);
    outgoing.on('response', (response) =>
      resolve({ status: response.statusCode as number, headers: response.headers, body: queueOf(response) }),
    );
    outgoing.on('error', (error) => {
      // Nothing of the request has left, so another connection may have it. Later, the server might have acted on it.
      if (state === 'waiting' && outgoing.reusedSocket) resolve(dispatch(route, request));
      else reject(error);
      state = 'failed';
    });
    // One whole turn of the event loop lets the news arrive that the server has closed a connection which lay idle.
    if (outgoing.reusedSocket) setImmediate(setImmediate, start);
    else start();
  });
}
