// Paths that lead along the arcs to a root.
import { floats, integers } from '../support/arrays.js';
import type { Meter } from '../support/meter.js';
import { KeyedQueue } from '../support/queue.js';
import type { Digraph } from './digraph.js';

/** What stands for the next vertex of a root, and of a vertex that has no path. */
export const [ROOT, CUT_OFF] = [-1, -2];

/** By vertex: the next one on its way to a root. */
export type Forest = Int32Array;

/**
 * Breadth first from the roots, through the vertices that are `allowed`. `order` has those that it reaches, each after
 * its next one. O(n + m).
 */
export function pathsTo(
  { vertexCount, predecessors: { start, entries } }: Digraph,
  roots: readonly number[],
  isAllowed: (vertex: number, next: number) => boolean,
): { forest: Forest; order: number[] } {
  const forest = integers(vertexCount).fill(CUT_OFF);
  const order = roots.filter((root) => isAllowed(root, ROOT));
  for (const root of order) forest[root] = ROOT;
  for (let place = 0; place < order.length; place++) {
    const head = order[place];
    for (let arc = start[head]; arc < start[head + 1]; arc++) {
      if (forest[entries[arc]] !== CUT_OFF || !isAllowed(entries[arc], head)) continue;
      forest[entries[arc]] = head;
      order.push(entries[arc]);
    }
  }
  return { forest, order };
}

/** By vertex: the least sum of `costs` on a path to a root, with both its ends. Dijkstra's algorithm, O(m log n). */
export function distancesTo(graph: Digraph, roots: readonly number[], costs: Float64Array, meter: Meter): Float64Array {
  const { start, entries } = graph.predecessors;
  const distance = floats(graph.vertexCount).fill(Infinity);
  const queue = new KeyedQueue();
  for (const root of roots) if (costs[root] < Infinity) queue.push(root, (distance[root] = costs[root]));
  // A vertex costs the same from wherever it is reached, so the first way to it is the best.
  while (queue.length > 0) {
    const head = queue.pop();
    for (let arc = start[head]; arc < start[head + 1]; arc++) {
      const tail = entries[arc];
      if (distance[tail] === Infinity && costs[tail] < Infinity)
        queue.push(tail, (distance[tail] = distance[head] + costs[tail]));
    }
    meter.spend(12 + start[head + 1] - start[head]);
  }
  return distance;
}

/** The vertices with no arcs out. */
export function sinksOf({ vertexCount, successors: { start } }: Digraph): number[] {
  const sinks: number[] = [];
  for (let vertex = 0; vertex < vertexCount; vertex++) if (start[vertex] === start[vertex + 1]) sinks.push(vertex);
  return sinks;
}
