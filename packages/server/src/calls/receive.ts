import { SoapchainError } from '@soapchain/core';
import type { Link } from '@soapchain/core/internal';
import {
  blamesMessage,
  type ChainRun,
  codingOf,
  type EnvelopeReader,
  type HttpHeaders,
  headerOf,
  loadAttachments,
  looseOperation,
  mediaParameterOf,
  mediaTypeOf,
  needsTree,
  openEnvelope,
  RawEnvelope,
  type Router,
  readMessage,
  type SoapMessage,
  VERSIONS,
  type XmlSource,
} from '@soapchain/core/internal';
import type { Operation, SoapVersion } from '@soapchain/wsdl';
import { chainError, excerpt, formatQName } from '@soapchain/xml/internal';
import type { ServerCall } from '../routing/handler.ts';
import type { Site } from '../routing/site.ts';
import { mustUnderstand } from './refusals.ts';

/** What the HTTP headers say of a request's SOAP version and action. */
export function announced(headers: HttpHeaders): [SoapVersion, action: string] {
  const contentType = headerOf(headers, 'content-type') ?? '';
  const soapAction = headerOf(headers, 'soapaction');
  const parameter = contentType.startsWith('text/xml') ? undefined : mediaParameterOf(contentType, 'action');
  if (parameter !== undefined) return ['1.2', parameter];
  const action = soapAction?.trim() ?? '';
  const bare = action.length > 1 && action.startsWith('"') && action.endsWith('"') ? action.slice(1, -1) : action;
  // Another encoding of the envelope, such as soap+msbin1, can hold either version.
  const form = /application\/soap\+(xml)?/i.exec(contentType);
  return [form && (form[1] || soapAction === undefined) ? '1.2' : '1.1', bare];
}

/** Takes a request from the wire through its operation's whole chain, up to where the handler may have it. */
export class Reception {
  readonly #site: Site;
  readonly #request: SoapMessage;
  readonly #run: ChainRun;
  readonly #wireBody: unknown;
  /** In a relay, the request as the chain has left it so far. */
  #raw: { readonly envelope: RawEnvelope; readonly body: unknown } | undefined;

  constructor(site: Site, request: SoapMessage, run: ChainRun) {
    this.#site = site;
    this.#request = request;
    this.#run = run;
    this.#wireBody = request.body;
  }

  async receive(): Promise<void> {
    const request = this.#request;
    const call = request.call as ServerCall;
    const run = this.#run;
    const { chains } = this.#site;
    call.operation = request.action === '' && chains.answering.length > 0 ? undefined : this.#byAction();
    if (call.operation === undefined) await this.#routeLate();
    else {
      const chain = chains.of(call.operation.name);
      call.links = chain;
      const initializing = chain.length > 0 ? run.initialize(chain) : undefined;
      if (initializing) await initializing;
      const receiving = run.receive(request);
      if (receiving) await receiving;
    }

    if (this.#site.relay && !call.answer) await this.#takeAsItIs();
    else if (!call.answer) await this.#decode();
    const checking = run.afterDeserialize(request);
    if (checking) await checking;
    if (request.fault !== undefined) throw request.fault;
    // What a relay does not understand is for the service behind it.
    if (!this.#site.relay || call.answer) this.#checkUnderstood();
  }

  /** The envelope has the last word on the version, and each version has a port of its own. */
  #settleOperation(): Operation {
    const { call, soapVersion } = this.#request;
    const { name } = call.operation as Operation;
    call.operation = this.#router().named(name);
    if (call.operation) return call.operation;
    throw new SoapchainError('VERSION_MISMATCH', `the operation ${name} is not offered in SOAP ${soapVersion}`);
  }

  async #takeAsItIs(): Promise<void> {
    const { envelope } = await this.#readRaw();
    if (!this.#site.relay?.takesAny) {
      // Or the chain of one operation would let the Body of another pass.
      const { name, input } = this.#settleOperation();
      const [expected, found] = [input.first, envelope.first].map((it) => it && formatQName(it.namespace, it.name));
      if (expected !== found)
        throw new SoapchainError(
          'INVALID_MESSAGE',
          `expected ${expected ?? 'an empty Body'} for the operation ${name}, found ${found ?? 'an empty Body'}`,
        );
      if (!input.multipart) this.#checkAlone(envelope, name, input.encoding !== undefined);
    }
    envelope.fill();
  }

  /** In the SOAP encoding, the values that the first element refers to may follow it. */
  #checkAlone({ following }: RawEnvelope, name: string, isEncoded: boolean): void {
    if (following.size === 0) return;
    const requests = () =>
      this.#site.endpoint.contract.operations.flatMap((operation) => {
        try {
          const { first } = operation.input;
          return first ? formatQName(first.namespace, first.name) : [];
        } catch {
          // A flaw in one operation fails only the calls to it.
          return [];
        }
      });
    const [extra] = isEncoded ? requests().filter((it) => following.has(it)) : following;
    if (extra === undefined) return;
    throw new SoapchainError(
      'INVALID_MESSAGE',
      `expected one element in the Body for the operation ${name}, found also ${extra}`,
    );
  }

  async #readRaw(): Promise<{ readonly envelope: RawEnvelope }> {
    const request = this.#request;
    if (this.#raw?.body === request.body && request.body.isUntouched) return this.#raw;
    this.#checkFraming();
    // An extension that has the bytes may refuse them only at their end, so what is small is then never passed on early.
    const flows = request.body === this.#wireBody && request.body.isUntouched;
    const envelope = await RawEnvelope.read(request, flows ? 'briefly' : 'held');
    (request.call.response as SoapMessage).soapVersion = envelope.soapVersion;
    this.#raw = { envelope, body: request.body };
    return this.#raw;
  }

  async #decode(): Promise<void> {
    const request = this.#request;
    let source = await this.#xml();
    let envelope = this.#open(source);
    const operation = this.#settleOperation();
    if (typeof source === 'function' && needsTree(operation.input)) {
      source = await request.body.document();
      envelope = this.#open(source);
    }
    const loading = loadAttachments(request);
    if (loading) await loading;
    try {
      readMessage(request, operation.input, envelope, source);
    } catch (error) {
      // A Body that makes no sense is often explained by a header that nobody processed, such as for encryption.
      if (blamesMessage(error)) this.#checkUnderstood();
      throw error;
    }
  }

  #byAction(): Operation | undefined {
    const { routers } = this.#site;
    const { soapVersion, action } = this.#request;
    return (routers[soapVersion] ?? routers['1.1'] ?? routers['1.2'])?.byAction(action);
  }

  /** The service-wide `high` group makes the request readable, the envelope names the operation, and the rest follows. */
  async #routeLate(): Promise<void> {
    const request = this.#request;
    const run = this.#run;
    const { chains } = this.#site;
    request.call.links = chains.possible;
    await run.initialize(chains.beforeRouting);
    const early = chains.answering.filter((link) => chains.beforeRouting.includes(link));
    let passed = 0;
    for (const link of early) {
      const first = passed;
      passed = run.countOf(chains.shared.slice(0, chains.shared.indexOf(link) + 1));
      await run.receive(request, first, passed);
      if (await this.#offerTo(link)) return;
    }
    await run.receive(request, passed);
    let operation: Operation;
    try {
      operation = this.#byAction() ?? (await this.#byBody());
    } catch (error) {
      if (blamesMessage(error) && (await this.#offerFurtherIn(chains.answering.slice(early.length)))) return;
      throw error;
    }
    request.call.operation = operation;
    const chain = this.#site.relay?.takesAny ? chains.shared : chains.of(operation.name);
    request.call.links = chain;
    const joined = run.size;
    try {
      await run.initialize(chain.filter((link) => !chains.beforeRouting.includes(link)));
      await run.receive(request, joined);
    } finally {
      run.arrange(chain);
    }
  }

  /** Outside the `high` group, extensions are asked only about a request that is for no operation. */
  async #offerFurtherIn(links: readonly Link[]): Promise<boolean> {
    const { shared, beforeRouting } = this.#site.chains;
    let joined = beforeRouting.length;
    for (const link of links) {
      const passed = this.#run.size;
      await this.#run.initialize(shared.slice(joined, shared.indexOf(link) + 1));
      joined = shared.indexOf(link) + 1;
      await this.#run.receive(this.#request, passed);
      if (await this.#offerTo(link)) return true;
    }
    return false;
  }

  /** Whether the extension takes the request. If so, the call's chain ends with it. */
  async #offerTo(link: Link): Promise<boolean> {
    const request = this.#request;
    const call = request.call as ServerCall;
    const frame = await this.#frame();
    const { headers, first } = frame;
    request.headers.blocks = headers.map((element) => request.headers.blockOf(element));
    const { action } = request;
    request.action ||= actionIn(frame);
    const answer = link.extension.definition.answer?.(request, link.initializer);
    if (!answer) {
      request.action = action;
      request.headers.blocks = [];
      return false;
    }
    if (typeof answer !== 'function')
      throw chainError(`${link.entry.name}: answer must return a function, and must not be async`);
    const { shared } = this.#site.chains;
    const chain = shared.slice(0, shared.indexOf(link) + 1);
    this.#run.narrow(chain);
    this.#router();
    call.links = chain;
    call.operation = looseOperation(first?.name, request.action);
    const { root } = await request.body.document();
    call.answer = () => answer(root.element(root.namespace, 'Body')?.element(), call);
    return true;
  }

  async #frame(): Promise<EnvelopeReader | RawEnvelope> {
    return this.#site.relay ? (await this.#readRaw()).envelope : this.#open(await this.#xml());
  }

  async #byBody(): Promise<Operation> {
    const request = this.#request;
    const envelope = await this.#frame();
    const router = this.#router();
    if (this.#site.relay?.takesAny) return looseOperation(envelope.first?.name, request.action || actionIn(envelope));
    const candidates = router.byElement(envelope.first, request.action, this.#byHeaders(envelope, router));
    const operation = candidates.length === 1 ? candidates[0] : router.byChildren(candidates, envelope.firstElement());
    // The operation's own chain may yet change the headers, and only what it leaves counts.
    request.headers.blocks = [];
    return operation;
  }

  #byHeaders(envelope: EnvelopeReader | RawEnvelope, router: Router): Operation[] {
    const request = this.#request;
    const { chains, routes } = this.#site;
    if (routes.length === 0) return [];
    request.headers.blocks = envelope.headers.map((element) => request.headers.blockOf(element));
    const named = routes.flatMap((route) => {
      const operations: unknown = route(request);
      if (Array.isArray(operations)) {
        return operations.filter(
          (it) =>
            router.named(it.name) === it &&
            chains.of(it.name).some(({ extension }) => extension.definition.route === route),
        );
      }
      Promise.resolve(operations).catch(() => {});
      throw chainError('route must return an array of operations, and must not be async');
    });
    return [...new Set(named)];
  }

  #xml(): Promise<XmlSource> {
    const request = this.#request;
    this.#checkFraming();
    return request.body === this.#wireBody ? request.body.xml() : request.call.race(request.body.xml());
  }

  #checkFraming(): void {
    const request = this.#request;
    const coding = codingOf(request);
    if (coding !== undefined) throw unsupported(`the Content-Encoding ${excerpt(coding)} is not accepted here`);
    const transformed = request.body !== this.#wireBody;
    if (request.contentType === VERSIONS[request.soapVersion].contentType || isAcceptable(request, transformed)) return;
    const type = mediaTypeOf(request.contentType);
    if (this.#site.relay && type === 'multipart/related') return;
    const links = request.call.links as readonly Link[];
    if (links.some(({ extension }) => extension.definition.mediaTypes?.some((it) => it.toLowerCase() === type))) return;
    throw unsupported(
      `expected the Content-Type text/xml or application/soap+xml, found ${excerpt(request.contentType)}`,
    );
  }

  #open(source: XmlSource): EnvelopeReader {
    const envelope = openEnvelope(this.#request, source);
    (this.#request.call.response as SoapMessage).soapVersion = envelope.soapVersion;
    return envelope;
  }

  #router(): Router {
    const { soapVersion } = this.#request;
    const router = this.#site.routers[soapVersion];
    this.#request.call.port = router?.port;
    if (router) return router;
    throw new SoapchainError('VERSION_MISMATCH', `this service does not speak SOAP ${soapVersion}`);
  }

  #checkUnderstood(): void {
    if (this.#request.headers.blocks.length === 0) return;
    const unclaimed = this.#run.notUnderstood(this.#request);
    if (unclaimed.length > 0) throw mustUnderstand(unclaimed, this.#request.call.response as SoapMessage);
  }
}

/** An extension may have a type of its own, but what any web page can make a browser post must never pass for SOAP. */
function isAcceptable({ contentType, http }: SoapMessage, transformed: boolean): boolean {
  const essence = mediaTypeOf(contentType);
  const forgeable = /^(text\/plain|application\/x-www-form-urlencoded|multipart\/form-data|)$/.test(essence);
  return /[/+]xml$/.test(essence) || (transformed && (!forgeable || http.headers.soapaction !== undefined));
}

/** Over some transports, and from WCF, the action comes only as a header. */
function actionIn({ headers }: EnvelopeReader | RawEnvelope): string {
  return headers.find(({ localName }) => localName === 'Action')?.text.trim() ?? '';
}

function unsupported(message: string): SoapchainError {
  return new SoapchainError('INVALID_MESSAGE', message, { status: 415 });
}
