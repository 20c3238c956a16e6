// Measures what a chain costs, in one process and with no socket, so that only the chain differs between runs.
import { createClient, memoryTransport } from '@soapchain/client';
import { defineExtension, type Extension, type Timing } from '@soapchain/core';
import { Transcoder } from '@soapchain/core/internal';
import { xs } from '@soapchain/schema';
import { createService } from '@soapchain/server';
import { type Contract, defineContract } from '@soapchain/wsdl';
import { operationNamed } from './contract-source.ts';

export interface Subject {
  readonly client: readonly Extension[];
  readonly server: readonly Extension[];
  readonly contract?: Contract | undefined;
  readonly operation?: string | undefined;
  readonly input?: unknown;
  readonly output?: unknown;
}

export interface Measurement {
  readonly operation: string;
  /** Microseconds a call: the median of the rounds, and the least and the most. */
  readonly plain: Spread;
  readonly chained: Spread;
  readonly steps: { side: string; extension: string; step: string; microseconds: number }[];
}

type Spread = { median: number; min: number; max: number };

const ROUNDS = 7;

function echo(lines: number): Required<Pick<Subject, 'input' | 'output'>> & { contract: Contract } {
  const content = { line: xs.array({ sku: xs.string, description: xs.string, quantity: xs.int, price: xs.decimal }) };
  const input = {
    line: Array.from({ length: lines }, (_, i) => ({
      sku: `SKU-${i}`,
      description: `Widget & gadget no ${(i * 7919) % 1000}`,
      quantity: i,
      price: `${i}.50`,
    })),
  };
  return {
    contract: defineContract({
      name: 'Bench',
      namespace: 'urn:bench',
      operations: { Echo: { input: content, output: content } },
    }),
    input,
    output: input,
  };
}

function spreadOf(values: number[]): Spread {
  const sorted = values.toSorted((a, b) => a - b);
  return { median: sorted[sorted.length >> 1], min: sorted[0], max: sorted[sorted.length - 1] };
}

async function microsecondsPer(call: () => Promise<unknown>, milliseconds: number): Promise<number> {
  const start = performance.now();
  let count = 0;
  do {
    await call();
    count++;
  } while (performance.now() - start < milliseconds);
  return (1000 * (performance.now() - start)) / count;
}

export async function measure(subject: Subject, lines: number, milliseconds: number): Promise<Measurement> {
  const { contract, ...given } = subject.contract ? { ...subject, contract: subject.contract } : echo(lines);
  const operation =
    subject.operation === undefined ? contract.operations[0] : operationNamed(contract, subject.operation);
  const [input, output] = (['input', 'output'] as const).map(
    (direction) => given[direction] ?? new Transcoder(contract).sample(operation, direction, 4).value,
  );
  const caller = async (client: readonly Extension[], server: readonly Extension[]) => {
    const service = await createService(contract, { handlers: { [operation.name]: () => output }, extensions: server });
    const { call } = await createClient(contract, {
      transport: memoryTransport(service),
      endpoint: 'http://localhost/',
      extensions: client,
    });
    return () => call[operation.name](input as never);
  };

  const totals = new Map<string, number>();
  const observer = defineExtension({
    name: 'observer',
    initialize: (_, call) =>
      void call.observe(({ extension = '', step, duration }: Timing) => {
        const key = JSON.stringify([call.side, extension, step]);
        if (step !== 'send') totals.set(key, (totals.get(key) ?? 0) + duration);
      }),
  })(undefined, { group: 'high', priority: -1e9 });
  const [plain, chained] = [await caller([], []), await caller(subject.client, subject.server)];
  const observed = await caller([observer, ...subject.client], [observer, ...subject.server]);

  const slice = milliseconds / (3 * (ROUNDS + 3));
  for (const call of [plain, chained, observed]) await microsecondsPer(call, 3 * slice);
  totals.clear();
  const times: number[][] = [[], []];
  let calls = 0;
  for (let round = 0; round < ROUNDS; round++) {
    for (const [index, call] of [plain, chained].entries()) times[index].push(await microsecondsPer(call, slice));
    await microsecondsPer(() => observed().then(() => calls++), slice);
  }
  const steps = [...totals].map(([key, total]) => {
    const [side, extension, step] = JSON.parse(key);
    return { side, extension, step, microseconds: (1000 * total) / calls };
  });
  return { operation: operation.name, plain: spreadOf(times[0]), chained: spreadOf(times[1]), steps };
}
