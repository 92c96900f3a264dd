import type { SolveAnswer } from '../generated/types.js';
import { describeRange, shareOf, type Range } from '../support/ranges.js';
import type { Instance } from './instance.js';

/** How much of one limit a selection uses. */
export interface Gauge {
  readonly name: string;
  /** Such as "18 of at most 20". */
  readonly text: string;
  /** Near 1, it binds. */
  readonly share: number;
}

/** The budgets, after the capacity if there is one. None if there are no budgets, or no selection. */
export function gaugesOf({ budgets, given }: Instance, { size, used }: Pick<SolveAnswer, 'size' | 'used'>): Gauge[] {
  if (!used) return [];
  const gaugeOf = (name: string, total: number, range: Range): Gauge => ({
    name,
    text: `${total} of ${describeRange(range)}`,
    share: shareOf(total, range),
  });
  return [
    ...(given.capacity < Infinity ? [gaugeOf('capacity', size!, { atMost: given.capacity })] : []),
    ...budgets.map(({ name, given: range }) => gaugeOf(name, used[name], range)),
  ];
}
