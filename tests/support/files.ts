import { defineContract, xs } from 'soapchain';

const content = { name: xs.optional(xs.string), a: xs.optional(xs.base64Binary), b: xs.optional(xs.base64Binary) };

/** A contract with binary values, and handlers that echo them. */
export const files = defineContract({
  name: 'Files',
  namespace: 'urn:f',
  operations: { Move: { input: content, output: content } },
});

export const echoing = { Move: (input) => input };

/** Every byte value, and line breaks with dashes after them, as a boundary has. */
export const bytesOf = (length, seed = 0) =>
  Uint8Array.from({ length }, (_, i) => (i % 301 < 4 ? [13, 10, 45, 45][i % 301] : (i * 7 + seed) & 255));
