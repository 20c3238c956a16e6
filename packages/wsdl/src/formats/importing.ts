import { flag, isSchemaNamespace } from '@soapchain/schema/internal';
import type { XmlElement } from '@soapchain/xml';
import { optionError } from '@soapchain/xml/internal';
import { CHAIN, WSDL } from '../namespaces.ts';
import { Context, type WsdlContext } from './context.ts';
import type { Format } from './format.ts';
import { POINTS, type Point, placesAt, type Subject } from './places.ts';
import { type Assertion, type PolicySubject, policyOf } from './policy.ts';

/** A WSDL while a client reads it, as seen from one operation. What `find` looks for counts as understood. */
export interface ImportContext extends WsdlContext {
  /** The extension elements of a namespace that cover the operation, the most specific first. They count as understood. */
  claim(namespace: string, name?: string): XmlElement[];
  /** The alternatives of the WS-Policy in force for the operation (with its port), or for one of its messages. */
  policy(subject: PolicySubject): readonly (readonly Assertion[])[];
  /** Says that the extension does what an assertion of `policy` demands. One that nobody meets can then be named. */
  meet(assertion: Assertion): void;
  /** Says that the caller must give this option, such as a key. `soapchain generate` makes it a required argument. */
  need(option: string, why: string): void;
}

const isBinding = (namespace: string): boolean =>
  /^http:\/\/schemas\.xmlsoap\.org\/wsdl\/((soap|soap12|mime|http)\/)?$/.test(namespace);

export const isRequired = (element: XmlElement): boolean => flag(element, 'required', WSDL) === true;

/** The extension elements that cover an operation, other than its SOAP binding, its schemas and the order of its chain. */
export function extensionsOf(subject: Subject): XmlElement[] {
  return POINTS.flatMap((point) => placesAt(point, subject))
    .flatMap((place) => place.elements())
    .filter(({ namespace }) => !isBinding(namespace) && !isSchemaNamespace(namespace) && namespace !== CHAIN);
}

/** The required elements that nobody has claimed. `UsingPolicy` only says that there are policies. */
export function unclaimed(elements: readonly XmlElement[], claimed: ReadonlySet<XmlElement>): XmlElement[] {
  return elements.flatMap((element) => {
    if (claimed.has(element)) return unclaimed(element.elements(), claimed);
    return isRequired(element) && element.localName !== 'UsingPolicy' ? [element] : [];
  });
}

export class Importing extends Context implements ImportContext {
  readonly claimed = new Set<XmlElement>();
  /** The options that are needed, each with the reason. */
  readonly needs = new Map<string, string>();

  constructor(subject: Subject, occurrence: number) {
    super(subject);
    this.occurrence = occurrence;
  }

  claim(namespace: string, name?: string): XmlElement[] {
    const found = extensionsOf(this.subject).filter(
      (it) => it.namespace === namespace && (name === undefined || it.localName === name),
    );
    for (const element of found) this.claimed.add(element);
    return found;
  }

  policy(part: PolicySubject): Assertion[][] {
    return policyOf(this.subject, part);
  }

  meet({ element }: Assertion): void {
    this.claimed.add(element);
  }

  need(option: string, why: string): void {
    this.needs.set(option, why);
  }

  checkNeeds(extension: string, options: unknown): void {
    const missing = [...this.needs].filter(
      ([option]) => (options as Record<string, unknown> | undefined)?.[option] === undefined,
    );
    if (missing.length === 0) return;
    const wants = missing.map(([option, why]) => `${option}, since ${why}`).join('; and ');
    throw optionError(`to call ${this.operation.name}, ${extension} needs the option ${wants}`);
  }

  protected override occurrencesOf(format: Format, at?: Point | XmlElement): XmlElement[] {
    const found = super.occurrencesOf(format, at);
    for (const element of found) this.claimed.add(element);
    return found;
  }
}
