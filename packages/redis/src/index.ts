import { checkOptions, SoapchainError, type Store } from '@soapchain/core';

/** A connected client of the `redis` or the `ioredis` package. */
export type RedisClient =
  { call(command: string, ...args: string[]): Promise<unknown> } | { sendCommand(args: string[]): Promise<unknown> };

export interface RedisStoreOptions {
  /** Put before every key; by default `soapchain:`. */
  prefix?: string;
  /** How long a command may take before the store counts as down, in milliseconds; by default 1,000. */
  timeout?: number;
}

/**
 * A `Store` that many processes share. The client stays yours to connect and to close.
 *
 * ```ts
 * const store = redisStore(await createClient({ url }).on('error', console.error).connect());
 * ```
 */
export function redisStore(client: RedisClient, options: RedisStoreOptions = {}): Store {
  checkOptions(options, ['prefix', 'timeout'], 'redisStore');
  const { prefix = 'soapchain:', timeout = 1000 } = options;
  if (typeof client !== 'object' || client === null || !('call' in client || 'sendCommand' in client)) {
    throw new SoapchainError('INVALID_OPTION', 'redisStore: expected a client of the redis or the ioredis package');
  }
  if (!(timeout > 0 && timeout < 2 ** 31))
    throw new SoapchainError('INVALID_OPTION', 'redisStore: timeout: expected milliseconds above 0');
  // Both clients queue commands while they are cut off, for as long as that lasts.
  const run = async (command: string, key: string, ...rest: string[]): Promise<unknown> => {
    let timer: ReturnType<typeof setTimeout> | undefined;
    const late = new Promise((_, reject) => {
      timer = setTimeout(() => reject(new Error(`no answer within ${timeout} ms`)), timeout);
    });
    try {
      return await Promise.race([
        'call' in client
          ? client.call(command, prefix + key, ...rest)
          : client.sendCommand([command, prefix + key, ...rest]),
        late,
      ]);
    } catch (cause) {
      throw new SoapchainError('STORE', `Redis failed: ${(cause as Error).message}`, { cause });
    } finally {
      clearTimeout(timer);
    }
  };
  const expiry = (lifetime: number) => ['PX', `${Math.max(1, Math.ceil(lifetime))}`];
  return {
    add: async (key, value, lifetime) => (await run('SET', key, value, 'NX', ...expiry(lifetime))) !== null,
    get: async (key) => (await run('GET', key))?.toString(),
    set: async (key, value, lifetime) => void (await run('SET', key, value, ...expiry(lifetime))),
    delete: async (key) => void (await run('DEL', key)),
  };
}
