import { integers } from '../support/arrays.js';
import type { Meter } from '../support/meter.js';
import type { Digraph } from './digraph.js';

export interface StrongComponents {
  readonly count: number;
  /** Numbered so that every arc between two components leads to the lower number. */
  readonly componentOf: Int32Array;
}

/** Tarjan's algorithm, on explicit stacks. O(n + m). */
export function findStrongComponents({ vertexCount, successors }: Digraph, meter: Meter): StrongComponents {
  const { start, entries } = successors;
  const componentOf = integers(vertexCount).fill(-1);
  const visitedAt = integers(vertexCount);
  const earliestReached = integers(vertexCount);
  const nextArc = start.slice();
  const path: number[] = [];
  const unassigned: number[] = [];
  let clock = 0;
  let count = 0;

  const enter = (vertex: number): void => {
    visitedAt[vertex] = earliestReached[vertex] = ++clock;
    path.push(vertex);
    unassigned.push(vertex);
  };

  for (let root = 0; root < vertexCount; root++) {
    if (visitedAt[root] === 0) enter(root);
    while (path.length > 0) {
      meter.spend(2);
      const vertex = path[path.length - 1];
      if (nextArc[vertex] < start[vertex + 1]) {
        const head = entries[nextArc[vertex]];
        if (visitedAt[head] === 0) {
          enter(head);
          continue;
        }
        if (componentOf[head] < 0) earliestReached[vertex] = Math.min(earliestReached[vertex], earliestReached[head]);
        nextArc[vertex]++;
        continue;
      }
      path.pop();
      if (earliestReached[vertex] < visitedAt[vertex]) continue;
      while (componentOf[vertex] < 0) componentOf[unassigned.pop()!] = count;
      count++;
    }
  }
  return { count, componentOf };
}
