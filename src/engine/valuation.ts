import type { Choices, Circuit } from '../circuit/circuit.js';
import { LEFT_CLOSED, RIGHT_CLOSED, type Closures } from '../circuit/restrict.js';
import { bytes } from '../support/arrays.js';
import type { Budget } from '../support/budget.js';

/** What each branch of a circuit is worth when a selection is valued by one number. */
export interface Valuation {
  /** No selection that fits has more profit, whatever the rounding. */
  readonly bound: number;
  readonly choices: Choices;
  /** By OR gate: how far below `bound` any selection stays that takes the branch not chosen. */
  readonly detour: Float64Array;
}

/** A charge for each unit of the items' `weights`, with the weight that is refunded. */
export interface Toll {
  readonly weights: Float64Array;
  readonly rate: number;
  readonly refunded: number;
}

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
  toll?: Toll,
): Valuation {
  const { leafCount, nodeCount, size, profit } = circuit;
  const price = snap(roughPrice);
  const rate = toll ? snap(toll.rate) : 0;
  const value = budget.floats(nodeCount);
  let total = price * capacity + Math.abs(rate * (toll?.refunded ?? 0));
  for (let leaf = 1; leaf < leafCount; leaf++) {
    const charge = price * size[leaf];
    const due = toll ? rate * toll.weights[leaf] : 0;
    value[leaf] = profit[leaf] - charge - due;
    total += Math.abs(profit[leaf]) + Math.abs(charge) + Math.abs(due);
  }
  const margin = roundingMargin(nodeCount, total, Number.isInteger(price) && Number.isInteger(rate));
  return propagate(circuit, value, price * capacity + rate * (toll?.refunded ?? 0) + margin, budget);
}

/** Values each item at minus its size, so that the bound is the most room that a selection can leave. Exact. */
export function valueRoom(circuit: Circuit, capacity: number, budget: Budget): Valuation {
  const value = budget.floats(circuit.nodeCount);
  for (let leaf = 1; leaf < circuit.leafCount; leaf++) value[leaf] = -circuit.size[leaf];
  return propagate(circuit, value, capacity, budget);
}

/** Fills in the best value below each gate, from the values of the leaves, and gives the choices that attain it. */
export function chooseBest(circuit: Circuit, value: Float64Array, budget: Budget): Choices {
  const { leafCount, nodeCount, isOr, left, right } = circuit;
  const choices = bytes(nodeCount);
  for (let gate = leafCount; gate < nodeCount; gate++) {
    const first = left[gate];
    const second = right[gate];
    const choice = isOr[gate] & +(value[second] > value[first]);
    choices[gate] = choice;
    value[gate] = value[first ^ ((first ^ second) & -choice)] + value[second & (isOr[gate] - 1)];
  }
  budget.spend(nodeCount);
  return choices;
}

/** The best value below each node, going up, and then the least loss of reaching each node, going down. */
export function propagate(circuit: Circuit, value: Float64Array, refund: number, budget: Budget): Valuation {
  const { leafCount, nodeCount, root, isOr, left, right } = circuit;
  const choices = chooseBest(circuit, value, budget);

  // A gate's entry is its own loss until the gate is visited, and its detour from then on.
  const loss = budget.floats(nodeCount).fill(Infinity);
  loss[root] = 0;
  for (let gate = nodeCount - 1; gate >= leafCount; gate--) {
    const swap = (left[gate] ^ right[gate]) & -choices[gate];
    const better = left[gate] ^ swap;
    const worse = right[gate] ^ swap;
    const own = loss[gate];
    const detour = (loss[gate] = own + isOr[gate] * (value[better] - value[worse]));
    if (own < loss[better]) loss[better] = own;
    if (detour < loss[worse]) loss[worse] = detour;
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
    closures[gate] |=
      (isOr[gate] & +(detour[gate] > affordable)) * (RIGHT_CLOSED - choices[gate] * (RIGHT_CLOSED - LEFT_CLOSED));
  }
  return closures;
}
