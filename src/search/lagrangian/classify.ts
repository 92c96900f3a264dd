import type { CircuitBuilder } from '../../circuit/builder.js';
import type { Node } from '../../circuit/circuit.js';
import { UNION, type Expression } from '../../expression/expression.js';
import type { Constraint, Structure } from '../../generated/types.js';
import { findComponents } from '../../graph/components.js';
import { lengthOf, listOf, undirected, type Digraph } from '../../graph/digraph.js';
import type { Model } from '../../model/model.js';
import { decomposeCographs } from '../../recognizer/cograph.js';
import { decomposeMsp } from '../../recognizer/msp.js';
import type { Decomposition } from '../../recognizer/verdict.js';
import { expressionCompiler, treeCompiler } from '../../recurrences/apply.js';
import type { Meter } from '../../support/meter.js';

/** The components that are in one of the three classes, built, and the vertices of each of the others. */
export interface Classified {
  readonly root: Node;
  readonly structure: Structure;
  readonly others: Int32Array[];
}

export function count(structure: Structure, kind: keyof Structure): void {
  structure[kind] = (structure[kind] ?? 0) + 1;
}

/**
 * Recognizes each connected component, and joins the circuits of those in a class under one AND.
 * Expected O(n + m).
 */
export function classify(circuit: CircuitBuilder, model: Model, meter: Meter): Classified {
  const { graph, constraint, firstPiece } = model;
  const structure: Structure = {};
  const parts: Node[] = [];
  const add: Add = (kind, selections) => {
    count(structure, kind);
    parts.push(selections);
  };
  circuit.bundles = firstPiece && bundlePieces(circuit, firstPiece);
  if (graph.kind === 'expression') addExpression(circuit, constraint, graph, add);
  const others = graph.kind === 'digraph' ? addComponents(circuit, constraint, graph, add, meter) : [];
  circuit.bundles = undefined;
  return { root: circuit.andAll(parts), structure, others };
}

/** To the recurrences, taking a vertex is taking it with any of its pieces. */
function bundlePieces(circuit: CircuitBuilder, firstPiece: Int32Array): Int32Array {
  return firstPiece.subarray(0, -1).map((first, vertex) => {
    let bundle = circuit.take(vertex);
    for (let piece = first; piece < firstPiece[vertex + 1]; piece++)
      bundle = circuit.and(bundle, circuit.optional(circuit.take(piece)));
    return bundle;
  });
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
  meter: Meter,
): Int32Array[] {
  const components = findComponents(graph, meter);
  const { members } = components;
  const compileTree = treeCompiler(circuit, constraint, components);
  let cyclic: number[] = [];
  for (let component = 0; component < components.count; component++) {
    if (components.chords[component]) cyclic.push(component);
    else if (lengthOf(members, component) > 1) add('directedTree', compileTree(component));
    else add('isolated', circuit.optional(circuit.take(members.entries[members.start[component]])));
  }

  const attempts: (() => Decomposition)[] = [
    () => decomposeCographs(components, meter, cyclic),
    () => decomposeMsp(components, meter, cyclic),
  ];
  if (constraint === 'forcing' || constraint === 'conflict') {
    attempts.push(() => decomposeCographs(findComponents(undirected(graph), meter), meter, cyclic));
  }
  for (const attempt of attempts) {
    if (cyclic.length === 0) break;
    const { expression, roots } = attempt();
    const compile = expressionCompiler(circuit, constraint, expression);
    for (const root of roots) if (root >= 0) add(expression.graphClass, compile(root));
    cyclic = cyclic.filter((component) => roots[component] < 0);
  }
  return cyclic.map((component) => listOf(members, component));
}
