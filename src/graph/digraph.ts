import { concatenate, integers } from '../support/arrays.js';

/** A list for each index, packed: list i is `entries[start[i]]` up to, and without, `entries[start[i + 1]]`. */
export interface Lists {
  readonly start: Int32Array;
  readonly entries: Int32Array;
}

/** A digraph on the vertices 0 … n − 1, with no loops and no repeated arcs. An arc u → v reads "u needs v". */
export interface Digraph {
  readonly kind: 'digraph';
  readonly vertexCount: number;
  readonly successors: Lists;
  readonly predecessors: Lists;
}

export function lengthOf({ start }: Lists, index: number): number {
  return start[index + 1] - start[index];
}

export function listOf({ start, entries }: Lists, index: number): Int32Array {
  return entries.subarray(start[index], start[index + 1]);
}

/** Files each `values[i]` in the list `keys[i]`, keeping their order. Linear. */
export function groupBy(listCount: number, keys: ArrayLike<number>, values: ArrayLike<number>): Lists {
  const start = integers(listCount + 1);
  const entries = integers(keys.length);
  for (let index = 0; index < keys.length; index++) start[keys[index]]++;
  for (let list = 0; list < listCount; list++) start[list + 1] += start[list];
  for (let index = keys.length - 1; index >= 0; index--) entries[--start[keys[index]]] = values[index];
  return { start, entries };
}

/** For each value below `valueCount`, the lists that hold it, ascending. Linear. */
export function transpose({ start, entries }: Lists, valueCount: number): Lists {
  const owners = integers(entries.length);
  for (let list = 0; list + 1 < start.length; list++) {
    for (let index = start[list]; index < start[list + 1]; index++) owners[index] = list;
  }
  return groupBy(valueCount, entries, owners);
}

/** The digraph with the arcs `tails[i]` → `heads[i]`, less loops and repeats. O(n + m). */
export function digraphOf(vertexCount: number, tails: ArrayLike<number>, heads: ArrayLike<number>): Digraph {
  const { start, entries } = groupBy(vertexCount, tails, heads);
  const lastTail = integers(vertexCount).fill(-1);
  let kept = 0;
  for (let tail = 0, index = 0; tail < vertexCount; tail++) {
    lastTail[tail] = tail;
    start[tail] = kept;
    for (; index < start[tail + 1]; index++) {
      const head = entries[index];
      if (lastTail[head] !== tail) entries[kept++] = head;
      lastTail[head] = tail;
    }
  }
  start[vertexCount] = kept;
  const successors = { start, entries: entries.subarray(0, kept) };
  return { kind: 'digraph', vertexCount, successors, predecessors: transpose(successors, vertexCount) };
}

export function forEachArc({ vertexCount, successors }: Digraph, visit: (tail: number, head: number) => void): void {
  const { start, entries } = successors;
  for (let tail = 0; tail < vertexCount; tail++) {
    for (let arc = start[tail]; arc < start[tail + 1]; arc++) visit(tail, entries[arc]);
  }
}

/** The digraph in which each vertex v becomes `image[v]`, or vanishes where that is negative. O(n + m). */
export function quotient(graph: Digraph, image: Int32Array, imageCount: number): Digraph {
  const tails = integers(graph.successors.entries.length);
  const heads = integers(tails.length);
  let count = 0;
  forEachArc(graph, (tail, head) => {
    if (image[tail] < 0 || image[head] < 0) return;
    tails[count] = image[tail];
    heads[count++] = image[head];
  });
  return digraphOf(imageCount, tails.subarray(0, count), heads.subarray(0, count));
}

/** The subdigraph induced by `vertices`, in which `vertices[i]` is called i. O(n + m). */
export function induced(graph: Digraph, vertices: ArrayLike<number>): Digraph {
  const image = integers(graph.vertexCount).fill(-1);
  for (let index = 0; index < vertices.length; index++) image[vertices[index]] = index;
  return quotient(graph, image, vertices.length);
}

/** The digraph with every arc in both directions. O(n + m). */
export function undirected(graph: Digraph): Digraph {
  const heads = graph.successors.entries;
  const tails = integers(heads.length);
  let count = 0;
  forEachArc(graph, (tail) => (tails[count++] = tail));
  return digraphOf(graph.vertexCount, concatenate([tails, heads]), concatenate([heads, tails]));
}
