import { lengthOf, listOf } from '../graph/digraph.js';
import type { Formula } from '../model/formula.js';
import { bytes, integers } from '../support/arrays.js';
import type { Budget } from '../support/budget.js';

/** A connected part of a formula. Node v is a variable, and node `variableCount + c` a clause of three literals or more. */
export interface Cluster {
  readonly nodes: number[];
  readonly clauses: number[];
}

/** The connected parts of a formula. Linear. */
export function findClusters(formula: Formula, budget: Budget): Cluster[] {
  const { variableCount, clauseCount, clauses, occurrences } = formula;
  const isReached = integers(variableCount + clauseCount);
  const clusters: Cluster[] = [];
  for (let root = 0; root < variableCount; root++) {
    if (isReached[root]++) continue;
    const cluster: Cluster = { nodes: [root], clauses: [] };
    for (const node of cluster.nodes) {
      if (node >= variableCount) continue;
      for (let index = occurrences.start[2 * node]; index < occurrences.start[2 * node + 2]; index++) {
        const clause = occurrences.entries[index];
        if (isReached[variableCount + clause]++) continue;
        budget.spend(10 * lengthOf(clauses, clause));
        cluster.clauses.push(clause);
        if (lengthOf(clauses, clause) > 2) cluster.nodes.push(variableCount + clause);
        for (const literal of listOf(clauses, clause)) if (!isReached[literal >> 1]++) cluster.nodes.push(literal >> 1);
      }
    }
    clusters.push(cluster);
  }
  return clusters;
}

const REGIONS = 64;

/**
 * A quick proof that a large cluster is too wide. Regions grow from some variables until they meet. Contracting each
 * never widens a graph, and one of width w has fewer than w links a node. Linear in the formula.
 */
function hasDenseMinor(formula: Formula, { nodes }: Cluster, maxWidth: number, budget: Budget): boolean {
  const { variableCount, clauses, occurrences } = formula;
  if (nodes.length < Math.max(10 * REGIONS, variableCount / 10)) return false;
  const variables = nodes.filter((node) => node < variableCount);
  const reached = variables.filter((_, index) => index % Math.ceil(variables.length / REGIONS) === 0);
  const regionOf = integers(variableCount).fill(-1);
  reached.forEach((variable, region) => (regionOf[variable] = region));
  const isClaimed = bytes(formula.clauseCount);
  const links = new Set<number>();
  for (const variable of reached) {
    const region = regionOf[variable];
    for (let index = occurrences.start[2 * variable]; index < occurrences.start[2 * variable + 2]; index++) {
      const clause = occurrences.entries[index];
      if (isClaimed[clause]) continue;
      isClaimed[clause] = 1;
      budget.spend(4 * lengthOf(clauses, clause));
      for (let at = clauses.start[clause]; at < clauses.start[clause + 1]; at++) {
        const other = clauses.entries[at] >> 1;
        if (regionOf[other] < 0) {
          regionOf[other] = region;
          reached.push(other);
        } else if (regionOf[other] !== region)
          links.add(Math.min(region, regionOf[other]) * REGIONS + Math.max(region, regionOf[other]));
      }
    }
    if (links.size > maxWidth * REGIONS) return true;
  }
  return false;
}

/**
 * A tree decomposition, as an order in which to eliminate the nodes: always one with the fewest neighbors, which then
 * become neighbors of each other. Undefined once every node has more than `maxWidth`. O(nodes · maxWidth²).
 */
export function findEliminationOrder(
  formula: Formula,
  cluster: Cluster,
  maxWidth: number,
  budget: Budget,
): number[] | undefined {
  if (cluster.clauses.length > maxWidth * cluster.nodes.length) return undefined;
  if (hasDenseMinor(formula, cluster, maxWidth, budget)) return undefined;
  budget.ensure(300 * cluster.nodes.length + 100 * cluster.clauses.length);
  const neighbors = new Map<number, Set<number>>();
  for (const node of cluster.nodes) {
    budget.spend(50);
    neighbors.set(node, new Set());
  }
  const link = (one: number, other: number): void => {
    budget.spend(40);
    neighbors.get(one)!.add(other);
    neighbors.get(other)!.add(one);
  };
  for (const clause of cluster.clauses) {
    const literals = listOf(formula.clauses, clause);
    if (literals.length === 2) link(literals[0] >> 1, literals[1] >> 1);
    else for (const literal of literals) link(literal >> 1, formula.variableCount + clause);
  }

  // A node is filed again whenever its degree changes, and stale entries are skipped.
  const byDegree = Array.from({ length: maxWidth + 1 }, (): number[] => []);
  const file = (node: number): unknown => byDegree[neighbors.get(node)!.size]?.push(node);
  cluster.nodes.forEach(file);
  const order: number[] = [];
  while (neighbors.size > 0) {
    const degree = byDegree.findIndex((nodes) => nodes.length > 0);
    if (degree < 0) return undefined;
    const node = byDegree[degree].pop()!;
    if (neighbors.get(node)?.size !== degree) continue;
    const bag = [...neighbors.get(node)!];
    neighbors.delete(node);
    order.push(node);
    bag.forEach((one, index) => {
      neighbors.get(one)!.delete(node);
      for (let other = 0; other < index; other++) link(one, bag[other]);
    });
    bag.forEach(file);
  }
  return order;
}
