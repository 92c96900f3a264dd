import { Expression, SERIES, UNION } from '../expression/expression.js';
import type { Components } from '../graph/components.js';
import { lengthOf, listOf, type Digraph } from '../graph/digraph.js';
import { bytes, integers, sequence } from '../support/arrays.js';
import { Buckets } from '../support/buckets.js';
import type { Budget } from '../support/budget.js';
import { scramble } from '../support/random.js';
import type { Decomposition } from './verdict.js';

/**
 * The multigraph of which a digraph is the line digraph. Each vertex is an edge from one junction to another, and
 * u → v is an arc exactly if u ends where v begins. A component's sources share one junction, and so do its sinks.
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

/** Names each junction after the least vertex that leaves it, then checks that it stands for all its arcs. O(n + m). */
function findJunctions(graph: Digraph, { count, componentOf }: Components, budget: Budget): Junctions {
  const { vertexCount, successors, predecessors } = graph;
  const { start, entries } = successors;
  const from = integers(vertexCount);
  const to = integers(vertexCount);
  const leaving = integers(vertexCount + 2 * count);
  const isIrregular = bytes(count);
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    to[vertex] = vertexCount + 2 * componentOf[vertex] + 1;
    for (let arc = start[vertex]; arc < start[vertex + 1]; arc++) to[vertex] = Math.min(to[vertex], entries[arc]);
  }
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    const isSource = lengthOf(predecessors, vertex) === 0;
    from[vertex] = isSource
      ? vertexCount + 2 * componentOf[vertex]
      : to[predecessors.entries[predecessors.start[vertex]]];
    leaving[from[vertex]]++;
  }
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    budget.spend(4 + lengthOf(successors, vertex));
    let fits = leaving[to[vertex]] === lengthOf(successors, vertex);
    for (let arc = start[vertex]; arc < start[vertex + 1]; arc++) fits &&= from[entries[arc]] === to[vertex];
    if (!fits) isIrregular[componentOf[vertex]] = 1;
  }
  return { count: leaving.length, from, to, isIrregular };
}

/**
 * An msp-digraph is the line digraph of a series-parallel multigraph (Valdes, Tarjan and Lawler). That shrinks to one
 * edge by merging edges with the same ends, and the two edges at a junction that has no others. Expected O(n + m).
 */
export function decomposeMsp(
  graph: Digraph,
  components: Components,
  budget: Budget,
  wanted: Iterable<number> = sequence(components.count),
): MspDecomposition {
  const { vertexCount } = graph;
  const junctions = findJunctions(graph, components, budget);
  const { from, to } = junctions;
  const expression = new Expression(vertexCount, 'mspDigraph');
  const roots = integers(components.count).fill(-1);
  const nodeOf = sequence(vertexCount);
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

  const reduce = (edges: Int32Array): void => {
    const pending: number[] = [];
    for (const edge of edges) {
      budget.spend(20);
      insert(edge);
      pending.push(to[edge]);
    }
    for (let junction = pending.pop(); junction !== undefined; junction = pending.pop()) {
      budget.spend(10);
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
    const edges = listOf(components.members, component);
    const nodesBefore = expression.nodeCount;
    reduce(edges);
    const source = vertexCount + 2 * component;
    const isOneEdge = expression.nodeCount - nodesBefore === edges.length - 1;
    if (isOneEdge && leavingCount[source] === 1 && arrivingCount[source + 1] === 1) {
      roots[component] = nodeOf[leaving[source]];
    }
  }
  return { expression, roots, junctions, isMerged };
}
