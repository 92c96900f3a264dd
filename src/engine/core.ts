import { countOrGates, withLeaves, type Circuit } from '../circuit/circuit.js';
import { floats } from '../support/arrays.js';
import type { Budget } from '../support/budget.js';
import { Heap } from '../support/heap.js';
import { Random } from '../support/random.js';
import { solveExactly } from './exact.js';
import { relax, type Crossing } from './relaxation.js';
import type { Subproblem } from './subproblem.js';
import type { Searcher, Task } from './task.js';
import { TUNING } from './tuning.js';
import { closeDetours, valueAtPrice, type Valuation } from './valuation.js';

/** A relaxation with its valuation: it says where a good selection lies, and which choices are least certain. */
export interface Guide {
  readonly crossing: Crossing;
  readonly valuation: Valuation;
  /** If so, it is of profits with noise on them, and gives no bound. */
  readonly isShaken?: boolean;
}

const NOISE = 1e-6;
const LARGEST_SAMPLE = 500;

/** The `rank`-th smallest detour, counting from 1, or the largest if there are fewer. A high rank is estimated. O(nodes). */
export function detourAtRank({ leafCount, nodeCount, isOr }: Circuit, { detour }: Valuation, rank: number): number {
  const stride = Math.ceil(rank / LARGEST_SAMPLE);
  const smallest = new Heap<number>((a, b) => a > b);
  let limit = Infinity;
  for (let gate = leafCount, seen = 0; gate < nodeCount; gate++) {
    if (!(isOr[gate] & +(detour[gate] < limit)) || seen++ % stride > 0) continue;
    smallest.push(detour[gate]);
    if (smallest.entries.length * stride <= rank) continue;
    smallest.pop();
    limit = smallest.entries[0];
  }
  return smallest.entries[0] ?? 0;
}

/**
 * Searches a core, in which only the `width` cheapest detours from the relaxed optimum are open. The best selection is
 * most often in there, and any other loses more than the dearest of them. `solve` says whether it finished.
 */
export function withCore(
  task: Task,
  width: number,
  searcher: Searcher,
  solve: (core: Subproblem, affordable: number) => boolean,
): void {
  const { subproblem } = task;
  const { valuation, isShaken } = task.guide!;
  const affordable = detourAtRank(subproblem.circuit, valuation, width);
  const core = subproblem.narrow(closeDetours(subproblem.circuit, valuation, affordable), searcher.budget);
  if ((!core || solve(core, affordable)) && !isShaken)
    searcher.lower(task, subproblem.total(valuation.bound - affordable));
}

/**
 * Where many detours cost the same, as in subset sum, the relaxation cannot tell a core from the rest. Tiny seeded
 * noise on the profits then ranks them. The result only guides: no bound is ever taken from it.
 */
export function breakTies(circuit: Circuit, capacity: number, guide: Guide, width: number, budget: Budget): Guide {
  const { leafCount, nodeCount, isOr, size } = circuit;
  const { valuation, crossing } = guide;
  const limit = detourAtRank(circuit, valuation, width) + 1e-9;
  let tied = 0;
  for (let gate = leafCount; gate < nodeCount; gate++) tied += isOr[gate] & +(valuation.detour[gate] <= limit);
  if (tied <= 1.5 * width) return guide;

  const random = new Random(leafCount);
  const profit = floats(leafCount);
  for (let leaf = 1; leaf < leafCount; leaf++) {
    profit[leaf] = circuit.profit[leaf] + NOISE * (random.fraction() - 0.5) * crossing.price * (size[leaf] || 1);
  }
  const shaken = withLeaves(circuit, { profit });
  const shakenCrossing = relax(shaken, capacity, budget)!;
  return {
    crossing: shakenCrossing,
    valuation: valueAtPrice(shaken, capacity, shakenCrossing.price, budget),
    isShaken: true,
  };
}

/**
 * Solves the core exactly, and widens it for the next turn. Once it is all that is left, that ends the task. Most of the
 * work lies in the first choices, so after a dear core that had nothing better, it tries all of them at once.
 */
export function solveCore(task: Task, searcher: Searcher): void {
  const { incumbent, budget } = searcher;
  const { subproblem, width } = task;
  const { circuit } = subproblem;
  const isAll = TUNING.coreGrowth * width >= countOrGates(circuit);
  const { target } = incumbent;
  const solve = (core: Subproblem): boolean => {
    const best = solveExactly(core.circuit, core.capacity, core.needed(incumbent), budget);
    if (best) core.offer(incumbent, best.profit, () => best.leaves.map((leaf) => core.circuit.item[leaf]));
    return true;
  };
  const solveAll = (): void => void (solve(subproblem) && searcher.lower(task, -Infinity));
  const passes = 20 * circuit.nodeCount;
  const startedAt = budget.work;
  const outcome = budget.attempt(
    task.allowance + passes,
    isAll ? solveAll : () => withCore(task, width, searcher, solve),
  );
  const work = budget.work - startedAt - passes;
  const isIdle = incumbent.target === target;
  if (!isIdle) task.guide = undefined;
  if (outcome === 'memory') task.room ??= 'full';
  if (outcome === 'allowance') task.allowance *= TUNING.allowanceGrowth;
  if (outcome !== 'done' || task.bound < incumbent.target) return;

  // Where nothing is pruned, lists double with every two choices, and a core can only grow by a few.
  const isExplosive = work > 2 ** (width / 2) && width > TUNING.firstCoreWidth;
  const growth = isIdle && width > 2 * TUNING.firstCoreWidth ? TUNING.idleCoreGrowth : TUNING.coreGrowth;
  task.width = isExplosive ? width + 6 : Math.ceil(growth * width);
  task.allowance = Math.max(task.allowance, 3 * growth * work);
  if (isIdle && !isExplosive && work > TUNING.dearCoreWork) budget.attempt(TUNING.leapFactor * work + passes, solveAll);
}
