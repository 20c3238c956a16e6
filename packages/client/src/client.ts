import { type ChainEntry, SoapchainError, SoapFault } from '@soapchain/core';
import {
  Chains,
  checkOptions,
  ENDPOINT_OPTIONS,
  Endpoint,
  type EndpointOptions,
  type HeadersInput,
  ImportedChains,
  type ImportOptions,
  InFlight,
  partNamed,
  resolveLimits,
} from '@soapchain/core/internal';
import type { Scalars } from '@soapchain/schema';
import { isRecord, show } from '@soapchain/schema/internal';
import type { Contract, ContractTypes, LoadOptions, Operation, OperationTypes, SoapVersion } from '@soapchain/wsdl';
import { choosePort, contractFrom, splitCredentials, type Untyped, type WithScalars } from '@soapchain/wsdl/internal';
import { defaultTransport } from '#transport';
import { addressOf, checkEndpoint, noEndpoint } from './address.ts';
import type { CallOptions, Reply } from './call-options.ts';
import { type Connection, Exchange } from './exchange.ts';
import type { Transport } from './transport.ts';

type Intersection<Union> = (Union extends unknown ? (value: Union) => void : never) extends (value: infer All) => void
  ? All
  : never;
type AllOf<
  Types extends ContractTypes,
  Kind extends 'faults' | 'inputHeaders',
  Use extends 'read' | 'written',
> = Intersection<Types[keyof Types][Kind][Use]>;

export interface ClientOptions<Types extends ContractTypes = Untyped, S extends Scalars = Scalars>
  extends EndpointOptions<keyof Types, S>,
    ImportOptions,
    Pick<LoadOptions, 'catalog'> {
  /** Where calls go. By default, the address in the WSDL. */
  endpoint?: string | URL | undefined;
  /** The port to use, as `Port` or `Service/Port`. By default, the first. */
  port?: string | undefined;
  /** Chooses the first port with this version. */
  soapVersion?: SoapVersion | undefined;
  /** SOAP headers for every operation that declares them. Those given as XML go with every call. */
  headers?: HeadersInput<AllOf<Types, 'inputHeaders', 'written'>>;
  /** HTTP headers for the calls, and for loading the WSDL. */
  httpHeaders?: Readonly<Record<string, string>> | undefined;
  transport?: Transport;
}

type Arguments<
  Types extends OperationTypes,
  Input = Types['input']['written'],
  Options = CallOptions<Types['inputHeaders']['written']>,
> = Record<never, never> extends Input ? [input?: Input, options?: Options] : [input: Input, options?: Options];

export interface Client<Types extends ContractTypes = Untyped> {
  readonly contract: Contract;
  /** A function for each operation, which resolves to the reply's value and rejects with a `SoapFault` on a fault. */
  readonly call: {
    readonly [Name in keyof Types]: (...args: Arguments<Types[Name]>) => Promise<Types[Name]['output']['read']>;
  };
  /** Like `call`, but resolves to the value with the reply's SOAP headers and HTTP details. */
  readonly exchange: {
    readonly [Name in keyof Types]: (
      ...args: Arguments<Types[Name]>
    ) => Promise<Reply<Types[Name]['output']['read'], Types[Name]['outputHeaders']['read']>>;
  };
  /** Whether an error is a fault with this declared detail, which is then typed. */
  isFault<Name extends keyof AllOf<Types, 'faults', 'read'> & string>(
    error: unknown,
    detail: Name,
  ): error is SoapFault<Required<Pick<AllOf<Types, 'faults', 'read'>, Name>>>;
  /** The chain of an operation, from the wire inwards. */
  explain(operation: keyof Types & string): ChainEntry[];
  /** Waits for the calls under way, then closes the connections. */
  close(): Promise<void>;
}

const CLIENT_OPTIONS = [
  ...ENDPOINT_OPTIONS,
  'endpoint',
  'port',
  'soapVersion',
  'headers',
  'httpHeaders',
  'transport',
  'catalog',
  'importers',
  'ignoreRequired',
];

/** A client-wide header that no operation declares would never be sent. */
function checkHeaders(headers: HeadersInput | undefined, operations: readonly Operation[]): void {
  const declares = (operation: Operation, name: string) => {
    try {
      return partNamed(operation.input.headers, name) !== undefined;
    } catch {
      return false;
    }
  };
  const names = Array.isArray(headers) ? headers.flatMap((entry) => entry.name ?? []) : Object.keys(headers ?? {});
  const stray = names.find((name) => !operations.some((operation) => declares(operation, name)));
  if (stray === undefined) return;
  const hint = 'give any other SOAP header as [{ xml }], and HTTP headers in httpHeaders';
  throw new SoapchainError('INVALID_OPTION', `headers: no operation declares the SOAP header ${show(stray)}; ${hint}`);
}

async function connect(source: Contract | string | URL, options: ClientOptions, transport: Transport) {
  const limits = resolveLimits('client', options.limits);
  const given = options.endpoint === undefined ? undefined : checkEndpoint(options.endpoint);
  const contract = await contractFrom(source, {
    limits,
    catalog: options.catalog,
    httpHeaders: options.httpHeaders,
    get: (url, headers, signal) => transport.send({ method: 'GET', url, headers, signal, body: undefined }),
  });
  const port = choosePort(contract, options.port, options.soapVersion);
  const endpoint = new Endpoint('client', contract, limits, options);
  checkHeaders(options.headers, port.operations);

  const address = given ?? addressOf(port, contract) ?? transport.defaultEndpoint;
  const target = address === undefined ? undefined : splitCredentials(address);
  // Credentials in the URL of the WSDL also serve the calls, as long as those go to the same origin.
  const origin = typeof source === 'object' && !(source instanceof URL) ? undefined : String(source);
  const inherited = target && origin && URL.canParse(origin) && new URL(origin).origin === new URL(target.url).origin;
  const named = Object.entries(options.httpHeaders ?? {}).map(([name, value]) => [name.toLowerCase(), value]);
  const connection: Connection = {
    endpoint,
    transport,
    chains: new ImportedChains(new Chains(endpoint, port.operations, options), contract, port, options),
    soapVersion: port.soapVersion,
    headers: options.headers,
    httpHeaders: {
      ...(inherited && splitCredentials(origin).headers),
      ...target?.headers,
      ...Object.fromEntries(named),
    },
    url() {
      if (target === undefined) throw noEndpoint(port, contract);
      return target.url;
    },
  };
  return { connection, operations: port.operations };
}

/**
 * Makes a client from a contract, or from the URL or path of a WSDL.
 *
 * ```ts
 * const client = await createClient('http://127.0.0.1:8080/calc?wsdl');
 * await client.call.Add({ a: 1, b: 2 }); // { sum: 3 }
 * ```
 */
export function createClient<
  Types extends ContractTypes = Untyped,
  Definition = unknown,
  const S extends Scalars = Record<never, never>,
>(
  source: Contract<Types, Definition> | string | URL,
  options?: ClientOptions<NoInfer<WithScalars<Types, Definition, S>>, S>,
): Promise<Client<WithScalars<Types, Definition, S>>>;
export async function createClient(source: Contract | string | URL, options: ClientOptions = {}): Promise<unknown> {
  checkOptions(options, CLIENT_OPTIONS, 'createClient');
  const own = defaultTransport();
  const release = () => own.close();
  const { connection, operations } = await connect(source, options, options.transport ?? own).catch(async (error) => {
    await release();
    throw error;
  });
  const calls = new InFlight();

  const methods = (kind: 'value' | 'reply') => {
    const byName = Object.create(null);
    for (const operation of operations) {
      byName[operation.name] = async (input: unknown, callOptions: CallOptions = {}) => {
        if (calls.closed)
          throw new SoapchainError('CLOSED', `cannot call ${operation.name}: the client has been closed`);
        calls.enter();
        try {
          return await new Exchange(connection, operation, callOptions)[kind](input);
        } finally {
          calls.leave();
        }
      };
    }
    return byName;
  };

  return {
    contract: connection.endpoint.contract,
    call: methods('value'),
    exchange: methods('reply'),
    isFault: (error: unknown, detail: string) =>
      error instanceof SoapFault && isRecord(error.detail) && Object.hasOwn(error.detail, detail),
    explain: (operation: string) => connection.chains.of(operation).map((link) => link.entry),
    close: () => calls.close().then(release),
  };
}
