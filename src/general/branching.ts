import { BYTES_PER_NODE } from '../circuit/builder.js';
import type { Incumbent } from '../engine/incumbent.js';
import { search } from '../engine/search.js';
import type { Budget } from '../support/budget.js';
import { relaxMixture } from './dual.js';
import type { Formula } from './formula.js';
import type { Mixture } from './mixture.js';

function mostConstrained({ variableCount, occurrences: { start } }: Formula): number {
  const weightOf = (variable: number): number =>
    (1 + start[2 * variable + 1] - start[2 * variable]) * (1 + start[2 * variable + 2] - start[2 * variable + 1]);
  let best = 0;
  for (let variable = 1; variable < variableCount; variable++) if (weightOf(variable) > weightOf(best)) best = variable;
  return best;
}

function bytesOf({ circuit, formula, fixed }: Mixture): number {
  return (
    BYTES_PER_NODE * (circuit.nodeCount + formula.variableCount) + 16 * (formula.clauses.entries.length + fixed.length)
  );
}

/**
 * Depth-first branch and bound on the formula's variables, only until what is left has a circuit for the engine.
 * On return, no selection of the mixture reaches the incumbent's target. Exact for any numbers; exponential at worst.
 */
export function branchToCircuits(whole: Mixture, incumbent: Incumbent, budget: Budget): void {
  const open = [whole];
  for (let mixture = open.pop(); mixture && !incumbent.isSettled; mixture = open.pop()) {
    budget.ensure(open.reduce((sum, other) => sum + bytesOf(other), 0));
    budget.spend(5000 + mixture.knapsack.size.length);
    if (mixture.isCircuit) {
      search(mixture.toSubproblem(), incumbent, budget, { isWhole: false });
      continue;
    }
    const dual = relaxMixture(mixture, incumbent, budget);
    if (dual.bound < incumbent.target || dual.bound === -Infinity) continue;
    const narrowed = incumbent.items ? dual.narrow(dual.bound - incumbent.target) : mixture;
    if (narrowed?.isCircuit) open.push(narrowed);
    if (!narrowed || narrowed.isCircuit) continue;
    for (const value of [0, 1]) {
      const values = narrowed.formula.blank();
      values[mostConstrained(narrowed.formula)] = value;
      const half = narrowed.narrow(undefined, values, budget);
      if (half) open.push(half);
    }
  }
}
