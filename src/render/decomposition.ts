import { JOIN, ORDER, SERIES, UNION, type Expression, type Operator } from '../expression/expression.js';
import { integers } from '../support/arrays.js';
import { drawDiagram, MOST_ITEMS, type Arrow, type Box } from './diagram.js';
import { paragraph, type Panel } from './svg.js';

const NAMES: Record<Expression['graphClass'], Partial<Record<Operator, string>>> = {
  directedCograph: { [UNION]: '⊕ union', [ORDER]: '⊘ order', [JOIN]: '⊗ series' },
  mspDigraph: { [UNION]: '∪ parallel', [SERIES]: '× series' },
};

const SUMMARY_BOXES = 40;
const SUMMARY_OPERANDS = 6;

/** A box to come, and the nodes that it stands for. */
interface Part {
  readonly nodes: number[];
  readonly isFolded?: boolean;
  readonly note?: string;
}

/** The decomposition tree, with each chain of one operator as one box. Of a large tree, the top. Linear. */
export async function drawDecomposition(expression: Expression, captions: string[]): Promise<Panel[]> {
  const { vertexCount, nodeCount, operator, left, right, graphClass } = expression;
  const itemsBelow = integers(nodeCount).fill(1);
  for (let node = vertexCount; node < nodeCount; node++)
    itemsBelow[node] = itemsBelow[left[node]] + itemsBelow[right[node]];
  const isWhole = vertexCount <= MOST_ITEMS;

  const boxes: Box[] = [];
  const arrows: Arrow[] = [];
  const pending: Part[] = [{ nodes: expression.roots() }];
  for (const [from, { nodes, isFolded, note }] of pending.entries()) {
    if (nodes.length === 1 && nodes[0] < vertexCount) {
      boxes.push({ label: captions[nodes[0]], note, look: 'plain' });
    } else if (isFolded || (!isWhole && pending.length > SUMMARY_BOXES)) {
      boxes.push({ label: `${nodes.reduce((sum, node) => sum + itemsBelow[node], 0)} items`, note, look: 'dashed' });
    } else {
      const joiner = (nodes.length > 1 ? UNION : operator[nodes[0]]) as Operator;
      boxes.push({ label: NAMES[graphClass][joiner]!, note, look: 'shaded' });
      const operands = expression.operands(nodes, joiner);
      const isOrdered = joiner === ORDER || joiner === SERIES;
      if (!isWhole && !isOrdered) operands.sort((a, b) => itemsBelow[b] - itemsBelow[a]);
      const shown = isWhole ? operands : operands.slice(0, SUMMARY_OPERANDS);
      const parts = shown.map((node, index): Part => ({
        nodes: [node],
        note: isOrdered ? `no. ${index + 1}` : undefined,
      }));
      if (shown.length < operands.length)
        parts.push({ nodes: operands.slice(shown.length), isFolded: true, note: 'the rest' });
      for (const part of parts) arrows.push({ from, to: pending.push(part) - 1, heads: 'none' });
    }
  }
  const key = `${isWhole ? 'The' : 'The top of the'} decomposition tree. Where operands are numbered, earlier ones need later ones.`;
  return [paragraph(key), await drawDiagram(boxes, arrows)];
}
