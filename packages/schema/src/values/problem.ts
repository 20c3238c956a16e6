import { SoapchainError } from '@soapchain/xml';
import { excerpt, type Location, type XmlCursor } from '@soapchain/xml/internal';

/**
 * A value that does not fit its type, on its way up through the codecs. Each level adds its step to the path as the
 * problem passes, so sound values pay nothing for paths.
 */
export class Problem {
  readonly message: string;
  path = '';
  location: Location | undefined;

  constructor(message: string) {
    this.message = message;
  }
}

export function mismatch(expected: string, value: unknown, hint = ''): Problem {
  return new Problem(`expected ${expected}, got ${show(value)}${hint && `; ${hint}`}`);
}

/** Adds a step to the path of whatever was thrown for a value, and returns it to be thrown on. */
export function within(step: string | number, thrown: unknown): unknown {
  const unwritable = thrown instanceof SoapchainError && thrown.code.startsWith('XML_') && thrown.line === undefined;
  const problem = unwritable ? new Problem(thrown.message) : thrown;
  if (problem instanceof Problem) {
    const rest = problem.path === '' || problem.path.startsWith('[') ? problem.path : `.${problem.path}`;
    problem.path = (typeof step === 'number' ? `[${step}]` : step) + rest;
  }
  return problem;
}

/** Ends a problem's way up at the element called `root`, as the error that users see. */
export function reported(root: string, thrown: unknown, cursor?: XmlCursor): unknown {
  const problem = within(root, thrown);
  if (!(problem instanceof Problem)) return problem;
  const { path, message } = problem;
  return new SoapchainError('INVALID_VALUE', `${path}: ${message}`, {
    path,
    location: problem.location ?? cursor?.location(),
  });
}

export function show(value: unknown): string {
  if (typeof value === 'string') return excerpt(value);
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || value === null) return String(value);
  if (Array.isArray(value)) return 'an array';
  if (value instanceof Date && Number.isNaN(value.getTime())) return 'an invalid Date';
  const tag = Object.prototype.toString.call(value).slice(8, -1);
  return tag === 'Object' ? 'an object' : `a value of type ${tag}`;
}

/** Lists names for a message, without letting a long list take it over. */
export function listed(names: Iterable<string>, most = 12): string {
  const all = [...names];
  return all.slice(0, most).join(', ') + (all.length > most ? ` and ${all.length - most} more` : '');
}
