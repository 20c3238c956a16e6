import { checkBasicProfile } from '@soapchain/wsdl';
import { BASIC_PROFILE_RULES } from '@soapchain/wsdl/internal';
import type { Command } from 'commander';
import { contractCommand, load, type SourceOptions } from '../contract-source.ts';
import { EXIT } from '../failure.ts';
import { count, print, printJson } from '../output.ts';

export function addCheck(program: Command): void {
  const rules = Object.entries(BASIC_PROFILE_RULES);
  contractCommand(program, 'check <wsdl>', 'list where a contract breaks the WS-I Basic Profile 1.1')
    .addHelpText('after', `\nRules covered:\n${rules.map(([rule, demand]) => `  ${rule}  ${demand}`).join('\n')}`)
    .action(async (source: string, options: SourceOptions) => {
      const findings = checkBasicProfile(await load(source, options));
      if (findings.length > 0) process.exitCode = EXIT.no;
      if (options.json) return printJson({ findings, rules: rules.map(([rule]) => rule) });
      for (const { rule, message, url, line } of findings)
        print(`${rule}  ${message} (${url.replace(/^.*\//, '')}, line ${line})`);
      print(`${count(findings.length, 'finding')} under the ${rules.length} rules covered`);
    });
}
