import type { Wildcard } from '../xsd/model.ts';
import { listed, Problem, within } from './problem.ts';
import { keysOf, type Leaf, type Slot } from './shape.ts';

export function missing(key: string, array: boolean): unknown {
  return within(key, new Problem(array ? 'expected at least one item, got none' : 'is required, but missing'));
}

/** Whether a value has something under a key; given a wildcard, whether `$any` has an element that it allows. */
export type Has = (key: string, wildcard?: Wildcard) => boolean;

const takesAny = (slot: Slot, has: Has): boolean =>
  'slots' in slot
    ? slot.slots.some((child) => takesAny(child, has))
    : slot.kind === 'any' && has('$any', slot.wildcard);

/**
 * Follows a content model with the properties that a value has, and returns the leaves that apply, in schema order.
 * Throws where something required is missing or two branches of a choice are both there.
 *
 * @param supplied tells which leaves need not be present, since the writer fills them in
 */
export function applicableLeaves(slot: Slot, has: Has, supplied?: (leaf: Leaf) => boolean): Leaf[] {
  if (!('slots' in slot)) {
    if (slot.min > 0 && !has(slot.key, slot.kind === 'any' ? slot.wildcard : undefined) && !supplied?.(slot))
      throw missing(slot.key, slot.max > 1);
    return [slot];
  }
  // `$any` also holds unknown elements and those of other wildcards, so by itself it proves nothing about a group.
  const present = slot.keys.filter((key) => key !== '$any' && has(key));
  const open = slot.keys.includes('$any') && takesAny(slot, has);
  if (present.length === 0 && slot.min === 0 && !open) return [];
  const branches =
    slot.kind === 'sequence'
      ? [slot.slots]
      : slot.slots.filter((branch) => present.every((key) => keysOf(branch).includes(key))).map((branch) => [branch]);
  if (branches.length === 0) throw new Problem(`expected only one branch of a choice, got ${listed(present)}`);
  if (open) branches.sort(([a], [b]) => Number(takesAny(b, has)) - Number(takesAny(a, has)));

  let first: unknown;
  // A branch that the value completes by itself goes before one that needs a fixed element added.
  const fills =
    slot.kind === 'sequence'
      ? [supplied]
      : present.length === 0
        ? [undefined]
        : branches.length > 1 && supplied
          ? [undefined, supplied]
          : [supplied];
  for (const fill of fills) {
    first = undefined;
    for (const branch of branches) {
      try {
        return branch.flatMap((child) => applicableLeaves(child, has, fill));
      } catch (problem) {
        first ??= problem;
      }
    }
  }
  if (present.length === 0 && slot.min === 0) return [];
  if (present.length > 0 || slot.kind === 'sequence') throw first;
  throw new Problem(`expected one of ${listed(slot.keys)}, got none`);
}

export function checkCount({ key, min, max }: Leaf, count: number): void {
  if (count === 0 && min > 0) throw missing(key, true);
  if (count >= min && count <= max) return;
  throw within(key, new Problem(`expected ${count < min ? `at least ${min}` : `at most ${max}`} items, got ${count}`));
}
