import { countOrGates, nodesPassed, type Circuit, type Node } from '../../circuit/circuit.js';
import { demand } from '../../circuit/demand.js';
import { floats, magnitude } from '../../support/arrays.js';
import type { Meter } from '../../support/meter.js';
import type { Subproblem } from './subproblem.js';
import type { BreakSolution } from './break-solution.js';
import type { Searcher, Task } from './task.js';
import type { Tuning } from '../tuning.js';

/** The selections that pass the node, and those that do not, where there are any. */
export function branchesAt(node: Node, subproblem: Subproblem, meter: Meter): Subproblem[] {
  const { circuit } = subproblem;
  return [demand(circuit, [node], []), demand(circuit, [], [node])].flatMap(
    (closedBranches) => subproblem.narrow(closedBranches, meter) ?? [],
  );
}

function splitAt(node: Node, task: Task, searcher: Searcher): void {
  searcher.split(task, () => branchesAt(node, task.subproblem, searcher.meter));
}

/** Branches on the center of a big fractional component. */
export function splitFractional(task: Task, searcher: Searcher): void {
  const center = findFractionalCenter(task.subproblem.circuit, task.guide!.breakSolution, searcher.tuning);
  if (center !== undefined) splitAt(center, task, searcher);
}

/** Branches on the largest item, which needs little memory where the dynamic program has run out of it. */
export function splitLargest(task: Task, searcher: Searcher): void {
  const { size } = task.subproblem.circuit;
  const largest = size.reduce((best, own, leaf) => (own >= size[best] ? leaf : best), 0);
  if (largest > 0) splitAt(largest, task, searcher);
}

/**
 * The fractional component is what the relaxation takes only a fraction of: the nodes that the selection over the capacity passes and
 * the one under it does not. A big one, such as a long chain, means a weak bound and no good selection nearby. Gives
 * the node that halves it by size, to be required in one branch and forbidden in the other. O(nodes).
 */
export function findFractionalCenter(
  circuit: Circuit,
  { under, over }: BreakSolution,
  tuning: Tuning,
): Node | undefined {
  const { leafCount, nodeCount, root, isOr, left, right, size } = circuit;
  const choiceCount = countOrGates(circuit);
  if (choiceCount <= 2 * tuning.engine.firstCoreWidth) return undefined;
  const averageChoice = magnitude(size) / Math.min(leafCount, choiceCount);
  if (!over || over.size - under.size <= tuning.engine.fractionalFactor * averageChoice) return undefined;

  const isUnder = nodesPassed(circuit, under.choices);
  const isOver = nodesPassed(circuit, over.choices);
  const below = floats(nodeCount);
  for (let node = 1; node < nodeCount; node++) {
    if (node < leafCount) below[node] = isUnder[node] ? 0 : size[node];
    else if (isOr[node]) below[node] = below[over.choices[node] ? right[node] : left[node]];
    else below[node] = below[left[node]] + below[right[node]];
  }
  const imbalance = (node: Node): number => Math.abs(2 * below[node] - below[root]);
  let center: Node | undefined;
  for (let node = 1; node < nodeCount; node++) {
    if (isOver[node] && !isUnder[node] && (center === undefined || imbalance(node) <= imbalance(center))) center = node;
  }
  // Many equal choices, which tie at the price, have no center.
  return center !== undefined && 4 * below[center] > tuning.engine.fractionalFactor * averageChoice
    ? center
    : undefined;
}
