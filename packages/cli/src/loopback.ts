import { once } from 'node:events';
import http from 'node:http';
import type { AddressInfo } from 'node:net';
import { usageError } from './failure.ts';

/** Serves until the process is ended, and returns the URL. */
export async function listenOnLoopback(listener: http.RequestListener, port: number): Promise<string> {
  const server = http.createServer(listener);
  try {
    await once(server.listen(port, '127.0.0.1'), 'listening');
  } catch (error) {
    throw usageError(`cannot listen on port ${port}: ${(error as Error).message}`);
  }
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
}
