// Runs the same probing extensions under Mono and under soapchain, and returns what each wrote down:
//
//     getInitializer <probe> <service or operation>
//     initialize <probe> <service or operation>       which shows whose initializer it was handed
//     beforeSerialize <probe>, afterDeserialize <probe>
//     afterSerialize <probe> <marks>, beforeDeserialize <probe> <marks>
//     handler <operation>
//
// Each probe's stream appends its mark to the message, so <marks> is the way that the bytes have come. That is compared
// in place of the calls to ChainStream: .NET wraps streams from the wire inwards whichever way the bytes then flow.
import { readFile } from 'node:fs/promises';
import { defineContract, defineExtension, type Message, SoapFault, xs } from 'soapchain';
import { afterTest, connect, serve } from '../support/harness.ts';
import { buildClient } from './mono/client.ts';
import type { ConfiguredExtension } from './mono/config.ts';
import { startSite } from './mono/site.ts';
import { scratchFolder } from './peers.ts';

export interface Scenario {
  configured: readonly ConfiguredExtension[];
  /** Called one after another. */
  calls: readonly string[];
  /** Calls a server with an empty action, so that it must find the operation in the Body. */
  routeByBody?: boolean;
}

export interface Recording {
  /** For each call, its value or its fault's code. */
  results: string[];
  journal: string[];
}

/** The probes on each operation, with their priorities, as the attributes in the C# files have them. */
const ATTACHED = { First: { Own7: 7, Own1: 1 }, Second: { Own1: 1 }, Plain: {}, Fail: { Own1: 1 } };
const OPERATIONS = Object.keys(ATTACHED);
const PROBE_FILES = ['mono/RewritingExtension.cs', 'mono/probes/Probe.cs'];

const contractWith = (action?: string) =>
  defineContract({
    name: 'Probed',
    namespace: 'urn:probed',
    operations: Object.fromEntries(
      OPERATIONS.map((name) => [name, { action, input: { n: xs.int }, output: { [`${name}Result`]: xs.int } }]),
    ),
  });
const contract = contractWith();

const probe = defineExtension({
  name: 'probe',
  getInitializer({ operation }, { name, journal }: { name: string; journal: string[] }) {
    const placement = `${name} ${operation?.name ?? 'service'}`;
    journal.push(`getInitializer ${placement}`);
    return { name, journal, placement };
  },
  initialize({ name, journal, placement }) {
    journal.push(`initialize ${placement}`);
    const stage = (message: Message) => journal.push(`${message.stage} ${name}`);
    const stageWithMarks = async (message: Message) => {
      const marks = [...(await message.body.text()).matchAll(/<!--(\w+)-->/g)].map(([, mark]) => mark);
      journal.push(`${message.stage} ${name} ${marks.join('>')}`);
    };
    return {
      async *chainStream(stream) {
        yield* stream;
        yield Buffer.from(`<!--${name}-->`);
      },
      beforeSerialize: stage,
      afterSerialize: stageWithMarks,
      beforeDeserialize: stageWithMarks,
      afterDeserialize: stage,
    };
  },
});

/** The low group and that of an operation are left to the defaults, since those are meant to be .NET's. */
function probes({ configured }: Scenario, journal: string[]) {
  const attached = (priorities: Record<string, number>) =>
    Object.entries(priorities).map(([name, priority]) => probe({ name, journal }, { priority }));
  return {
    extensions: configured.map(({ type, group, priority }) =>
      probe({ name: type, journal }, group === 'high' ? { group, priority } : { priority }),
    ),
    operations: Object.fromEntries(
      Object.entries(ATTACHED).map(([name, own]) => [name, { extensions: attached(own) }]),
    ),
  };
}

function handlers(journal: string[] = []) {
  const handler =
    (name: string) =>
    ({ n }) => {
      journal.push(`handler ${name}`);
      if (name === 'Fail') throw new SoapFault('no', { code: 'Client' });
      return { [`${name}Result`]: n + 1 };
    };
  return Object.fromEntries(OPERATIONS.map((name) => [name, handler(name)]));
}

async function callAll(url: string, { calls, routeByBody }: Scenario, options = {}): Promise<string[]> {
  const client = await connect(routeByBody ? contractWith('') : contract, { endpoint: url, ...options });
  const results: string[] = [];
  for (const name of calls) {
    try {
      results.push(String((await client.call[name]({ n: 1 }))[`${name}Result`]));
    } catch (error) {
      if (!(error instanceof SoapFault)) throw error;
      results.push(error.code);
    }
  }
  return results;
}

const lines = (text: string): string[] => text.trimEnd().split('\n');

/** Each recording starts a new service or client, so that no initializer is left over from another. */
export const record: Record<
  'server' | 'client',
  Record<'mono' | 'ours', (scenario: Scenario) => Promise<Recording>>
> = {
  server: {
    async mono(scenario) {
      const env = { JOURNAL: `${scratchFolder()}/journal` };
      const files = [...PROBE_FILES, 'mono/probes/Probed.cs'];
      const service = scenario.routeByBody ? 'ProbedByBody' : 'Probed';
      const site = await startSite({ files, services: [service], extensions: scenario.configured, env });
      afterTest(site.stop);
      const results = await callAll(site.url(service), scenario);
      return { results, journal: lines(await readFile(env.JOURNAL, 'utf8')) };
    },
    async ours(scenario) {
      const journal: string[] = [];
      const { url } = await serve(contract, { handlers: handlers(journal), ...probes(scenario, journal) });
      return { results: await callAll(url, scenario), journal };
    },
  },
  client: {
    async mono({ configured, calls }) {
      const env = { JOURNAL: `${scratchFolder()}/journal` };
      const { url } = await serve(contract, { handlers: handlers() });
      const files = [...PROBE_FILES, 'mono/probes/ProbedClient.cs'];
      const client = await buildClient({ files, extensions: configured, env });
      const results = lines(await client.run(url, ...calls));
      return { results, journal: lines(await readFile(env.JOURNAL, 'utf8')) };
    },
    async ours(scenario) {
      const journal: string[] = [];
      const { url } = await serve(contract, { handlers: handlers() });
      return { results: await callAll(url, scenario, probes(scenario, journal)), journal };
    },
  },
};
