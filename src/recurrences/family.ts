import type { CircuitBuilder } from '../circuit/builder.js';
import { EMPTY, IMPOSSIBLE, type Node } from '../circuit/circuit.js';
import type { Fold } from '../expression/expression.js';

/** A recurrence over a decomposition tree. `result` gives the feasible selections of a connected component. */
export interface Recurrence<State> extends Fold<State> {
  result(state: State): Node;
}

/**
 * A family of selections that holds the empty one. `some` is the paper's F̃, the non-empty selections, and `any` is
 * its F. Keeping them apart lets each selection arise in only one way, so the engine sees no false ties.
 */
export interface Family {
  readonly some: Node;
  readonly any: Node;
}

export const ONLY_EMPTY: Family = { some: IMPOSSIBLE, any: EMPTY };

export function familyOf(circuit: CircuitBuilder, some: Node): Family {
  return { some, any: circuit.optional(some) };
}

/** A selection from each of two independent families. Either part may be empty, or have no profit. */
export function unite(circuit: CircuitBuilder, left: Family, right: Family): Family {
  return {
    some: circuit.or(circuit.and(left.some, right.any), right.some),
    any: circuit.and(left.any, right.any),
  };
}

/**
 * What a vertex adds to a selection when it is in a vertex cover, and when it is not. A forcing graph's selections are
 * its covers, and a conflict graph's are what its covers leave out, so one recurrence serves both.
 */
export interface Cover {
  inside(vertex: number): Node;
  outside(vertex: number): Node;
}

export function coverOf(circuit: CircuitBuilder, constraint: 'forcing' | 'conflict'): Cover {
  const [taken, left] = [(vertex: number): Node => circuit.take(vertex), (): Node => EMPTY];
  return constraint === 'forcing' ? { inside: taken, outside: left } : { inside: left, outside: taken };
}
