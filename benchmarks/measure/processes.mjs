import { spawn, spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { compilerIn } from './jvm.mjs';

/** Moves this process to the second core, so that what is measured can have the first. False where that cannot be done. */
export const pinned =
  availableParallelism() > 1 && spawnSync('taskset', ['-a', '-p', '-c', '1', String(process.pid)]).status === 0;

// A stopped child would never see its input end, so every way out must pass the handlers of `exit`.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.setMaxListeners(0).on(signal, () => process.exit(130));

/** The absolute path of a file in benchmarks/. */
export const fileOf = (name) => fileURLToPath(new URL(`../${name}`, import.meta.url));

export const node = (script, ...args) => [process.execPath, fileOf(script), ...args];

/** A proxy would take calls away from loopback, and Node reads extra certificates at its start though no call needs them. */
export const env = Object.fromEntries(
  Object.entries(process.env).filter(([key]) => !/_proxy$|^NODE_EXTRA_CA_CERTS$/i.test(key)),
);

function childrenOf(pid) {
  const file = `/proc/${pid}/task/${pid}/children`;
  return existsSync(file) ? (readFileSync(file, 'utf8').match(/\d+/g) ?? []).map(Number) : [];
}

/**
 * Starts a program that prints a line of JSON when it is ready and for each line that it is sent. It ends when its
 * input does. A `task` is sent before it is ready.
 */
export async function start(command, core = 0, task = undefined) {
  const [file, ...args] = pinned ? ['taskset', '-c', String(core), ...command] : command;
  const child = spawn(file, args, { env, stdio: ['pipe', 'pipe', 'inherit'] });
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  // Its own children, such as a JVM that it drives, stop and go on with it.
  const family = [child.pid];
  const signal = (name) => {
    if (child.exitCode !== null || child.signalCode !== null) return;
    for (const pid of family) process.kill(pid, name);
  };
  const stop = () => process.off('exit', stop) && signal('SIGKILL');
  process.on('exit', stop);
  const answer = async () => {
    const { value, done } = await lines.next();
    if (done) throw new Error(`${command.join(' ')} has ended`);
    return JSON.parse(value);
  };
  if (task) child.stdin.write(`${JSON.stringify(task)}\n`);
  const ready = await answer();
  family.push(...childrenOf(child.pid));
  return {
    ready,
    compiler: pinned ? compilerIn(family) : undefined,
    ask(question) {
      child.stdin.write(`${JSON.stringify(question)}\n`);
      return answer();
    },
    /** Runs it only for this turn, so that its compiler and its collector take no time from the others. */
    async alone(turn) {
      if (pinned) signal('SIGCONT');
      const result = await turn();
      if (pinned) signal('SIGSTOP');
      return result;
    },
    /** The most memory that it has had resident, where the system tells. */
    peakMegabytes() {
      if (process.platform !== 'linux') return undefined;
      return /VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, 'utf8'))[1] / 1024;
    },
    stop,
  };
}
