/** Gives out identifiers, each once. What is asked for first keeps its name; later namesakes get a number. */
export class Names {
  readonly #byKey = new Map<string, string>();
  readonly #taken = new Set<string>();

  of(key: string, wanted: string): string {
    let name = this.#byKey.get(key);
    if (name !== undefined) return name;
    name = wanted;
    for (let n = 2; this.#taken.has(name); n++) name = `${wanted}_${n}`;
    this.#taken.add(name);
    this.#byKey.set(key, name);
    return name;
  }
}
