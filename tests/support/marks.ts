import { defineExtension, defineFormat, xs } from 'soapchain';

/** A self-describing extension that frames the bytes with its own mark, so that a wrong chain or order cannot work. */
export function marking(name, definition = {}) {
  const format = defineFormat({
    namespace: 'urn:marks',
    prefix: 'm',
    name,
    points: ['bindingOperation'],
    content: { mark: xs.string },
  });
  return defineExtension({
    name,
    layer: 'bytes',
    wsdl: {
      reflect: (context, options) => context.add(format, { mark: options?.mark ?? name }, { required: true }),
      import: (context) => context.find(format),
    },
    initialize: ({ mark = name } = {}) => ({
      afterSerialize: async (message) => (message.body = `${mark}(${await message.body.text()})`),
      async beforeDeserialize(message) {
        const text = await message.body.text();
        if (!text.startsWith(`${mark}(`)) throw new Error(`expected the mark ${mark}, got ${text.slice(0, 20)}`);
        message.body = text.slice(mark.length + 1, -1);
      },
    }),
    ...definition,
  });
}

export const [a, b, c] = [marking('a'), marking('b'), marking('c', { priority: -5 })];
