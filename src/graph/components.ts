import { bytes, integers } from '../support/arrays.js';
import type { Budget } from '../support/budget.js';
import type { Digraph, Lists } from './digraph.js';

/** Bits that say which arcs join a vertex and its parent. */
export const PARENT_NEEDS_CHILD = 1;
export const CHILD_NEEDS_PARENT = 2;

/** The connected components of a digraph, directions ignored, with a spanning tree of each. */
export interface Components {
  readonly count: number;
  /** Each component's vertices, breadth first: a parent comes before its children. */
  readonly members: Lists;
  readonly componentOf: Int32Array;
  /** −1 at a root. */
  readonly parent: Int32Array;
  readonly parentArcs: Uint8Array;
  /** For each component, the ends of one link outside its spanning tree. Undefined where it is a tree. */
  readonly chords: ([number, number] | undefined)[];
}

/** Breadth-first search from each vertex not yet reached. O(n + m). */
export function findComponents(graph: Digraph, budget: Budget): Components {
  const { vertexCount, successors, predecessors } = graph;
  const order = integers(vertexCount);
  const componentOf = integers(vertexCount).fill(-1);
  const parent = integers(vertexCount).fill(-1);
  const parentArcs = bytes(vertexCount);
  const chords: Components['chords'] = [];
  const start = integers(vertexCount + 1);
  let reached = 0;
  let count = 0;

  const follow = (vertex: number, { start, entries }: Lists, direction: number): void => {
    budget.spend(4 + start[vertex + 1] - start[vertex]);
    for (let arc = start[vertex]; arc < start[vertex + 1]; arc++) {
      const neighbor = entries[arc];
      if (componentOf[neighbor] < 0) {
        componentOf[neighbor] = count;
        parent[neighbor] = vertex;
        order[reached++] = neighbor;
      }
      if (parent[neighbor] === vertex) parentArcs[neighbor] |= direction;
      else if (parent[vertex] !== neighbor) chords[count] ??= [vertex, neighbor];
    }
  };

  for (let root = 0; root < vertexCount; root++) {
    if (componentOf[root] >= 0) continue;
    componentOf[root] = count;
    chords.push(undefined);
    order[reached++] = root;
    for (let index = reached - 1; index < reached; index++) {
      follow(order[index], successors, PARENT_NEEDS_CHILD);
      follow(order[index], predecessors, CHILD_NEEDS_PARENT);
    }
    start[++count] = reached;
  }
  const members = { start: start.subarray(0, count + 1), entries: order };
  return { count, members, componentOf, parent, parentArcs, chords };
}
