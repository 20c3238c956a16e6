import type { MemberDescription } from '@soapchain/schema';
import { rowsOf } from '@soapchain/schema/internal';
import { type ContractDescription, describeContract } from '@soapchain/wsdl';
import type { OperationDescription } from '@soapchain/wsdl/internal';
import type { Command } from 'commander';
import { contractCommand, load, operationNamed, type SourceOptions } from '../contract-source.ts';
import { count, print, printJson } from '../output.ts';

/** What the WSDL asks of a client, in a few words. */
function demandsOf({ chain = [], demands = [] }: OperationDescription): string {
  const names = (required: boolean) => [
    ...new Set(demands.filter((it) => it.required === required).map(({ namespace, name }) => `{${namespace}}${name}`)),
  ];
  const parts = { runs: chain, requires: names(true), mentions: names(false) };
  return Object.entries(parts)
    .flatMap(([verb, list]) => (list.length > 0 ? `${verb} ${list.join(', ')}` : []))
    .join('; ');
}

function overview({ name, namespace, documentation, services, operations }: ContractDescription): string[] {
  const ports = services.flatMap((service) =>
    service.ports.map(
      (port) =>
        `  ${service.name ? `${service.name}/` : ''}${port.name}  SOAP ${port.soapVersion}  ${port.address ?? '(no address)'}`,
    ),
  );
  const width = Math.min(40, Math.max(...operations.map((operation) => operation.name.length)));
  const lines = operations.map((operation) => {
    const { name, documentation = '', flaw, chain = [], demands = [] } = operation;
    const demand = demandsOf({ ...operation, chain, demands: demands.filter(({ required }) => required) });
    const summary = flaw ? `cannot be called: ${flaw}` : documentation.split('\n')[0];
    return `  ${name.padEnd(width)}  ${summary.length > 100 ? `${summary.slice(0, 99)}…` : summary}${demand && ` [${demand}]`}`.trimEnd();
  });
  return [
    `${name}  ${namespace}`,
    ...(documentation ? [documentation] : []),
    '',
    count(ports.length, 'port'),
    ...ports,
    '',
    count(lines.length, 'operation'),
    ...lines,
  ];
}

function details(operation: OperationDescription, { types }: ContractDescription): string[] {
  const { name, documentation, style, action, oneWay, flaw, input, output, faults } = operation;
  const shown = new Set();
  const section = (title: string, members: MemberDescription[] = []) =>
    members.length === 0
      ? []
      : [
          '',
          title,
          ...members
            .flatMap((member) => rowsOf(member, types, shown))
            .map(
              ({ depth, key, type, notes }) => `${'  '.repeat(depth + 1)}${key}: ${type}${notes ? `  (${notes})` : ''}`,
            ),
        ];
  return [
    `${name}  ${style}/${input?.use ?? 'literal'}${oneWay ? ', one-way' : ''}, action "${action}"`,
    ...[documentation, flaw && `It cannot be called: ${flaw}`].flatMap((text) => text || []),
    ...(demandsOf(operation) ? ['', `It ${demandsOf(operation)}`] : []),
    ...section('Request', input && [input.body]),
    ...section('Request headers', input?.headers),
    ...section('Reply', output && [output.body]),
    ...section('Reply headers', output?.headers),
    ...section('Faults', faults),
  ];
}

export function addDescribe(program: Command): void {
  contractCommand(
    program,
    'describe <wsdl> [operation]',
    'list the ports and operations, or the types of one operation',
  ).action(async (source: string, name: string | undefined, options: SourceOptions) => {
    const contract = await load(source, options);
    const description = describeContract(contract, name === undefined ? undefined : [operationNamed(contract, name)]);
    if (options.json) printJson(description);
    else
      print((name === undefined ? overview(description) : details(description.operations[0], description)).join('\n'));
  });
}
