import type { Choices, Circuit } from '../circuit/circuit.js';
import { LEFT_CLOSED, RIGHT_CLOSED, type Closures } from '../circuit/restrict.js';
import { bytes, floats, magnitude } from '../support/arrays.js';
import type { Budget } from '../support/budget.js';

/** What each branch of a circuit is worth when a selection is valued by one number. */
export interface Valuation {
  /** No selection that fits has more profit, whatever the rounding. */
  readonly bound: number;
  readonly choices: Choices;
  /** By OR gate: how far below `bound` any selection stays that takes the branch not chosen. */
  readonly detour: Float64Array;
}

/** A charge on every item, with the number of items that is refunded. */
export interface Toll {
  readonly perItem: number;
  readonly itemCount: number;
}

const NO_TOLL: Toll = { perItem: 0, itemCount: 0 };

/**
 * More than the rounding error of adding `terms` numbers whose absolute values total `total`, and of then taking
 * differences along one path. Whole numbers under 2⁵³ have none.
 */
export function roundingMargin(terms: number, total: number, isWhole: boolean): number {
  return isWhole && total < 2 ** 53 ? 0 : (terms + 8) * total * 2 ** -50;
}

function snap(value: number): number {
  return Math.abs(value - Math.round(value)) < 1e-13 * Math.abs(value) ? Math.round(value) : value;
}

/** Values each item at `profit − price·size − toll`. The bound holds for any price ≥ 0. O(nodes). */
export function valueAtPrice(
  circuit: Circuit,
  capacity: number,
  roughPrice: number,
  budget: Budget,
  toll = NO_TOLL,
): Valuation {
  const { leafCount, nodeCount, size, profit } = circuit;
  const price = snap(roughPrice);
  const perItem = snap(toll.perItem);
  const value = floats(nodeCount);
  for (let leaf = 1; leaf < leafCount; leaf++) value[leaf] = profit[leaf] - price * size[leaf] - perItem;
  const total = magnitude(profit) + price * (magnitude(size) + capacity) + 2 * Math.abs(perItem) * leafCount;
  const margin = roundingMargin(nodeCount, total, Number.isInteger(price) && Number.isInteger(perItem));
  return propagate(circuit, value, price * capacity + perItem * toll.itemCount + margin, budget);
}

/** Values each item at minus its size, so that the bound is the most room that a selection can leave. Exact. */
export function valueRoom(circuit: Circuit, capacity: number, budget: Budget): Valuation {
  const value = floats(circuit.nodeCount);
  for (let leaf = 1; leaf < circuit.leafCount; leaf++) value[leaf] = -circuit.size[leaf];
  return propagate(circuit, value, capacity, budget);
}

/** Fills in the best value below each gate, from the values of the leaves, and gives the choices that attain it. */
export function chooseBest(circuit: Circuit, value: Float64Array, budget: Budget): Choices {
  const { leafCount, nodeCount, isOr, left, right } = circuit;
  const choices = bytes(nodeCount);
  for (let gate = leafCount; gate < nodeCount; gate++) {
    const first = value[left[gate]];
    const second = value[right[gate]];
    choices[gate] = +(second > first);
    value[gate] = isOr[gate] ? Math.max(first, second) : first + second;
  }
  budget.spend(nodeCount);
  return choices;
}

/** The best value below each node, going up, and then the least loss of reaching each node, going down. */
export function propagate(circuit: Circuit, value: Float64Array, refund: number, budget: Budget): Valuation {
  const { leafCount, nodeCount, root, isOr, left, right } = circuit;
  const choices = chooseBest(circuit, value, budget);

  // A gate's entry is its own loss until the gate is visited, and its detour from then on.
  const loss = floats(nodeCount).fill(Infinity);
  loss[root] = 0;
  for (let gate = nodeCount - 1; gate >= leafCount; gate--) {
    const better = choices[gate] ? right[gate] : left[gate];
    const worse = choices[gate] ? left[gate] : right[gate];
    loss[better] = Math.min(loss[better], loss[gate]);
    if (isOr[gate]) loss[gate] += value[better] - value[worse];
    loss[worse] = Math.min(loss[worse], loss[gate]);
  }
  budget.spend(nodeCount);
  return { bound: value[root] + refund, choices, detour: loss };
}

/** Closes each branch whose detour is above `affordable`, on top of any given closures. O(nodes). */
export function closeDetours(
  circuit: Circuit,
  { choices, detour }: Valuation,
  affordable: number,
  closures = bytes(circuit.nodeCount),
): Closures {
  const { leafCount, nodeCount, isOr } = circuit;
  for (let gate = leafCount; gate < nodeCount; gate++) {
    if (isOr[gate] && detour[gate] > affordable) closures[gate] |= choices[gate] ? LEFT_CLOSED : RIGHT_CLOSED;
  }
  return closures;
}
