// The fourth class: formulas that are nearly trees. Node v is a variable, and node `variableCount + c` counts the
// literals of a clause c that has three or more.
import type { Formula } from '../model/formula.js';
import { bytes, integers } from '../support/arrays.js';
import type { Meter } from '../support/meter.js';

/** A connected part of a formula. */
export interface Cluster {
  readonly nodes: number[];
  readonly clauses: number[];
  readonly groups: number[];
}

/** The connected parts of a formula, where the variables of each of the `groups` count as linked too. Linear. */
export function findClusters(formula: Formula, groups: number[][], meter: Meter): Cluster[] {
  const { variableCount, clauseCount, occurrences } = formula;
  const { start, entries } = formula.clauses;
  const isReached = integers(variableCount + clauseCount + groups.length);
  const groupOf = integers(variableCount).fill(-1);
  groups.forEach((variables, group) => variables.forEach((variable) => (groupOf[variable] = group)));
  const clusters: Cluster[] = [];
  for (let root = 0; root < variableCount; root++) {
    if (isReached[root]++) continue;
    const cluster: Cluster = { nodes: [root], clauses: [], groups: [] };
    for (const node of cluster.nodes) {
      if (node >= variableCount) continue;
      if (groupOf[node] >= 0 && !isReached[variableCount + clauseCount + groupOf[node]]++) {
        cluster.groups.push(groupOf[node]);
        for (const variable of groups[groupOf[node]]) if (!isReached[variable]++) cluster.nodes.push(variable);
      }
      for (let index = occurrences.start[2 * node]; index < occurrences.start[2 * node + 2]; index++) {
        const clause = occurrences.entries[index];
        if (isReached[variableCount + clause]++) continue;
        meter.spend(10 * (start[clause + 1] - start[clause]));
        cluster.clauses.push(clause);
        if (start[clause + 1] - start[clause] > 2) cluster.nodes.push(variableCount + clause);
        for (let at = start[clause]; at < start[clause + 1]; at++) {
          if (!isReached[entries[at] >> 1]++) cluster.nodes.push(entries[at] >> 1);
        }
      }
    }
    clusters.push(cluster);
  }
  return clusters;
}

/** A counter counts true literals up to the need, or false ones up to the slack, whichever is less. */
export function counterOf({ clauses: { start, need } }: Formula, clause: number): { top: number; countsTrue: boolean } {
  const slack = start[clause + 1] - start[clause] - need[clause];
  return { top: Math.min(need[clause], slack), countsTrue: need[clause] <= slack };
}

/** By node: the bits that its state takes. */
export function bitsOfNodes(formula: Formula): Uint8Array {
  const { variableCount, clauseCount, clauses } = formula;
  const bits = bytes(variableCount + clauseCount).fill(1);
  for (let clause = 0; clause < clauseCount; clause++) {
    if (clauses.need[clause] > 1) bits[variableCount + clause] = 32 - Math.clz32(counterOf(formula, clause).top);
  }
  return bits;
}

/**
 * Finds tree decompositions, as orders in which to eliminate the nodes: always one with the fewest neighbors, which then
 * become neighbors of each other. O(nodes · width²) a cluster.
 */
export class OrderFinder {
  /** By node. A list may still hold nodes that are gone, and `degree` counts the bits of the others. */
  private readonly neighbors: number[][];
  private readonly degree: Int32Array;
  private readonly isGone: Uint8Array;

  constructor(
    private readonly formula: Formula,
    private readonly groups: number[][],
    private readonly bits: Uint8Array,
    private readonly meter: Meter,
  ) {
    this.neighbors = new Array<number[]>(bits.length);
    this.degree = integers(bits.length);
    this.isGone = bytes(bits.length);
  }

  /** Undefined once every node has more than `maxWidth`, or the states of the neighborhoods pass `mostStates`. */
  find(cluster: Cluster, maxWidth: number, mostStates: number): number[] | undefined {
    const { formula, neighbors, degree, isGone, bits, meter } = this;
    const { start, entries } = formula.clauses;
    if (cluster.clauses.length > maxWidth * cluster.nodes.length) return undefined;
    const groups = cluster.groups.map((group) => this.groups[group]);
    if (groups.some(({ length }) => length > maxWidth + 1)) return undefined;
    meter.ensure(200 * cluster.nodes.length + 40 * cluster.clauses.length);
    for (const node of cluster.nodes) neighbors[node] = [];
    for (const group of groups)
      group.forEach((one, index) => group.slice(0, index).forEach((other) => this.linkAnew(one, other)));
    for (const clause of cluster.clauses) {
      const [first, end] = [start[clause], start[clause + 1]];
      if (end - first === 2) this.link(entries[first] >> 1, entries[first + 1] >> 1);
      else for (let at = first; at < end; at++) this.linkAnew(entries[at] >> 1, formula.variableCount + clause);
    }

    // A node is filed again whenever its degree changes, and stale entries are skipped.
    const byDegree = Array.from({ length: maxWidth + 1 }, (): number[] => []);
    const file = (node: number): unknown => degree[node] <= maxWidth && byDegree[degree[node]].push(node);
    cluster.nodes.forEach(file);
    const order: number[] = [];
    for (let least = 0, states = 0; order.length < cluster.nodes.length;) {
      while (byDegree[least]?.length === 0) least++;
      if (least > maxWidth) return undefined;
      const node = byDegree[least].pop()!;
      if (isGone[node] || degree[node] !== least) continue;
      // The nodes that are left will take at least as many states as this one, but for the last few.
      const outlook = Math.max(1, (cluster.nodes.length - order.length - least) / 2);
      if (states + outlook * 2 ** (least + bits[node] - 1) > mostStates) return undefined;
      states += 2 ** (least + bits[node] - 1);
      isGone[node] = 1;
      order.push(node);
      const bag = neighbors[node].filter((other) => !isGone[other]);
      for (let index = 0; index < bag.length; index++) {
        degree[bag[index]] -= bits[node];
        for (let other = 0; other < index; other++) this.link(bag[index], bag[other]);
      }
      bag.forEach(file);
      for (const other of bag) least = Math.min(least, degree[other]);
      meter.spend(20);
    }
    return order;
  }

  private link(one: number, other: number): void {
    const { neighbors } = this;
    const isShorter = neighbors[one].length < neighbors[other].length;
    const shorter = neighbors[isShorter ? one : other];
    this.meter.spend(8 + (shorter.length >> 2));
    if (!shorter.includes(isShorter ? other : one)) this.linkAnew(one, other);
  }

  private linkAnew(one: number, other: number): void {
    this.neighbors[one].push(other);
    this.neighbors[other].push(one);
    this.degree[one] += this.bits[other];
    this.degree[other] += this.bits[one];
  }
}
