import { bytes, integers } from '../support/arrays.js';

export type Node = number;

/** The node whose one selection is empty. It is leaf 0 of every circuit. */
export const EMPTY: Node = 0;
/** Stands for no selection at all. It never appears inside a finished circuit. */
export const IMPOSSIBLE: Node = -1;

/**
 * A family of selections. A leaf takes an item, an AND gate joins a selection from each operand, and an OR gate takes
 * one from either. The operands of an AND have no item in common, so no selection passes a node other than `EMPTY`
 * twice. Leaves are numbered first, and a gate comes after its operands. The root reaches every node but `EMPTY`.
 */
export interface Circuit {
  readonly leafCount: number;
  readonly nodeCount: number;
  readonly root: Node;
  /** By node, meaningful for gates. */
  readonly isOr: Uint8Array;
  readonly left: Int32Array;
  readonly right: Int32Array;
  /** By leaf. */
  readonly item: Int32Array;
  readonly size: Float64Array;
  readonly profit: Float64Array;
}

/** The same gates over other leaves. Unlike a spread, it keeps the shape of object that the passes were compiled for. */
export function withLeaves(circuit: Circuit, leaves: Partial<Pick<Circuit, 'item' | 'size' | 'profit'>>): Circuit {
  const { leafCount, nodeCount, root, isOr, left, right } = circuit;
  const { item = circuit.item, size = circuit.size, profit = circuit.profit } = leaves;
  return { leafCount, nodeCount, root, isOr, left, right, item, size, profit };
}

/** One selection of a circuit, as the branch taken at each OR gate: 0 for left and 1 for right. */
export type Choices = Uint8Array;

/** Flags the nodes that a selection passes. O(nodes). */
export function nodesPassed({ leafCount, nodeCount, root, isOr, left, right }: Circuit, choices: Choices): Uint8Array {
  const isPassed = bytes(nodeCount);
  isPassed[root] = 1;
  for (let gate = nodeCount - 1; gate >= leafCount; gate--) {
    const isAnd = isOr[gate] ^ 1;
    isPassed[left[gate]] |= isPassed[gate] & (isAnd | (choices[gate] ^ 1));
    isPassed[right[gate]] |= isPassed[gate] & (isAnd | choices[gate]);
  }
  return isPassed;
}

/** The items of a selection. O(nodes). */
export function itemsChosen(circuit: Circuit, choices: Choices): number[] {
  const isPassed = nodesPassed(circuit, choices);
  const items: number[] = [];
  for (let leaf = 1; leaf < circuit.leafCount; leaf++) if (isPassed[leaf]) items.push(circuit.item[leaf]);
  return items;
}

export function countOrGates({ leafCount, nodeCount, isOr }: Circuit): number {
  let count = 0;
  for (let gate = leafCount; gate < nodeCount; gate++) count += isOr[gate];
  return count;
}

/** The independent parts under the root. */
export function partsOf({ leafCount, root, isOr, left, right }: Circuit): Node[] {
  const parts: Node[] = [];
  const pending = [root];
  for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
    if (node >= leafCount && !isOr[node]) pending.push(right[node], left[node]);
    else if (node !== EMPTY) parts.push(node);
  }
  return parts;
}

/** The leaf of each of the `items`, or 0 if it has none. They are all below `itemCount`. */
export function leavesOf({ leafCount, item }: Circuit, items: Int32Array, itemCount: number): Int32Array {
  const leafOf = integers(items.length > 0 ? itemCount : 0);
  for (let leaf = 1; leaf < leafCount && items.length > 0; leaf++) leafOf[item[leaf]] = leaf;
  return items.map((own) => leafOf[own]);
}
