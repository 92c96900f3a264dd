// Directed co-graphs. Each recurrence adds O(1) gates for a node of the decomposition.
import type { CircuitBuilder } from '../circuit/builder.js';
import type { Node } from '../circuit/circuit.js';
import { JOIN, ORDER, UNION } from '../expression/expression.js';
import { familyOf, ONLY_EMPTY, unite, type Cover, type Family, type Recurrence } from './family.js';

/**
 * Theorem 1. Any vertex on the left of an order needs the whole right side, and a join is all or nothing.
 * With `isMutual`, every arc runs both ways.
 */
export function allNeighbors(circuit: CircuitBuilder, isMutual = false): Recurrence<{ whole: Node; feasible: Family }> {
  return {
    vertex: (vertex) => ({ whole: circuit.take(vertex), feasible: familyOf(circuit, circuit.take(vertex)) }),
    combine(operator, left, right) {
      const whole = circuit.and(left.whole, right.whole);
      if (operator === UNION) return { whole, feasible: unite(circuit, left.feasible, right.feasible) };
      if (operator === JOIN || isMutual) return { whole, feasible: familyOf(circuit, whole) };
      const reachingLeft = circuit.and(left.feasible.some, right.whole);
      const some = circuit.or(right.feasible.some, reachingLeft);
      return { whole, feasible: { some, any: circuit.or(right.feasible.any, reachingLeft) } };
    },
    result: ({ feasible }) => feasible.any,
  };
}

/**
 * Theorem 2. One vertex across an operator supplies every vertex that faces it, which are then `free` (the paper's F̂).
 * With nothing across, a side must stand alone and be `sinkless` (k = 0), since its sinks now have neighbors.
 */
export function oneNeighbor(circuit: CircuitBuilder): Recurrence<{ free: Family; feasible: Family; sinkless: Family }> {
  return {
    vertex(vertex) {
      const free = familyOf(circuit, circuit.take(vertex));
      return { free, feasible: free, sinkless: ONLY_EMPTY };
    },
    combine(operator, left, right) {
      const free = unite(circuit, left.free, right.free);
      if (operator === UNION) {
        const feasible = unite(circuit, left.feasible, right.feasible);
        return { free, feasible, sinkless: unite(circuit, left.sinkless, right.sinkless) };
      }
      if (operator === ORDER) {
        const ordered = ({ some }: Family): Family =>
          familyOf(circuit, circuit.or(left.sinkless.some, circuit.and(left.free.any, some)));
        return { free, feasible: ordered(right.feasible), sinkless: ordered(right.sinkless) };
      }
      const oneSide = circuit.or(left.sinkless.some, right.sinkless.some);
      const feasible = familyOf(circuit, circuit.or(oneSide, circuit.and(left.free.some, right.free.some)));
      return { free, feasible, sinkless: feasible };
    },
    result: ({ feasible }) => feasible.any,
  };
}

/** Covering all the edges between two sides takes one of the sides whole. */
export function covers(circuit: CircuitBuilder, cover: Cover): Recurrence<{ whole: Node; cover: Node }> {
  return {
    vertex: (vertex) => ({
      whole: cover.inside(vertex),
      cover: circuit.or(cover.outside(vertex), cover.inside(vertex)),
    }),
    combine: (operator, left, right) => ({
      whole: circuit.and(left.whole, right.whole),
      cover:
        operator === UNION
          ? circuit.and(left.cover, right.cover)
          : circuit.or(circuit.and(left.whole, right.cover), circuit.and(left.cover, right.whole)),
    }),
    result: ({ cover }) => cover,
  };
}
