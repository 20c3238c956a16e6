// Copying, comparing and searching several bytes at a time. A word may reach up to seven bytes past what is asked for.

export const wordsOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

// A double is the only word of eight bytes that needs no allocation. It stands for its bytes exactly unless it is NaN, and
// equals only the same bytes unless it is zero.

/** What `put` needs to write some bytes again; undefined for the rare ones that it cannot. */
export function wordsToPut(source: DataView, from: number, size: number): number[] | undefined {
  const words = [0.5];
  for (let i = 0; i < size; i += 8) words[i / 8] = source.getFloat64(from + i, true);
  return words.includes(Number.NaN) ? undefined : words;
}

export function put(words: readonly number[], target: DataView, to: number): void {
  for (let i = 0; i < words.length; i++) target.setFloat64(to + 8 * i, words[i], true);
}

/** Up to seven bytes as one number. */
const shortWord = (source: DataView, at: number, size: number): number =>
  size <= 4 ? source.getInt32(at, true) << (32 - 8 * size) : source.getInt32(at + size - 4, true);

/** What `standsAt` needs to know some bytes again; undefined for the rare ones that it cannot. */
export function wordsToFind(source: DataView, from: number, size: number): number[] | undefined {
  const words = [0.5];
  if (size < 8) [words[0], words[1]] = [shortWord(source, from, size), shortWord(source, from, Math.min(size, 4))];
  else for (let i = 0; i < size; i += 8) words[i / 8] = source.getFloat64(from + Math.min(i, size - 8), true);
  return size >= 8 && words.includes(0) ? undefined : words;
}

export function standsAt(words: readonly number[], size: number, source: DataView, at: number): boolean {
  if (size < 8)
    return shortWord(source, at, size) === words[0] && (size <= 4 || source.getInt32(at, true) === words[1]);
  const last = words.length - 1;
  for (let i = 0; i < last; i++) if (source.getFloat64(at + 8 * i, true) !== words[i]) return false;
  return source.getFloat64(at + size - 8, true) === words[last];
}

/** Four bytes of text, with the top bit set in the first that is `&`, `<`, `>` or a control character, and in none before. */
export function specialsIn(word: number): number {
  // A byte that is less than what is taken from it borrows, which sets its top bit. `<` and `>` differ in one bit.
  const borrowed = (((word | 0x02020202) ^ 0x3e3e3e3e) - 0x01010101) | ((word ^ 0x26262626) - 0x01010101);
  return (borrowed | (word - 0x20202020)) & ~word & 0x80808080;
}

export const bytesBefore = (specials: number): number => (31 - Math.clz32(specials & -specials)) >> 3;
