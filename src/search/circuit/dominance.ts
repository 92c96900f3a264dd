// An independent item is a part of a circuit with just two selections, like an item of the plain knapsack. Once bounds have
// fixed what they can, trees and co-graphs are mostly such items, and those can be compared with each other.
import { CircuitBuilder } from '../../circuit/builder.js';
import { partsOf, withLeaves, type Circuit, type Node } from '../../circuit/circuit.js';
import { LEFT_CLOSED, RIGHT_CLOSED, type ClosedBranches } from '../../circuit/restrict.js';
import { bytes, floats, gather, integers, sequence } from '../../support/arrays.js';
import type { Meter } from '../../support/meter.js';
import { orderOf } from '../../support/order.js';
import { Survey } from './dp/threading.js';
import type { Searcher, Task } from './task.js';

/** By independent item: its gate, and what its larger branch adds. They come in rising size, and then in falling profit. */
interface IndependentItems {
  readonly gates: Int32Array;
  readonly isRightLarger: Uint8Array;
  readonly size: Float64Array;
  /** Minus the profit. */
  readonly loss: Float64Array;
  /** The parts that are no independent items. */
  readonly others: Node[];
}

function findIndependentItems(circuit: Circuit, meter: Meter): IndependentItems {
  const { left, right } = circuit;
  const survey = new Survey(circuit);
  const found: Node[] = [];
  const others: Node[] = [];
  for (const part of partsOf(circuit)) {
    const isIndependent = survey.weight[part] === 1 && survey.weight[left[part]] + survey.weight[right[part]] === 0;
    (isIndependent ? found : others).push(part);
  }
  const [size, loss] = [floats(found.length), floats(found.length)];
  for (let entry = 0; entry < found.length; entry++) {
    const gate = found[entry];
    const change = survey.size[right[gate]] - survey.size[left[gate]];
    size[entry] = Math.abs(change);
    loss[entry] = (change >= 0 ? 1 : -1) * (survey.profit[left[gate]] - survey.profit[right[gate]]);
  }
  const byProfit = orderOf(loss);
  const bySize = orderOf(gather(size, byProfit));
  const [gates, isRightLarger, order] = [integers(found.length), bytes(found.length), integers(found.length)];
  for (let entry = 0; entry < found.length; entry++) {
    const gate = (gates[entry] = found[(order[entry] = byProfit[bySize[entry]])]);
    isRightLarger[entry] = Number(survey.size[right[gate]] >= survey.size[left[gate]]);
  }
  meter.spend(3 * circuit.nodeCount + 10 * found.length);
  return { gates, isRightLarger, size: gather(size, order), loss: gather(loss, order), others };
}

/**
 * An independent item dominates another if it adds no more size and no less profit. Some best selection then takes the other only
 * together with it. So one is closed if it does not fit beside all that dominate it. O(n log n), by a Fenwick tree.
 */
function closeDominated(
  { nodeCount }: Circuit,
  { gates, isRightLarger, size, loss }: IndependentItems,
  capacity: number,
): ClosedBranches | undefined {
  const rankOf = integers(gates.length);
  orderOf(loss).forEach((entry, rank) => (rankOf[entry] = rank + 1));
  const sums = floats(gates.length + 1);
  let closedBranches: ClosedBranches | undefined;
  gates.forEach((gate, entry) => {
    for (let at = rankOf[entry]; at < sums.length; at += at & -at) sums[at] += size[entry];
    let total = 0;
    for (let at = rankOf[entry]; at > 0; at -= at & -at) total += sums[at];
    if (total > capacity)
      (closedBranches ??= bytes(nodeCount))[gate] = isRightLarger[entry] ? RIGHT_CLOSED : LEFT_CLOSED;
  });
  return closedBranches;
}

/** Equal independent items become bundles of 1, 2, 4 … and a rest, if that spares a tenth of them. Linear. */
function bundleEqual(
  circuit: Circuit,
  { gates, isRightLarger, size, loss, others }: IndependentItems,
  meter: Meter,
): Circuit | undefined {
  const starts = [0];
  for (let entry = 1, length = 1; entry <= gates.length; entry++) {
    const isEqual = size[entry] === size[entry - 1] && loss[entry] === loss[entry - 1];
    if (isEqual && entry - starts.at(-1)! < length) continue;
    length = isEqual ? 2 * length : 1;
    starts.push(entry);
  }
  if (starts.length >= 0.9 * gates.length) return undefined;
  const builder = new CircuitBuilder(circuit, meter, 2 * circuit.nodeCount);
  const copy = builder.embed(withLeaves(circuit, { item: sequence(circuit.leafCount) }));
  const bundles = starts.slice(1).map((end, bundle) => {
    const smaller: Node[] = [];
    const larger: Node[] = [];
    for (let entry = starts[bundle]; entry < end; entry++) {
      (isRightLarger[entry] ? smaller : larger).push(copy[circuit.left[gates[entry]]]);
      (isRightLarger[entry] ? larger : smaller).push(copy[circuit.right[gates[entry]]]);
    }
    return builder.or(builder.andAll(smaller), builder.andAll(larger));
  });
  return builder.finish(builder.andAll(bundles.concat(others.map((part) => copy[part]))));
}

/** Closes dominated independent items, and bundles equal ones. */
export function applyDominance(task: Task, searcher: Searcher): void {
  const { meter } = searcher;
  let { subproblem } = task;
  let independentItems = findIndependentItems(subproblem.circuit, meter);
  const closedBranches = closeDominated(subproblem.circuit, independentItems, subproblem.capacity);
  if (closedBranches) {
    const narrowed = subproblem.narrow(closedBranches, meter);
    if (!narrowed) return void searcher.lower(task, -Infinity);
    independentItems = findIndependentItems((subproblem = narrowed).circuit, meter);
  }
  const bundled = bundleEqual(subproblem.circuit, independentItems, meter);
  if (closedBranches || bundled)
    Object.assign(task, { subproblem: bundled ? subproblem.withCircuit(bundled) : subproblem, guide: undefined });
}
