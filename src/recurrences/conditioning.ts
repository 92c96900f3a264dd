import type { CircuitBuilder } from '../circuit/builder.js';
import { EMPTY, IMPOSSIBLE, partsOf, type Circuit, type Node } from '../circuit/circuit.js';
import { integers } from '../support/arrays.js';
import type { Meter } from '../support/meter.js';

/** One of the independent parts under a circuit's root. */
export interface Part {
  readonly root: Node;
  /** The variables that are leaves of this part. */
  readonly scope: number[];
  /** Its gates that have such a leaf below them, ascending. */
  readonly gates: Node[];
}

/** A circuit in a builder, cut into the parts that clauses touch and the rest. */
export class LinkedCircuit {
  readonly parts: Part[] = [];
  readonly untouched: Node;
  private readonly copy: Int32Array;

  /** `leafOf` gives the leaf of each variable, or 0 if it is none. Linear. */
  constructor(
    private readonly builder: CircuitBuilder,
    private readonly circuit: Circuit,
    readonly leafOf: Int32Array,
    private readonly meter: Meter,
  ) {
    const { leafCount, nodeCount, left, right } = circuit;
    this.copy = builder.embed(circuit);
    this.untouched = this.copy[circuit.root];
    if (!leafOf.some(Boolean)) return;

    const isTouched = integers(nodeCount);
    for (const leaf of leafOf) if (leaf) isTouched[leaf] = 1;
    for (let gate = leafCount; gate < nodeCount; gate++)
      isTouched[gate] = isTouched[left[gate]] | isTouched[right[gate]];
    const partOf = integers(nodeCount).fill(-1);
    this.untouched = EMPTY;
    for (const root of partsOf(circuit)) {
      if (isTouched[root]) partOf[root] = this.parts.push({ root, scope: [], gates: [] }) - 1;
      else this.untouched = builder.and(this.untouched, this.copy[root]);
    }
    for (let gate = nodeCount - 1; gate >= leafCount; gate--)
      if (partOf[gate] >= 0) partOf[left[gate]] = partOf[right[gate]] = partOf[gate];
    for (let gate = leafCount; gate < nodeCount; gate++)
      if (isTouched[gate] && partOf[gate] >= 0) this.parts[partOf[gate]].gates.push(gate);
    leafOf.forEach((leaf, variable) => leaf && this.parts[partOf[leaf]].scope.push(variable));
    meter.spend(3 * nodeCount);
  }

  /** The part as it is. */
  whole({ root }: Part): Node {
    return this.copy[root];
  }

  /** The part's selections, told apart by one bit for each variable of its scope. O(gates · 2^scope). */
  condition({ root, scope, gates }: Part): Map<number, Node> {
    const { builder, copy, meter } = this;
    const { isOr, left, right } = this.circuit;
    const tables = new Map(
      scope.map((variable, bit) => [this.leafOf[variable], new Map([[1 << bit, copy[this.leafOf[variable]]]])]),
    );
    const tableOf = (node: Node): Map<number, Node> => tables.get(node) ?? new Map([[0, copy[node]]]);
    for (const gate of gates) {
      const [first, second] = [tableOf(left[gate]), tableOf(right[gate])];
      const table = new Map(isOr[gate] ? first : []);
      meter.spend(40 + 10 * first.size * (isOr[gate] ? 1 : second.size));
      for (const [key, selections] of second) {
        if (isOr[gate]) table.set(key, builder.or(table.get(key) ?? IMPOSSIBLE, selections));
        else for (const [otherKey, others] of first) table.set(key | otherKey, builder.and(others, selections));
      }
      tables.set(gate, table);
    }
    return tableOf(root);
  }
}
