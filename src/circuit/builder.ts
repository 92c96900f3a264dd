import { bytes, enlarged, floats, integers } from '../support/arrays.js';
import type { Budget } from '../support/budget.js';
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
  private readonly firstGate: number;
  /** Two entries a gate. An OR gate has its left operand complemented. */
  private operands: Int32Array;
  private used = 0;
  /** By entry: a node that stands for it, if that is more than its leaf. */
  bundles: Int32Array | undefined;

  constructor(
    private readonly leaves: Leaves,
    private readonly budget: Budget,
    expectedGates = 0,
  ) {
    this.operands = integers(256 + 2 * Math.floor(Math.min(expectedGates, budget.freeBytes / BYTES_PER_NODE / 2)));
    this.firstGate = leaves.size.length + 1;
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

  /** The circuit of what `root` reaches, which must not be `IMPOSSIBLE`. Linear. */
  finish(root: Node): Circuit {
    const { firstGate, operands, leaves, budget } = this;
    const { rank, leafCount, gateCount } = this.rankDepthFirst(root);
    const renamed = (node: Node): Node => (node < firstGate ? rank[node] : leafCount - 1 + rank[node]);

    const item = integers(leafCount);
    const size = floats(leafCount);
    const profit = floats(leafCount);
    for (let entry = 0; entry + 1 < firstGate; entry++) {
      const leaf = rank[entry + 1];
      if (!leaf) continue;
      item[leaf] = leaves.item ? leaves.item[entry] : entry;
      size[leaf] = leaves.size[entry];
      profit[leaf] = leaves.profit[entry];
    }
    budget.spend(firstGate);
    const nodeCount = leafCount + gateCount;
    const isOr = bytes(nodeCount);
    const left = integers(nodeCount);
    const right = integers(nodeCount);
    for (let old = firstGate, slot = 0; slot < this.used; old++, slot += 2) {
      if (!rank[old]) continue;
      const gate = renamed(old);
      budget.spend(1);
      isOr[gate] = operands[slot] < 0 ? 1 : 0;
      left[gate] = renamed(operands[slot] < 0 ? ~operands[slot] : operands[slot]);
      right[gate] = renamed(operands[slot + 1]);
    }
    return { leafCount, nodeCount, root: renamed(root), isOr, left, right, item, size, profit };
  }

  /**
   * Ranks the leaves that `root` reaches from 1, and the gates likewise, in the order in which a depth-first search
   * leaves them. Operands then lie close to their gates in memory, which makes every later pass several times faster.
   */
  private rankDepthFirst(root: Node): { rank: Int32Array; leafCount: number; gateCount: number } {
    const { firstGate, operands, budget } = this;
    const rank = integers(firstGate + this.gateCount);
    const path = integers(this.gateCount + 1);
    let leafCount = 1;
    let gateCount = 0;
    path[0] = root;
    for (let depth = root === EMPTY ? -1 : 0; depth >= 0;) {
      const node = path[depth];
      if (node < firstGate) {
        rank[node] = leafCount++;
        depth--;
        continue;
      }
      const marked = operands[2 * (node - firstGate)];
      const first = marked < 0 ? ~marked : marked;
      const second = operands[2 * (node - firstGate) + 1];
      if (first !== EMPTY && !rank[first]) path[++depth] = first;
      else if (second !== EMPTY && !rank[second]) path[++depth] = second;
      else {
        rank[node] = ++gateCount;
        depth--;
        budget.spend(2);
      }
    }
    return { rank, leafCount, gateCount };
  }

  private add(left: number, right: number): Node {
    if (this.used === this.operands.length) {
      this.budget.ensure(this.gateCount * BYTES_PER_NODE);
      this.operands = enlarged(this.operands, 2 * this.used);
    }
    this.budget.spend(4);
    this.operands[this.used++] = left;
    this.operands[this.used++] = right;
    return this.firstGate + this.used / 2 - 1;
  }
}
