import { expand } from '../expression/expand.js';
import type { SolveAnswer } from '../generated/types.js';
import type { Instance } from '../instance/instance.js';
import { captionOf } from '../instance/names.js';
import { counted, legible } from '../support/words.js';
import { arrowsOf } from './arrows.js';
import { drawDiagram, MOST_ARROWS, MOST_ITEMS, type Box } from './diagram.js';
import { summarizeSelection } from './summary.js';
import { page, paragraph, type Page } from './svg.js';

const ARROW_MEANINGS = {
  'all-neighbors': 'An item needs all that it points to.',
  'one-neighbor': 'An item needs one of those that it points to.',
  forcing: 'One end of every line must be chosen.',
};

/** The graph with the selection marked, or a summary where that would not be legible. */
export async function drawSelection(instance: Instance, answer: SolveAnswer): Promise<Page> {
  const { ids, graph, given, constraint } = instance;
  const selected = new Set(answer.selected);
  const isChosen = ids.map((id) => selected.has(id));
  const title = answer.selected
    ? `Profit ${answer.profit}, ${answer.status === 'optimal' ? 'proven optimal' : `at most ${answer.bound} is possible`}`
    : answer.status === 'infeasible'
      ? 'No selection is feasible'
      : 'No selection was found in time';
  const totals =
    answer.reason ??
    `${selected.size} of ${counted(ids.length, 'item')} chosen, with size ${answer.size ?? 0} of ${given.capacity}.`;

  if (ids.length > MOST_ITEMS) {
    const why = `A graph of over ${MOST_ITEMS} items is not drawn.`;
    return page(title, [paragraph(totals, why), ...summarizeSelection(instance, isChosen)]);
  }
  const arrows = arrowsOf(graph.kind === 'digraph' ? graph : expand(graph, Infinity).graph);
  const isDense = arrows.length > MOST_ARROWS;
  const boxes = ids.map((_, item): Box => ({
    label: `${isChosen[item] ? '✓ ' : ''}${captionOf(instance, item)}`,
    note:
      ids.length <= 40
        ? `size ${legible(given.size[item])}, profit ${legible(given.profit[item])}`
        : `${legible(given.size[item])} / ${legible(given.profit[item])}`,
    look: isChosen[item] ? 'marked' : 'dashed',
  }));
  const styled = arrows.map((arrow) => ({
    ...arrow,
    heads: constraint === 'forcing' ? 'none' : arrow.heads,
    isFaint: !(isChosen[arrow.from] && isChosen[arrow.to]),
  }));
  const meaning = isDense ? `The ${arrows.length} dependencies are too many to draw.` : ARROW_MEANINGS[constraint];
  const key = `✓ is chosen, dashed is left out. ${ids.length > 40 ? 'Numbers are size / profit. ' : ''}${meaning}`;
  return page(title, [paragraph(totals, key), await drawDiagram(boxes, isDense ? [] : styled)]);
}
