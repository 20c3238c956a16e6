import { once } from 'node:events';

/** Listens on loopback until the benchmark that started this process ends, however it ends. */
export async function announce(server, prepare = () => {}) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  await prepare();
  process.stdin.on('close', () => process.exit()).resume();
  console.log(JSON.stringify(server.address().port));
}
