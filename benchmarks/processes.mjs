import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';

/** Moves this process to the second core, so that servers can have the first. False where that cannot be done. */
export const pinned =
  availableParallelism() > 1 && spawnSync('taskset', ['-a', '-p', '-c', '1', String(process.pid)]).status === 0;

/** Starts a script of servers/, which prints its port and ends when its input does. */
export async function startServer(script, ...args) {
  const command = [process.execPath, fileURLToPath(new URL(`servers/${script}`, import.meta.url)), ...args];
  const [file, ...rest] = pinned ? ['taskset', '-c', '0', ...command] : command;
  const child = spawn(file, rest, { stdio: ['pipe', 'pipe', 'inherit'] });
  const [port] = await Promise.race([once(child.stdout, 'data'), once(child, 'exit').then(() => [])]);
  if (!port) throw new Error(`${script} did not start`);
  return { port: Number(port), stop: () => child.kill() };
}
