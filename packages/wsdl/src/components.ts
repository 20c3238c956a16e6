import { flaw, prose, token } from '@soapchain/schema/internal';
import type { XmlElement } from '@soapchain/xml';
import { excerpt, resolveQName } from '@soapchain/xml/internal';
import type { WsdlComponent } from './contract.ts';
import type { ContractDocument } from './documents.ts';
import { WSDL } from './namespaces.ts';

type Kind = 'message' | 'portType' | 'binding' | 'service';

export function documentationOf(element: XmlElement | undefined): string | undefined {
  return prose(element?.elements(WSDL, 'documentation'));
}

/** The messages, port types, bindings and services of all the WSDL documents of a contract. */
export class WsdlComponents {
  readonly #byKind = new Map<string, Map<string, WsdlComponent[]>>();

  constructor(documents: readonly ContractDocument[]) {
    for (const { root, url } of documents) {
      const namespace = token(root, 'targetNamespace') ?? '';
      for (const element of root.elements(WSDL)) {
        const name = token(element, 'name') ?? '';
        const byName = this.#byKind.get(element.localName) ?? new Map<string, WsdlComponent[]>();
        byName.set(name, [...(byName.get(name) ?? []), { namespace, name, element, url }]);
        this.#byKind.set(element.localName, byName);
      }
    }
  }

  all(kind: Kind): WsdlComponent[] {
    return [...(this.#byKind.get(kind)?.values() ?? [])].flat();
  }

  /** Hand-written WSDL often gets a prefix wrong; a name that only one component has is clear all the same. */
  find(kind: Kind, at: XmlElement, attribute: string): WsdlComponent | undefined {
    const text = token(at, attribute) ?? '';
    const namesakes = this.#byKind.get(kind)?.get(text.slice(text.indexOf(':') + 1)) ?? [];
    const namespace = resolveQName(text, at)?.namespace;
    return namesakes.length === 1 ? namesakes[0] : namesakes.find((component) => component.namespace === namespace);
  }

  require(kind: Kind, at: XmlElement, attribute: string, url: string): WsdlComponent {
    const component = this.find(kind, at, attribute);
    if (component) return component;
    throw flaw(`the ${kind} ${excerpt(token(at, attribute) ?? '')} is not defined`, at, url);
  }
}
