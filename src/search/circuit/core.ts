import { countOrGates, withLeaves, type Circuit } from '../../circuit/circuit.js';
import { floats } from '../../support/arrays.js';
import type { Meter } from '../../support/meter.js';
import { Heap } from '../../support/heap.js';
import { Random } from '../../support/random.js';
import { solveExactly } from './exact.js';
import { relax, type BreakSolution } from './break-solution.js';
import type { Subproblem } from './subproblem.js';
import type { Searcher, Task } from './task.js';
import { closeByReducedCost, valueAtPrice, type Valuation } from './valuation.js';

/** A relaxation with its valuation: it says where a good selection lies, and which choices are least certain. */
export interface Guide {
  readonly breakSolution: BreakSolution;
  readonly valuation: Valuation;
  /** If so, it is of profits with noise on them, and gives no bound. */
  readonly isPerturbed?: boolean;
}

const NOISE = 1e-6;
const LARGEST_SAMPLE = 500;

/** The `rank`-th smallest reduced cost, counting from 1, or the largest if there are fewer. A high rank is estimated. O(nodes). */
export function reducedCostAtRank(
  { leafCount, nodeCount, isOr }: Circuit,
  { reducedCost }: Valuation,
  rank: number,
): number {
  const stride = Math.ceil(rank / LARGEST_SAMPLE);
  const smallest = new Heap<number>((a, b) => a > b);
  let limit = Infinity;
  for (let gate = leafCount, seen = 0; gate < nodeCount; gate++) {
    if (!(isOr[gate] & +(reducedCost[gate] < limit)) || seen++ % stride > 0) continue;
    smallest.push(reducedCost[gate]);
    if (smallest.entries.length * stride <= rank) continue;
    smallest.pop();
    limit = smallest.entries[0];
  }
  return smallest.entries[0] ?? 0;
}

/**
 * Searches a core, in which only the `width` choices with the least reduced costs are open. The best selection is
 * most often in there, and any other loses more than the dearest of them. `solve` says whether it finished.
 */
export function withCore(
  task: Task,
  width: number,
  searcher: Searcher,
  solve: (core: Subproblem, threshold: number) => boolean,
): void {
  const { subproblem } = task;
  const { valuation, isPerturbed } = task.guide!;
  const threshold = reducedCostAtRank(subproblem.circuit, valuation, width);
  const core = subproblem.narrow(closeByReducedCost(subproblem.circuit, valuation, threshold), searcher.meter);
  if ((!core || solve(core, threshold)) && !isPerturbed)
    searcher.lower(task, subproblem.total(valuation.bound - threshold));
}

/**
 * Where many reduced costs are equal, as in subset sum, the relaxation cannot tell a core from the rest. Tiny seeded
 * noise on the profits then ranks them. The result only guides: no bound is ever taken from it.
 */
export function breakTies(circuit: Circuit, capacity: number, guide: Guide, width: number, meter: Meter): Guide {
  const { leafCount, nodeCount, isOr, size } = circuit;
  const { valuation, breakSolution } = guide;
  const limit = reducedCostAtRank(circuit, valuation, width) + 1e-9;
  let tied = 0;
  for (let gate = leafCount; gate < nodeCount; gate++) tied += isOr[gate] & +(valuation.reducedCost[gate] <= limit);
  if (tied <= 1.5 * width) return guide;

  const random = new Random(leafCount);
  const profit = floats(leafCount);
  for (let leaf = 1; leaf < leafCount; leaf++) {
    profit[leaf] = circuit.profit[leaf] + NOISE * (random.fraction() - 0.5) * breakSolution.price * (size[leaf] || 1);
  }
  const perturbed = withLeaves(circuit, { profit });
  const perturbedBreakSolution = relax(perturbed, capacity, meter)!;
  return {
    breakSolution: perturbedBreakSolution,
    valuation: valueAtPrice(perturbed, capacity, perturbedBreakSolution.price, meter),
    isPerturbed: true,
  };
}

/**
 * Solves the core exactly, and widens it for the next turn. Once it is all that is left, that ends the task. Most of the
 * work lies in the first choices, so after a dear core that had nothing better, it tries all of them at once.
 */
export function solveCore(task: Task, searcher: Searcher): void {
  const { incumbent, meter, tuning } = searcher;
  const { subproblem, width } = task;
  const { circuit } = subproblem;
  const isAll = tuning.engine.coreGrowth * width >= countOrGates(circuit);
  const { target } = incumbent;
  const solve = (core: Subproblem): boolean => {
    const best = solveExactly(core.circuit, core.capacity, core.needed(incumbent), searcher);
    if (best) core.offer(incumbent, best.profit, () => best.leaves.map((leaf) => core.circuit.item[leaf]));
    return true;
  };
  const solveAll = (): void => void (solve(subproblem) && searcher.lower(task, -Infinity));
  const passes = 20 * circuit.nodeCount;
  const startedAt = meter.work;
  const outcome = meter.attempt(
    task.allowance + passes,
    isAll ? solveAll : () => withCore(task, width, searcher, solve),
  );
  const work = meter.work - startedAt - passes;
  const isIdle = incumbent.target === target;
  if (!isIdle) task.guide = undefined;
  if (outcome === 'memory') task.room ??= 'full';
  if (outcome === 'allowance') task.allowance *= tuning.engine.allowanceGrowth;
  if (outcome !== 'done' || task.bound < incumbent.target) return;

  // Where nothing is pruned, lists double with every two choices, and a core can only grow by a few.
  const isExplosive = work > 2 ** (width / 2) && width > tuning.engine.firstCoreWidth;
  const growth =
    isIdle && width > 2 * tuning.engine.firstCoreWidth ? tuning.engine.idleCoreGrowth : tuning.engine.coreGrowth;
  task.width = isExplosive ? width + 6 : Math.ceil(growth * width);
  task.allowance = Math.max(task.allowance, 3 * growth * work);
  if (isIdle && !isExplosive && work > tuning.engine.dearCoreWork)
    meter.attempt(tuning.engine.leapFactor * work + passes, solveAll);
}
