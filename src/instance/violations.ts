import { findNeighbors } from '../expression/neighbors.js';
import type { Violation } from '../generated/types.js';
import { forEachArc } from '../graph/digraph.js';
import { flagsAt, integers, sumAt } from '../support/arrays.js';
import { totalSize } from './amounts.js';
import type { Instance } from './instance.js';
import { nameOf } from './names.js';

/** For each item, one out-neighbor whose flag equals `wanted`, or −1. */
function neighborsWith({ graph }: Instance, flags: Uint8Array, wanted: number): Int32Array {
  if (graph.kind === 'expression') return findNeighbors(graph, (item) => flags[item] === wanted);
  const neighbor = integers(graph.vertexCount).fill(-1);
  forEachArc(graph, (tail, head) => {
    if (flags[head] === wanted) neighbor[tail] = head;
  });
  return neighbor;
}

/** Every way in which a selection breaks the instance, from the definitions alone. O(n + m). */
export function findViolations(instance: Instance, selected: readonly number[]): Violation[] {
  const { constraint, capacity, ids, given } = instance;
  const isChosen = flagsAt(selected, ids.length);
  const violations: Violation[] = [];
  const report = (kind: Violation['kind'], item: number, complaint: string): void => {
    violations.push({ kind, item: ids[item], detail: `${nameOf(instance, item)} ${complaint}.` });
  };

  if (sumAt(instance.size, selected) > capacity) {
    const detail = `The size ${totalSize(instance, selected)} is over the capacity ${given.capacity}.`;
    violations.push({ kind: 'capacity', item: null, detail });
  }

  const leftOut = neighborsWith(instance, isChosen, 0);
  const chosen = constraint === 'one-neighbor' ? neighborsWith(instance, isChosen, 1) : undefined;
  for (let item = 0; item < ids.length; item++) {
    if (leftOut[item] < 0 || isChosen[item] === (constraint === 'forcing' ? 1 : 0)) continue;
    if (chosen && chosen[item] >= 0) continue;
    const neighbor = nameOf(instance, leftOut[item]);
    if (constraint === 'forcing') report(constraint, item, `and ${neighbor} share an edge, but neither is chosen`);
    else if (chosen) report(constraint, item, `needs one of its neighbors, such as ${neighbor}, but none is chosen`);
    else report(constraint, item, `needs ${neighbor}, which is not chosen`);
  }

  for (const item of instance.include)
    if (!isChosen[item]) report('include', item, 'must be included, but is not chosen');
  for (const item of instance.exclude) if (isChosen[item]) report('exclude', item, 'must be excluded, but is chosen');
  return violations;
}
