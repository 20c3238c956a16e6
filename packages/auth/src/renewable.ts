/** A secret, alone or with how many seconds it lasts. */
export type Grant = string | { readonly value: string; readonly expiresIn?: number | undefined };

/** How long a fetch may keep other calls waiting before one of them starts another, in milliseconds. */
const PATIENCE = 100_000;

/** A ticket or a token that is fetched once for all the calls that need it, and again when it has run out. */
export class Renewable {
  readonly #fetch: () => Grant | Promise<Grant>;
  #current: { value: string; until: number } | undefined;
  #pending: { value: Promise<string>; since: number } | undefined;

  constructor(fetch: () => Grant | Promise<Grant>) {
    this.#fetch = fetch;
  }

  get(): string | Promise<string> {
    const now = Date.now();
    if (this.#current && now < this.#current.until) return this.#current.value;
    if (this.#pending === undefined || now - this.#pending.since > PATIENCE)
      this.#pending = { since: now, value: this.#renew(now) };
    return this.#pending.value;
  }

  /** Drops a value that was refused, unless another call has replaced it already. */
  refuse(value: string): void {
    if (this.#current?.value === value) this.#current = undefined;
  }

  async #renew(now: number): Promise<string> {
    try {
      const grant = await Promise.resolve().then(this.#fetch);
      const { value, expiresIn = Infinity } = typeof grant === 'string' ? { value: grant } : (grant ?? {});
      if (typeof value !== 'string')
        throw new TypeError('expected a ticket or a token, as text or as { value, expiresIn }');
      // A little early, so that it does not run out on the way.
      this.#current = { value, until: now + 900 * expiresIn };
      return value;
    } finally {
      this.#pending = undefined;
    }
  }
}
