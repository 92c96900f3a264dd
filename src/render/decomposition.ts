import { JOIN, ORDER, SERIES, UNION, type Expression, type Operator } from '../expression/expression.js';
import type { Id } from '../generated/types.js';
import { integers } from '../support/arrays.js';
import { drawDiagram, MOST_ITEMS, type Arrow, type Box } from './diagram.js';
import { paragraph, type Panel } from './svg.js';

const NAMES: Record<Expression['graphClass'], Partial<Record<Operator, string>>> = {
  directedCograph: { [UNION]: '⊕ union', [ORDER]: '⊘ order', [JOIN]: '⊗ series' },
  mspDigraph: { [UNION]: '∪ parallel', [SERIES]: '× series' },
};

const SUMMARY_BOXES = 40;
const SUMMARY_OPERANDS = 6;

/** The decomposition tree, with each chain of one operator as one box. Of a large tree, the top. Linear. */
export async function drawDecomposition(expression: Expression, ids: readonly Id[]): Promise<Panel[]> {
  const { vertexCount, nodeCount, operator, left, right, graphClass } = expression;
  const itemsBelow = integers(nodeCount).fill(1);
  for (let node = vertexCount; node < nodeCount; node++)
    itemsBelow[node] = itemsBelow[left[node]] + itemsBelow[right[node]];
  const isWhole = vertexCount <= MOST_ITEMS;

  const boxes: Box[] = [];
  const arrows: Arrow[] = [];
  // Each entry is a box to come: the nodes that it stands for, and whether they are to stay folded.
  const pending = [{ nodes: expression.roots(), isFolded: false }];
  for (const [from, { nodes, isFolded }] of pending.entries()) {
    if (nodes.length === 1 && nodes[0] < vertexCount) {
      boxes.push({ label: `${ids[nodes[0]]}`, look: 'plain' });
    } else if (isFolded || (!isWhole && pending.length > SUMMARY_BOXES)) {
      boxes.push({ label: `${nodes.reduce((sum, node) => sum + itemsBelow[node], 0)} more items`, look: 'dashed' });
    } else {
      const joiner = (nodes.length > 1 ? UNION : operator[nodes[0]]) as Operator;
      boxes.push({ label: NAMES[graphClass][joiner]!, look: 'shaded' });
      const operands = expression.operands(nodes, joiner);
      const shown = isWhole ? operands : operands.slice(0, SUMMARY_OPERANDS);
      const parts = shown.map((node) => ({ nodes: [node], isFolded: false }));
      if (shown.length < operands.length) parts.push({ nodes: operands.slice(shown.length), isFolded: true });
      parts.forEach((part, index) => {
        const label = joiner === ORDER || joiner === SERIES ? `${index + 1}` : undefined;
        arrows.push({ from, to: pending.push(part) - 1, heads: 'none', isFaint: true, label });
      });
    }
  }
  const key = `${isWhole ? 'The' : 'The top of the'} decomposition tree. Where operands are numbered, earlier ones need later ones.`;
  return [paragraph(key), await drawDiagram(boxes, arrows)];
}
