// The shortest path heuristic for Steiner trees (Takahashi and Matsuyama 1980): join the terminal that is nearest to the
// forest by its cheapest path, and repeat. One run of Dijkstra's algorithm does it all, in which a path that is joined starts
// again at distance 0. In practice a few times O(m log n).
import type { Digraph } from '../../graph/digraph.js';
import { CUT_OFF, ROOT, type Forest } from '../../graph/paths.js';
import { bytes, floats, integers } from '../../support/arrays.js';
import type { Meter } from '../../support/meter.js';
import { KeyedQueue } from '../../support/queue.js';

/** A forest of all vertices that reach a root at a finite cost. It joins the terminals of one wave after the other. */
export function growForest(
  { vertexCount, predecessors: { start, entries } }: Digraph,
  roots: readonly number[],
  costs: Float64Array,
  waves: ((vertex: number) => boolean)[],
  meter: Meter,
): Forest {
  const forest = integers(vertexCount).fill(CUT_OFF);
  const isJoined = bytes(vertexCount);
  const distance = floats(vertexCount);
  const queue = new KeyedQueue();
  for (const root of roots) if (costs[root] < Infinity) forest[root] = ROOT;

  for (const isTerminal of waves) {
    for (let vertex = 0; vertex < vertexCount; vertex++) {
      distance[vertex] = isJoined[vertex] ? 0 : forest[vertex] === ROOT ? costs[vertex] : Infinity;
      if (distance[vertex] < Infinity) queue.push(vertex, distance[vertex]);
    }
    while (queue.length > 0) {
      const own = queue.leastKey;
      const head = queue.pop();
      if (own > distance[head]) continue;
      meter.spend(15 + 2 * (start[head + 1] - start[head]));
      if (!isJoined[head] && isTerminal(head)) {
        for (let vertex = head; vertex !== ROOT && !isJoined[vertex]; vertex = forest[vertex]) {
          isJoined[vertex] = 1;
          queue.push(vertex, (distance[vertex] = 0));
        }
        continue;
      }
      for (let arc = start[head]; arc < start[head + 1]; arc++) {
        const tail = entries[arc];
        if (own + costs[tail] >= distance[tail]) continue;
        forest[tail] = head;
        queue.push(tail, (distance[tail] = own + costs[tail]));
      }
    }
  }
  return forest;
}
