import { integers } from '../support/arrays.js';
import { SERIES, UNION, type Expression } from './expression.js';

/**
 * For each vertex, one out-neighbor that passes `test`, or −1, without listing the arcs. An upward pass finds such a
 * vertex among each node's sources and sinks, and a downward pass hands it to the other side of each operator. Linear.
 */
export function findNeighbors(expression: Expression, test: (vertex: number) => boolean): Int32Array {
  const { vertexCount, nodeCount, operator, left, right } = expression;
  const source = integers(nodeCount);
  const sink = integers(nodeCount);
  for (let vertex = 0; vertex < vertexCount; vertex++) source[vertex] = sink[vertex] = test(vertex) ? vertex : -1;
  for (let node = vertexCount; node < nodeCount; node++) {
    const isSeries = operator[node] === SERIES;
    source[node] = Math.max(source[left[node]], isSeries ? -1 : source[right[node]]);
    sink[node] = Math.max(sink[right[node]], isSeries ? -1 : sink[left[node]]);
  }

  const seenBySinks = integers(nodeCount).fill(-1);
  const seenBySources = integers(nodeCount).fill(-1);
  for (let node = nodeCount - 1; node >= vertexCount; node--) {
    const isSeries = operator[node] === SERIES;
    const ahead = operator[node] === UNION ? -1 : source[right[node]];
    const behind = expression.isMutual(node) ? sink[left[node]] : -1;
    seenBySinks[left[node]] = Math.max(ahead, isSeries ? -1 : seenBySinks[node]);
    seenBySinks[right[node]] = seenBySinks[node];
    seenBySources[left[node]] = seenBySources[node];
    seenBySources[right[node]] = Math.max(behind, isSeries ? -1 : seenBySources[node]);
  }
  return seenBySinks.subarray(0, vertexCount).map((neighbor, vertex) => Math.max(neighbor, seenBySources[vertex]));
}
