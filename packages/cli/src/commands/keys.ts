import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Command } from 'commander';
import { usageError } from '../failure.ts';
import { print, printJson } from '../output.ts';

export function addKeys(program: Command): void {
  program
    .command('keys [names...]')
    .description('make a CA and certificates for tests; by default for a client and a server')
    .option('--out <dir>', 'where to write them', 'keys')
    .option('--ec', 'P-256 keys, which can sign but not encrypt, in place of RSA')
    .option('--json', 'print JSON')
    .action(async (given: string[], { out, ec, json }: { out: string; ec?: boolean; json?: boolean }) => {
      const names = [...new Set(['ca', ...(given.length > 0 ? given : ['client', 'server'])])];
      const odd = names.find((name) => !/^\w[\w.-]*$/.test(name));
      if (odd) throw usageError(`expected a name of letters, digits, dots and dashes, got ${odd}`);
      const files = names.map((name) => ({
        name,
        certificate: join(out, `${name}.crt`),
        key: join(out, `${name}.key`),
      }));
      const taken = files.flatMap(({ certificate, key }) => [certificate, key]).find(existsSync);
      if (taken) throw usageError(`${taken} is there already`);
      const { createTestCertificate } = await import('@soapchain/security');
      const issuer = createTestCertificate('soapchain test CA', { ca: 0 });
      mkdirSync(out, { recursive: true });
      for (const { name, certificate, key } of files) {
        const made = name === 'ca' ? issuer : createTestCertificate(name, { issuer, type: ec ? 'ec' : 'rsa' });
        writeFileSync(certificate, made.certificate);
        writeFileSync(key, made.key, { mode: 0o600 });
      }
      if (json) printJson({ files });
      else
        print(
          `${files.map(({ certificate, key }) => `${certificate}  ${key}`).join('\n')}\nThese are for tests only, and valid for a year.`,
        );
    });
}
