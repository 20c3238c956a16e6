// A first program for a generated module, for the command to print.
import { Transcoder } from '@soapchain/core/internal';
import { accessOf, literalOf } from '@soapchain/schema/internal';
import type { Operation } from '@soapchain/wsdl';
import { SoapchainError } from '@soapchain/xml';
import { type Api, factoryOf } from './apis.ts';

const MOST_LINES = 16;
const MOST_TRIED = 20;

const linesIn = (code: string): number => code.split('\n').length;
const remark = (text: string): string => `// ${text.replace(/[\s\u0085]+/g, ' ')}`;

/** A call with all that is required, and with optional parts and SOAP headers as far as they are short. */
function callOf(transcoder: Transcoder, operation: Operation): string | undefined {
  try {
    const samples = [3, 2, 1, 0].map((depth) => transcoder.sample(operation, 'input', depth));
    const isShort = (code: string) => linesIn(code) <= MOST_LINES;
    const values = samples.map(({ value }) => literalOf(value));
    const value = values.find(isShort) ?? values.at(-1);
    const headers = samples
      .flatMap(({ headers }) => (Object.keys(headers).length > 0 ? literalOf({ headers }) : []))
      .find(isShort);
    return `await client.call${accessOf(operation.name)}(${[value, headers ?? []].flat().join(', ')});`;
  } catch (error) {
    if (error instanceof SoapchainError) return undefined;
    throw error;
  }
}

/** The first call that is short, or else the shortest. */
function shortCall(transcoder: Transcoder, operations: readonly Operation[]): string | undefined {
  let shortest: string | undefined;
  for (const operation of operations) {
    const call = callOf(transcoder, operation);
    if (call === undefined) continue;
    if (linesIn(call) <= 2 * MOST_LINES) return call;
    if (shortest === undefined || call.length < shortest.length) shortest = call;
  }
  return shortest;
}

/** @param from how a program imports the module */
export function usageOf(apis: readonly Api[], from: string): string {
  const [api] = apis;
  if (api === undefined) return '';
  const transcoder = new Transcoder(api.contract);
  const call = shortCall(transcoder, api.operations.slice(0, MOST_TRIED));
  const needs = api.attachments.flatMap(({ key, needs }) =>
    [...needs].map(([option, why]) => remark(`Give it { ${key}: { ${option} } }, since ${why}.`)),
  );
  return [
    `import { ${factoryOf(api)} } from ${literalOf(from)};`,
    '',
    remark(
      api.port.address
        ? `It calls ${api.port.address} unless you give it an endpoint.`
        : 'Give it an endpoint, since the WSDL has no address.',
    ),
    ...needs,
    `const client = await ${factoryOf(api)}();`,
    ...(call ? [`const reply = ${call}`] : []),
  ].join('\n');
}
