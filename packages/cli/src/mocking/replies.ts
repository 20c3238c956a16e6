// The replies and faults that a user has chosen for a mock, and the samples that stand in for the rest.
import { SoapchainError, SoapFault } from '@soapchain/core';
import { checkOptions, Transcoder } from '@soapchain/core/internal';
import type { MemberDescription } from '@soapchain/schema';
import { type Fields, getField, isRecord, JSON_SCALARS, listed, show } from '@soapchain/schema/internal';
import type { HandlerCall } from '@soapchain/server';
import { type Contract, type ContractDescription, describeContract, type Operation, type Port } from '@soapchain/wsdl';
import { operationNamed } from '../contract-source.ts';
import { usageError } from '../failure.ts';
import { readJson } from '../json-input.ts';
import { warn } from '../output.ts';

interface Rule {
  readonly when?: unknown;
  readonly value?: unknown;
  readonly headers?: Fields;
  readonly fault?: { message: string; code?: string; subcodes?: string[]; detail?: unknown };
}

export type Rules = ReadonlyMap<string, readonly Rule[]>;

/** Whether a value has all that a pattern names. Each item that is named for a list has to be somewhere in it. */
function fits(value: unknown, pattern: unknown): boolean {
  if (Array.isArray(value)) return [pattern].flat().every((wanted) => value.some((item) => fits(item, wanted)));
  if (isRecord(pattern))
    return isRecord(value) && Object.keys(pattern).every((key) => fits(getField(value, key), pattern[key]));
  if (isRecord(value)) return '$value' in value && fits(value.$value, pattern);
  if (pattern === null || value === null || value === undefined) return pattern === (value ?? null);
  // In JSON, a long or a decimal may be a number or text, and 10.50 is 10.5.
  const plain = (it: unknown) =>
    String(it)
      .normalize()
      .replace(/^(-?\d+)(?:\.0*|(\.\d*[1-9])0+)$/, '$1$2');
  return plain(value) === plain(pattern);
}

/** A misspelt key would make a rule that never applies. */
function checkKeys(
  pattern: unknown,
  members: readonly MemberDescription[],
  types: ContractDescription['types'],
  path: string,
): void {
  for (const [key, inner] of [pattern].flat().flatMap((it) => (isRecord(it) ? Object.entries(it) : []))) {
    if (/^[$@]/.test(key)) continue;
    const member = members.find((it) => it.key === key);
    if (member === undefined)
      throw usageError(
        `${path}: the request has no ${show(key)}; it has ${listed(members.map((it) => it.key)) || 'no keys'} there`,
      );
    const values = member.type === undefined ? undefined : types[member.type]?.facets?.enumeration;
    const stray = values && [inner].flat().find((it) => typeof it === 'string' && !values.includes(it));
    if (stray !== undefined)
      throw usageError(`${path}.${key}: expected one of ${listed(values ?? [])}, got ${show(stray)}`);
    checkKeys(inner, membersOf(member.type, types), types, `${path}.${key}`);
  }
}

function membersOf(key: string | undefined, types: ContractDescription['types']): MemberDescription[] {
  const { members = [], derived = [], itemType } = (key !== undefined && Object.hasOwn(types, key) && types[key]) || {};
  const others = [...derived, ...(itemType && itemType !== key ? [itemType] : [])];
  return [...members, ...others.flatMap((other) => types[other]?.members ?? [])];
}

const faultOf = ({ fault }: Rule) => fault && new SoapFault(fault.message, fault);

function checkRule(rule: Rule, contract: Contract, operation: Operation): void {
  checkOptions(rule, ['when', 'value', 'headers', 'fault'], 'a reply');
  const { when, value, headers, fault } = rule;
  if (operation.oneWay) throw usageError('the operation is one-way, so it has no reply');
  if (fault !== undefined) {
    checkOptions(fault, ['message', 'code', 'subcodes', 'detail'], 'fault');
    if (typeof fault.message !== 'string') throw usageError('fault: expected a message');
    if (!Array.isArray(fault.subcodes ?? [])) throw usageError('fault: expected a list of subcodes');
    if (value !== undefined) throw usageError('expected a value or a fault, not both');
    for (const key of isRecord(fault.detail) ? Object.keys(fault.detail) : []) {
      const meant = operation.faults.find((it) => it.key.toLowerCase() === key.toLowerCase())?.key ?? key;
      if (!operation.faults.some((it) => it.key === key) && meant !== key)
        throw usageError(`fault.detail.${key}: did you mean ${meant}?`);
    }
  }
  const {
    operations: [{ input }],
    types,
  } = describeContract(contract, [operation]);
  checkKeys(when, membersOf(input?.body.type, types), types, 'when');
  if (isRecord(when)) checkKeys(when.$headers, input?.headers ?? [], types, 'when.$headers');
  const transcoder = new Transcoder(contract, { scalars: JSON_SCALARS, validate: 'full' });
  const reply = value === undefined && !fault ? transcoder.sample(operation, 'output', 0).value : value;
  transcoder.write(operation, 'output', '1.1', { value: reply, headers, fault: faultOf(rule) });
}

/** Reads a file of replies, and checks each against the contract, so that a mistake shows before any call. */
export async function readRules(file: string, contract: Contract): Promise<Rules> {
  const given = await readJson(file);
  if (!isRecord(given)) throw usageError(`${file}: expected an object with a key for each operation`);
  return new Map(
    Object.entries(given).map(([name, entry]) => {
      const rules = [entry].flat() as Rule[];
      let place = '';
      try {
        const operation = operationNamed(contract, name);
        rules.forEach((rule, index) => {
          place = ` ${name}${Array.isArray(entry) ? `[${index}]` : ''}:`;
          checkRule(rule, contract, operation);
          if (rule.when === undefined && index < rules.length - 1)
            throw usageError('it has no when, so no later reply is ever given');
        });
      } catch (error) {
        throw error instanceof SoapchainError ? usageError(`${file}:${place} ${error.message}`) : error;
      }
      return [name, rules];
    }),
  );
}

/** The handlers of a port, for a service with the scalars of JSON. */
export function handlersFor(contract: Contract, port: Port, rules: Rules, depth: number) {
  const transcoder = new Transcoder(contract, { scalars: JSON_SCALARS });
  const answer = (input: unknown, call: HandlerCall) => {
    const { name } = call.operation;
    const applies = ({ when }: Rule) =>
      when === undefined || fits(isRecord(when) ? { ...Object(input), $headers: call.headers } : input, when);
    const index = rules.get(name)?.findIndex(applies) ?? -1;
    const rule = rules.get(name)?.[index];
    warn(
      rules.has(name)
        ? `${name}: ${rule ? `reply [${index}] of the file` : 'no reply of the file fits, so a sample'}`
        : name,
    );
    const sample =
      rule?.value === undefined && !rule?.fault ? transcoder.sample(call.operation, 'output', depth) : undefined;
    Object.assign(call.replyHeaders, rule?.headers ?? sample?.headers);
    if (rule?.fault) throw faultOf(rule);
    return sample ? sample.value : rule?.value;
  };
  return Object.fromEntries(port.operations.map(({ name }) => [name, answer]));
}
