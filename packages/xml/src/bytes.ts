export const NO_BYTES: Uint8Array = new Uint8Array(0);

// Buffer is several times faster than the standard ways, and is used where the runtime has it.
export const NativeBuffer = (globalThis as { Buffer?: typeof Buffer }).Buffer;

export const encodeUtf8 = (text: string): Uint8Array => NativeBuffer?.from(text) ?? new TextEncoder().encode(text);

/** Joins chunks. A single chunk is returned as it is. */
export function concatBytes(chunks: readonly Uint8Array[]): Uint8Array {
  if (chunks.length === 1) return chunks[0];
  const joined = new Uint8Array(chunks.reduce((length, chunk) => length + chunk.length, 0));
  let at = 0;
  for (const chunk of chunks) {
    joined.set(chunk, at);
    at += chunk.length;
  }
  return joined;
}

/** The string whose code units are `units`. */
export function fromCodeUnits(units: Uint8Array | Uint16Array): string {
  const pieces: string[] = [];
  for (let at = 0; at < units.length; at += 8192) {
    pieces.push(Reflect.apply(String.fromCharCode, null, units.subarray(at, at + 8192)));
  }
  return pieces.join('');
}
