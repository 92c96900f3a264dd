import type { Id, Item } from '../src/generated/types.js';
import { describeChange, without } from '../src/support/changes.js';

const NUMBERS = new Intl.NumberFormat('en', { maximumSignificantDigits: 12 });
const WHOLE_NUMBERS = new Intl.NumberFormat('en');

export function shown(number: number): string {
  return (Number.isSafeInteger(number) ? WHOLE_NUMBERS : NUMBERS).format(number + 0);
}

/** A selection, as far as it takes to compare it with another. */
export interface Outcome {
  readonly profit?: number;
  readonly selected?: Id[];
}

/** Says how a selection differs from the plan, apart from the item `about`. */
export type Compare = (other: Outcome, about?: Id) => string;

export function comparisonWith(plan: Outcome, items: Item[]): Compare {
  const names = new Map(items.map(({ id, label }) => [id, `“${label || id}”`]));
  const namesOf = (ids: Id[] = [], others: Id[] = [], about?: Id): string[] =>
    without(ids, others).flatMap((id) => (id === about ? [] : names.get(id)!));
  return ({ profit, selected }, about) => {
    const change = {
      loss: plan.profit! - profit!,
      add: namesOf(selected, plan.selected, about),
      drop: namesOf(plan.selected, selected, about),
    };
    return describeChange(change, 4, shown);
  };
}
