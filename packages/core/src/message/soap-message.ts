import type { Attachments } from '@soapchain/schema';
import { isAsyncIterable } from '@soapchain/schema/internal';
import type { Operation, SoapVersion } from '@soapchain/wsdl';
import { SoapchainError } from '@soapchain/xml';
import { chainError } from '@soapchain/xml/internal';
import type { CallState } from '../call/call-state.ts';
import type { Passing } from '../call/forwarder.ts';
import type { AttachmentInput } from '../contract/attachment.ts';
import type { Message } from '../contract/call.ts';
import type { SoapFault } from '../contract/fault.ts';
import type { HttpDetails } from '../contract/http.ts';
import type { BodySource, Stage } from '../contract/message.ts';
import { MessageBody } from './body.ts';
import { HeaderList } from './header-list.ts';

/** Checks the parts that a caller or a handler wants to send. */
export function checkedParts(parts: readonly AttachmentInput[], name: string): readonly AttachmentInput[] {
  const isPart = (part: AttachmentInput) => part?.content instanceof Uint8Array || isAsyncIterable(part?.content);
  if (Array.isArray(parts) && parts.every(isPart)) return parts;
  throw new SoapchainError('INVALID_VALUE', `${name}: expected an array of objects whose content is bytes or a stream`);
}

const NO_PARTS: readonly AttachmentInput[] = Object.freeze([]);

/** An envelope that is passed on as it came, but for what the chain changes. */
export interface GivenXml {
  /** Whether all of it is in memory. */
  readonly isWhole: boolean;
  readonly fault: SoapFault | undefined;
  /** Makes it the message's body, with the headers that the message has now. */
  write(message: SoapMessage): Promise<void>;
}

export class SoapMessage implements Message {
  readonly call: CallState<SoapMessage>;
  readonly direction: 'in' | 'out';
  readonly http: HttpDetails;
  stage: Stage;
  soapVersion: SoapVersion;
  action = '';
  contentType = '';
  toXml: Message['toXml'] = undefined;
  value: unknown;
  extra: Record<string, unknown> | undefined;
  fault: SoapFault | undefined;
  otherParts = NO_PARTS;
  attachments: Attachments | undefined;
  /** Where the value was decoded before the whole message had been read: settles when it has been. */
  rest: Promise<void> | undefined;
  given: GivenXml | undefined;
  readonly headers: HeaderList = new HeaderList(this);
  #body: MessageBody | undefined;

  constructor(call: CallState<SoapMessage>, direction: 'in' | 'out', soapVersion: SoapVersion, http: HttpDetails) {
    this.call = call;
    this.direction = direction;
    this.stage = direction === 'in' ? 'beforeDeserialize' : 'beforeSerialize';
    this.soapVersion = soapVersion;
    this.http = http;
  }

  get side(): 'client' | 'server' {
    return this.call.side;
  }

  get operation(): Operation | undefined {
    return this.call.operation;
  }

  get isRequest(): boolean {
    return (this.call.side === 'server') === (this.direction === 'in');
  }

  get body(): MessageBody {
    if (this.#body === undefined) throw this.#noBodyYet();
    return this.#body;
  }

  set body(source: BodySource) {
    if (this.stage === 'beforeSerialize') throw this.#noBodyYet();
    this.setBody(source);
  }

  /** At any stage. */
  setBody(source: BodySource): void {
    this.#body = source instanceof MessageBody ? source : new MessageBody(this, source);
  }

  #noBodyYet(): SoapchainError {
    return chainError('a message has no body before it is serialized; use afterSerialize');
  }
}

/** A message as another chain takes it. */
export function passingOf({ body, contentType, action, http, otherParts }: SoapMessage): Passing {
  return { body: body.inMemory() ?? body.handOver(), size: body.announcedBytes, contentType, action, http, otherParts };
}
