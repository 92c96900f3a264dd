// Directed trees. A vertex takes in its children one at a time, with O(1) gates each.
import type { CircuitBuilder } from '../circuit/builder.js';
import { EMPTY, IMPOSSIBLE, type Node } from '../circuit/circuit.js';
import type { Cover } from './family.js';

export interface TreeRecurrence<State> {
  vertex(vertex: number): State;
  attach(parent: State, child: State, parentNeedsChild: boolean, childNeedsParent: boolean): State;
  result(root: State): Node;
}

/** The selections of a subtree without its root (the paper's k = 0), and with it (k = 1). */
interface Presence {
  readonly absent: Node;
  readonly present: Node;
}

/** Theorem 5. A chosen parent forces the children that it needs, and an absent one bars those that need it. */
export function allNeighbors(circuit: CircuitBuilder): TreeRecurrence<Presence> {
  return {
    vertex: (vertex) => ({ absent: EMPTY, present: circuit.take(vertex) }),
    attach(parent, child, parentNeedsChild, childNeedsParent) {
      const either = circuit.or(child.absent, child.present);
      return {
        absent: circuit.and(parent.absent, childNeedsParent ? child.absent : either),
        present: circuit.and(parent.present, parentNeedsChild ? child.present : either),
      };
    },
    result: ({ absent, present }) => circuit.or(absent, present),
  };
}

interface Supply {
  /** The root is left out (k = 0). */
  readonly absent: Node;
  /** The root is chosen, and no child that it needs is (k = 1, and k = 3 less k = 2). */
  readonly lacking: Node;
  /** The root is chosen, and so is a child that it needs (k = 2). */
  readonly supplied: Node;
  readonly needsChild: boolean;
}

/** Theorem 6. A vertex that lacks a neighbor among its children can still get one in its parent. */
export function oneNeighbor(circuit: CircuitBuilder): TreeRecurrence<Supply> {
  const selfSufficient = (root: Supply): Node => (root.needsChild ? root.supplied : root.lacking);
  return {
    vertex: (vertex) => ({ absent: EMPTY, lacking: circuit.take(vertex), supplied: IMPOSSIBLE, needsChild: false }),
    attach(parent, child, parentNeedsChild, childNeedsParent) {
      const chosen = childNeedsParent ? circuit.or(child.lacking, child.supplied) : selfSufficient(child);
      const besideParent = circuit.or(child.absent, chosen);
      const withoutParent = childNeedsParent ? circuit.or(child.absent, child.supplied) : besideParent;
      const newlySupplied = parentNeedsChild ? circuit.and(parent.lacking, chosen) : IMPOSSIBLE;
      return {
        absent: circuit.and(parent.absent, withoutParent),
        lacking: circuit.and(parent.lacking, parentNeedsChild ? child.absent : besideParent),
        supplied: circuit.or(circuit.and(parent.supplied, besideParent), newlySupplied),
        needsChild: parent.needsChild || parentNeedsChild,
      };
    },
    result: (root) => circuit.or(root.absent, selfSufficient(root)),
  };
}

/** A parent that is absent from a cover forces all its children into it. */
export function covers(circuit: CircuitBuilder, cover: Cover): TreeRecurrence<Presence> {
  return {
    ...allNeighbors(circuit),
    vertex: (vertex) => ({ absent: cover.outside(vertex), present: cover.inside(vertex) }),
    attach: (parent, child) => ({
      absent: circuit.and(parent.absent, child.present),
      present: circuit.and(parent.present, circuit.or(child.absent, child.present)),
    }),
  };
}
