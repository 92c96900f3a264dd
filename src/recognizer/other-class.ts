import { Expression, JOIN, ORDER, SERIES, UNION } from '../expression/expression.js';
import { sequence } from '../support/arrays.js';
import { forbiddenSubdigraph } from './cograph.js';
import { directedCycle, unevenNeeds } from './msp-witness.js';
import type { Refusal } from './verdict.js';

/**
 * Rewrites a di-co-expression as an msp-expression, or the reverse, without listing arcs. A path a → b → c has the arc
 * a → c in a co-graph and lacks it in an msp-digraph, so the classes share only the graphs with no such path: those
 * in which every operator that adds arcs has operands without any. Not for undirected msp-expressions. Linear.
 */
export function toOtherClass(expression: Expression): Expression | Refusal {
  const { vertexCount, nodeCount, operator, left, right } = expression;
  const toMsp = expression.graphClass === 'directedCograph';
  const other = new Expression(vertexCount, toMsp ? 'mspDigraph' : 'directedCograph');
  // The ends of one arc below each node, or one vertex twice where it has none.
  const tail = sequence(nodeCount);
  const head = sequence(nodeCount);
  for (let node = vertexCount; node < nodeCount; node++) {
    const path = [...new Set([tail[left[node]], head[left[node]], tail[right[node]], head[right[node]]])];
    if (operator[node] === UNION) {
      const operand = tail[left[node]] === head[left[node]] ? right[node] : left[node];
      tail[node] = tail[operand];
      head[node] = head[operand];
      other.combine(UNION, left[node], right[node]);
    } else if (operator[node] === JOIN) return directedCycle([tail[left[node]], tail[right[node]]]);
    else if (path.length > 2) {
      return toMsp ? unevenNeeds(path[0], path[1], path[2], path[1]) : forbiddenSubdigraph(path.slice(0, 3));
    } else {
      [tail[node], head[node]] = path;
      other.combine(toMsp ? SERIES : ORDER, left[node], right[node]);
    }
  }
  return other;
}
