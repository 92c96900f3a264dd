import { partsOf, type Circuit, type Node } from '../../circuit/circuit.js';
import { floats } from '../../support/arrays.js';
import type { Meter } from '../../support/meter.js';
import { bestOfLists, TOO_DENSE } from './dp/lists.js';
import { CompletionBounds, pricesAround } from './dp/completion-bounds.js';
import { bestOfTables, fitsTables, TOO_SPARSE } from './dp/tables.js';
import { thread } from './dp/threading.js';
import { relax } from './break-solution.js';
import { valueAtPrice } from './valuation.js';
import type { Means } from '../context.js';

/** The independent parts under the root, ordered by `rank`, lowest first. */
export function partsByRank(circuit: Circuit, rank: Float64Array): Node[] {
  return partsOf(circuit).sort((a, b) => rank[a] - rank[b] || a - b);
}

/** For each node, the least that a change below it costs for each unit of size that it moves. */
function rigidity(
  circuit: Circuit,
  capacity: number,
  price: number,
  meter: Meter,
): { bound: number; rank: Float64Array } {
  const { leafCount, nodeCount, isOr, left, right } = circuit;
  const { bound, choices, reducedCost } = valueAtPrice(circuit, capacity, price, meter);
  const size = floats(nodeCount);
  const rank = floats(nodeCount).fill(Infinity, 0, leafCount);
  size.set(circuit.size);
  for (let gate = leafCount; gate < nodeCount; gate++) {
    const first = left[gate];
    const second = right[gate];
    size[gate] = isOr[gate] ? size[choices[gate] ? second : first] : size[first] + size[second];
    const own =
      isOr[gate] && size[first] !== size[second] ? reducedCost[gate] / Math.abs(size[first] - size[second]) : Infinity;
    rank[gate] = Math.min(own, rank[first], rank[second]);
  }
  return { bound, rank };
}

/**
 * The best selection that fits and has at least the `needed` profit, by dynamic programming. The most flexible parts
 * go first, so that the bound on the rest soon becomes sharp. It starts on Pareto lists, and changes to tables if
 * those grow dense, and back if the tables then grow sparse.
 * O(nodes · L²) at worst, where L is the lesser of the capacity and the range of profits.
 */
export function solveExactly(
  circuit: Circuit,
  capacity: number,
  needed: number,
  means: Means,
): { profit: number; leaves: Node[] } | undefined {
  const { meter, tuning } = means;
  const breakSolution = relax(circuit, capacity, meter);
  if (!breakSolution) return undefined;
  const target = Math.max(needed, breakSolution.under.profit);
  const { bound, rank } = rigidity(circuit, capacity, breakSolution.price, meter);
  if (bound < target) return undefined;
  const parts = partsByRank(circuit, rank);
  const prices = pricesAround(circuit, breakSolution.price, bound - target);
  const middle = parts.length > tuning.programming.mostPartsToHalve ? parts.length : (parts.length + 1) >> 1;

  const halves = thread(circuit, parts.slice(0, middle), parts.slice(middle), capacity, means);
  const completionBounds = new CompletionBounds(halves, capacity, target, prices, meter);
  const best = meter.lend(() => bestOfLists(halves, completionBounds, fitsTables(circuit), means));
  if (best !== TOO_DENSE) return best;
  try {
    const whole = middle === parts.length ? halves : thread(circuit, parts, [], capacity, means);
    const wholeCompletionBounds =
      whole === halves ? completionBounds : new CompletionBounds(whole, capacity, target, prices, meter);
    return meter.lend(() => bestOfTables(whole, wholeCompletionBounds, meter, true));
  } catch (error) {
    if (error !== TOO_SPARSE) throw error;
  }
  return bestOfLists(halves, completionBounds, false, means) as ReturnType<typeof bestOfTables>;
}
