// In a message of many records, the same markup stands between the same two values again and again. Once the reader or the
// writer has translated such a stretch, it is only compared and copied. So these shortcuts decide nothing, and refuse nothing.
import type { Input, Output } from './buffers.ts';
import { standsAt, wordsToFind, wordsToPut } from './words.ts';

/** The markup from the end of one value to the start of the next, as words of the input and of the output. */
export interface Way {
  readonly input: readonly number[];
  readonly inputSize: number;
  readonly output: readonly number[];
  readonly outputSize: number;
  readonly to: Place;
  other: Way | undefined;
}

/** The start of a value, with the elements that are open there. The same bytes mean the same from the same place. */
export interface Place {
  readonly names: readonly number[];
  readonly open: readonly number[];
  ways: Way | undefined;
}

export const LONGEST_WAY = 512;
const MOST_WAYS = 8;
/** In bytes: what is kept while the next chunk is awaited, and what a place or a way takes besides its content. */
const [MOST_KEPT, OVERHEAD] = [128 * 1024, 256];
/** Learning a way costs what taking a few saves. A place that has been seen before, with no way on, is the worse sign. */
const [CREDIT, NEW_PLACE, KNOWN_PLACE] = [512, 2, 12];
/** In fewer bytes than this, there is nothing to gain. */
export const LEAST_INPUT = 2048;

const areSame = (one: readonly number[], other: readonly number[]): boolean =>
  one.length === other.length && one.every((item, i) => item === other[i]);

/** The way whose bytes stand at an offset, end no later than `stop`, and are followed by a byte of at least `least`. */
export function wayAt({ ways }: Place, source: DataView, at: number, stop: number, least: number): Way | undefined {
  for (let way = ways; way !== undefined; way = way.other) {
    const end = at + way.inputSize;
    if (end <= stop && standsAt(way.input, way.inputSize, source, at) && source.getUint8(end) >= least) return way;
  }
  return undefined;
}

/** The ways through one message. */
export class Ways {
  readonly #input: Input;
  readonly #output: Output;
  readonly #names: Output;
  readonly #open: number[];
  /** By a hash. Of two places with the same hash, only the later is found. */
  readonly #places = new Map<number, Place>();
  /** About how many bytes the places and ways take. One that the map has lost may still be reached along a way. */
  #learnt = 0;
  #credit = CREDIT;
  /** The end of the latest value, from which no known way led on. */
  #left: { place: Place; input: number; output: number } | undefined;

  /** `names` holds the names of the open elements, end to end, and `open` where each begins. */
  constructor(input: Input, output: Output, names: Output, open: number[]) {
    this.#input = input;
    this.#output = output;
    this.#names = names;
    this.#open = open;
  }

  /** To be called when the offsets begin anew. */
  beginChunk(): void {
    this.#credit = this.#input.unread < LEAST_INPUT ? 0 : CREDIT;
  }

  endChunk(): void {
    this.#left = undefined;
    if (this.#learnt <= MOST_KEPT) return;
    this.#places.clear();
    this.#learnt = 0;
  }

  get areTried(): boolean {
    return this.#credit > 0 && this.#names.length <= LONGEST_WAY;
  }

  /** The place of the value that begins at these offsets. The way to it is learnt. */
  arrive(input: number, output: number): Place {
    const to = this.#here();
    this.#credit -= to.ways === undefined ? NEW_PLACE : KNOWN_PLACE;
    const left = this.#left;
    this.#left = undefined;
    if (left === undefined || input === left.input) return to;
    const [inputSize, outputSize] = [input - left.input, output - left.output];
    if (Math.max(inputSize, outputSize) > LONGEST_WAY) return to;
    const given = wordsToFind(this.#input.words, left.input, inputSize);
    const made = wordsToPut(this.#output.words, left.output, outputSize);
    if (given === undefined || made === undefined) return to;
    left.place.ways = { input: given, inputSize, output: made, outputSize, to, other: left.place.ways };
    this.#learnt += OVERHEAD + inputSize + outputSize;
    let last: Way | undefined = left.place.ways;
    for (let count = 1; last !== undefined && count < MOST_WAYS; count++) last = last.other;
    if (last !== undefined) last.other = undefined;
    return to;
  }

  #here(): Place {
    const [{ bytes, length }, open] = [this.#names, this.#open];
    const names: number[] = [];
    let hash = 0;
    for (let at = 0; at < length; at++) {
      names.push(bytes[at]);
      hash = (31 * hash + bytes[at]) & 0xffffff;
    }
    const known = this.#places.get(hash);
    if (known !== undefined && areSame(known.names, names) && areSame(known.open, open)) return known;
    const place = { names, open: open.slice(), ways: undefined };
    this.#places.set(hash, place);
    this.#learnt += OVERHEAD + 8 * (length + open.length);
    return place;
  }

  /** Hands back, at the place and the offsets to which some ways have led. */
  leave(place: Place | undefined, taken: number, input: number, output: number): void {
    this.#input.at = input;
    this.#output.length = output;
    if (place === undefined || taken === 0) return;
    this.#credit += taken;
    this.#names.length = 0;
    for (const byte of place.names) this.#names.byte(byte);
    while (this.#open.length > 0) this.#open.pop();
    for (const start of place.open) this.#open.push(start);
  }

  /** Notes the offsets at which the value at a place ends, and so a new way begins. */
  setOut(place: Place, input: number, output: number): void {
    this.#left = { place, input, output };
  }
}
