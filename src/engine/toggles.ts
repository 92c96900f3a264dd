// A toggle is an independent part with just two selections, like an item of the plain knapsack. Trees and co-graphs are
// mostly toggles too, once bounds have fixed what they can. Toggles can be compared with each other.
import { CircuitBuilder } from '../circuit/builder.js';
import { partsOf, withLeaves, type Circuit, type Node } from '../circuit/circuit.js';
import { LEFT_CLOSED, RIGHT_CLOSED, type Closures } from '../circuit/restrict.js';
import { bytes, floats, gather, integers, sequence } from '../support/arrays.js';
import type { Budget } from '../support/budget.js';
import { orderOf } from '../support/order.js';
import { Survey } from './dp/threading.js';
import type { Searcher, Task } from './task.js';

/** By toggle: its gate, and what its larger branch adds. They come in rising size, and then in falling profit. */
interface Toggles {
  readonly gates: Int32Array;
  readonly isRightLarger: Uint8Array;
  readonly size: Float64Array;
  /** Minus the profit. */
  readonly loss: Float64Array;
  /** The parts that are no toggles. */
  readonly others: Node[];
}

function findToggles(circuit: Circuit, budget: Budget): Toggles {
  const { left, right } = circuit;
  const survey = new Survey(circuit);
  const found: Node[] = [];
  const others: Node[] = [];
  for (const part of partsOf(circuit)) {
    const isToggle = survey.weight[part] === 1 && survey.weight[left[part]] + survey.weight[right[part]] === 0;
    (isToggle ? found : others).push(part);
  }
  const [size, loss] = [floats(found.length), floats(found.length)];
  for (let toggle = 0; toggle < found.length; toggle++) {
    const gate = found[toggle];
    const change = survey.size[right[gate]] - survey.size[left[gate]];
    size[toggle] = Math.abs(change);
    loss[toggle] = (change >= 0 ? 1 : -1) * (survey.profit[left[gate]] - survey.profit[right[gate]]);
  }
  const byProfit = orderOf(loss);
  const bySize = orderOf(gather(size, byProfit));
  const [gates, isRightLarger, order] = [integers(found.length), bytes(found.length), integers(found.length)];
  for (let toggle = 0; toggle < found.length; toggle++) {
    const gate = (gates[toggle] = found[(order[toggle] = byProfit[bySize[toggle]])]);
    isRightLarger[toggle] = Number(survey.size[right[gate]] >= survey.size[left[gate]]);
  }
  budget.spend(3 * circuit.nodeCount + 10 * found.length);
  return { gates, isRightLarger, size: gather(size, order), loss: gather(loss, order), others };
}

/**
 * A toggle dominates another if it adds no more size and no less profit. Some best selection then takes the other only
 * together with it. So one is closed if it does not fit beside all that dominate it. O(n log n), by a Fenwick tree.
 */
function closeDominated(
  { nodeCount }: Circuit,
  { gates, isRightLarger, size, loss }: Toggles,
  capacity: number,
): Closures | undefined {
  const rankOf = integers(gates.length);
  orderOf(loss).forEach((toggle, rank) => (rankOf[toggle] = rank + 1));
  const sums = floats(gates.length + 1);
  let closures: Closures | undefined;
  gates.forEach((gate, toggle) => {
    for (let at = rankOf[toggle]; at < sums.length; at += at & -at) sums[at] += size[toggle];
    let total = 0;
    for (let at = rankOf[toggle]; at > 0; at -= at & -at) total += sums[at];
    if (total > capacity) (closures ??= bytes(nodeCount))[gate] = isRightLarger[toggle] ? RIGHT_CLOSED : LEFT_CLOSED;
  });
  return closures;
}

/** Equal toggles become bundles of 1, 2, 4 … and a rest, if that spares a tenth of them. Linear. */
function bundleEqual(
  circuit: Circuit,
  { gates, isRightLarger, size, loss, others }: Toggles,
  budget: Budget,
): Circuit | undefined {
  const starts = [0];
  for (let toggle = 1, length = 1; toggle <= gates.length; toggle++) {
    const isEqual = size[toggle] === size[toggle - 1] && loss[toggle] === loss[toggle - 1];
    if (isEqual && toggle - starts.at(-1)! < length) continue;
    length = isEqual ? 2 * length : 1;
    starts.push(toggle);
  }
  if (starts.length >= 0.9 * gates.length) return undefined;
  const builder = new CircuitBuilder(circuit, budget, 2 * circuit.nodeCount);
  const copy = builder.embed(withLeaves(circuit, { item: sequence(circuit.leafCount) }));
  const bundles = starts.slice(1).map((end, bundle) => {
    const smaller: Node[] = [];
    const larger: Node[] = [];
    for (let toggle = starts[bundle]; toggle < end; toggle++) {
      (isRightLarger[toggle] ? smaller : larger).push(copy[circuit.left[gates[toggle]]]);
      (isRightLarger[toggle] ? larger : smaller).push(copy[circuit.right[gates[toggle]]]);
    }
    return builder.or(builder.andAll(smaller), builder.andAll(larger));
  });
  return builder.finish(builder.andAll(bundles.concat(others.map((part) => copy[part]))));
}

/** Closes dominated toggles, and bundles equal ones. */
export function compareToggles(task: Task, searcher: Searcher): void {
  const { budget } = searcher;
  let { subproblem } = task;
  let toggles = findToggles(subproblem.circuit, budget);
  const closures = closeDominated(subproblem.circuit, toggles, subproblem.capacity);
  if (closures) {
    const narrowed = subproblem.narrow(closures, budget);
    if (!narrowed) return void searcher.lower(task, -Infinity);
    toggles = findToggles((subproblem = narrowed).circuit, budget);
  }
  const bundled = bundleEqual(subproblem.circuit, toggles, budget);
  if (closures || bundled)
    Object.assign(task, { subproblem: bundled ? subproblem.withCircuit(bundled) : subproblem, guide: undefined });
}
