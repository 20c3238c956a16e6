// Adding and removing operations while a service runs.

import type { Extension } from '@soapchain/core';
import { show } from '@soapchain/schema/internal';
import type { InferContract, OperationDefinition } from '@soapchain/wsdl/internal';
import { optionError } from '@soapchain/xml/internal';
import type { Handlers } from './handler.ts';
import type { Blueprint, Handler, Site } from './site.ts';

type HandlerFor<Definition extends OperationDefinition> = Handlers<
  InferContract<{ name: string; namespace: string; operations: { it: Definition } }>
>['it'];

export interface OperationChanges {
  /** Adds an operation that is defined as in `defineContract`. The WSDL follows. */
  addOperation<const Definition extends OperationDefinition>(
    name: string,
    definition: Definition,
    handler: NonNullable<HandlerFor<Definition>>,
    options?: { extensions?: readonly Extension[] },
  ): Promise<void>;
  /** Brings back an operation that was removed, with its handler and its chain. */
  addOperation(name: string): Promise<void>;
  /** Refuses new calls to an operation, and takes it out of the WSDL. Calls under way go on. */
  removeOperation(name: string): Promise<void>;
}

const isOffered = (site: Site, name: string): boolean =>
  Object.values(site.routers).some((router) => router.named(name));

export function withOperation(
  blueprint: Blueprint,
  site: Site,
  name: string,
  addition:
    | { definition: OperationDefinition; handler: unknown; extensions: readonly Extension[] | undefined }
    | undefined,
): Blueprint {
  if (!blueprint.removed.has(name) && site.endpoint.contract.operations.some((it) => it.name === name)) {
    throw optionError(`addOperation: there already is an operation ${show(name)}; remove it first`);
  }
  const removed = new Set(blueprint.removed);
  if (!removed.delete(name) && addition === undefined) {
    throw optionError(`addOperation: ${show(name)} was not removed, so it needs a definition and a handler`);
  }
  if (addition === undefined) return { ...blueprint, removed };
  const { definition, handler, extensions } = addition;
  if (typeof handler !== 'function') throw optionError(`addOperation: expected a handler, got ${show(handler)}`);
  return {
    ...blueprint,
    removed,
    added: { ...blueprint.added, [name]: definition },
    handlers: new Map(blueprint.handlers).set(name, handler as Handler),
    // A name that comes back keeps its chain unless it is given another, so that no check is dropped unawares.
    operations: extensions ? { ...blueprint.operations, [name]: { extensions } } : blueprint.operations,
  };
}

export function withoutOperation(blueprint: Blueprint, site: Site, name: string): Blueprint {
  if (!isOffered(site, name)) throw optionError(`removeOperation: there is no operation ${show(name)}`);
  return { ...blueprint, removed: new Set(blueprint.removed).add(name) };
}
