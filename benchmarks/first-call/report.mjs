import { readFileSync } from 'node:fs';

/** On Linux, `maxRSS` would start at that of the parent process. */
export function report(value) {
  const own = process.platform === 'linux' && /VmHWM:\s*(\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))[1];
  console.log(JSON.stringify({ value, kilobytes: Number(own || process.resourceUsage().maxRSS) }));
}
