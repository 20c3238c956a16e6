import type { Attachments } from '@soapchain/schema';
import type { Operation, SoapVersion } from '@soapchain/wsdl';
import { SoapchainError } from '@soapchain/xml';
import { type Body, type BodySource, MessageBody } from './body.ts';
import type { Call, CallState } from './call.ts';
import type { SoapFault } from './fault.ts';
import { HeaderList, type SoapHeaders } from './headers.ts';

export type Stage = 'beforeSerialize' | 'afterSerialize' | 'beforeDeserialize' | 'afterDeserialize';

/** HTTP headers, with names in lower case. */
export type HttpHeaders = Record<string, string | string[] | undefined>;

export interface HttpDetails {
  /** Content-Type, Content-Length and SOAPAction are set on sending, from the message's own fields. */
  headers: HttpHeaders;
  /** The status of a reply. Left unset on a server, it follows from the SOAP version and the fault. */
  status: number | undefined;
  /** On a client, the endpoint; on a server, the path and query that were asked for. */
  url: string;
}

/** A request or a reply on its way through a chain. */
export interface Message {
  readonly side: 'client' | 'server';
  readonly direction: 'in' | 'out';
  /** In `chainStream`, the stage that comes next. */
  readonly stage: Stage;
  readonly call: Call;
  /** Undefined on a server until the request has been routed. */
  readonly operation: Operation | undefined;
  /** Coming in, it is what the HTTP headers suggest until the envelope has been read. */
  readonly soapVersion: SoapVersion;
  action: string;
  contentType: string;
  readonly http: HttpDetails;
  /** Coming in, they are there from `afterDeserialize` on. Going out, they can be changed until `beforeSerialize` ends. */
  readonly headers: SoapHeaders;
  value: unknown;
  fault: SoapFault | undefined;
  /** Set before the value is encoded or decoded, by an extension that carries binary values outside the XML. */
  attachments: Attachments | undefined;
  /** Going out, it is there from `chainStream` on. Assign to replace it. */
  get body(): Body;
  set body(source: BodySource);
}

export class SoapMessage implements Message {
  readonly call: CallState;
  readonly direction: 'in' | 'out';
  readonly http: HttpDetails;
  stage: Stage;
  soapVersion: SoapVersion;
  action = '';
  contentType = '';
  value: unknown;
  fault: SoapFault | undefined;
  attachments: Attachments | undefined;
  /** Where the value was decoded before the whole message had been read: settles when it has been. */
  rest: Promise<void> | undefined;
  readonly headers: HeaderList = new HeaderList(this);
  #body: MessageBody | undefined;

  constructor(call: CallState, direction: 'in' | 'out', soapVersion: SoapVersion, http: HttpDetails) {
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
    this.#body = source instanceof MessageBody ? source : new MessageBody(this, source);
  }

  #noBodyYet(): SoapchainError {
    return new SoapchainError('INVALID_CHAIN', 'a message has no body before it is serialized; use afterSerialize');
  }
}
