/** Marks a failure of the decompressor itself, as opposed to one of the stream that feeds it. */
export class CorruptData extends Error {}
