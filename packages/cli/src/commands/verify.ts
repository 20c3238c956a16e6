import { readFileSync } from 'node:fs';
import type { SecurityOptions } from '@soapchain/security';
import type { Command } from 'commander';
import { EXIT, usageError } from '../failure.ts';
import { print, printJson } from '../output.ts';

interface Options {
  trust?: string[];
  certificate?: string[];
  key?: string;
  at?: string;
  allow?: string;
  timestamp: boolean;
  json?: boolean;
}

function read(path: string): Buffer {
  try {
    return readFileSync(path === '-' ? 0 : path);
  } catch (error) {
    throw usageError(`cannot read ${path}: ${(error as Error).message}`);
  }
}

const repeated = (text: string, all: string[] = []): string[] => [...all, text];

export function addVerify(program: Command): void {
  program
    .command('verify <file>')
    .description('explain why a signed or encrypted message passes or fails, reference by reference')
    .option('--trust <file>', 'a trusted certificate or CA (repeatable)', repeated)
    .option('--certificate <file>', 'a certificate that is known, but not trusted (repeatable)', repeated)
    .option('--key <file>', 'the key to decrypt with; its passphrase is SOAPCHAIN_PASSPHRASE')
    .option('--at <time>', 'judge it as of this time, such as 2026-01-02T03:04:05Z')
    .option('--allow <names>', 'weak algorithms to take: sha1, 3des, rsa-1_5, rsa-1024')
    .option('--no-timestamp', 'demand no Timestamp')
    .option('--json', 'print JSON')
    .action(async (file: string, options: Options) => {
      const at = options.at === undefined ? undefined : new Date(options.at);
      if (Number.isNaN(at?.getTime()))
        throw usageError(`--at: expected a time such as 2026-01-02T03:04:05Z, got ${options.at}`);
      const { createTestCertificate, verifyMessage } = await import('@soapchain/security');
      // With nobody to trust, all the other checks are still worth explaining.
      const trust =
        options.trust?.map(read) ??
        (options.key ? undefined : [createTestCertificate('nobody', { type: 'ec' }).certificate]);
      const verdict = await verifyMessage(read(file), {
        at,
        verify: trust && { trust, certificates: options.certificate?.map(read) },
        decrypt:
          options.key === undefined
            ? undefined
            : { key: read(options.key), passphrase: process.env.SOAPCHAIN_PASSPHRASE },
        allow: options.allow?.split(',') as SecurityOptions['allow'],
        timestamp: options.timestamp ? undefined : false,
      });
      if (!verdict.valid) process.exitCode = EXIT.no;
      if (options.json) return printJson(verdict);
      for (const { ok, text } of verdict.checks)
        print(`${ok ? 'ok    ' : 'FAILS '}${text.replace(/verify\.(trust|certificate)s?/g, '--$1')}`);
      print(verdict.valid ? 'The message passes.' : 'The message fails.');
    });
}
