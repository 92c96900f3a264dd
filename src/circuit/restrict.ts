import { bytes, integers, sumAt } from '../support/arrays.js';
import type { Meter } from '../support/meter.js';
import { Random } from '../support/random.js';
import { CircuitBuilder } from './builder.js';
import { EMPTY, type Circuit, type Node } from './circuit.js';

/** By node: which branches of an OR gate are closed. `CLOSED` shuts any node altogether. */
export type ClosedBranches = Uint8Array;
export const LEFT_CLOSED = 1;
export const RIGHT_CLOSED = 2;
export const CLOSED = LEFT_CLOSED | RIGHT_CLOSED;

/** The selections that remain are those of `circuit`, each with all the `fixed` items added. */
export interface Restriction {
  readonly circuit: Circuit;
  readonly fixed: { readonly items: number[]; readonly size: number; readonly profit: number };
}

const UNREACHED = 0;
const OPTIONAL = 1;
const MANDATORY = 2;

/**
 * The circuit without its closed branches, or undefined if no selection is left. Nodes that every remaining selection
 * passes are lifted out: such leaves become fixed items, and such OR gates become independent parts under the root.
 * That is what turns a long, mostly decided chain into a handful of small choices. Alters `closed branches`. O(nodes).
 */
export function restrict(circuit: Circuit, closedBranches: ClosedBranches, meter: Meter): Restriction | undefined {
  const { leafCount, nodeCount, root, isOr, left, right, item, size, profit } = circuit;
  if (closedBranches.includes(CLOSED)) closeUpwards(circuit, closedBranches);
  if (closedBranches[root] === CLOSED) return undefined;

  const { leaves, choices } = descend(circuit, closedBranches, meter);
  let role: Uint8Array | undefined;
  for (let seed = 1; !role; seed++) role = findRoles(circuit, choices, closedBranches, new Random(seed), meter);

  const builder = new CircuitBuilder({ size, profit, item }, meter, 2 * choices.length);
  const copy = integers(nodeCount);
  for (let leaf = 1; leaf < leafCount; leaf++) {
    if (role[leaf] === OPTIONAL) copy[leaf] = builder.take(leaf);
    if (role[leaf] === MANDATORY) leaves.push(leaf);
  }
  const fixed = { items: leaves.map((leaf) => item[leaf]), size: sumAt(size, leaves), profit: sumAt(profit, leaves) };
  const parts: Node[] = [];
  for (let gate = leafCount; gate < nodeCount; gate++) {
    if (role[gate] === UNREACHED) continue;
    const first = copy[left[gate]];
    const second = copy[right[gate]];
    let node: number;
    if (!isOr[gate]) node = builder.and(first, second);
    else if (closedBranches[gate]) node = closedBranches[gate] === LEFT_CLOSED ? second : first;
    else node = builder.or(first, second);
    if (role[gate] === OPTIONAL) copy[gate] = node;
    else if (node !== EMPTY) parts.push(node);
  }
  return { circuit: builder.finish(builder.andAll(parts)), fixed };
}

function closeUpwards({ leafCount, nodeCount, isOr, left, right }: Circuit, closedBranches: ClosedBranches): void {
  for (let gate = leafCount; gate < nodeCount; gate++) {
    const shut =
      (closedBranches[left[gate]] === CLOSED ? LEFT_CLOSED : 0) |
      (closedBranches[right[gate]] === CLOSED ? RIGHT_CLOSED : 0);
    if (shut) closedBranches[gate] |= isOr[gate] ? shut : CLOSED;
  }
}

/** Goes down from the root as far as there is no choice, and gives the leaves and the open OR gates at which it ends. */
function descend(circuit: Circuit, closedBranches: ClosedBranches, meter: Meter): { leaves: Node[]; choices: Node[] } {
  const { leafCount, root, isOr, left, right } = circuit;
  const leaves: Node[] = [];
  const choices: Node[] = [];
  const pending = [root];
  while (pending.length > 0) {
    let node = pending.pop()!;
    while (node >= leafCount && !(isOr[node] && !closedBranches[node])) {
      if (!isOr[node]) pending.push(right[node]);
      node = closedBranches[node] === LEFT_CLOSED ? right[node] : left[node];
    }
    if (node >= leafCount) choices.push(node);
    else if (node !== EMPTY) leaves.push(node);
  }
  meter.spend(2 * (leaves.length + choices.length));
  return { leaves, choices };
}

/**
 * A token flows down from each of the `tops`: an AND passes it to both operands, and an OR splits it into two random
 * shares. It comes together again at exactly the nodes that every selection passes, unless shares collide by chance. So
 * the guess is checked: the selection with the fewest of those nodes must have them all. Undefined after a collision.
 */
function findRoles(
  circuit: Circuit,
  tops: Node[],
  closedBranches: ClosedBranches,
  random: Random,
  meter: Meter,
): Uint8Array | undefined {
  const { leafCount, nodeCount, isOr, left, right } = circuit;
  const role = bytes(nodeCount);
  const share = integers(nodeCount);
  for (const top of tops) {
    role[top] = OPTIONAL;
    share[top] = 1;
  }
  for (let gate = nodeCount - 1; gate >= leafCount; gate--) {
    if (role[gate] === UNREACHED) continue;
    const split = isOr[gate] && !closedBranches[gate] ? random.bits() : 0;
    if (closedBranches[gate] !== LEFT_CLOSED) {
      role[left[gate]] = OPTIONAL;
      share[left[gate]] ^= share[gate] ^ split;
    }
    if (closedBranches[gate] !== RIGHT_CLOSED) {
      role[right[gate]] = OPTIONAL;
      share[right[gate]] ^= isOr[gate] && !closedBranches[gate] ? split : share[gate];
    }
  }
  meter.spend(nodeCount);

  const fewest = share;
  let mandatoryCount = 0;
  fewest[EMPTY] = 0;
  for (let node = 1; node < nodeCount; node++) {
    if (role[node] === UNREACHED) continue;
    const own = share[node] === 1 ? 1 : 0;
    role[node] += own;
    mandatoryCount += own;
    if (node < leafCount) fewest[node] = own;
    else if (!isOr[node]) fewest[node] = own + fewest[left[node]] + fewest[right[node]];
    else if (closedBranches[node])
      fewest[node] = own + fewest[closedBranches[node] === LEFT_CLOSED ? right[node] : left[node]];
    else fewest[node] = own + Math.min(fewest[left[node]], fewest[right[node]]);
  }
  meter.spend(nodeCount);
  return tops.reduce((sum, top) => sum + fewest[top], 0) === mandatoryCount ? role : undefined;
}
