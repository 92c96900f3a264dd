import { bytes, integers } from '../support/arrays.js';
import type { Circuit, Node } from './circuit.js';
import { CLOSED, LEFT_CLOSED, RIGHT_CLOSED, type Closures } from './restrict.js';

/**
 * The closures that leave exactly the selections which pass every `required` node and no `forbidden` one. What an OR
 * gate could supply cannot come from elsewhere, so its branch with fewer required nodes is closed. O(nodes).
 */
export function demand(circuit: Circuit, required: readonly Node[], forbidden: readonly Node[]): Closures {
  const { leafCount, nodeCount, root, isOr, left, right } = circuit;
  const closures = bytes(nodeCount);
  // The most required nodes that a selection below each node passes, or −1 if it has no selection.
  const most = integers(nodeCount);
  for (const node of required) most[node] = 1;
  for (const node of forbidden) {
    most[node] = -1;
    closures[node] = CLOSED;
  }
  for (let gate = leafCount; gate < nodeCount; gate++) {
    if (most[gate] < 0) continue;
    const first = most[left[gate]];
    const second = most[right[gate]];
    const below = isOr[gate] ? Math.max(first, second) : first < 0 || second < 0 ? -1 : first + second;
    most[gate] = below < 0 ? -1 : most[gate] + below;
    if (isOr[gate] && first !== second) closures[gate] = first < second ? LEFT_CLOSED : RIGHT_CLOSED;
  }
  if (most[root] < required.length) closures[root] = CLOSED;
  return closures;
}

/** `demand` for items. Each list names an item at most once. */
export function demandItems(circuit: Circuit, include: readonly number[], exclude: readonly number[]): Closures {
  const leafOf = new Map<number, Node>();
  for (const item of include.concat(exclude)) leafOf.set(item, -1);
  for (let leaf = 1; leaf < circuit.leafCount && leafOf.size > 0; leaf++) {
    if (leafOf.has(circuit.item[leaf])) leafOf.set(circuit.item[leaf], leaf);
  }
  const leaves = (items: readonly number[]): Node[] =>
    items.map((item) => leafOf.get(item)!).filter((leaf) => leaf > 0);
  const required = leaves(include);
  const closures = demand(circuit, required, leaves(exclude));
  if (required.length < include.length) closures[circuit.root] = CLOSED;
  return closures;
}
