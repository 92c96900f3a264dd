import type { CircuitBuilder } from '../circuit/builder.js';
import { EMPTY, type Node } from '../circuit/circuit.js';
import { UNION, type Expression } from '../expression/expression.js';
import type { Constraint, Structure } from '../generated/types.js';
import { findComponents } from '../graph/components.js';
import { lengthOf, listOf, type Digraph } from '../graph/digraph.js';
import type { Knapsack } from '../instance/instance.js';
import { decomposeCographs } from '../recognizer/cograph.js';
import { decomposeMsp } from '../recognizer/msp.js';
import { expressionCompiler, treeCompiler } from '../recurrences/apply.js';
import type { Budget } from '../support/budget.js';

/** The components that are in one of the three classes, built, and the items of each of the others. */
export interface Classified {
  root: Node;
  readonly structure: Structure;
  others: Int32Array[];
}

export function count(structure: Structure, kind: keyof Structure): void {
  structure[kind] = (structure[kind] ?? 0) + 1;
}

/** Recognizes each connected component, and joins the circuits of those in a class under one AND. Expected O(n + m). */
export function classify(circuit: CircuitBuilder, { graph, constraint }: Knapsack, budget: Budget): Classified {
  const result: Classified = { root: EMPTY, structure: {}, others: [] };
  const add = (kind: keyof Structure, selections: Node): void => {
    count(result.structure, kind);
    result.root = circuit.and(result.root, selections);
  };
  if (graph.kind === 'expression') addExpression(circuit, constraint, graph, add);
  else result.others = addComponents(circuit, constraint, graph, add, budget);
  return result;
}

type Add = (kind: keyof Structure, selections: Node) => void;

function addExpression(circuit: CircuitBuilder, constraint: Constraint, expression: Expression, add: Add): void {
  const compile = expressionCompiler(circuit, constraint, expression);
  for (const root of expression.operands(expression.roots(), UNION)) {
    if (root < expression.vertexCount) add('isolated', circuit.optional(circuit.take(root)));
    else add(expression.graphClass, compile(root));
  }
}

function addComponents(
  circuit: CircuitBuilder,
  constraint: Constraint,
  graph: Digraph,
  add: Add,
  budget: Budget,
): Int32Array[] {
  const components = findComponents(graph, budget);
  const compileTree = treeCompiler(circuit, constraint, components);
  let others: number[] = [];
  for (let component = 0; component < components.count; component++) {
    if (components.chords[component]) others.push(component);
    else add(lengthOf(components.members, component) === 1 ? 'isolated' : 'directedTree', compileTree(component));
  }

  for (const decompose of [decomposeCographs, decomposeMsp]) {
    if (others.length === 0) break;
    const { expression, roots } = decompose(graph, components, budget, others);
    const compile = expressionCompiler(circuit, constraint, expression);
    for (const root of roots) if (root >= 0) add(expression.graphClass, compile(root));
    others = others.filter((component) => roots[component] < 0);
  }
  return others.map((component) => listOf(components.members, component));
}
