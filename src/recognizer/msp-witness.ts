import type { Components } from '../graph/components.js';
import { groupBy, lengthOf, listOf, type Digraph } from '../graph/digraph.js';
import { findStrongComponents } from '../graph/strong-components.js';
import { integers, sequence } from '../support/arrays.js';
import type { Meter } from '../support/meter.js';
import type { MspDecomposition } from './msp.js';
import { cycleRefusal, type Refusal } from './verdict.js';

/** Says why a component is no msp-digraph: a directed cycle, uneven needs, or an N in its order. O(n + m). */
export function refuseMsp(graph: Digraph, components: Components, failed: MspDecomposition, meter: Meter): Refusal {
  const cycle = findCycle(graph, meter);
  if (cycle) return directedCycle(cycle);
  const component = failed.roots.indexOf(-1);
  const { members } = components;
  if (failed.junctions.isIrregular[component]) return findUnevenNeeds(graph, listOf(members, component));
  const { witness, explain } = findCrossing(
    failed,
    listOf({ ...members, entries: sequence(graph.vertexCount) }, component),
  );
  return { witness: witness.map((place) => members.entries[place]), explain };
}

export function directedCycle(cycle: number[]): Refusal {
  return cycleRefusal(cycle, 'a directed cycle');
}

/** `first` and `second` both need `shared`, and only `first` needs `extra`, which may be `second` itself. */
export function unevenNeeds(first: number, second: number, shared: number, extra: number): Refusal {
  return {
    witness: [...new Set([first, second, shared, extra])],
    explain: ([a, b, c, d = b]) =>
      `${a} and ${b} both need ${c}, but only ${a} needs ${d}. In an msp-digraph, items that share one need share all.`,
  };
}

function findCycle(graph: Digraph, meter: Meter): number[] | undefined {
  const { count, componentOf } = findStrongComponents(graph, meter);
  if (count === graph.vertexCount) return undefined;
  const onward = (vertex: number): number | undefined =>
    listOf(graph.successors, vertex).find((head) => componentOf[head] === componentOf[vertex]);
  const position = integers(graph.vertexCount).fill(-1);
  const walk: number[] = [];
  let vertex = componentOf.findIndex((_, candidate) => onward(candidate) !== undefined);
  for (; position[vertex] < 0; vertex = onward(vertex)!) position[vertex] = walk.push(vertex) - 1;
  return walk.slice(position[vertex]);
}

/** Each vertex is compared with the first one that claimed any of its needs. */
function findUnevenNeeds({ vertexCount, successors }: Digraph, vertices: Int32Array): Refusal {
  const claimedBy = integers(vertexCount).fill(-1);
  for (const vertex of vertices) {
    const needs = listOf(successors, vertex);
    const shared = needs.find((head) => claimedBy[head] >= 0);
    if (shared === undefined) {
      for (const head of needs) claimedBy[head] = vertex;
      continue;
    }
    const rival = claimedBy[shared];
    const extra = needs.find((head) => claimedBy[head] !== rival);
    if (extra !== undefined) return unevenNeeds(vertex, rival, shared, extra);
    if (lengthOf(successors, rival) === needs.length) continue;
    const own = new Set(needs);
    return unevenNeeds(
      rival,
      vertex,
      shared,
      listOf(successors, rival).find((head) => !own.has(head))!,
    );
  }
  throw new Error('An irregular component has no uneven needs');
}

/**
 * In topological order, take the first junction at which two edges arrive. The later of them leaves a junction that
 * has one edge in and, as nothing reduces, another edge out. Those two, an earlier arrival and an onward edge are an N.
 */
function findCrossing({ junctions, isMerged }: MspDecomposition, places: Int32Array): Refusal {
  const { count, from, to } = junctions;
  const edges = places.filter((place) => !isMerged[place]);
  const leaving = groupBy(
    count,
    edges.map((edge) => from[edge]),
    edges,
  );
  const arriving = groupBy(
    count,
    edges.map((edge) => to[edge]),
    edges,
  );
  const arrived = integers(count);
  const ready = [from[edges.find((edge) => lengthOf(arriving, from[edge]) === 0)!]];
  for (const junction of ready) {
    for (const edge of listOf(leaving, junction)) {
      const meeting = to[edge];
      if (++arrived[meeting] < lengthOf(arriving, meeting)) continue;
      ready.push(meeting);
      if (arrived[meeting] === 1) continue;
      const other = (candidate: number): boolean => candidate !== edge;
      return {
        witness: [
          listOf(arriving, junction)[0],
          listOf(arriving, meeting).find(other)!,
          listOf(leaving, meeting)[0],
          listOf(leaving, junction).find(other)!,
        ],
        explain: ([a, b, c, d]) =>
          `Paths lead from ${a} and ${b} to ${c}, and from ${a} to ${d}, and join no other two of them. No series-parallel order has this N shape.`,
      };
    }
  }
  throw new Error('An irreducible component has no crossing');
}
