import type { CircuitBuilder } from '../circuit/builder.js';
import { EMPTY, IMPOSSIBLE, type Node } from '../circuit/circuit.js';
import { valueFor } from '../model/clauses.js';
import type { Formula } from '../model/formula.js';
import { bitsOfNodes, counterOf, findClusters, OrderFinder, type Cluster } from '../recognizer/elimination-order.js';
import { integers } from '../support/arrays.js';
import type { Meter } from '../support/meter.js';
import type { LinkedCircuit } from './conditioning.js';

/** How large a cluster's circuit may get, in states: a number for the cluster, and one for each of its nodes. */
export interface DecompositionLimits {
  readonly maxWidth: number;
  readonly states: number;
  readonly statesPerNode: number;
}

/** A join of counters can cost more than its states, so the work is capped as well. */
const WORK_PER_STATE = 400;

/** The selections among the variables eliminated so far, told apart by the states of the nodes in `scope`. */
interface Factor {
  readonly scope: number[];
  /** By row: the states, packed from the lowest bit up, and the selections that have them. */
  readonly keys: number[];
  readonly selections: Node[];
}

/**
 * Builds the selections of every cluster that is nearly a tree, with the parts of the `known` circuit that it touches,
 * and joins them to the rest of that circuit. Lists the variables of the other clusters.
 * O(nodes · 4^width) gates at worst, and never more than its limits allow.
 */
export function compileNearTrees(
  circuit: CircuitBuilder,
  known: LinkedCircuit,
  formula: Formula,
  { maxWidth, states, statesPerNode }: DecompositionLimits,
  meter: Meter,
): { root: Node; rest: number[] } {
  const bits = bitsOfNodes(formula);
  const scopes = known.parts.map(({ scope }) => scope);
  const finder = new OrderFinder(formula, scopes, bits, meter);
  const eliminator = new Eliminator(circuit, known, formula, bits, meter);
  let root = known.untouched;
  const rest: number[] = [];
  for (const cluster of findClusters(formula, scopes, meter)) {
    const { gateCount } = circuit;
    const mostStates = states + statesPerNode * cluster.nodes.length;
    let selections =
      cluster.clauses.length === 0 ? circuit.optional(circuit.take(formula.item[cluster.nodes[0]])) : undefined;
    if (selections === undefined) {
      meter.attempt(WORK_PER_STATE * mostStates, () => {
        const order = finder.find(cluster, maxWidth, mostStates);
        if (order) selections = eliminator.run(cluster, order);
      });
    }
    if (selections === undefined) {
      circuit.truncate(gateCount);
      for (const node of cluster.nodes) if (node < formula.variableCount) rest.push(node);
      for (const group of cluster.groups) root = circuit.and(root, known.whole(known.parts[group]));
    } else root = circuit.and(root, selections);
  }
  return { root, rest };
}

/** By key: a row of the factor in hand. An entry is believed only if that row has the key. */
let rowOfKey = new Int32Array(0);

/** Bucket elimination: a node's factors are joined by AND gates, and the node is then summed out by OR gates. */
class Eliminator {
  private readonly position: Int32Array;

  constructor(
    private readonly circuit: CircuitBuilder,
    private readonly known: LinkedCircuit,
    private readonly formula: Formula,
    private readonly bits: Uint8Array,
    private readonly meter: Meter,
  ) {
    this.position = integers(bits.length);
  }

  run(cluster: Cluster, order: number[]): Node {
    const { position } = this;
    order.forEach((node, index) => (position[node] = index));
    // A bucket holds the join of its factors so far.
    const buckets = new Array<Factor | undefined>(order.length + 1);
    const file = (factor: Factor): void => {
      const index = factor.scope.reduce((least, node) => Math.min(least, position[node]), order.length);
      buckets[index] = buckets[index] ? this.join(buckets[index], factor) : factor;
    };
    for (const part of cluster.groups.map((group) => this.known.parts[group])) {
      const rows = this.known.condition(part);
      file({ scope: part.scope, keys: [...rows.keys()], selections: [...rows.values()] });
    }
    for (const clause of cluster.clauses) this.addFactors(clause, file);
    order.forEach((node, index) => {
      file(this.sumOut(buckets[index]!, node));
      buckets[index] = undefined;
    });
    return buckets[order.length]!.selections[0] ?? IMPOSSIBLE;
  }

  private addFactors(clause: number, file: (factor: Factor) => void): void {
    const { start, entries } = this.formula.clauses;
    if (start[clause + 1] - start[clause] === 2) {
      const [one, other] = [entries[start[clause]], entries[start[clause] + 1]];
      const barred = (one & 1) + 2 * (other & 1);
      return file({
        scope: [one >> 1, other >> 1],
        keys: [barred ^ 1, barred ^ 2, barred ^ 3],
        selections: [EMPTY, EMPTY, EMPTY],
      });
    }
    const { countsTrue } = counterOf(this.formula, clause);
    for (let at = start[clause]; at < start[clause + 1]; at++) {
      const counted = valueFor(entries[at]) ^ Number(!countsTrue);
      const scope = [entries[at] >> 1, this.formula.variableCount + clause];
      file({ scope, keys: [1 - counted, counted + 2], selections: [EMPTY, EMPTY] });
    }
  }

  /** Rows combine where their variables agree, and their counts add up. */
  private join(first: Factor, second: Factor): Factor {
    const { bits, formula, circuit } = this;
    const scope = [...first.scope];
    const moved = second.keys.map(() => 0);
    const counters: { shift: number; mask: number; top: number; countsTrue: boolean }[] = [];
    let shared = 0;
    let from = 0;
    for (const node of second.scope) {
      const isNew = !scope.includes(node);
      if (isNew) scope.push(node);
      const shift = this.shiftOf(scope, node);
      const mask = (1 << bits[node]) - 1;
      for (let row = 0; row < moved.length; row++) moved[row] |= ((second.keys[row] >> from) & mask) << shift;
      from += bits[node];
      if (isNew) continue;
      if (node < formula.variableCount) shared |= 1 << shift;
      else counters.push({ shift, mask, ...counterOf(formula, node - formula.variableCount) });
    }

    const byShared = new Map<number, number[]>();
    moved.forEach((key, row) => byShared.get(key & shared)?.push(row) ?? byShared.set(key & shared, [row]));
    const joined = this.emptyFactor(scope);
    first.keys.forEach((own, row) => {
      for (const otherRow of byShared.get(own & shared) ?? []) {
        const other = moved[otherRow];
        let key = own | other;
        for (const { shift, mask, top, countsTrue } of counters) {
          const count = ((own >> shift) & mask) + ((other >> shift) & mask);
          key =
            count > top && !countsTrue ? key | (1 << 31) : (key & ~(mask << shift)) | (Math.min(count, top) << shift);
        }
        if (key >= 0) this.addRow(joined, key, circuit.and(first.selections[row], second.selections[otherRow]));
      }
    });
    return joined;
  }

  private sumOut({ scope, keys, selections }: Factor, node: number): Factor {
    const { circuit, formula, bits } = this;
    const shift = this.shiftOf(scope, node);
    const below = (1 << shift) - 1;
    const counter = node < formula.variableCount ? undefined : counterOf(formula, node - formula.variableCount);
    const summed = this.emptyFactor(scope.filter((other) => other !== node));
    keys.forEach((key, row) => {
      const state = (key >> shift) & ((1 << bits[node]) - 1);
      if (counter?.countsTrue && state < counter.top) return;
      const taken = state && !counter && !this.known.leafOf[node] ? circuit.take(formula.item[node]) : EMPTY;
      this.addRow(summed, (key & below) | ((key >> bits[node]) & ~below), circuit.and(selections[row], taken));
    });
    return summed;
  }

  /** The bits before `node` in a key, or all of them if it is not in the scope. */
  private shiftOf(scope: number[], node: number): number {
    let shift = 0;
    for (let index = 0; index < scope.length && scope[index] !== node; index++) shift += this.bits[scope[index]];
    return shift;
  }

  private emptyFactor(scope: number[]): Factor {
    const keyCount = 1 << this.shiftOf(scope, -1);
    if (rowOfKey.length < keyCount) rowOfKey = new Int32Array(keyCount);
    return { scope, keys: [], selections: [] };
  }

  private addRow({ keys, selections }: Factor, key: number, added: Node): void {
    this.meter.spend(10);
    const row = rowOfKey[key];
    if (row < keys.length && keys[row] === key) selections[row] = this.circuit.or(selections[row], added);
    else {
      rowOfKey[key] = keys.push(key) - 1;
      selections.push(added);
    }
  }
}
