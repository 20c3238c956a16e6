import type { Operation } from '@soapchain/wsdl';
import type { MessageFormat, NamedPart } from '@soapchain/wsdl/internal';
import { SoapchainError } from '@soapchain/xml';
import { block, comment, propertyName } from './syntax.ts';
import type { TypeWriter, Use } from './type-writer.ts';

const both = (type: (use: Use) => string): string => {
  const [read, written] = [type('read'), type('written')];
  return read.includes('\n')
    ? block([`read: ${read};`, `written: ${written};`])
    : `{ read: ${read}; written: ${written} }`;
};

/** One member of a contract's `ContractTypes`. */
export function operationTypes(operation: Operation, writer: TypeWriter): string {
  const value = (format: MessageFormat | undefined) =>
    format ? both((use) => writer.element(format.body, use)) : '{ read: undefined; written: unknown }';
  const named = (parts: readonly NamedPart[] = []) =>
    both((use) =>
      parts.length === 0
        ? '$None'
        : block(parts.map(({ key, element }) => `${propertyName(key)}?: ${writer.element(element, use)};`)),
    );
  let types: string[];
  let warning: string | undefined;
  try {
    const { input, output, faults } = operation;
    types = [value(input), value(output), named(input.headers), named(output?.headers), named(faults)];
  } catch (error) {
    if (!(error instanceof SoapchainError)) throw error;
    types = Array(5).fill('{ read: never; written: never }').fill(named(), 2);
    warning = 'It cannot be called, since the contract has a flaw here; `soapchain describe` names it.';
  }
  const members = ['input', 'output', 'inputHeaders', 'outputHeaders', 'faults'].map(
    (name, i) => `${name}: ${types[i]};`,
  );
  return `${comment(operation.documentation, warning)}${propertyName(operation.name)}: ${block(members)};`;
}
