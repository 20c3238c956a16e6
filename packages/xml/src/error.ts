/** What went wrong. A code keeps its meaning in every release; messages may be reworded. */
export type ErrorCode =
  | 'ABORTED'
  | 'CLOSED'
  | 'CONTRACT_UNREADABLE'
  | 'INVALID_CHAIN'
  | 'INVALID_CONTRACT'
  | 'INVALID_MESSAGE'
  | 'INVALID_OPTION'
  | 'INVALID_VALUE'
  | 'LIMIT_EXCEEDED'
  | 'MUST_UNDERSTAND'
  | 'REQUIRED_EXTENSION'
  | 'SECURITY'
  | 'STORE'
  | 'TIMEOUT'
  | 'TRANSPORT'
  | 'VERSION_MISMATCH'
  | 'XML_CHARACTER'
  | 'XML_DOCTYPE'
  | 'XML_ENCODING'
  | 'XML_MALFORMED';

/** A place in an XML document. Both numbers start at 1. */
export interface Location {
  readonly line: number;
  readonly column: number;
}

interface ErrorDetails {
  cause?: unknown;
  location?: Location | undefined;
  path?: string;
  limit?: string;
  status?: number | undefined;
}

const BRAND = Symbol.for('soapchain.error');

/** Every error that soapchain raises, other than a `SoapFault`. Tell them apart by `code`. */
export class SoapchainError extends Error {
  readonly code: ErrorCode;
  /** Where in the XML the problem is. */
  declare readonly line?: number;
  declare readonly column?: number;
  /** Where in the value the problem is, such as `Order.Lines.Line[2].Quantity`. */
  declare readonly path?: string;
  /** The option that sets the limit which was passed, such as `limits.depth`. */
  declare readonly limit?: string;
  /** The HTTP status, where one came with the problem. */
  declare readonly status?: number;

  constructor(code: ErrorCode, message: string, { cause, location, ...facts }: ErrorDetails = {}) {
    const where = location ? ` (line ${location.line}, column ${location.column})` : '';
    super(message + where, cause === undefined ? undefined : { cause });
    // The two names are those of the platform's own errors, which callers of `fetch` already test for.
    this.name = code === 'ABORTED' ? 'AbortError' : code === 'TIMEOUT' ? 'TimeoutError' : 'SoapchainError';
    this.code = code;
    Object.assign(this, location, facts);
  }

  /** @internal */
  get [BRAND](): true {
    return true;
  }

  /** Also true for an error from another copy of this package. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    return typeof value === 'object' && value !== null && BRAND in value;
  }
}

/** Under Jest, Node's own errors come from another realm, and are no instances of the `Error` that we see. */
export const isError = (value: unknown): value is Error =>
  value instanceof Error || /Error\]|Exception\]/.test(Object.prototype.toString.call(value));

export const optionError = (message: string, details?: ErrorDetails): SoapchainError =>
  new SoapchainError('INVALID_OPTION', message, details);

export const chainError = (message: string, details?: ErrorDetails): SoapchainError =>
  new SoapchainError('INVALID_CHAIN', message, details);

/** The error for passing the limit that `limits.<name>` sets. */
export function limitError(what: string, name: string, maximum: number, location?: Location): SoapchainError {
  const limit = `limits.${name}`;
  return new SoapchainError('LIMIT_EXCEEDED', `${what}: the most allowed is ${maximum}, set by ${limit}`, {
    limit,
    location,
  });
}

/** Quotes the start of some input for an error message, unless it is binary. */
export function excerpt(text: string, length = 60): string {
  const start = text.slice(0, length);
  // Bytes that are no text come out as controls, or in UTF-16 as lone surrogates and private characters.
  if (start.replace(/[^\0-\b\p{Cs}\p{Co}]/gu, '').length > 2) return 'binary data';
  return JSON.stringify(text.length > length ? `${start}…` : text);
}
