import type { XmlElement } from '@soapchain/xml';
import { formatQName } from '@soapchain/xml/internal';
import { ANY_SIMPLE_TYPE } from './builtins.ts';
import type { Components } from './components.ts';
import { type AttributeUse, allows, SOAP_ENCODING, SOAP12_ENCODING, type Wildcard } from './model.ts';
import { localNamespace, readWildcard } from './read-particles.ts';
import { literal } from './read-simple-type.ts';
import { documentationOf, nameOf, partsOf, reference, type SchemaContext, token } from './source.ts';

/** Attribute uses by qualified name, where undefined marks one that is prohibited. */
export interface Attributes {
  readonly uses: Map<string, AttributeUse | undefined>;
  wildcard: Wildcard | undefined;
}

export function readAttributes(parent: XmlElement, context: SchemaContext, components: Components): Attributes {
  const attributes: Attributes = { uses: new Map(), wildcard: undefined };
  for (const part of partsOf(parent)) {
    if (part.localName === 'anyAttribute') {
      attributes.wildcard = combine(attributes.wildcard, readWildcard(part, context), 'intersection');
    }
    if (part.localName !== 'attribute' && part.localName !== 'attributeGroup') continue;
    const ref = token(part, 'ref');
    const name = ref ? reference(ref, part, context) : undefined;
    // The attributes of SOAP encoding belong to the wire format, never to a value.
    if (name?.namespace === SOAP_ENCODING || name?.namespace === SOAP12_ENCODING) continue;
    const global = name && components.require(part.localName, name, part, context);
    if (part.localName === 'attribute') {
      const use = readUse(part, global?.element ?? part, global?.context ?? context, components);
      attributes.uses.set(formatQName(use.namespace, use.name), token(part, 'use') === 'prohibited' ? undefined : use);
    } else if (global) {
      const group = components.once(global, () => readAttributes(global.element, global.context, components));
      for (const [key, use] of group.uses) attributes.uses.set(key, use);
      attributes.wildcard = combine(attributes.wildcard, group.wildcard, 'intersection');
    }
  }
  return attributes;
}

function readUse(
  use: XmlElement,
  declaration: XmlElement,
  context: SchemaContext,
  components: Components,
): AttributeUse {
  const declared = components.typeOf(declaration, 'type', context) ?? ANY_SIMPLE_TYPE;
  const type = components.simple(declared, declaration, context);
  const constraint = (name: string): string | undefined => {
    const holder = use.attribute(name) === undefined ? declaration : use;
    const text = holder.attribute(name);
    return text === undefined ? undefined : literal(text, type, holder, context);
  };
  return {
    name: nameOf(declaration, context.url),
    namespace: use === declaration ? localNamespace(use, context) : context.namespace,
    type,
    required: token(use, 'use') === 'required',
    default: constraint('default'),
    fixed: constraint('fixed'),
    documentation: documentationOf(use) ?? documentationOf(declaration),
  };
}

/** XSD part 1, section 3.10.6. */
export function combine(
  a: Wildcard | undefined,
  b: Wildcard | undefined,
  how: 'union' | 'intersection',
): Wildcard | undefined {
  if (!a || !b) return a ?? b;
  const join = (x: boolean, y: boolean): boolean => (how === 'union' ? x || y : x && y);
  const negated = join(a.negated, b.negated);
  const mentioned = [...new Set([...a.namespaces, ...b.namespaces])];
  const namespaces = mentioned.filter((namespace) => join(allows(a, namespace), allows(b, namespace)) !== negated);
  return { kind: 'any', namespaces, negated, strict: b.strict };
}
