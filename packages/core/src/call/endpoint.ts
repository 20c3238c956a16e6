import type { Scalars } from '@soapchain/schema';
import { checkScalars, Decoder, Encoder, type Rules, show } from '@soapchain/schema/internal';
import type { Contract } from '@soapchain/wsdl';
import type { ReaderOptions } from '@soapchain/xml';
import { optionError, usualNamespaceOf } from '@soapchain/xml/internal';
import type { Call } from '../contract/call.ts';
import type { Extension } from '../contract/extension.ts';
import type { Limits } from '../contract/limits.ts';
import { prefixesByNamespace } from '../settings/prefixes.ts';
import type { TransportClaims } from '../settings/transport-claims.ts';

/** The options that a client and a service share. */
export interface EndpointOptions<OperationName extends PropertyKey = string, S extends Scalars = Scalars> {
  /** Extensions for every operation. */
  extensions?: readonly Extension[] | undefined;
  /** Extensions for single operations. */
  operations?: { readonly [Name in OperationName]?: { extensions?: readonly Extension[] } };
  limits?: Partial<Limits>;
  scalars?: S;
  /** `'full'` adds the rest of XSD 1.0 to the usual checks. `false` lifts them, for a contract that lies. */
  validate?: boolean | 'full';
  /** Leaves out characters that XML forbids, such as `&#x1E;`, instead of refusing the message. */
  dropForbiddenCharacters?: boolean;
  /** The namespace that each prefix stands for in what is sent, for a peer that matches on prefixes. */
  prefixes?: Readonly<Record<string, string>> | undefined;
  /** The SOAP roles (actors) that this end plays, besides the ultimate receiver and `next`. */
  roles?: readonly string[];
  /** Gets the errors that no caller can be given. By default they are written to the console. */
  onError?(error: unknown, call: Call): void;
}

export const ENDPOINT_OPTIONS = [
  ...['extensions', 'operations', 'limits', 'scalars', 'validate', 'dropForbiddenCharacters', 'roles', 'onError'],
  'prefixes',
];

/** What all the calls of one client or one service share. */
export class Endpoint {
  readonly side: 'client' | 'server';
  readonly contract: Contract;
  readonly limits: Limits;
  readonly rules: Rules;
  readonly roles: readonly string[];
  /** The prefixes that the user chose, by namespace. */
  readonly prefixes: ReadonlyMap<string, string> | undefined;
  readonly readerOptions: ReaderOptions;
  readonly transports: TransportClaims | undefined;
  readonly #onError: EndpointOptions['onError'];
  readonly #literal: Decoder;
  readonly #encoded: Decoder;
  readonly #encoders = new Map<string | undefined, Encoder>();

  constructor(
    side: 'client' | 'server',
    contract: Contract,
    limits: Limits,
    options: EndpointOptions & { transports?: TransportClaims | undefined },
  ) {
    const { validate = true, scalars = {}, dropForbiddenCharacters } = options;
    if (typeof validate !== 'boolean' && validate !== 'full') {
      throw optionError(`validate: expected true, false or 'full', got ${show(validate)}`);
    }
    checkScalars(scalars, contract.schemas);
    this.side = side;
    this.contract = contract;
    this.limits = limits;
    this.rules = { lenient: validate === false || (side === 'client' && validate !== 'full'), validate, scalars };
    this.roles = options.roles ?? [];
    this.prefixes = options.prefixes === undefined ? undefined : prefixesByNamespace(options.prefixes);
    const undeclared = this.rules.lenient ? usualNamespaceOf : undefined;
    this.readerOptions = { tolerant: true, limits, dropForbiddenCharacters, undeclared };
    this.transports = options.transports;
    this.#onError = options.onError;
    this.#literal = new Decoder(contract.schemas, this.rules);
    this.#encoded = new Decoder(contract.schemas, this.rules, true);
  }

  decoder(encoding: string | undefined): Decoder {
    return encoding === undefined ? this.#literal : this.#encoded;
  }

  encoder(encoding: string | undefined): Encoder {
    let encoder = this.#encoders.get(encoding);
    if (encoder === undefined) {
      encoder = new Encoder(this.contract.schemas, this.rules, encoding, this.prefixes);
      this.#encoders.set(encoding, encoder);
    }
    return encoder;
  }

  /** Never throws, and leaves no rejection unhandled: it is called where nobody is left to tell. */
  report(error: unknown, call: Call): void {
    const log = (thrown: unknown) =>
      console.error('soapchain: error in call', call.id, call.operation?.name ?? '', thrown);
    const onError = this.#onError ?? log;
    new Promise((resolve) => resolve(onError(error, call))).catch((failure) => {
      log(error);
      log(failure);
    });
  }
}
