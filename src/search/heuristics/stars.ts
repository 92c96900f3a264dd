import { findComponents } from '../../graph/components.js';
import { digraphOf, lengthOf, listOf, type Digraph } from '../../graph/digraph.js';
import { bytes } from '../../support/arrays.js';
import type { Meter } from '../../support/meter.js';

/** Whether every arc has its reverse. */
export function isUndirected({ vertexCount, successors, predecessors }: Digraph): boolean {
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    if (lengthOf(successors, vertex) !== lengthOf(predecessors, vertex)) return false;
    const ascending = listOf(predecessors, vertex);
    if (
      listOf(successors, vertex)
        .toSorted()
        .some((head, index) => head !== ascending[index])
    )
      return false;
  }
  return true;
}

/**
 * Partitions an undirected graph into stars, so that every vertex with a neighbor keeps one. What is feasible for
 * one-neighbor on the stars is then feasible on the graph, and stars are trees. From the leaves of a spanning tree up,
 * a vertex that is in no star yet joins its parent. A root left over joins a child that is a center, as all are. O(n + m).
 */
export function partitionIntoStars(graph: Digraph, meter: Meter): Digraph {
  const { members, parent } = findComponents(graph, meter);
  const isCenter = bytes(graph.vertexCount);
  const tails: number[] = [];
  const heads: number[] = [];
  for (let place = graph.vertexCount - 1; place >= 0; place--) {
    const vertex = members.entries[place];
    if (isCenter[vertex] || lengthOf(graph.successors, vertex) === 0) continue;
    const center = parent[place] >= 0 ? members.entries[parent[place]] : listOf(graph.successors, vertex)[0];
    isCenter[center] = 1;
    tails.push(vertex, center);
    heads.push(center, vertex);
  }
  return digraphOf(graph.vertexCount, tails, heads);
}
