import type { Choices, Circuit } from '../../circuit/circuit.js';
import { LEFT_CLOSED, RIGHT_CLOSED, type ClosedBranches } from '../../circuit/restrict.js';
import { bytes } from '../../support/arrays.js';
import type { Meter } from '../../support/meter.js';

/** What each branch of a circuit is worth when a selection is valued by one number. */
export interface Valuation {
  /** No selection that fits has more profit, whatever the rounding. */
  readonly bound: number;
  readonly choices: Choices;
  /** By OR gate: how far below `bound` any selection stays that takes the branch not chosen. */
  readonly reducedCost: Float64Array;
}

/** A charge for each item, with the number of items that is refunded. */
export interface CardinalityPrice {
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

/** Values each item at `profit − price·size − cardinality price`. The bound holds for any price ≥ 0. O(nodes). */
export function valueAtPrice(
  circuit: Circuit,
  capacity: number,
  roughPrice: number,
  meter: Meter,
  cardinalityPrice?: CardinalityPrice,
): Valuation {
  const { leafCount, nodeCount, size, profit } = circuit;
  const price = snap(roughPrice);
  const rate = cardinalityPrice ? snap(cardinalityPrice.rate) : 0;
  const value = meter.floats(nodeCount);
  let total = price * capacity + Math.abs(rate * (cardinalityPrice?.refunded ?? 0));
  for (let leaf = 1; leaf < leafCount; leaf++) {
    const charge = price * size[leaf];
    value[leaf] = profit[leaf] - charge - rate;
    total += Math.abs(profit[leaf]) + Math.abs(charge) + Math.abs(rate);
  }
  const margin = roundingMargin(nodeCount, total, Number.isInteger(price) && Number.isInteger(rate));
  return propagate(circuit, value, price * capacity + rate * (cardinalityPrice?.refunded ?? 0) + margin, meter);
}

/** Values each item at minus its size, so that the bound is the most room that a selection can leave. Exact. */
export function valueRoom(circuit: Circuit, capacity: number, meter: Meter): Valuation {
  const value = meter.floats(circuit.nodeCount);
  for (let leaf = 1; leaf < circuit.leafCount; leaf++) value[leaf] = -circuit.size[leaf];
  return propagate(circuit, value, capacity, meter);
}

/** Fills in the best value below each gate, from the values of the leaves, and gives the choices that attain it. */
export function chooseBest(circuit: Circuit, value: Float64Array, meter: Meter): Choices {
  const { leafCount, nodeCount, isOr, left, right } = circuit;
  const choices = bytes(nodeCount);
  for (let gate = leafCount; gate < nodeCount; gate++) {
    const first = left[gate];
    const second = right[gate];
    const choice = isOr[gate] & +(value[second] > value[first]);
    choices[gate] = choice;
    value[gate] = value[first ^ ((first ^ second) & -choice)] + value[second & (isOr[gate] - 1)];
  }
  meter.spend(nodeCount);
  return choices;
}

/** The best value below each node, going up, and then the least loss of reaching each node, going down. */
export function propagate(circuit: Circuit, value: Float64Array, refund: number, meter: Meter): Valuation {
  const { leafCount, nodeCount, root, isOr, left, right } = circuit;
  const choices = chooseBest(circuit, value, meter);

  // A gate's entry is its own loss until the gate is visited, and its reduced cost from then on.
  const loss = meter.floats(nodeCount).fill(Infinity);
  loss[root] = 0;
  for (let gate = nodeCount - 1; gate >= leafCount; gate--) {
    const swap = (left[gate] ^ right[gate]) & -choices[gate];
    const better = left[gate] ^ swap;
    const worse = right[gate] ^ swap;
    const own = loss[gate];
    const reducedCost = (loss[gate] = own + isOr[gate] * (value[better] - value[worse]));
    if (own < loss[better]) loss[better] = own;
    if (reducedCost < loss[worse]) loss[worse] = reducedCost;
  }
  meter.spend(nodeCount);
  return { bound: value[root] + refund, choices, reducedCost: loss };
}

/** Closes each branch whose reduced cost is above `threshold`, on top of any given closed branches. O(nodes). */
export function closeByReducedCost(
  circuit: Circuit,
  { choices, reducedCost }: Valuation,
  threshold: number,
  closedBranches = bytes(circuit.nodeCount),
): ClosedBranches {
  const { leafCount, nodeCount, isOr } = circuit;
  for (let gate = leafCount; gate < nodeCount; gate++) {
    closedBranches[gate] |=
      (isOr[gate] & +(reducedCost[gate] > threshold)) * (RIGHT_CLOSED - choices[gate] * (RIGHT_CLOSED - LEFT_CLOSED));
  }
  return closedBranches;
}
