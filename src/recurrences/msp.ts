// Minimal series-parallel digraphs. Each recurrence adds O(1) gates for a node of the decomposition.
import type { CircuitBuilder } from '../circuit/builder.js';
import { EMPTY, IMPOSSIBLE, type Node } from '../circuit/circuit.js';
import { UNION } from '../expression/expression.js';
import { familyOf, ONLY_EMPTY, unite, type Cover, type Family, type Recurrence } from './family.js';

// Theorem 3 is Theorem 1 again: any vertex on the left of a series reaches a sink, and through it the whole right side.
export { allNeighbors } from './cograph.js';

/**
 * Theorem 4. A non-empty selection on the left of a series holds a sink (Lemma 5), which needs a source on the right.
 * So selections are told apart as `sourced` (k = 1) and `sourceless` (k = 0).
 */
export function oneNeighbor(
  circuit: CircuitBuilder,
): Recurrence<{ feasible: Family; sourceless: Family; sourced: Node }> {
  return {
    vertex(vertex) {
      const sourced = circuit.take(vertex);
      return { feasible: familyOf(circuit, sourced), sourceless: ONLY_EMPTY, sourced };
    },
    combine(operator, left, right) {
      if (operator === UNION) {
        return {
          feasible: unite(circuit, left.feasible, right.feasible),
          sourceless: unite(circuit, left.sourceless, right.sourceless),
          sourced: circuit.or(
            circuit.and(left.sourced, right.feasible.any),
            circuit.and(left.sourceless.any, right.sourced),
          ),
        };
      }
      const chained = ({ some }: Family): Family =>
        familyOf(circuit, circuit.or(right.feasible.some, circuit.and(some, right.sourced)));
      return {
        feasible: chained(left.feasible),
        sourceless: chained(left.sourceless),
        sourced: circuit.and(left.sourced, right.sourced),
      };
    },
    result: ({ feasible }) => feasible.any,
  };
}

/** Bits of the states below: one speaks of the sources, the other of the sinks. */
const SOURCES = 1;
const SINKS = 2;
const ENDS = [0, SOURCES, SINKS, SOURCES | SINKS];

/** A series needs all sinks of its left side or all sources of its right. State e: covers that hold all the ends e. */
export function covers(circuit: CircuitBuilder, cover: Cover): Recurrence<Node[]> {
  return {
    vertex: (vertex) => ENDS.map((ends) => circuit.or(ends ? IMPOSSIBLE : cover.outside(vertex), cover.inside(vertex))),
    combine: (operator, left, right) =>
      ENDS.map((ends) =>
        operator === UNION
          ? circuit.and(left[ends], right[ends])
          : circuit.or(
              circuit.and(left[ends | SINKS], right[ends & SINKS]),
              circuit.and(left[ends & SOURCES], right[ends | SOURCES]),
            ),
      ),
    result: ([any]) => any,
  };
}

/**
 * One-neighbor where every arc runs both ways, on a component of two vertices or more. State [supplied][held]: the
 * selections that hold a vertex at exactly the ends `held`, and are feasible if the outside supplies the ends `supplied`.
 */
export function mutualOneNeighbor(circuit: CircuitBuilder): Recurrence<Node[][]> {
  return {
    vertex: (vertex) =>
      ENDS.map((supplied) => [EMPTY, IMPOSSIBLE, IMPOSSIBLE, supplied ? circuit.take(vertex) : IMPOSSIBLE]),
    combine: (operator, left, right) =>
      ENDS.map((supplied) => {
        const state = ENDS.map(() => IMPOSSIBLE);
        for (const heldLeft of ENDS) {
          for (const heldRight of ENDS) {
            const isUnion = operator === UNION;
            const toLeft = isUnion ? supplied : (supplied & SOURCES) | (heldRight & SOURCES ? SINKS : 0);
            const toRight = isUnion ? supplied : (supplied & SINKS) | (heldLeft & SINKS ? SOURCES : 0);
            const held = isUnion ? heldLeft | heldRight : (heldLeft & SOURCES) | (heldRight & SINKS);
            state[held] = circuit.or(state[held], circuit.and(left[toLeft][heldLeft], right[toRight][heldRight]));
          }
        }
        return state;
      }),
    result: ([unsupplied]) => unsupplied.reduce((first, second) => circuit.or(first, second)),
  };
}
