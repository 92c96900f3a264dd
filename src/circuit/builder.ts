import { bytes, enlarged, floats, integers } from '../support/arrays.js';
import type { Meter } from '../support/meter.js';
import { EMPTY, IMPOSSIBLE, type Circuit, type Node } from './circuit.js';

/** The numbers behind the leaves. Leaf i + 1 of a builder is entry i, which stands for `item[i]`, or else for item i. */
export interface Leaves {
  readonly size: Float64Array;
  readonly profit: Float64Array;
  readonly item?: Int32Array;
}

/** What a node costs a solve: here, in the finished circuit, and in the arrays of the passes over that. */
export const BYTES_PER_NODE = 56;

/** Builds a circuit gate by gate, and simplifies those with an empty or impossible operand. O(1) a gate. */
export class CircuitBuilder {
  private readonly leaves: Leaves;
  private readonly firstGate: number;
  /** Two entries a gate. An OR gate has its left operand complemented. */
  private operands: Int32Array;
  private used = 0;
  /** By entry: a node that stands for it, if that is more than its leaf. */
  bundles: Int32Array | undefined;

  constructor(
    { size, profit, item }: Leaves,
    private readonly meter: Meter,
    expectedGates = 0,
  ) {
    this.operands = integers(256 + 2 * Math.floor(Math.min(expectedGates, meter.freeBytes / BYTES_PER_NODE / 2)));
    this.leaves = { size, profit, item };
    this.firstGate = size.length + 1;
  }

  get gateCount(): number {
    return this.used / 2;
  }

  take(entry: number): Node {
    return this.bundles?.[entry] || entry + 1;
  }

  /** The operands must have no item in common. */
  and(left: Node, right: Node): Node {
    if (left === IMPOSSIBLE || right === IMPOSSIBLE) return IMPOSSIBLE;
    return left === EMPTY ? right : right === EMPTY ? left : this.add(left, right);
  }

  /** Joins the nodes in a balanced tree, so that a change in one of them reaches few gates. Alters the list. */
  andAll(nodes: Node[]): Node {
    for (let count = nodes.length; count > 1; count = (count + 1) >> 1) {
      for (let at = 0; at < count; at += 2)
        nodes[at >> 1] = at + 1 < count ? this.and(nodes[at], nodes[at + 1]) : nodes[at];
    }
    return nodes[0] ?? EMPTY;
  }

  or(left: Node, right: Node): Node {
    return left === IMPOSSIBLE || left === right ? right : right === IMPOSSIBLE ? left : this.add(~left, right);
  }

  optional(node: Node): Node {
    return this.or(EMPTY, node);
  }

  /** Forgets all gates but the first `gateCount`. */
  truncate(gateCount: number): void {
    this.used = 2 * gateCount;
  }

  /** Copies in a circuit whose items are entries of this builder, and returns the copy of each node. */
  embed({ leafCount, nodeCount, isOr, left, right, item }: Circuit): Int32Array {
    const copy = integers(nodeCount);
    for (let leaf = 1; leaf < leafCount; leaf++) copy[leaf] = this.take(item[leaf]);
    for (let gate = leafCount; gate < nodeCount; gate++) {
      copy[gate] = this.add(isOr[gate] ? ~copy[left[gate]] : copy[left[gate]], copy[right[gate]]);
    }
    return copy;
  }

  /**
   * The circuit of what `root` reaches, which must not be `IMPOSSIBLE`. Gates keep their order, and leaves come in the
   * order of their first use. Operands then lie close to their gates in memory, which speeds up every later pass.
   * This uses the builder up. Linear.
   */
  finish(root: Node): Circuit {
    const { firstGate, operands, leaves, meter } = this;
    const isReached = this.reachedFrom(root);
    let [leafCount, nodeCount] = [0, 0];
    for (let node = 0; node < firstGate; node++) leafCount += isReached[node];
    for (let node = 0; node < isReached.length; node++) nodeCount += isReached[node];

    const [isOr, left, right] = [bytes(nodeCount), integers(nodeCount), integers(nodeCount)];
    const [item, size, profit] = [integers(leafCount), floats(leafCount), floats(leafCount)];
    const leafNames = integers(firstGate);
    let leaf = 1;
    const renamed = (node: Node): Node => {
      if (node >= firstGate) return operands[2 * (node - firstGate)];
      if (leafNames[node] === 0 && node !== EMPTY) item[(leafNames[node] = leaf++)] = node - 1;
      return leafNames[node];
    };
    for (let old = firstGate, gate = leafCount; gate < nodeCount; old++) {
      if (!isReached[old]) continue;
      meter.spend(2);
      const marked = operands[2 * (old - firstGate)];
      isOr[gate] = marked >>> 31;
      left[gate] = renamed(marked ^ (marked >> 31));
      right[gate] = renamed(operands[2 * (old - firstGate) + 1]);
      // A copied gate's entry holds its new name from here on.
      operands[2 * (old - firstGate)] = gate++;
    }
    const top = renamed(root);
    for (let own = 1; own < leafCount; own++) {
      size[own] = leaves.size[item[own]];
      profit[own] = leaves.profit[item[own]];
      if (leaves.item) item[own] = leaves.item[item[own]];
    }
    meter.spend(2 * leafCount);
    return { leafCount, nodeCount, root: top, isOr, left, right, item, size, profit };
  }

  /** Flags `EMPTY` and the nodes at and below `root`. */
  private reachedFrom(root: Node): Uint8Array {
    const { firstGate, operands } = this;
    const isReached = bytes(Math.max(firstGate, root + 1));
    isReached[EMPTY] = isReached[root] = 1;
    for (let gate = root; gate >= firstGate; gate--) {
      const marked = operands[2 * (gate - firstGate)];
      isReached[marked ^ (marked >> 31)] |= isReached[gate];
      isReached[operands[2 * (gate - firstGate) + 1]] |= isReached[gate];
    }
    this.meter.spend(isReached.length);
    return isReached;
  }

  private add(left: number, right: number): Node {
    if (this.used === this.operands.length) {
      this.meter.ensure(this.gateCount * BYTES_PER_NODE);
      this.operands = enlarged(this.operands, 2 * this.used);
    }
    this.meter.spend(4);
    this.operands[this.used++] = left;
    this.operands[this.used++] = right;
    return this.firstGate + this.used / 2 - 1;
  }
}
