import { bytes, integers } from '../support/arrays.js';
import type { Circuit, Node } from './circuit.js';
import { CLOSED, LEFT_CLOSED, RIGHT_CLOSED, type ClosedBranches } from './restrict.js';

/**
 * The closed branches that leave exactly the selections which pass every `required` node and no `forbidden` one. What an OR
 * gate could supply cannot come from elsewhere, so its branch with fewer required nodes is closed. O(nodes).
 */
export function demand(circuit: Circuit, required: readonly Node[], forbidden: readonly Node[]): ClosedBranches {
  const { leafCount, nodeCount, root, isOr, left, right } = circuit;
  const closedBranches = bytes(nodeCount);
  // The most required nodes that a selection below each node passes, or −1 if it has no selection.
  const most = integers(nodeCount);
  for (const node of required) most[node] = 1;
  for (const node of forbidden) {
    most[node] = -1;
    closedBranches[node] = CLOSED;
  }
  for (let gate = leafCount; gate < nodeCount; gate++) {
    if (most[gate] < 0) continue;
    const first = most[left[gate]];
    const second = most[right[gate]];
    const below = isOr[gate] ? Math.max(first, second) : first < 0 || second < 0 ? -1 : first + second;
    most[gate] = below < 0 ? -1 : most[gate] + below;
    if (isOr[gate] && first !== second) closedBranches[gate] = first < second ? LEFT_CLOSED : RIGHT_CLOSED;
  }
  if (most[root] < required.length) closedBranches[root] = CLOSED;
  return closedBranches;
}

/** `demand` for items. Each list names an item at most once. */
export function demandItems(circuit: Circuit, include: readonly number[], exclude: readonly number[]): ClosedBranches {
  const leafOf = new Map<number, Node>();
  for (const item of include.concat(exclude)) leafOf.set(item, -1);
  for (let leaf = 1; leaf < circuit.leafCount && leafOf.size > 0; leaf++) {
    if (leafOf.has(circuit.item[leaf])) leafOf.set(circuit.item[leaf], leaf);
  }
  const leaves = (items: readonly number[]): Node[] =>
    items.map((item) => leafOf.get(item)!).filter((leaf) => leaf > 0);
  const required = leaves(include);
  const closedBranches = demand(circuit, required, leaves(exclude));
  if (required.length < include.length) closedBranches[circuit.root] = CLOSED;
  return closedBranches;
}
