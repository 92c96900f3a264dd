import { Expression, SERIES, UNION } from '../expression/expression.js';
import type { Components } from '../graph/components.js';
import { lengthOf } from '../graph/digraph.js';
import { bytes, integers, sequence } from '../support/arrays.js';
import { Buckets } from '../support/buckets.js';
import type { Meter } from '../support/meter.js';
import { scramble } from '../support/random.js';
import type { Decomposition } from './verdict.js';

/**
 * The multigraph of which a digraph is the line digraph. Each vertex, known by its place, is an edge between two junctions,
 * and u → v is an arc exactly if u ends where v begins. A component's sources share a junction, and so do its sinks.
 */
export interface Junctions {
  readonly count: number;
  readonly from: Int32Array;
  readonly to: Int32Array;
  /** For each component, whether it has no such multigraph. */
  readonly isIrregular: Uint8Array;
}

export interface MspDecomposition extends Decomposition {
  /** The multigraph after all reductions. It keeps the vertices that are not merged. */
  readonly junctions: Junctions;
  readonly isMerged: Uint8Array;
}

/** Names each junction after the least place that leaves it, then checks that it stands for all its arcs. O(n + m). */
function findJunctions({ count, members, successors }: Components, meter: Meter): Junctions {
  const { start, entries } = successors;
  const vertexCount = members.entries.length;
  const from = integers(vertexCount);
  const to = integers(vertexCount);
  const leaving = integers(vertexCount + 2 * count);
  const isIrregular = bytes(count);
  for (let component = 0; component < count; component++) {
    const [first, end] = [members.start[component], members.start[component + 1]];
    const source = vertexCount + 2 * component;
    from.fill(source, first, end);
    for (let edge = first; edge < end; edge++) {
      meter.spend(4 + lengthOf(successors, edge));
      to[edge] = source + 1;
      for (let arc = start[edge]; arc < start[edge + 1]; arc++) to[edge] = Math.min(to[edge], entries[arc]);
      for (let arc = start[edge]; arc < start[edge + 1]; arc++) from[entries[arc]] = to[edge];
    }
    for (let edge = first; edge < end; edge++) leaving[from[edge]]++;
    for (let edge = first; edge < end; edge++) {
      let fits = leaving[to[edge]] === lengthOf(successors, edge);
      for (let arc = start[edge]; arc < start[edge + 1]; arc++) fits &&= from[entries[arc]] === to[edge];
      if (!fits) isIrregular[component] = 1;
    }
  }
  return { count: leaving.length, from, to, isIrregular };
}

/**
 * An msp-digraph is the line digraph of a series-parallel multigraph (Valdes, Tarjan and Lawler). That shrinks to one
 * edge by merging edges with the same ends, and the two edges at a junction that has no others. Expected O(n + m).
 */
export function decomposeMsp(
  components: Components,
  meter: Meter,
  wanted: Iterable<number> = sequence(components.count),
): MspDecomposition {
  const { members } = components;
  const vertexCount = members.entries.length;
  const junctions = findJunctions(components, meter);
  const { from, to } = junctions;
  const expression = new Expression(vertexCount, 'mspDigraph');
  const roots = integers(components.count).fill(-1);
  const nodeOf = members.entries.slice();
  const isMerged = bytes(vertexCount);
  const byEnds = new Buckets(vertexCount);
  // A junction's edges are held as a count and an exclusive or, which is the edge itself when the count is 1.
  const [arrivingCount, arriving, leavingCount, leaving] = [0, 1, 2, 3].map(() => integers(junctions.count));

  const tally = (edge: number, change: number): void => {
    leavingCount[from[edge]] += change;
    leaving[from[edge]] ^= edge;
    arrivingCount[to[edge]] += change;
    arriving[to[edge]] ^= edge;
  };

  const insert = (edge: number): void => {
    const hash = scramble(scramble(from[edge]) + to[edge]);
    const twin = byEnds.find(hash, (other) => from[other] === from[edge] && to[other] === to[edge]);
    if (twin >= 0) {
      nodeOf[twin] = expression.combine(UNION, nodeOf[twin], nodeOf[edge]);
      isMerged[edge] = 1;
      return;
    }
    byEnds.add(edge, hash);
    tally(edge, 1);
  };

  const reduce = (component: number): void => {
    const pending: number[] = [];
    for (let edge = members.start[component]; edge < members.start[component + 1]; edge++) {
      meter.spend(20);
      insert(edge);
      pending.push(to[edge]);
    }
    for (let junction = pending.pop(); junction !== undefined; junction = pending.pop()) {
      meter.spend(10);
      const first = arriving[junction];
      const second = leaving[junction];
      if (arrivingCount[junction] !== 1 || leavingCount[junction] !== 1 || first === second) continue;
      byEnds.remove(first);
      byEnds.remove(second);
      tally(first, -1);
      tally(second, -1);
      nodeOf[first] = expression.combine(SERIES, nodeOf[first], nodeOf[second]);
      isMerged[second] = 1;
      to[first] = to[second];
      insert(first);
      if (isMerged[first]) pending.push(from[first], to[first]);
    }
  };

  for (const component of wanted) {
    if (junctions.isIrregular[component]) continue;
    const nodesBefore = expression.nodeCount;
    reduce(component);
    const source = vertexCount + 2 * component;
    const isOneEdge = expression.nodeCount - nodesBefore === lengthOf(members, component) - 1;
    if (isOneEdge && leavingCount[source] === 1 && arrivingCount[source + 1] === 1) {
      roots[component] = nodeOf[leaving[source]];
    }
  }
  return { expression, roots, junctions, isMerged };
}
