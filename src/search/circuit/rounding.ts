import { withLeaves } from '../../circuit/circuit.js';
import { sumAt } from '../../support/arrays.js';
import { solveExactly } from './exact.js';
import type { Tools } from '../context.js';
import type { Subproblem } from './subproblem.js';
import type { Searcher, Task } from './task.js';

/**
 * One round of the FPTAS. Profits are rounded up to multiples of δ = ε·bound / 2n and the result is solved exactly,
 * with at most 2n/ε + n different profits in a list. That gives a selection and a new bound at most ε·bound / 2 apart,
 * so either the gap is within ε or the bound has halved. No profit needs to be positive for that.
 *
 * Takes a bound on the subproblem's whole profit and returns a better one, or the same if δ would be 1.
 * Another `error` can take the place of ε·bound.
 */
export function boundByRounding(
  subproblem: Subproblem,
  bound: number,
  tools: Tools,
  error = tools.incumbent.epsilon * Math.abs(bound),
): number {
  const { incumbent } = tools;
  const { circuit, capacity } = subproblem;
  const step = Math.floor(error / (2 * circuit.leafCount));
  if (!(step > 1)) return bound;
  const stepsUp = (profit: number): number => (profit - (profit % step)) / step + (profit % step > 0 ? 1 : 0);
  const rounded = withLeaves(circuit, { profit: circuit.profit.map(stepsUp) });
  const best = solveExactly(rounded, capacity, stepsUp(subproblem.needed(incumbent)), tools);
  if (!best) return -Infinity;
  subproblem.offer(incumbent, sumAt(circuit.profit, best.leaves), () => best.leaves.map((leaf) => circuit.item[leaf]));
  return best.profit * step < 2 ** 53 ? Math.min(bound, subproblem.total(best.profit * step)) : bound;
}

/** Takes a turn at the FPTAS, if there is an epsilon. On a task that is full, it aims at a quarter of the gap. */
export function roundProfits(task: Task, searcher: Searcher): void {
  const { incumbent, meter } = searcher;
  const { bound } = task;
  const error = Math.max(
    incumbent.epsilon * Math.abs(bound),
    task.room && incumbent.ways ? (bound - incumbent.profit) / 2 : 0,
  );
  const outcome = meter.attempt(task.allowance, () => {
    searcher.lower(task, boundByRounding(task.subproblem, bound, searcher, error));
  });
  if (outcome === 'allowance') task.allowance *= 1.5;
  else if (task.room && task.bound === bound) task.room = 'stuck';
}
