import type { Turn } from '../bounds/turn.js';
import { anneal, meanOfPositive } from '../heuristics/local-search.js';

const FIRST_CORE_ITEMS = 30;
const WORK_PER_ITEM = 3000;

/**
 * Fixes all but the cheapest choices, and solves the rest exactly. Each such core lowers the bound by what its choices
 * may cost. Cores grow for as long as they have a circuit, and the first that has none is annealed.
 */
export function solveCores(turn: Turn): void {
  const { mixture, dual, incumbent, budget, allowance } = turn;
  const itemCount = mixture.formula.variableCount + mixture.circuit.leafCount;
  let affordable = (meanOfPositive(mixture.formula.profit) * FIRST_CORE_ITEMS) / itemCount;
  budget.attempt(allowance + WORK_PER_ITEM * itemCount, () => {
    for (; affordable < dual.bound - incumbent.target; affordable *= 3) {
      const core = dual.narrow(affordable);
      if (core && !core.isCircuit)
        return anneal((count) => 100_000 * count)({ ...turn, mixture: core, allowance: allowance / 2 });
      if (core) turn.solveCircuit(core);
      incumbent.limit(dual.bound - affordable);
    }
  });
}
