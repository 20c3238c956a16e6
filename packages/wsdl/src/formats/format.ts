import type { Infer, XsType } from '@soapchain/schema';
import { checkName, definitionError, elementCodec, show } from '@soapchain/schema/internal';
import type { XmlElement } from '@soapchain/xml';
import { WSDL } from '../namespaces.ts';
import { POINTS, type Point } from './places.ts';

/** A typed element that extends WSDL. */
export interface Format<Read = unknown, Written = never> {
  readonly namespace: string;
  readonly prefix: string;
  readonly name: string;
  /** Where it may stand. It is added at the first unless another is named. */
  readonly points: readonly (Point | Format)[];
  decode(element: XmlElement): Read;
  encode(value: Written): XmlElement;
}

function prefixed(element: XmlElement, namespace: string, prefix: string): XmlElement {
  if (element.namespace === namespace) element.prefix = prefix;
  element.declarations?.delete('');
  for (const child of element.elements()) prefixed(child, namespace, prefix);
  return element;
}

/**
 * Defines an element with which an extension describes itself in a WSDL. A point may be another format, to nest in it.
 *
 * ```ts
 * const action = defineFormat({
 *   namespace: 'http://example.com/yml', prefix: 'yml', name: 'action',
 *   points: ['bindingOperation'], content: { Reverse: xs.boolean },
 * });
 * ```
 */
export function defineFormat<const Content extends XsType = Record<never, never>>(definition: {
  namespace: string;
  prefix: string;
  name: string;
  points: readonly (Point | Format)[];
  content?: Content;
}): Format<Infer<Content>, Infer<Content, 'written'>> {
  const { namespace, prefix, name, points, content = {} } = definition;
  checkName(prefix, `${name}.prefix`);
  if (typeof namespace !== 'string' || namespace === '' || namespace === WSDL) {
    throw definitionError(`${name}.namespace`, `expected a namespace of its own, got ${show(namespace)}`);
  }
  const isPoint = (point: Point | Format) =>
    typeof point === 'string' ? POINTS.includes(point) : Array.isArray(point?.points);
  if (!Array.isArray(points) || points.length === 0 || !points.every(isPoint)) {
    throw definitionError(`${name}.points`, `expected a list of ${POINTS.join(', ')} or other formats`);
  }
  const codec = elementCodec(namespace, name, content, true);
  return {
    namespace,
    prefix,
    name,
    points,
    encode: (value) => prefixed(codec.encode(value), namespace, prefix),
    decode(element) {
      const bare = element.clone();
      bare.attributes = bare.attributes.filter((attribute) => attribute.namespace !== WSDL);
      return codec.decode(bare) as Infer<Content>;
    },
  };
}
