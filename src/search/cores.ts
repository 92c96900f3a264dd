import type { Turn } from '../bounds/turn.js';
import { firstAffordable } from './branch.js';

/** A core with no circuit is worth branching on if it has at most this share of the items. */
const SMALL_SHARE = 0.3;
const WORK_PER_ITEM = 3000;

/**
 * Fixes all but the cheapest choices, and solves the rest exactly. Each such core lowers the bound by what its choices
 * may cost. Cores grow for as long as they have a circuit, or are small.
 */
export function solveCores(turn: Turn): void {
  const { mixture, dual, incumbent, budget, allowance } = turn;
  const itemsOf = ({ formula, circuit }: Turn['mixture']): number => formula.variableCount + circuit.leafCount;
  let affordable = firstAffordable(mixture);
  budget.attempt(allowance + WORK_PER_ITEM * itemsOf(mixture), () => {
    for (; affordable < dual.bound - incumbent.target; affordable *= 3) {
      const core = dual.narrow(affordable);
      if (core && !core.isCircuit && itemsOf(core) > SMALL_SHARE * itemsOf(mixture)) return;
      if (core) turn.solvePart(core, core.limits.length > 1 ? dual.bound - affordable : -Infinity);
      incumbent.limit(dual.bound - affordable);
    }
  });
}
