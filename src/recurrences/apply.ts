import type { CircuitBuilder } from '../circuit/builder.js';
import type { Node } from '../circuit/circuit.js';
import { fold, type Expression } from '../expression/expression.js';
import type { Constraint } from '../generated/types.js';
import { CHILD_NEEDS_PARENT, PARENT_NEEDS_CHILD, type Components } from '../graph/components.js';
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
  return ofClass.covers(circuit, coverOf(circuit, constraint));
}

/** A function that builds the feasible selections of a component which is a directed tree. Linear in the component. */
export function treeCompiler(
  circuit: CircuitBuilder,
  constraint: Constraint,
  components: Components,
): (component: number) => Node {
  const { members, parent, parentArcs } = components;
  const rules = pick<tree.TreeRecurrence<unknown>>(tree, circuit, constraint);
  const states = new Array<unknown>(parent.length);
  const stateOf = (vertex: number): unknown => states[vertex] ?? rules.vertex(vertex);
  return (component) => {
    for (let index = members.start[component + 1] - 1; index > members.start[component]; index--) {
      const child = members.entries[index];
      const parentNeedsChild = (parentArcs[child] & PARENT_NEEDS_CHILD) !== 0;
      const childNeedsParent = (parentArcs[child] & CHILD_NEEDS_PARENT) !== 0;
      states[parent[child]] = rules.attach(stateOf(parent[child]), stateOf(child), parentNeedsChild, childNeedsParent);
      states[child] = undefined;
    }
    return rules.result(stateOf(members.entries[members.start[component]]));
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
