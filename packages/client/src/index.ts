export type { CallOptions, Reply, StreamOptions } from './call-options.ts';
export { type Client, type ClientOptions, createClient } from './client.ts';
export { memoryTransport } from './memory-transport.ts';
export type { Transport } from './transport.ts';
