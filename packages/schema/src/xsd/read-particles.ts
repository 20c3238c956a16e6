import type { XmlElement } from '@soapchain/xml';
import { excerpt } from '@soapchain/xml/internal';
import { ANY_TYPE, isSchemaNamespace } from './builtins.ts';
import type { Components } from './components.ts';
import type { ElementDeclaration, ModelGroup, Particle, TypeDefinition, Wildcard } from './model.ts';
import { literal } from './read-simple-type.ts';
import {
  type Definition,
  documentationOf,
  flag,
  flaw,
  nameOf,
  partsOf,
  reference,
  type SchemaContext,
  token,
} from './source.ts';

const isCompositor = (name: string): name is ModelGroup['kind'] =>
  name === 'sequence' || name === 'choice' || name === 'all';

/** The particles among the children of `parent`. */
export function readParticles(parent: XmlElement, context: SchemaContext, components: Components): Particle[] {
  const particles: Particle[] = [];
  for (const part of partsOf(parent)) {
    const term = readTerm(part, context, components);
    if (term === undefined) continue;
    const max = occurs(part, 'maxOccurs', context);
    if (max > 0) particles.push({ min: Math.min(occurs(part, 'minOccurs', context), max), max, term });
  }
  return particles;
}

function occurs(element: XmlElement, name: string, context: SchemaContext): number {
  const text = token(element, name) ?? '1';
  if (text === 'unbounded') return Infinity;
  if (!/^\+?\d+$/.test(text)) throw flaw(`expected a count in ${name}, found ${excerpt(text)}`, element, context.url);
  return Number(text);
}

function readTerm(part: XmlElement, context: SchemaContext, components: Components): Particle['term'] | undefined {
  const kind = part.localName;
  if (isCompositor(kind)) return { kind, particles: readParticles(part, context, components) };
  if (kind === 'any') return readWildcard(part, context);
  if (kind !== 'element' && kind !== 'group') return undefined;
  const ref = token(part, 'ref');
  if (kind === 'element' && !ref) return readElement(part, context, components, undefined);
  const name = reference(ref ?? '', part, context);
  if (kind === 'group') {
    const group = components.require('group', name, part, context);
    return components.once(group, () => readParticles(group.element, group.context, components)[0]?.term);
  }
  // ASMX describes a DataSet as <element ref="s:schema"/>, without importing the schema for schemas.
  if (isSchemaNamespace(name.namespace))
    return { kind: 'any', namespaces: [name.namespace], negated: false, strict: false };
  const global = components.definitions.find('element', name);
  if (global) return components.element(global);
  return {
    kind: 'element',
    ...name,
    nillable: false,
    get type(): TypeDefinition {
      return components.element(components.require('element', name, part, context)).type;
    },
  };
}

export function readWildcard(element: XmlElement, context: SchemaContext): Wildcard {
  const strict = (token(element, 'processContents') ?? 'strict') === 'strict';
  const text = token(element, 'namespace') ?? '##any';
  if (text === '##any') return { kind: 'any', namespaces: [], negated: true, strict };
  if (text === '##other') return { kind: 'any', namespaces: [context.namespace, ''], negated: true, strict };
  const namespaces = text
    .split(/\s+/)
    .filter(Boolean)
    .map((entry) => (entry === '##targetNamespace' ? context.namespace : entry === '##local' ? '' : entry));
  return { kind: 'any', namespaces, negated: false, strict };
}

/** The namespace of a local element or attribute. */
export function localNamespace(element: XmlElement, context: SchemaContext): string {
  const form = token(element, 'form') ?? token(context.element, `${element.localName}FormDefault`);
  return form === 'qualified' ? context.namespace : '';
}

export function readElement(
  element: XmlElement,
  context: SchemaContext,
  components: Components,
  global: Definition | undefined,
): ElementDeclaration {
  let type: TypeDefinition | undefined;
  let resolving = false;
  const typeOfHead = (): TypeDefinition => {
    const head = token(element, 'substitutionGroup');
    if (!head) return ANY_TYPE;
    if (resolving) throw flaw('a substitution group contains its own head', element, context.url);
    resolving = true;
    try {
      return components.element(components.require('element', reference(head, element, context), element, context))
        .type;
    } finally {
      resolving = false;
    }
  };
  const constraint = (name: string): string | undefined => {
    const text = element.attribute(name);
    if (text === undefined) return undefined;
    const { type } = declaration;
    return literal(text, type.kind === 'simple' ? type : type.simpleContent, element, context);
  };
  const declaration: ElementDeclaration = {
    kind: 'element',
    name: nameOf(element, context.url),
    namespace: global ? context.namespace : localNamespace(element, context),
    nillable: flag(element, 'nillable') ?? false,
    abstract: flag(element, 'abstract') ?? false,
    get type() {
      type ??= components.typeOf(element, 'type', context) ?? typeOfHead();
      return type;
    },
    get default() {
      return constraint('default');
    },
    get fixed() {
      return constraint('fixed');
    },
    get substitutes() {
      return global ? components.substitutesOf(global) : [];
    },
    get documentation() {
      return documentationOf(element);
    },
  };
  return declaration;
}
