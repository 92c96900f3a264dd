import type { CircuitBuilder } from '../circuit/builder.js';
import type { Node } from '../circuit/circuit.js';
import { fold, type Expression } from '../expression/expression.js';
import type { Constraint } from '../generated/types.js';
import { CHILD_NEEDS_PARENT, PARENT_NEEDS_CHILD, type Components } from '../graph/components.js';
import { integers } from '../support/arrays.js';
import * as cograph from './cograph.js';
import { coverOf, type Cover, type Recurrence } from './family.js';
import * as msp from './msp.js';
import * as tree from './tree.js';

interface Recurrences<Result> {
  allNeighbors(circuit: CircuitBuilder): Result;
  oneNeighbor(circuit: CircuitBuilder): Result;
  covers(circuit: CircuitBuilder, cover: Cover): Result;
}

function pick<Result>(ofClass: Recurrences<Result>, circuit: CircuitBuilder, constraint: Constraint): Result {
  if (constraint === 'all-neighbors') return ofClass.allNeighbors(circuit);
  if (constraint === 'one-neighbor') return ofClass.oneNeighbor(circuit);
  if (constraint === 'connected') throw new Error('A network has no circuit');
  return ofClass.covers(circuit, coverOf(circuit, constraint));
}

/**
 * A function that builds the feasible selections of a component which is a directed tree. It goes depth first, so that
 * few states are alive at once and a gate is made soon after its operands. Linear in the component.
 */
export function treeCompiler(
  circuit: CircuitBuilder,
  constraint: Constraint,
  { members, parent, parentArcs }: Components,
): (component: number) => Node {
  const rules = pick<tree.TreeRecurrence<unknown>>(tree, circuit, constraint);
  const lastChild = integers(parent.length);
  for (let place = 0; place < parent.length; place++) if (parent[place] >= 0) lastChild[parent[place]] = place;
  /** Of the ancestors that have taken in some of their children. */
  const states: unknown[] = [];
  const alone = (place: number): unknown => rules.vertex(members.entries[place]);
  return (component) => {
    for (let place = members.start[component]; ; place--) {
      while (lastChild[place]) place = lastChild[place];
      let state = alone(place);
      for (; ; place = parent[place]) {
        const above = parent[place];
        if (above < 0) return rules.result(state);
        const parentNeedsChild = (parentArcs[place] & PARENT_NEEDS_CHILD) !== 0;
        const childNeedsParent = (parentArcs[place] & CHILD_NEEDS_PARENT) !== 0;
        const before = place === lastChild[above] ? alone(above) : states.pop();
        state = rules.attach(before, state, parentNeedsChild, childNeedsParent);
        if (parent[place - 1] === above) break;
      }
      states.push(state);
    }
  };
}

/** A function that builds the feasible selections of a connected component, given its root. Linear in the component. */
export function expressionCompiler(
  circuit: CircuitBuilder,
  constraint: Constraint,
  expression: Expression,
): (root: number) => Node {
  const rules = recurrenceFor(circuit, constraint, expression);
  return (root) => rules.result(fold(expression, root, rules));
}

function recurrenceFor(circuit: CircuitBuilder, constraint: Constraint, expression: Expression): Recurrence<unknown> {
  if (expression.isUndirected && constraint === 'one-neighbor') return msp.mutualOneNeighbor(circuit);
  if (expression.isUndirected && constraint === 'all-neighbors') return msp.allNeighbors(circuit, true);
  return pick<Recurrence<unknown>>(expression.graphClass === 'directedCograph' ? cograph : msp, circuit, constraint);
}
