// A SOAP header of text fields, whose name and fields the user or the WSDL may choose.
import { defineHeader, type HeaderDefinition, type Message } from '@soapchain/core';
import { xs } from '@soapchain/schema';
import { defineFormat, type ReflectContext } from '@soapchain/wsdl';
import { AUTH } from './refusals.ts';

export interface HeaderShape {
  name?: string | undefined;
  /** By default, that of the contract, as in ASMX. */
  namespace?: string | undefined;
}

export type Texts = Record<string, string | undefined>;

/** Says which header an operation wants. Other tools need only the `soap:header` beside it. */
export const formatNamed = (name: string) =>
  defineFormat({
    namespace: AUTH,
    prefix: 'auth',
    name,
    points: ['bindingOperation'],
    content: {
      name: xs.attribute(xs.string),
      namespace: xs.attribute(xs.string),
      field: xs.array({ key: xs.attribute(xs.string), element: xs.attribute(xs.string) }),
    },
  });

export class TextHeader {
  readonly definition: HeaderDefinition<Texts>;
  readonly #fields: [key: string, element: string][];

  /** @param fields the element of each key, in order */
  constructor(namespace: string, name: string, fields: Readonly<Record<string, string>>) {
    this.#fields = Object.entries(fields);
    this.definition = defineHeader({
      namespace,
      name,
      content: Object.fromEntries(this.#fields.map(([, element]) => [element, xs.optional(xs.string)])),
    });
  }

  describe() {
    return {
      name: this.definition.name,
      namespace: this.definition.namespace,
      field: this.#fields.map(([key, element]) => ({ key, element })),
    };
  }

  /** Declares it as a `soap:header`, and says in `format` which header that is. */
  reflect(context: ReflectContext, format: ReturnType<typeof formatNamed>): void {
    context.declareHeader(this.definition);
    context.add(format, this.describe());
  }

  write({ headers }: Message, values: Readonly<Texts>): void {
    headers.set(this.definition, Object.fromEntries(this.#fields.map(([key, element]) => [element, values[key]])));
  }

  /** Undefined unless the header is there once, with every field. */
  read({ headers }: Message): Record<string, string> | undefined {
    const { namespace, name } = this.definition;
    const header = headers.find(this.definition);
    if (header === undefined || [...headers].filter((it) => it.namespace === namespace && it.name === name).length > 1)
      return undefined;
    header.understood = true;
    const found = this.#fields.map(([key, element]) => [key, header.element.elements(undefined, element)] as const);
    return found.every(([, all]) => all.length === 1)
      ? Object.fromEntries(found.map(([key, [only]]) => [key, only.text]))
      : undefined;
  }
}
