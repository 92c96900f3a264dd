// A vertex dominates another if it is on each of the other's paths to a root. This finds the tree of dominators from the
// semidominators of a depth-first search (Lengauer and Tarjan 1979), in the variant of Georgiadis, on explicit stacks.
// O(m log n) for the semidominators, and in practice no more for the rest.
import { integers } from '../support/arrays.js';
import type { Digraph } from './digraph.js';

export interface Dominators {
  /** Whether the vertex has a path to a root. */
  reaches(vertex: number): boolean;
  /** Both must have such a path. O(1). */
  dominates(vertex: number, other: number): boolean;
}

/** Paths may use only the vertices that are not `isBarred`. Within, vertices go by their depth-first numbers, and 0 is above the roots. */
export function findDominators(graph: Digraph, roots: readonly number[], isBarred: Uint8Array): Dominators {
  const { numberOf, vertexAt, parent, count } = searchDepthFirst(graph, roots, isBarred);
  const { start, entries } = graph.successors;
  const [semi, least, ancestor, path] = [integers(count), integers(count), parent.slice(), integers(count)];
  const isRoot = new Set(roots);

  for (let own = count - 1; own > 0; own--) {
    const vertex = vertexAt[own];
    semi[own] = start[vertex] === start[vertex + 1] || isRoot.has(vertex) ? 0 : parent[own];
    for (let arc = start[vertex]; arc < start[vertex + 1]; arc++) {
      const other = numberOf[entries[arc]];
      if (other === 0) continue;
      // Path compression leaves in `least` the lowest semidominator on the way up to a vertex that is not done yet.
      let length = 0;
      for (let at = other; at > own && ancestor[at] > own; at = ancestor[at]) path[length++] = at;
      while (length > 0) {
        const at = path[--length];
        least[at] = Math.min(least[at], least[ancestor[at]]);
        ancestor[at] = ancestor[ancestor[at]];
      }
      semi[own] = Math.min(semi[own], other < own ? other : least[other]);
    }
    least[own] = semi[own];
  }
  const dominator = parent;
  for (let own = 1; own < count; own++) while (dominator[own] > semi[own]) dominator[own] = dominator[dominator[own]];

  // In the order of `first`, each subtree is one run of `size` vertices.
  const [size, first, next] = [least.fill(1), semi.fill(0), path.fill(1)];
  for (let own = count - 1; own > 0; own--) size[dominator[own]] += size[own];
  for (let own = 1; own < count; own++) {
    first[own] = next[dominator[own]];
    next[dominator[own]] += size[own];
    next[own] = first[own] + 1;
  }
  return {
    reaches: (vertex) => numberOf[vertex] > 0,
    dominates(vertex, other) {
      const distance = first[numberOf[other]] - first[numberOf[vertex]];
      return distance >= 0 && distance < size[numberOf[vertex]];
    },
  };
}

function searchDepthFirst(
  { vertexCount, predecessors: { start, entries } }: Digraph,
  roots: readonly number[],
  isBarred: Uint8Array,
): { numberOf: Int32Array; vertexAt: Int32Array; parent: Int32Array; count: number } {
  const [numberOf, vertexAt, parent] = [integers(vertexCount), integers(vertexCount + 1), integers(vertexCount + 1)];
  const nextArc = start.slice();
  let count = 1;
  const enter = (vertex: number, from: number): number => {
    if (numberOf[vertex] > 0 || isBarred[vertex]) return from;
    vertexAt[count] = vertex;
    parent[count] = from;
    return (numberOf[vertex] = count++);
  };
  for (const root of roots) {
    for (let own = enter(root, 0); own > 0;) {
      const vertex = vertexAt[own];
      own = nextArc[vertex] < start[vertex + 1] ? enter(entries[nextArc[vertex]++], own) : parent[own];
    }
  }
  return { numberOf, vertexAt, parent, count };
}
