import type { MemberDescription } from '@soapchain/schema';
import { type ContractDescription, describeContract } from '@soapchain/wsdl';
import type { OperationDescription } from '@soapchain/wsdl/internal';
import type { Command } from 'commander';
import { contractCommand, load, operationNamed, type SourceOptions } from '../contract-source.ts';
import { count, print, printJson } from '../output.ts';
import { treeOf } from '../type-tree.ts';

function overview({ name, namespace, documentation, services, operations }: ContractDescription): string[] {
  const ports = services.flatMap((service) =>
    service.ports.map(
      (port) =>
        `  ${service.name ? `${service.name}/` : ''}${port.name}  SOAP ${port.soapVersion}  ${port.address ?? '(no address)'}`,
    ),
  );
  const width = Math.min(40, Math.max(...operations.map((operation) => operation.name.length)));
  const lines = operations.map(({ name, documentation = '', flaw }) => {
    const summary = flaw ? `cannot be called: ${flaw}` : documentation.split('\n')[0];
    return `  ${name.padEnd(width)}  ${summary.length > 100 ? `${summary.slice(0, 99)}…` : summary}`.trimEnd();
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
    members.length === 0 ? [] : ['', title, ...members.flatMap((member) => treeOf(member, types, shown))];
  return [
    `${name}  ${style}/${input?.use ?? 'literal'}${oneWay ? ', one-way' : ''}, action "${action}"`,
    ...[documentation, flaw && `It cannot be called: ${flaw}`].flatMap((text) => text || []),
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
