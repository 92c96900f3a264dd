// When HiGHS's bounds can be believed. It computes in floating point, to tolerances. With t for its
// `mip_feasibility_tolerance`, a variable within t of 0 or 1 counts as whole, a row may be overstepped by t, and a reduced
// cost may have the wrong sign by t / 10. Let T be the largest absolute total of the profits or of a row, plus 1.
//
// Rounding a point that it accepts changes the profit and each row by at most t·T. If that is under 1/2, the rounded point
// keeps every row exactly, since all amounts are whole, and has the profit by which HiGHS prunes. Wrong signs lower a bound
// by at most t / 10 for each variable, whose range is 1. So with t·T ≤ 1/10, and T no less than the variables' number, a
// bound is too low by at most 1/10 + 1/100 and HiGHS's absolute gap of 10⁻⁶. That is less than the margin below.
import { magnitude } from '../../../support/arrays.js';
import type { Task } from './protocol.js';

export const BOUND_MARGIN = 0.25;
const LARGEST_ERROR = 0.1;
const USUAL_TOLERANCE = 1e-6;
/** Doubles near 10⁷ are 2·10⁻⁹ apart, so a finer tolerance on such totals would mean nothing. */
const FINEST_TOLERANCE = 1e-8;

/** The tolerance under which the bounds hold, or undefined if there is none. */
export function trustedTolerance({ profit, rows }: Pick<Task, 'profit' | 'rows'>): number | undefined {
  const total =
    1 +
    rows.reduce(
      (most, { amounts }) => Math.max(most, magnitude(amounts.values)),
      Math.max(profit.length, magnitude(profit)),
    );
  const tolerance = Math.min(USUAL_TOLERANCE, LARGEST_ERROR / total);
  return tolerance >= FINEST_TOLERANCE ? tolerance : undefined;
}
