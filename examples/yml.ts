// A stream extension: reverses each line of every message, and labels the result text/yml. Both ends run the same code.
import { defineExtension, defineFormat, xs } from 'soapchain';

const action = defineFormat({
  namespace: 'http://example.com/yml',
  prefix: 'yml',
  name: 'action',
  points: ['bindingOperation'],
  content: { Reverse: xs.boolean },
});

const reverse = (text: string): string => text.replace(/[^\r\n]+/g, (line) => [...line].reverse().join(''));

/** Holds back only the line that is not complete yet. A chunk may end anywhere, even inside a character. */
async function* reverseLines(stream: AsyncIterable<Uint8Array>): AsyncIterable<Uint8Array> {
  const decoder = new TextDecoder();
  const encoder = new TextEncoder();
  let unfinished = '';
  for await (const chunk of stream) {
    const text = decoder.decode(chunk, { stream: true });
    const end = text.lastIndexOf('\n') + 1;
    if (end > 0) yield encoder.encode(reverse(unfinished + text.slice(0, end)));
    unfinished = (end > 0 ? '' : unfinished) + text.slice(end);
  }
  yield encoder.encode(reverse(unfinished + decoder.decode()));
}

export const yml = defineExtension({
  name: 'yml',
  layer: 'bytes',
  // A server that has to read the Body to find the operation runs only the high group first.
  group: 'high',
  wsdl: {
    reflect: (context) => context.add(action, { Reverse: true }, { required: true }),
    import: (context) => (context.find(action)?.Reverse ? {} : undefined),
  },
  initialize: () => ({
    chainStream(stream, message) {
      if (message.direction === 'out') message.contentType = 'text/yml';
      // What does not say that it is reversed, such as a proxy's error page, is left alone.
      else if (!message.contentType.startsWith('text/yml')) return stream;
      return reverseLines(stream);
    },
  }),
});
