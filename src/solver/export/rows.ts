import { findNeighbors } from '../../expression/neighbors.js';
import { withRelays } from '../../expression/relays.js';
import { forEachArc, lengthOf, listOf, type Digraph } from '../../graph/digraph.js';
import type { BudgetLimit } from '../../instance/budgets.js';
import type { Instance } from '../../instance/instance.js';
import { flagsAt } from '../../support/arrays.js';
import { escaped, type LpFile, type Term } from './lp-file.js';

export const chosen = (item: number): string => `x${item}`;

export function writeBudget(
  file: LpFile,
  { name, stages, scale, given: { atLeast, atMost } }: BudgetLimit,
  termsOf: (item: number, amount: number) => Term[],
): void {
  const terms = [...stages].flatMap((item, entry) => termsOf(item, scale.restore(scale.whole[entry])));
  file.comment(`The budget ${escaped(name)}`);
  if (atLeast !== undefined) file.row('budget', terms, '>=', atLeast);
  if (atMost !== undefined) file.row('budget', terms, '<=', atMost);
}

/**
 * An arc says that its tail implies its head, where forcing negates the tail and conflict the head. Under one-neighbor a
 * tail implies one of its heads. A relay passes that on, and need not be whole. A head with no variable is 0.
 */
export function writeArcs(
  { graph: given, constraint }: Instance,
  file: LpFile,
  tailOf = chosen,
  headOf: (item: number) => string | undefined = chosen,
): void {
  const graph = given.kind === 'expression' ? withRelays(given) : given;
  const isItem = (vertex: number): boolean => vertex < given.vertexCount;
  const termOf = (coefficient: number, vertex: number, variableOf: typeof headOf): Term[] => {
    const variable = isItem(vertex) ? variableOf(vertex) : `r${vertex}`;
    return variable ? [[coefficient, variable]] : [];
  };
  if (constraint !== 'one-neighbor') {
    return forEachArc(graph, (tail, head) => {
      const notTail = Number(constraint === 'forcing' && isItem(tail));
      const notHead = Number(constraint === 'conflict' && isItem(head));
      const terms = [...termOf(1 - 2 * notTail, tail, tailOf), ...termOf(2 * notHead - 1, head, headOf)];
      file.row('arc', terms, '<=', notHead - notTail);
    });
  }
  const neighbor = given.kind === 'expression' ? findNeighbors(given, () => true) : undefined;
  for (let tail = 0; tail < graph.vertexCount; tail++) {
    if (isItem(tail) && (neighbor ? neighbor[tail] < 0 : lengthOf(graph.successors, tail) === 0)) continue;
    const heads = [...listOf(graph.successors, tail)].flatMap((head) => termOf(-1, head, headOf));
    file.row('arc', [...termOf(1, tail, tailOf), ...heads], '<=', 0);
  }
}

/**
 * A single flow says that a selection is connected: each chosen item but the roots sends one unit more than it gets, and only
 * chosen items get any. `suffix` tells the flows of several periods apart.
 */
export function writeFlow({ graph, roots }: Instance, file: LpFile, variableOf = chosen, suffix = ''): void {
  const { vertexCount, successors, predecessors } = graph as Digraph;
  const isRoot = flagsAt(roots, vertexCount);
  const flow = (tail: number, head: number): string => `f${tail}_${head}${suffix}`;
  for (let item = 0; item < vertexCount; item++) {
    const incoming = [...listOf(predecessors, item)]
      .filter((tail) => !isRoot[tail])
      .map((tail): Term => [1, flow(tail, item)]);
    const outgoing = [...listOf(successors, item)].map((head): Term => [-1, flow(item, head)]);
    if (!isRoot[item]) file.row('flow', [[1, variableOf(item)], ...incoming, ...outgoing], '<=', 0);
    if (incoming.length > 0) file.row('through', [...incoming, [1 - vertexCount, variableOf(item)]], '<=', 0);
  }
}
