import { listed, show } from '@soapchain/schema/internal';
import type { Contract, Operation, Port } from '@soapchain/wsdl';
import {
  extensionsOf,
  Importing,
  type MetDemands,
  type Rank,
  readOrder,
  type Subject,
  unclaimed,
  wireDemandsOf,
} from '@soapchain/wsdl/internal';
import { SoapchainError, type XmlElement } from '@soapchain/xml';
import { chainError, formatQName, optionError } from '@soapchain/xml/internal';
import type { Extension } from '../contract/extension.ts';
import { type TransportClaims, transportAt } from '../settings/transport-claims.ts';
import { type Chains, checkLayers, extensionsIn } from './chains.ts';
import { isExtension } from './define-extension.ts';
import type { Host } from './host.ts';
import { fromTheWire, type Link } from './link.ts';
import { nameOf, UnmetPolicy } from './unmet-policy.ts';

export interface ImportOptions {
  /** Extensions that run only where the WSDL asks for them, in the order that the service needs. */
  importers?: readonly Extension[] | undefined;
  /** Calls an operation even though nothing meets these `wsdl:required` elements or policy assertions, each `{namespace}name`; or any. */
  ignoreRequired?: readonly string[] | boolean | undefined;
}

interface Destination {
  readonly endpoint?: string | URL | undefined;
  readonly transports?: TransportClaims | undefined;
}

/** What an extension makes of an operation's WSDL: the extension to run, if it is asked for. */
export function importFor(extension: Extension, context: Importing): Extension | undefined {
  let result: unknown;
  try {
    result = extension.definition.wsdl?.import?.(context, extension.options);
  } catch (error) {
    if (error instanceof SoapchainError && / is referred to, but /.test(error.message))
      error.message += `; add it to the WSDL, or list ${extension.name}() in extensions with its options set by hand`;
    throw error;
  }
  if (result instanceof Promise) throw chainError(`${extension.name}: wsdl.import must not be async`);
  return result === undefined || isExtension(result) ? result : { ...extension, options: result };
}

/** The chain of each operation of a client: its own extensions, and those that the WSDL asks for. */
export class ImportedChains {
  readonly #own: Chains;
  readonly #contract: Contract;
  readonly #limits: Chains['limits'];
  readonly #port: Port;
  readonly #importers: readonly Extension[];
  readonly #ignored: ImportOptions['ignoreRequired'];
  /** What the transport for a URL meets; by default, that for the client's own. */
  readonly #metAt: (url?: string) => readonly string[];
  readonly #resolved = new Map<string, readonly Link[]>();
  readonly #unmet = new Map<readonly Link[], UnmetPolicy>();
  readonly #met = new Map<string, readonly string[]>();
  readonly #takenOn = new Map<string, readonly XmlElement[]>();

  constructor(own: Chains, contract: Contract, port: Port, options: ImportOptions & Destination) {
    const { importers, ignoreRequired, endpoint = port.address ?? '', transports } = options;
    this.#metAt = (url = String(endpoint)) => transportAt(url, transports)?.meets ?? [];
    this.#own = own;
    this.#contract = contract;
    this.#limits = own.limits;
    this.#port = port;
    this.#importers = extensionsIn(importers, 'importers');
    this.#ignored = ignoreRequired;
    const mute = this.#importers.find(({ definition }) => definition.wsdl?.import === undefined);
    if (mute) throw optionError(`importers: ${mute.name} has no wsdl.import; list it in extensions`);
    if (ignoreRequired !== undefined && typeof ignoreRequired !== 'boolean' && !Array.isArray(ignoreRequired)) {
      throw optionError(`ignoreRequired: expected a list of names or true, got ${show(ignoreRequired)}`);
    }
  }

  get port(): Port {
    return this.#port;
  }

  /** The chain of a message that no operation describes. */
  get shared(): readonly Link[] {
    const { shared } = this.#own;
    for (const link of shared) if (link.chain.length === 0) link.chain = shared;
    return shared;
  }

  get host(): Host {
    return this.#own.host;
  }

  /** Resolved at first use, so that what one operation demands fails only the calls to it. */
  of(name: string): readonly Link[] {
    let chain = this.#resolved.get(name);
    if (chain === undefined) {
      const operation = this.#port.operations.find((it) => it.name === name) as Operation;
      chain = this.host.allOrNone(() => this.#resolve(this.#own.of(name), operation));
      this.#resolved.set(name, chain);
      for (const link of chain) if (link.chain.length === 0) link.chain = chain;
    }
    return chain;
  }

  /** What the policy demands of a request that this chain does not see to. */
  unmetIn(chain: readonly Link[]): UnmetPolicy | undefined {
    return this.#unmet.get(chain);
  }

  /** In words, the demands of the first alternative of an operation's policy that its chain meets. */
  metFor(name: string): readonly string[] {
    this.of(name);
    return this.#met.get(name) ?? [];
  }

  demandsMetFor(name: string): MetDemands {
    const chain = this.of(name);
    const extensions = chain.map(({ entry }) => entry.name);
    return { elements: this.#takenOn.get(name) ?? [], extensions, isComplete: this.metFor(name).length > 0 };
  }

  #resolve(own: readonly Link[], operation: Operation): readonly Link[] {
    const subject: Subject = { contract: this.#contract, ports: [this.#port], operation };
    const order = readOrder(operation);
    const elements = extensionsOf(subject);
    const claimed = new Set<XmlElement>();
    const positions = new Map<Link, number>();
    const free = [...order];
    const take = (name: string): Rank | undefined => {
      const index = free.findIndex((rank) => rank.name === name);
      return index < 0 ? undefined : free.splice(index, 1)[0];
    };

    const served = new Set<string>();
    for (const link of own.filter(({ extension }) => extension.definition.wsdl?.import)) {
      const context = new Importing(subject, 0);
      if (!answers(link.extension, context)) continue;
      for (const element of context.claimed) claimed.add(element);
      served.add(link.entry.name);
      positions.set(link, order.indexOf(take(link.entry.name) as Rank));
    }

    // An importer also claims what it looks at and then declines.
    const takenOn = [...claimed];
    this.#takenOn.set(operation.name, takenOn);
    const imported: Link[] = [];
    for (const importer of this.#importers.toSorted((a, b) => (a.name < b.name ? -1 : Number(a.name > b.name)))) {
      for (
        let rank = take(importer.name);
        rank !== undefined || !served.has(importer.name);
        rank = take(importer.name)
      ) {
        const context = new Importing(
          subject,
          rank ? order.filter(({ name }) => name === importer.name).indexOf(rank) : 0,
        );
        const extension = this.#import(importer, context);
        for (const element of context.claimed) claimed.add(element);
        if (extension !== undefined) {
          const target = { side: 'client', contract: this.#contract, limits: this.#limits, operation } as const;
          const link = this.host.place(extension, target, rank);
          // Where the service does not state its order, the order of the elements decides a tie.
          positions.set(
            link,
            rank ? order.indexOf(rank) : order.length + elements.findIndex((it) => context.claimed.has(it)),
          );
          imported.push(link);
          takenOn.push(...context.claimed);
          served.add(importer.name);
        } else if (rank) {
          // Another importer of the same name may be the one that is meant.
          free.unshift(rank);
        }
        if (rank === undefined || extension === undefined) break;
      }
    }

    this.#checkRequired(unclaimed(elements, claimed), operation, free);
    const ignored = this.#ignored || [];
    const ways = ignored === true ? [] : wireDemandsOf(subject);
    const lacking = ways.map((demands) =>
      demands.filter(
        (it) =>
          (it.shownBy === 'transport' || !claimed.has(it.assertion.element)) &&
          !(ignored as string[]).includes(nameOf(it)),
      ),
    );
    const lackingAt = (url?: string) =>
      lacking.map((demands) => demands.filter((it) => !this.#metAt(url).includes(nameOf(it))));
    const left = lackingAt();
    const met = ways.filter((_, index) => left[index].length === 0).sort((a, b) => b.length - a.length)[0];
    this.#met.set(operation.name, met?.map(({ text }) => text) ?? []);
    // What only a transport meets is checked for each request, since a call may go to another endpoint.
    const lacks = ways.length > 0 && lacking.every((demands) => demands.length > 0);
    if (imported.length === 0 && !lacks) return own;
    const chain = [...own, ...imported].sort(
      (a, b) => fromTheWire(a, b) || (positions.get(a) ?? -1) - (positions.get(b) ?? -1),
    );
    checkLayers(chain, `for ${operation.name}`);
    if (lacks) this.#unmet.set(chain, new UnmetPolicy(operation.name, chain, lackingAt));
    return chain;
  }

  /** An importer that was given nothing has no credentials to drop, so a caller who ignores every demand may do without it. */
  #import(importer: Extension, context: Importing): Extension | undefined {
    const isSpare = this.#ignored === true && Object.keys(importer.options ?? {}).length === 0;
    try {
      const extension = importFor(importer, context);
      if (extension === undefined || (isSpare && context.needs.size > 0)) return undefined;
      context.checkNeeds(importer.name, importer.options);
      return extension;
    } catch (error) {
      if (isSpare && error instanceof SoapchainError && error.code === 'REQUIRED_EXTENSION') return undefined;
      throw error;
    }
  }

  #checkRequired(elements: readonly XmlElement[], operation: Operation, unmatched: readonly Rank[]): void {
    const ignored = this.#ignored || [];
    const names = [...new Set(elements.map(({ namespace, localName }) => formatQName(namespace, localName)))].filter(
      (name) => ignored !== true && !ignored.includes(name) && !this.#metAt().includes(name),
    );
    if (names.length === 0) return;
    const hint = unmatched.length > 0 ? ` (the service runs ${listed(unmatched.map(({ name }) => name))})` : '';
    throw new SoapchainError(
      'REQUIRED_EXTENSION',
      `the WSDL requires ${listed(names)} for ${operation.name}, and nothing imports it. Add its extension to importers${hint}, ` +
        `or call without it by passing ignoreRequired: [${names.map((name) => `'${name}'`).join(', ')}]`,
    );
  }
}

/** Whether an extension that always runs also stands for what the WSDL asks. Its options, set by hand, stay as they are. */
function answers(extension: Extension, context: Importing): boolean {
  try {
    return (importFor(extension, context) ?? extension).definition === extension.definition;
  } catch (error) {
    if (error instanceof SoapchainError) return true;
    throw error;
  }
}
