import type { Infer, XsType } from '@soapchain/schema';
import { elementCodec } from '@soapchain/schema/internal';
import { optionError } from '@soapchain/xml/internal';
import type { HeaderDefinition } from '../contract/headers.ts';
import { checkOptions } from '../settings/options.ts';

/**
 * Defines a header for `message.headers.get` and `set`, and for an extension's `understands`.
 *
 * ```ts
 * const Tenant = defineHeader({ namespace: 'urn:acme', name: 'Tenant', content: { id: xs.int } });
 * ```
 */
export function defineHeader<const Content extends XsType>(definition: {
  namespace: string;
  name: string;
  content: Content;
}): HeaderDefinition<Infer<Content>, Infer<Content, 'written'>> {
  checkOptions(definition, ['namespace', 'name', 'content'], 'defineHeader');
  const { namespace, name, content } = definition;
  if (!namespace) throw optionError(`defineHeader: SOAP requires a namespace for the header ${name}`);
  return { namespace, name, ...elementCodec(namespace, name, content, false) } as HeaderDefinition<
    Infer<Content>,
    Infer<Content, 'written'>
  >;
}
