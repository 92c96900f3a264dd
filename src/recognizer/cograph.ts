import { Expression, JOIN, ORDER, UNION, type Operator } from '../expression/expression.js';
import { findComponents, type Components } from '../graph/components.js';
import { digraphOf, induced, lengthOf, listOf, type Digraph, type Lists } from '../graph/digraph.js';
import { bytes, concatenate, integers, sequence } from '../support/arrays.js';
import { Buckets } from '../support/buckets.js';
import type { Meter } from '../support/meter.js';
import { scramble } from '../support/random.js';
import type { Decomposition, Refusal } from './verdict.js';

/** One direction of the adjacency, from which merged vertices are swept as they are met. */
class Neighborhoods {
  private readonly start: Int32Array;
  private readonly end: Int32Array;
  private readonly entries: Int32Array;
  private readonly mark: Int32Array;
  private stamp = 0;

  constructor(
    { start, entries }: Lists,
    private readonly isMerged: Uint8Array,
  ) {
    this.start = start;
    this.end = start.slice(1);
    this.entries = entries;
    this.mark = integers(isMerged.length);
  }

  /** Whether the two have the same neighbors among the others, and are each other's neighbors exactly as stated. */
  agree(first: number, second: number, firstHasSecond: boolean, secondHasFirst: boolean): boolean {
    const { start, end, entries, mark } = this;
    if (this.sweep(first) - Number(firstHasSecond) !== this.sweep(second) - Number(secondHasFirst)) return false;
    const stamp = ++this.stamp;
    for (let arc = start[first]; arc < end[first]; arc++) mark[entries[arc]] = stamp;
    let hasFirst = false;
    for (let arc = start[second]; arc < end[second]; arc++) {
      if (entries[arc] === first) hasFirst = true;
      else if (mark[entries[arc]] !== stamp) return false;
    }
    return hasFirst === secondHasFirst && (mark[second] === stamp) === firstHasSecond;
  }

  /** Returns the number of neighbors left. */
  sweep(vertex: number): number {
    const { start, end, entries, isMerged } = this;
    let kept = start[vertex];
    for (let arc = kept; arc < end[vertex]; arc++) if (!isMerged[entries[arc]]) entries[kept++] = entries[arc];
    end[vertex] = kept;
    return kept - start[vertex];
  }
}

/** The four ways to be twins, as bits: 1 if the vertex needs its twin, 2 if the twin needs the vertex. */
const OPERATORS: Operator[] = [UNION, ORDER, ORDER, JOIN];
const SEEN_FROM_TWIN = [0, 2, 1, 3];

/**
 * A directed co-graph shrinks to one vertex by merging twins: two vertices that all others see alike. A vertex's hash
 * sums the weights of its neighbors, and merged twins add their weights, so a merge changes no other hash. Hashes only
 * propose twins; their neighbors are then compared, at the expense of the one that disappears. Expected O(n + m).
 */
export function decomposeCographs(
  components: Components,
  meter: Meter,
  wanted: Iterable<number> = sequence(components.count),
): Decomposition {
  const candidates = [...wanted].filter((component) => !isDeeperThanTwo(components, component));
  const nodeOf = concatenate(candidates.map((component) => listOf(components.members, component)));
  const { vertexCount, successors, predecessors } = copyOf(components, candidates);
  const expression = new Expression(components.parent.length, 'directedCograph');
  const roots = integers(components.count).fill(-1);
  const isMerged = bytes(vertexCount);
  const needs = new Neighborhoods(successors, isMerged);
  const neededBy = new Neighborhoods(predecessors, isMerged);
  const weightAsHead = integers(vertexCount);
  const weightAsTail = integers(vertexCount);
  const hash = integers(vertexCount);
  const weigh = (vertex: number): void => {
    const { start, entries } = successors;
    meter.spend(1 + start[vertex + 1] - start[vertex]);
    weightAsHead[vertex] = scramble(2 * vertex + 1);
    weightAsTail[vertex] = scramble(2 * vertex + 2);
    for (let arc = start[vertex]; arc < start[vertex + 1]; arc++) {
      hash[vertex] += scramble(2 * entries[arc] + 1);
      hash[entries[arc]] += weightAsTail[vertex];
    }
  };

  // Twins agree on this key: each adds its own weight in the roles in which the other counts it.
  const keyOf = (vertex: number, relation: number): number =>
    (hash[vertex] + (relation & 1 ? weightAsTail[vertex] : 0) + (relation & 2 ? weightAsHead[vertex] : 0)) | 0;
  const waiting = OPERATORS.map(() => new Buckets(vertexCount));

  const absorbTwin = (vertex: number): boolean => {
    for (let relation = 0; relation < 4; relation++) {
      const forward = (relation & 1) !== 0;
      const backward = (relation & 2) !== 0;
      const twin = waiting[SEEN_FROM_TWIN[relation]].find(
        keyOf(vertex, relation),
        (other) => needs.agree(vertex, other, forward, backward) && neededBy.agree(vertex, other, backward, forward),
      );
      if (twin < 0) continue;
      for (const buckets of waiting) buckets.remove(twin);
      const [left, right] = relation === 1 ? [vertex, twin] : [twin, vertex];
      nodeOf[vertex] = expression.combine(OPERATORS[relation], nodeOf[left], nodeOf[right]);
      hash[vertex] -= (forward ? weightAsHead[twin] : 0) + (backward ? weightAsTail[twin] : 0);
      weightAsHead[vertex] += weightAsHead[twin];
      weightAsTail[vertex] += weightAsTail[twin];
      isMerged[twin] = 1;
      return true;
    }
    return false;
  };

  let end = 0;
  for (const component of candidates) {
    const first = end;
    let unmerged = lengthOf(components.members, component);
    end += unmerged;
    for (let vertex = first; vertex < end; vertex++) weigh(vertex);
    for (let vertex = first; vertex < end; vertex++) {
      meter.spend(40);
      while (unmerged > 1 && absorbTwin(vertex)) unmerged--;
      if (unmerged === 1) roots[component] = nodeOf[vertex];
      else for (let relation = 0; relation < 4; relation++) waiting[relation].add(vertex, keyOf(vertex, relation));
    }
  }
  return { expression, roots };
}

/** Some whole components, numbered by place with the gaps closed. Linear in those alone. */
function copyOf({ members, successors: { start, entries } }: Components, wanted: number[]): Digraph {
  const arcCount = wanted.reduce((sum, own) => sum + start[members.start[own + 1]] - start[members.start[own]], 0);
  const [tails, heads] = [integers(arcCount), integers(arcCount)];
  let [tail, count] = [0, 0];
  for (const component of wanted) {
    for (let place = members.start[component]; place < members.start[component + 1]; place++, tail++) {
      for (let arc = start[place]; arc < start[place + 1]; arc++) {
        tails[count] = tail;
        heads[count++] = entries[arc] - place + tail;
      }
    }
  }
  return digraphOf(tail, tails, heads);
}

/** In a connected co-graph, any two vertices are at most two links apart. That rules out most graphs at a glance. */
function isDeeperThanTwo({ members, parent }: Components, component: number): boolean {
  let place = members.start[component + 1] - 1;
  for (let steps = 0; steps < 3 && place >= 0; steps++) place = parent[place];
  return place >= 0;
}

/**
 * Finds a forbidden induced subdigraph among `vertices`, which must not induce a co-graph. The last vertex of the
 * shortest prefix that is no co-graph belongs to one; keep it and search the prefix again. Every minimal such
 * subdigraph has at most four vertices (Crespelle and Paul). Expected O((n + m) log n).
 */
export function refuseCograph(graph: Digraph, vertices: Int32Array, meter: Meter): Refusal {
  const witness: number[] = [];
  let kept = Array.from(vertices);
  let remaining = induced(graph, kept);

  // The first vertices of `remaining` are the witness so far.
  const isCograph = (prefixLength: number): boolean => {
    const part = induced(remaining, sequence(prefixLength));
    return !decomposeCographs(findComponents(part, meter), meter).roots.includes(-1);
  };

  while (isCograph(witness.length)) {
    let good = witness.length;
    let bad = kept.length;
    while (bad - good > 1) {
      const middle = Math.min(8 * good + 8, (good + bad) >> 1);
      if (isCograph(middle)) good = middle;
      else bad = middle;
    }
    const order = [good].concat(Array.from(sequence(good)));
    witness.push(kept[good]);
    kept = order.map((index) => kept[index]);
    remaining = induced(remaining, order);
  }
  return forbiddenSubdigraph(witness.sort((a, b) => a - b));
}

export function forbiddenSubdigraph(witness: number[]): Refusal {
  return {
    witness,
    explain: (names) => `The arcs among ${names.join(', ')} fit no union, order or series of two groups.`,
  };
}
