import type { SolveAnswer } from '../generated/types.js';
import { describeRange } from './budgets.js';
import type { Instance } from './instance.js';

/** How much of one limit a selection uses. */
export interface Gauge {
  readonly name: string;
  /** Such as "18 of at most 20". */
  readonly text: string;
  /** What is used as a share of the upper limit, or the lower limit as a share of what is used. Near 1, it binds. */
  readonly share: number;
}

/** The budgets, after the capacity if there is one. None if there are no budgets, or no selection. */
export function gaugesOf({ budgets, given }: Instance, { size, used }: Pick<SolveAnswer, 'size' | 'used'>): Gauge[] {
  if (!used) return [];
  const gaugeOf = (name: string, total: number, range: { atLeast?: number; atMost?: number }): Gauge => {
    const shareOf = (part = NaN, whole = NaN): number =>
      part === whole ? 1 : Math.min(Math.abs(part / whole), Math.abs(whole / part)) * Number(part * whole > 0) || 0;
    return {
      name,
      text: `${total} of ${describeRange(range)}`,
      share: Math.max(shareOf(total, range.atMost), shareOf(range.atLeast, total)),
    };
  };
  return [
    ...(given.capacity < Infinity ? [gaugeOf('capacity', size!, { atMost: given.capacity })] : []),
    ...budgets.map(({ name, given: range }) => gaugeOf(name, used[name], range)),
  ];
}
