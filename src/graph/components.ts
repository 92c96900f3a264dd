import { bytes, integers } from '../support/arrays.js';
import type { Meter } from '../support/meter.js';
import type { Digraph, Lists } from './digraph.js';

/** Bits that say which arcs join a vertex and its parent. */
export const PARENT_NEEDS_CHILD = 1;
export const CHILD_NEEDS_PARENT = 2;

/**
 * The connected components of a digraph, directions ignored, with a spanning tree of each. The index of a vertex in
 * `members.entries` is its place. Neighbors have near places, so a pass by place is several times faster than by vertex.
 */
export interface Components {
  readonly count: number;
  /** Each component's vertices, breadth first: a parent comes before its children, and those are side by side. */
  readonly members: Lists;
  /** From places to places. */
  readonly successors: Lists;
  /** From places to places, and −1 at a root. */
  readonly parent: Int32Array;
  /** By place. */
  readonly parentArcs: Uint8Array;
  /** By component: the places that one link outside its spanning tree joins. Undefined where it is a tree. */
  readonly chords: ([number, number] | undefined)[];
}

/** How many waiting vertices are read ahead at once. */
const BATCH = 128;
const ahead = new Int32Array(BATCH);

/** Brings into the cache what the search is about to read. Reads that do not depend on each other wait for memory together. */
function readAhead(queue: Int32Array, from: number, to: number, { start, entries }: Lists, placeOf: Int32Array): void {
  const last = entries.length - 1;
  for (let at = 0; at < to - from; at++) ahead[at] = start[queue[from + at]];
  for (let at = 0; at < to - from; at++) ahead[at] = entries[Math.min(ahead[at], last)];
  for (let at = 0; at < to - from; at++) ahead[at] = placeOf[ahead[at]];
}

/** Breadth-first search from each vertex not yet reached. O(n + m). */
export function findComponents(graph: Digraph, meter: Meter): Components {
  const { vertexCount } = graph;
  const members = { start: integers(vertexCount + 1), entries: integers(vertexCount) };
  const successors = { start: integers(vertexCount + 1), entries: integers(graph.successors.entries.length) };
  const placeOf = integers(vertexCount).fill(-1);
  const parent = integers(vertexCount);
  const parentArcs = bytes(vertexCount);
  const chords: Components['chords'] = [];
  let [reached, count, arcCount] = [0, 0, 0];

  const reach = (vertex: number, from: number): number => {
    parent[reached] = from;
    members.entries[reached] = vertex;
    return (placeOf[vertex] = reached++);
  };

  const follow = (place: number, { start, entries }: Lists, direction: number): void => {
    const vertex = members.entries[place];
    meter.spend(4 + start[vertex + 1] - start[vertex]);
    for (let arc = start[vertex]; arc < start[vertex + 1]; arc++) {
      const neighbor = placeOf[entries[arc]] < 0 ? reach(entries[arc], place) : placeOf[entries[arc]];
      if (direction === PARENT_NEEDS_CHILD) successors.entries[arcCount++] = neighbor;
      if (parent[neighbor] === place) parentArcs[neighbor] |= direction;
      else if (parent[place] !== neighbor) chords[count] ??= [place, neighbor];
    }
  };

  for (let root = 0; root < vertexCount; root++) {
    if (placeOf[root] >= 0) continue;
    chords.push(undefined);
    for (let place = reach(root, -1), ready = reached; place < reached; place++) {
      if (place >= ready && reached - place > 2) {
        ready = Math.min(reached, place + BATCH);
        readAhead(members.entries, place, ready, graph.successors, placeOf);
        readAhead(members.entries, place, ready, graph.predecessors, placeOf);
      }
      follow(place, graph.successors, PARENT_NEEDS_CHILD);
      follow(place, graph.predecessors, CHILD_NEEDS_PARENT);
      successors.start[place + 1] = arcCount;
    }
    members.start[++count] = reached;
  }
  members.start = members.start.subarray(0, count + 1);
  return { count, members, successors, parent, parentArcs, chords };
}
