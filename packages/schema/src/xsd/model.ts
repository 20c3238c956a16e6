// The schema components of XSD 1.0, part 1, as far as values depend on them.

export const XSD_NAMESPACE = 'http://www.w3.org/2001/XMLSchema';
export const SOAP_ENCODING = 'http://schemas.xmlsoap.org/soap/encoding/';
export const SOAP12_ENCODING = 'http://www.w3.org/2003/05/soap-encoding';

export type TypeDefinition = SimpleType | ComplexType;

interface Named {
  /** Undefined for an anonymous type. */
  readonly name: string | undefined;
  readonly namespace: string;
  readonly documentation?: string | undefined;
}

export interface SimpleType extends Named {
  readonly kind: 'simple';
  readonly base: SimpleType | undefined;
  /** The nearest built-in ancestor, such as `int`. It is `anySimpleType` for a list or a union. */
  readonly builtin: string;
  /** The facets of this step of restriction; those of `base` apply as well. */
  readonly facets: Facets;
  /** The `swaRef` of the Attachments Profile, whose text is the URL of the bytes that are its value. */
  readonly swaRef?: boolean;
  readonly itemType?: SimpleType | undefined;
  readonly memberTypes?: readonly SimpleType[] | undefined;
}

export const BOUNDS = ['minInclusive', 'minExclusive', 'maxInclusive', 'maxExclusive'] as const;
export const COUNTS = ['length', 'minLength', 'maxLength', 'totalDigits', 'fractionDigits'] as const;

export type Facets = { [Name in (typeof BOUNDS)[number]]?: string } & { [Name in (typeof COUNTS)[number]]?: number } & {
  /** QName values are held as `{namespace}name`. */
  enumeration?: string[];
  /** Alternatives: one must match. */
  pattern?: string[];
  whiteSpace?: string;
};

export interface ComplexType extends Named {
  readonly kind: 'complex';
  readonly base: TypeDefinition | undefined;
  readonly abstract: boolean;
  readonly mixed: boolean;
  readonly simpleContent: SimpleType | undefined;
  /** The whole content model, inherited particles first. */
  readonly particle: Particle | undefined;
  /** Inherited ones included. */
  readonly attributes: readonly AttributeUse[];
  readonly attributeWildcard: Wildcard | undefined;
  /** For a SOAP-encoded array, the element that stands for an item. */
  readonly arrayItem?: ElementDeclaration | undefined;
}

interface Declaration {
  readonly name: string;
  readonly namespace: string;
  readonly default?: string | undefined;
  readonly fixed?: string | undefined;
  readonly documentation?: string | undefined;
}

export interface ElementDeclaration extends Declaration {
  readonly kind: 'element';
  /** Resolved on first use, so that a flawed type fails only the calls that reach it. */
  readonly type: TypeDefinition;
  readonly nillable: boolean;
  readonly abstract?: boolean;
  /** The members of its substitution group, at any remove. */
  readonly substitutes?: readonly ElementDeclaration[];
}

export interface AttributeUse extends Declaration {
  readonly type: SimpleType;
  readonly required: boolean;
}

export interface Wildcard {
  readonly kind: 'any';
  /** With `negated`, the namespaces that are not allowed. `''` stands for no namespace. */
  readonly namespaces: readonly string[];
  readonly negated: boolean;
  /** Whether a match needs a declaration of its own (`processContents="strict"`). */
  readonly strict: boolean;
}

export interface ModelGroup {
  readonly kind: 'sequence' | 'choice' | 'all';
  readonly particles: readonly Particle[];
}

export interface Particle {
  readonly min: number;
  readonly max: number;
  /** The fewest occurrences other than none, where an optional group around the term was folded into it. */
  readonly fewest?: number;
  readonly term: ElementDeclaration | Wildcard | ModelGroup;
  /** The property that holds the element, where that is not its name: WSDL keys a message by part. */
  readonly key?: string;
}

export function allows(wildcard: Wildcard, namespace: string): boolean {
  return wildcard.namespaces.includes(namespace) !== wildcard.negated;
}

/** Whether a type is a QName, or a union with one among its members. */
export function holdsNames({ builtin, memberTypes }: SimpleType): boolean {
  return builtin === 'QName' || builtin === 'NOTATION' || (memberTypes ?? []).some(holdsNames);
}

export function derivesFrom(type: TypeDefinition, ancestor: TypeDefinition): boolean {
  for (let step: TypeDefinition | undefined = type; step !== undefined; step = step.base) {
    if (step === ancestor) return true;
  }
  return false;
}

/** An anonymous type with only this content. */
export function complexTypeOf(particle: Particle | undefined, rest?: Partial<ComplexType>): ComplexType {
  return {
    kind: 'complex',
    name: undefined,
    namespace: '',
    base: undefined,
    abstract: false,
    mixed: false,
    simpleContent: undefined,
    particle,
    attributes: [],
    attributeWildcard: undefined,
    ...rest,
  };
}

export function sequenceOf(particles: readonly Particle[]): Particle {
  return { min: 1, max: 1, term: { kind: 'sequence', particles } };
}
