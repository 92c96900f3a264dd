import { digraphOf, type Digraph } from '../graph/digraph.js';
import { SERIES, UNION, type Expression } from './expression.js';

const [TO_SOURCES, TO_SINKS, FROM_SOURCES, FROM_SINKS] = [0, 1, 2, 3];

/**
 * The expression's graph in linear space. Its vertices come first, and the rest are relays: u has an arc to v exactly
 * if a path through relays alone leads from u to v. Each operator gets four, which lead to or from its sources or sinks.
 */
export function withRelays(expression: Expression): Digraph {
  const { vertexCount, nodeCount, operator, left, right } = expression;
  const relay = (node: number, kind: number): number =>
    node < vertexCount ? node : vertexCount + 4 * (node - vertexCount) + kind;
  const tails: number[] = [];
  const heads: number[] = [];
  const link = (tail: number, head: number): void => {
    tails.push(tail);
    heads.push(head);
  };

  for (let node = vertexCount; node < nodeCount; node++) {
    const both = [left[node], right[node]];
    const isSeries = operator[node] === SERIES;
    for (const operand of isSeries ? [left[node]] : both) {
      link(relay(node, TO_SOURCES), relay(operand, TO_SOURCES));
      link(relay(operand, FROM_SOURCES), relay(node, FROM_SOURCES));
    }
    for (const operand of isSeries ? [right[node]] : both) {
      link(relay(node, TO_SINKS), relay(operand, TO_SINKS));
      link(relay(operand, FROM_SINKS), relay(node, FROM_SINKS));
    }
    if (operator[node] !== UNION) link(relay(left[node], FROM_SINKS), relay(right[node], TO_SOURCES));
    if (expression.isMutual(node)) link(relay(right[node], FROM_SOURCES), relay(left[node], TO_SINKS));
  }
  return digraphOf(relay(nodeCount, 0), tails, heads);
}
