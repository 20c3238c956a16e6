import net from 'node:net';
import { addressing } from '@soapchain/addressing';
import { binary } from '@soapchain/binary';
import { createChannel } from '@soapchain/client';
import { defineExtension, type Extension } from '@soapchain/core';
import { netTcpListener } from '@soapchain/net-tcp';
import { JSON_SCALARS } from '@soapchain/schema/internal';
import { createRelay, createService } from '@soapchain/server';
import { answering, isRedacted } from '@soapchain/testing/internal';
import type { Contract, Port } from '@soapchain/wsdl';
import { choosePort, extensionsOf, fullNameOf, needsOf, netTcpPortOf, wireDemandsOf } from '@soapchain/wsdl/internal';
import { zip } from '@soapchain/zip';
import { type Command, Option } from 'commander';
import { printing } from '../calling.ts';
import { contractCommand, load, type SourceOptions, wholeNumber } from '../contract-source.ts';
import { usageError } from '../failure.ts';
import { listen } from '../listen.ts';
import { handlersFor, readRules } from '../mocking/replies.ts';
import { type Line, switchboard } from '../mocking/switchboard.ts';
import { count, print, warn } from '../output.ts';
import { callsIn } from './replay.ts';
import { addDepthOptions, type DepthOptions, depthOf } from './sample.ts';

interface Options extends SourceOptions, DepthOptions {
  listen?: number;
  port?: number;
  wsdlPort?: string;
  replies?: string;
  from?: string;
  exact?: boolean;
  strict?: boolean;
}

/** A mock checks no credentials, so it takes the mandatory headers that carry them. It also logs each fault. */
const takingAnyHeader = defineExtension<undefined>({
  name: 'mock',
  group: 'high',
  priority: 1000,
  initialize: (_, call) => ({
    finish: ({ fault }) =>
      fault && warn(`${call.operation?.name ?? 'A request'} got a ${fault.code} fault: ${fault.message}`),
    afterDeserialize({ headers }) {
      for (const header of headers) header.understood = true;
    },
  }),
});

/** What a port needs in order to answer as its clients expect. WCF always uses the binary encoding with WS-Addressing. */
function wireOf(contract: Contract, port: Port) {
  const subjects = port.operations.map((operation) => ({ contract, ports: [port], operation }));
  const demands = subjects.flatMap((subject) => wireDemandsOf(subject).flat()).map(({ assertion }) => assertion.name);
  const tcp = netTcpPortOf(contract, fullNameOf(port));
  const takesBinary =
    !tcp &&
    (demands.includes('BinaryEncoding') ||
      subjects.some((subject) => extensionsOf(subject).some(({ namespace }) => namespace === 'urn:soapchain:binary')));
  const isAddressed = tcp || takesBinary || demands.some((name) => name.endsWith('Addressing'));
  return { tcp, takesBinary, extensions: [...(takesBinary ? [binary()] : []), ...(isAddressed ? [addressing()] : [])] };
}

type Maker = (port: Port | undefined, extensions: Extension[]) => Promise<Line['service']>;

async function sampling(contract: Contract, options: Options): Promise<Maker> {
  const rules = options.replies === undefined ? new Map() : await readRules(options.replies, contract);
  return (port, extensions) =>
    createService(
      contract,
      printing({
        extensions: [...extensions, takingAnyHeader()],
        port: fullNameOf(port as Port),
        handlers: handlersFor(contract, port as Port, rules, depthOf(options)),
        scalars: JSON_SCALARS,
        validate: options.strict ? ('full' as const) : true,
        basicProfile: false,
      }),
    );
}

async function recorded(file: string, wsdl: Contract | undefined, { exact }: Options): Promise<Maker> {
  const calls = await callsIn(file);
  for (const { line, request, reply } of calls) {
    if (request.flaw || reply.flaw)
      warn(`Line ${line} is left out: the ${request.flaw ? `request ${request.flaw}` : `reply ${reply.flaw}`}`);
    else if (reply.envelope && isRedacted(reply.envelope)) warn(`The reply in line ${line} has redacted values.`);
  }
  const to = await createChannel({ transport: answering(calls, { exact }) });
  return (port, extensions) =>
    createRelay(
      printing({ wsdl, port: port && fullNameOf(port), extensions: [zip({ compress: false }), ...extensions], to }),
    );
}

/** Serves ports, and gives the address of each. Those on HTTP share a TCP port, and each on net.tcp has its own. */
async function serve(contract: Contract, ports: readonly Port[], make: Maker, tcpPort: number) {
  const lines: Line[] = [];
  const addresses = new Map<Port, string>();
  const wires = ports.map((port) => ({ port, ...wireOf(contract, port) }));
  const hasHttp = wires.some(({ tcp }) => !tcp);
  for (const { port, tcp, takesBinary, extensions } of wires) {
    const service = await make(port, extensions);
    if (tcp) {
      if (tcp.tls) warn(`The mock has no TLS, though the policy of the port ${port.name} asks for it.`);
      const listener = netTcpListener(service, { onError: (error) => warn((error as Error).message) });
      addresses.set(port, await listen(net.createServer(listener), hasHttp || addresses.size > 0 ? 0 : tcpPort));
    } else {
      const isShared = ports.some((other) => other !== port && other.name === port.name);
      const path = (isShared ? fullNameOf(port) : port.name)
        .split('/')
        .map((part) => `/${encodeURIComponent(part)}`)
        .join('');
      lines.push({ port, path, takesBinary, service });
    }
  }
  if (!hasHttp) return { url: addresses.get(ports[0]) as string, addresses };
  // One service has a port and its twin in the other SOAP version, as long as they need the same.
  const [first, second] = wires;
  const isOne =
    second === undefined ||
    (wires.length === 2 &&
      first.port.portType === second.port.portType &&
      first.port.soapVersion !== second.port.soapVersion &&
      wires.every(({ extensions }) => extensions.length === 0));
  const url = await listen(
    isOne ? lines[0].service.listener : switchboard(contract, lines, new Map(addresses)),
    tcpPort,
  );
  for (const { port, path } of lines) addresses.set(port, isOne ? url : url + path.slice(1));
  return { url, wsdl: `${url}?wsdl`, addresses };
}

async function mock(source: string | undefined, options: Options): Promise<void> {
  const { from, wsdlPort } = options;
  const tcpPort = options.listen ?? options.port ?? 0;
  if (options.exact && from === undefined) throw usageError('--exact needs --from');
  if (source === undefined) {
    if (from === undefined) throw usageError('expected a WSDL, or --from with a trace file');
    if (wsdlPort !== undefined) throw usageError('--wsdl-port needs a WSDL');
    const relay = await (await recorded(from, undefined, options))(undefined, []);
    const url = await listen(relay.listener, tcpPort);
    return print(options.json ? JSON.stringify({ url }) : `Mocking the calls of ${from} at ${url}`);
  }
  const contract = await load(source, options);
  const chosen = netTcpPortOf(contract, wsdlPort)?.port ?? choosePort(contract, wsdlPort);
  const ports = [chosen, ...(wsdlPort === undefined ? contract.ports.filter((port) => port !== chosen) : [])];
  const make = await (from === undefined ? sampling(contract, options) : recorded(from, contract, options));
  const { url, wsdl, addresses } = await serve(contract, ports, make, tcpPort);
  if (ports.some((port) => needsOf(contract, port).some((way) => /Binding|Token/.test(way))))
    warn('The mock does not follow the security policy, so call it with ignoreRequired: true, or --ignore-required.');
  if (options.json)
    return print(
      JSON.stringify({ url, wsdl, ports: ports.map((port) => ({ name: port.name, url: addresses.get(port) })) }),
    );
  print(`Mocking ${contract.name} at ${url}${wsdl ? ' (add ?wsdl for the contract)' : ''}`);
  for (const port of ports)
    print(
      `  ${port.name}  SOAP ${port.soapVersion}, ${count(port.operations.length, 'operation')}  ${addresses.get(port)}`,
    );
}

export function addMock(program: Command): void {
  addDepthOptions(contractCommand(program, 'mock [wsdl]', 'serve sample, chosen or recorded replies on loopback'))
    .option('--listen <number>', 'the TCP port; by default any free one', wholeNumber)
    .option('--port <number>', 'an older name of --listen', wholeNumber)
    .option('--wsdl-port <name>', 'serve only this port of the WSDL; by default all')
    .addOption(
      new Option('--replies <file>', 'a JSON file with replies and faults for each operation').conflicts('from'),
    )
    .addOption(
      new Option('--strict', 'check requests against all the rules of the schema, such as enumerations').conflicts(
        'from',
      ),
    )
    .option('--from <trace file>', 'answer with the replies in this file')
    .option('--exact', 'with --from: answer with a fault unless the same Body was recorded')
    .addHelpText('after', REPLIES)
    .action(mock);
}

const REPLIES = `
A file of replies has a reply, or a list of them, for each operation. The first whose "when" fits the request is given.
  { "GetOrder": [
      { "when": { "id": 0 }, "fault": { "code": "Client", "message": "No such order" } },
      { "value": { "status": "Shipped" } } ] }
sample --response --json prints a value to start from.`;
