import type { CircuitBuilder } from '../circuit/builder.js';
import { EMPTY, IMPOSSIBLE, type Node } from '../circuit/circuit.js';
import { listOf } from '../graph/digraph.js';
import { valueFor, type Formula } from '../model/formula.js';
import { findClusters, findEliminationOrder, type Cluster } from '../recognizer/elimination-order.js';
import type { Budget } from '../support/budget.js';

export const DEFAULT_MAX_WIDTH = 14;
/** A cluster's circuit may take this much work, and so about a thirtieth as many gates. */
const BASE_ALLOWANCE = 1e6;
const ALLOWANCE_PER_NODE = 6000;

/**
 * The selections among the variables eliminated so far, told apart by one bit for each node in `scope`. A variable's
 * bit is its value. A clause's bit says that one of the literals seen so far is true.
 */
interface Factor {
  readonly scope: number[];
  readonly rows: Map<number, Node>;
}

/**
 * Builds the selections of every cluster that is nearly a tree, and lists the variables of the others.
 * O(nodes · 4^width) gates at worst, and never more than a cap.
 */
export function compileNearTrees(
  circuit: CircuitBuilder,
  formula: Formula,
  maxWidth: number,
  budget: Budget,
): { root: Node; rest: number[] } {
  let root = EMPTY;
  const rest: number[] = [];
  for (const cluster of findClusters(formula, budget)) {
    const { gateCount } = circuit;
    let selections =
      cluster.clauses.length === 0 ? circuit.optional(circuit.take(formula.item[cluster.nodes[0]])) : undefined;
    if (selections === undefined) {
      budget.attempt(BASE_ALLOWANCE + ALLOWANCE_PER_NODE * cluster.nodes.length, () => {
        const order = findEliminationOrder(formula, cluster, maxWidth, budget);
        if (order) selections = new Eliminator(circuit, formula, budget).run(cluster, order);
      });
    }
    if (selections === undefined) {
      circuit.truncate(gateCount);
      for (const node of cluster.nodes) if (node < formula.variableCount) rest.push(node);
    } else root = circuit.and(root, selections);
  }
  return { root, rest };
}

/** Bucket elimination: a node's factors are joined by AND gates, and the node is then summed out by OR gates. */
class Eliminator {
  constructor(
    private readonly circuit: CircuitBuilder,
    private readonly formula: Formula,
    private readonly budget: Budget,
  ) {}

  run(cluster: Cluster, order: number[]): Node {
    const position = new Map(order.map((node, index) => [node, index]));
    const buckets = [...order, 'done'].map((): Factor[] => []);
    const file = (factor: Factor): void => {
      buckets[Math.min(order.length, ...factor.scope.map((node) => position.get(node)!))].push(factor);
    };
    for (const clause of cluster.clauses) this.factorsOf(clause).forEach(file);
    order.forEach((node, index) => {
      const joined = buckets[index].splice(0).reduce((first, second) => this.join(first, second));
      file(this.sumOut(joined, node));
    });
    return buckets[order.length][0].rows.get(0) ?? IMPOSSIBLE;
  }

  private factorsOf(clause: number): Factor[] {
    const literals = [...listOf(this.formula.clauses, clause)];
    const factor = (scope: number[], allows: (first: number, second: number) => boolean): Factor => ({
      scope,
      rows: new Map([0, 1, 2, 3].filter((bits) => allows(bits & 1, bits >> 1)).map((bits) => [bits, EMPTY])),
    });
    if (literals.length === 2) {
      const [one, other] = literals;
      return [factor([one >> 1, other >> 1], (first, second) => first === valueFor(one) || second === valueFor(other))];
    }
    const node = this.formula.variableCount + clause;
    return literals.map((literal) =>
      factor([literal >> 1, node], (value, isTrue) => isTrue === Number(value === valueFor(literal))),
    );
  }

  /** Rows combine where their variables agree. A clause is satisfied if it is in either. */
  private join(first: Factor, second: Factor): Factor {
    const scope = [...new Set([...first.scope, ...second.scope])];
    const places = second.scope.map((node) => scope.indexOf(node));
    let shared = 0;
    for (const place of places)
      if (place < first.scope.length && scope[place] < this.formula.variableCount) shared |= 1 << place;

    const byShared = new Map<number, [bits: number, selections: Node][]>();
    for (const [own, selections] of second.rows) {
      const bits = places.reduce((moved, place, index) => moved | (((own >> index) & 1) << place), 0);
      if (!byShared.has(bits & shared)) byShared.set(bits & shared, []);
      byShared.get(bits & shared)!.push([bits, selections]);
    }
    const rows = new Map<number, Node>();
    for (const [bits, selections] of first.rows) {
      for (const [otherBits, others] of byShared.get(bits & shared) ?? [])
        this.addRow(rows, bits | otherBits, this.circuit.and(selections, others));
    }
    return { scope, rows };
  }

  private sumOut(factor: Factor, node: number): Factor {
    const { circuit, formula } = this;
    const place = factor.scope.indexOf(node);
    const below = (1 << place) - 1;
    const rows = new Map<number, Node>();
    for (const [bits, selections] of factor.rows) {
      const isSet = (bits >> place) & 1;
      const rest = (bits & below) | ((bits >> 1) & ~below);
      if (node < formula.variableCount)
        this.addRow(rows, rest, isSet ? circuit.and(selections, circuit.take(formula.item[node])) : selections);
      else if (isSet) this.addRow(rows, rest, selections);
    }
    return { scope: factor.scope.toSpliced(place, 1), rows };
  }

  private addRow(rows: Map<number, Node>, bits: number, selections: Node): void {
    this.budget.spend(25);
    rows.set(bits, this.circuit.or(rows.get(bits) ?? IMPOSSIBLE, selections));
  }
}
