import type { Turn } from '../technique.js';
import { firstThreshold } from './branch.js';

/** A core with no circuit is worth branching on if it has at most this share of the items. */
const SMALL_SHARE = 0.3;
const WORK_PER_ITEM = 3000;

/**
 * Fixes all but the cheapest choices, and solves the rest exactly. Each such core lowers the bound by what its choices
 * may cost. Cores grow for as long as they have a circuit, or are small.
 */
export function solveCores(turn: Turn): void {
  const { residual, dual, incumbent, meter, allowance } = turn;
  const itemsOf = ({ formula, circuit }: Turn['residual']): number => formula.variableCount + circuit.leafCount;
  let threshold = firstThreshold(residual);
  meter.attempt(allowance + WORK_PER_ITEM * itemsOf(residual), () => {
    for (; threshold < dual.bound - incumbent.target; threshold *= 3) {
      const core = dual.narrow(threshold);
      if (core && !core.isCircuit && itemsOf(core) > SMALL_SHARE * itemsOf(residual)) return;
      if (core) turn.solvePart(core, core.limits.length > 1 ? dual.bound - threshold : -Infinity);
      incumbent.limit(dual.bound - threshold);
    }
  });
}
