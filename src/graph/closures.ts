// Both functions take an acyclic digraph whose arcs lead to lower numbers. Each gives up, safely, after an amount of
// work that is linear in the graph.
import { bytes, integers } from '../support/arrays.js';
import type { Meter } from '../support/meter.js';
import { digraphOf, listOf, type Digraph } from './digraph.js';

function workLimitFor({ vertexCount, successors }: Digraph, meter: Meter): number {
  return meter.work + 1e7 + 40 * (vertexCount + successors.entries.length);
}

/** Drops the arcs that a longer path implies. A vertex tries its nearest successor first, and marks all behind it. */
export function dropTransitiveArcs(graph: Digraph, meter: Meter): Digraph {
  const { vertexCount } = graph;
  const workLimit = workLimitFor(graph, meter);
  const reachedFrom = integers(vertexCount).fill(-1);
  const start = integers(vertexCount + 1);
  const tails: number[] = [];
  const heads: number[] = [];
  for (let tail = 0; tail < vertexCount; tail++) {
    const successors = listOf(graph.successors, tail).toSorted();
    meter.spend(20 + successors.length);
    for (let index = successors.length - 1; index >= 0; index--) {
      if (reachedFrom[successors[index]] === tail) continue;
      tails.push(tail);
      heads.push(successors[index]);
      const pending = index > 0 && meter.work < workLimit ? [successors[index]] : [];
      for (let vertex = pending.pop(); vertex !== undefined; vertex = pending.pop()) {
        meter.spend(1 + start[vertex + 1] - start[vertex]);
        for (let arc = start[vertex]; arc < start[vertex + 1]; arc++) {
          if (heads[arc] < successors[0] || reachedFrom[heads[arc]] === tail) continue;
          reachedFrom[heads[arc]] = tail;
          pending.push(heads[arc]);
        }
      }
    }
    start[tail + 1] = heads.length;
  }
  return digraphOf(vertexCount, tails, heads);
}

/** Flags vertices that, with all they reach, weigh more than `limit`. All that reach a flagged vertex are flagged. */
export function findOverweight(graph: Digraph, weight: Float64Array, limit: number, meter: Meter): Uint8Array {
  const { start, entries } = graph.successors;
  const workLimit = workLimitFor(graph, meter);
  const isOverweight = bytes(graph.vertexCount);
  const reachedFrom = integers(graph.vertexCount).fill(-1);
  for (let root = 0; root < graph.vertexCount; root++) {
    let total = weight[root];
    const pending = [root];
    for (let vertex = pending.pop(); vertex !== undefined && total <= limit; vertex = pending.pop()) {
      meter.spend(1 + start[vertex + 1] - start[vertex]);
      for (let arc = start[vertex]; arc < start[vertex + 1]; arc++) {
        const head = entries[arc];
        if (reachedFrom[head] === root) continue;
        reachedFrom[head] = root;
        total += isOverweight[head] ? Infinity : weight[head];
        if (meter.work < workLimit) pending.push(head);
      }
    }
    isOverweight[root] = Number(total > limit);
  }
  return isOverweight;
}
