// The order of a service's chain, which a client has to mirror. It is optional, so other tools pass over it.
import { token } from '@soapchain/schema/internal';
import { XmlElement } from '@soapchain/xml';
import type { Operation } from '../contract.ts';
import { CHAIN } from '../namespaces.ts';
import { insertExtension } from './places.ts';

export interface Rank {
  readonly name: string;
  readonly group: 'high' | 'normal' | 'low';
  readonly priority: number;
}

export function writeOrder(operation: Operation, ranks: readonly Rank[]): void {
  const place = operation.source.element;
  // A WSDL-first service may have started from a WSDL that another service published.
  place.children = place.children.filter((child) => child !== place.element(CHAIN, 'chain'));
  if (ranks.length === 0) return;
  const chain = new XmlElement(CHAIN, 'chain', 'sc');
  chain.children = ranks.map(({ name, group, priority }) =>
    new XmlElement(CHAIN, 'extension', 'sc')
      .setAttribute('name', name)
      .setAttribute('group', group)
      .setAttribute('priority', `${priority}`),
  );
  insertExtension(place, chain);
}

/** From the wire inwards. */
export function readOrder(operation: Operation): Rank[] {
  return (operation.source.element.element(CHAIN, 'chain')?.elements(CHAIN, 'extension') ?? [])
    .slice(0, 256)
    .map((element) => {
      const group = token(element, 'group');
      const priority = Number(token(element, 'priority'));
      return {
        name: element.attribute('name') ?? '',
        group: group === 'high' || group === 'low' ? group : 'normal',
        priority: Number.isFinite(priority) ? priority : 0,
      };
    });
}
