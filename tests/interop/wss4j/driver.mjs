// Starts Driver.java and talks to it. Plain JavaScript, since the benchmark uses it too.
import { spawn, spawnSync } from 'node:child_process';
import { createPrivateKey } from 'node:crypto';
import { existsSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';

const JARS = 'wss4j xmlsec commons-logging commons-codec slf4j-api slf4j-nop woodstox-core stax2-api'
  .split(' ')
  .map((name) => `/usr/share/java/${name}.jar`);

export const hasWss4j = () => existsSync(JARS[0]) && spawnSync('javac', ['-version']).status === 0;

/** `keys` has a `{ key, certificate }` for each alias. `ask` resolves to the fields of the answer. */
export async function startWss4j(keys) {
  const source = fileURLToPath(new URL('Driver.java', import.meta.url));
  const java = spawn('java', ['-XX:+UseSerialGC', '-cp', JARS.join(':'), source], {
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const lines = createInterface(java.stdout)[Symbol.asyncIterator]();
  async function ask(command, fields) {
    java.stdin.write(`${new URLSearchParams({ command, ...fields })}\n`);
    const { value, done } = await lines.next();
    if (done) throw new Error('the WSS4J driver has ended');
    const answer = new URLSearchParams(value);
    if (answer.has('error')) throw new Error(`WSS4J: ${answer.getAll('error').join(' < ')}`);
    return answer;
  }
  for (const [alias, { key, certificate }] of Object.entries(keys)) {
    const der = createPrivateKey(key).export({ type: 'pkcs8', format: 'der' });
    await ask('key', { alias, certificate, key: der.toString('base64') });
  }
  return { ask, stop: () => void java.stdin.end() };
}
