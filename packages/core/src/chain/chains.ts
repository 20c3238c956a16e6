import { listed, show } from '@soapchain/schema/internal';
import type { Operation } from '@soapchain/wsdl';
import { chainError, optionError } from '@soapchain/xml/internal';
import type { Endpoint, EndpointOptions } from '../call/endpoint.ts';
import type { Extension } from '../contract/extension.ts';
import type { ChainEntry } from '../contract/placement.ts';
import { checkOptions } from '../settings/options.ts';
import { isExtension } from './define-extension.ts';
import { Host } from './host.ts';
import { fromTheWire, type Link } from './link.ts';

export function extensionsIn(extensions: readonly Extension[] | undefined, path: string): Extension[] {
  if (extensions === undefined) return [];
  if (!Array.isArray(extensions)) throw optionError(`${path}: expected an array, got ${show(extensions)}`);
  return extensions.map((extension, index) => {
    if (isExtension(extension)) return extension;
    const hint = typeof extension === 'function' ? '; call it, as in zip()' : '';
    throw optionError(`${path}[${index}]: expected an extension, got ${show(extension)}${hint}`);
  });
}

export function checkLayers(chain: readonly Link[], where: string): void {
  const xml = chain.findIndex((link) => link.entry.layer === 'xml');
  const bytes = chain.findLastIndex((link) => link.entry.layer === 'bytes');
  if (xml < 0 || bytes < xml) return;
  const [outer, inner] = [chain[xml].entry, chain[bytes].entry];
  throw chainError(
    `${outer.name} must see a plain envelope, but ${where} it is nearer the wire than ${inner.name}, which turns the ` +
      `envelope into other bytes. Place ${inner.name} nearer the wire, with the placement ` +
      `{ group: '${outer.group}', priority: ${outer.priority - 1} }, or ${outer.name} further in.`,
  );
}

/** The chain of each operation of a client or a service, resolved and checked at start-up. */
export class Chains {
  /** The service-wide `high` group, which a server runs while it does not yet know the operation. */
  readonly beforeRouting: readonly Link[];
  /** Every extension that some operation runs, from the wire inwards. */
  readonly possible: readonly Link[];
  /** What every operation runs. */
  readonly shared: readonly Link[];
  /** Those of `shared` that may answer a request themselves. */
  readonly answering: readonly Link[];
  readonly host: Host;
  readonly limits: Endpoint['limits'];
  readonly #shared: readonly Link[];
  readonly #own = new Map<string, { settings: unknown; links: readonly Link[] }>();
  readonly #byOperation = new Map<string, readonly Link[]>();

  /** @param earlier the chains that these replace, whose placements keep their initializers */
  constructor(
    { side, contract, limits }: Endpoint,
    operations: readonly Operation[],
    options: Pick<EndpointOptions, 'extensions' | 'operations'>,
    earlier?: Chains,
  ) {
    this.host = earlier?.host ?? new Host();
    this.limits = limits;
    const linksOf = (extensions: readonly Extension[] | undefined, path: string, operation?: Operation) =>
      extensionsIn(extensions, path).map((extension) =>
        this.host.place(extension, { side, contract, limits, ...(operation && { operation }) }),
      );
    this.#shared = earlier ? earlier.#shared : linksOf(options.extensions, 'extensions').sort(fromTheWire);
    const shared = this.#shared.filter((link) => link.runs);
    checkLayers(shared, `on this ${side}`);
    this.shared = shared;
    this.answering = shared.filter(({ extension }) => extension.definition.answer);
    this.beforeRouting = shared.filter((link) => link.entry.group === 'high');
    for (const { name } of operations) this.#byOperation.set(name, shared);
    for (const [name, settings = {}] of Object.entries(options.operations ?? {})) {
      this.of(name);
      checkOptions(settings, side === 'client' ? ['extensions', 'idempotent'] : ['extensions'], `operations.${name}`);
      const kept = earlier ? earlier.#own.get(name) : undefined;
      const operation = operations.find((it) => it.name === name);
      this.#own.set(
        name,
        kept?.settings === settings
          ? kept
          : { settings, links: linksOf(settings.extensions, `operations.${name}.extensions`, operation) },
      );
      const chain = this.listedFor(name).filter((link) => link.runs);
      checkLayers(chain, `for ${name}`);
      this.#byOperation.set(name, chain);
    }
    this.possible = [
      ...this.beforeRouting,
      ...this.all()
        .filter((link) => link.runs && !this.beforeRouting.includes(link))
        .sort(fromTheWire),
    ];
  }

  /** Every placement, plain reflectors included. */
  all(): Link[] {
    return [...this.#shared, ...[...this.#own.values()].flatMap(({ links }) => links)];
  }

  /** The placements that cover an operation, plain reflectors included. */
  listedFor(operation: string): Link[] {
    return [...this.#shared, ...(this.#own.get(operation)?.links ?? [])].sort(fromTheWire);
  }

  of(operation: string): readonly Link[] {
    const chain = this.#byOperation.get(operation);
    if (chain !== undefined) return chain;
    const message = `there is no operation ${show(operation)}; expected one of ${listed(this.#byOperation.keys())}`;
    throw optionError(message);
  }

  explain(operation: string): ChainEntry[] {
    return this.of(operation).map((link) => link.entry);
  }
}
