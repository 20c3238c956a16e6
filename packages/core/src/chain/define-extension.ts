import { isRecord, show } from '@soapchain/schema/internal';
import type { SoapchainError } from '@soapchain/xml';
import { optionError } from '@soapchain/xml/internal';
import type { Extension, ExtensionDefinition, ExtensionFactory } from '../contract/extension.ts';
import { GROUPS } from '../contract/placement.ts';
import { checkOptions } from '../settings/options.ts';

const BRAND = Symbol.for('soapchain.extension');

/**
 * Defines an extension, and returns the function that users call with its options and, if they like, a placement.
 *
 * ```ts
 * const timing = defineExtension({
 *   name: 'timing',
 *   initialize(options: { report(ms: number): void }) {
 *     const start = performance.now();
 *     return { finish: () => options.report(performance.now() - start) };
 *   },
 * });
 * await createClient(url, { extensions: [timing({ report: console.log })] });
 * ```
 */
export function defineExtension<Options, Initializer>(
  definition: ExtensionDefinition<Options, Initializer> &
    Required<Pick<ExtensionDefinition<Options, Initializer>, 'getInitializer'>>,
): ExtensionFactory<Options>;
export function defineExtension<Options>(
  definition: Omit<ExtensionDefinition<Options, Options>, 'getInitializer'>,
): ExtensionFactory<Options>;
export function defineExtension(definition: ExtensionDefinition<unknown, unknown>): ExtensionFactory<unknown> {
  const known = [
    'name',
    'group',
    'priority',
    'layer',
    'understands',
    'soapOnly',
    'buffers',
    'wsdl',
    'http',
    'route',
    'answer',
    'mediaTypes',
    'close',
    'getInitializer',
    'initialize',
  ];
  checkOptions(definition, known, 'defineExtension', 'hooks are returned by initialize');
  checkOptions(definition.wsdl ?? {}, ['reflect', 'reflectDescription', 'import'], 'defineExtension: wsdl');
  const { name, layer } = definition;
  if (typeof name !== 'string' || name === '') throw invalid('defineExtension', 'a name', name);
  if (layer !== undefined && layer !== 'bytes' && layer !== 'xml')
    throw invalid(name, "the layer 'bytes' or 'xml'", layer);

  const { mediaTypes = [] } = definition;
  if (!Array.isArray(mediaTypes) || !mediaTypes.every((type) => /^[\w.+-]+\/[\w.+-]+$/.test(type)))
    throw invalid(name, 'a list such as [application/x-yaml] as mediaTypes', mediaTypes);

  return (options, placement = {}) => {
    checkOptions(placement, ['group', 'priority'], `the placement of ${name}`);
    const { group = definition.group, priority = definition.priority } = placement;
    if (group !== undefined && !GROUPS.includes(group))
      throw invalid(name, "the group 'high', 'normal' or 'low'", group);
    if (priority !== undefined && !Number.isFinite(priority)) throw invalid(name, 'a number as the priority', priority);
    return { [BRAND]: true, name, layer, group, priority, definition, options };
  };
}

export function isExtension(value: unknown): value is Extension {
  return isRecord(value) && BRAND in value;
}

function invalid(subject: string, expected: string, found: unknown): SoapchainError {
  return optionError(`${subject}: expected ${expected}, got ${show(found)}`);
}
