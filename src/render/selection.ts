import { expand } from '../expression/expand.js';
import type { SolveAnswer } from '../generated/types.js';
import { givenByItem } from '../instance/describe.js';
import { gaugesOf } from '../instance/gauges.js';
import type { Instance } from '../instance/instance.js';
import { captionOf } from '../instance/names.js';
import { entriesOf } from '../support/indexed.js';
import { tightest } from '../support/ranges.js';
import { capitalized, counted } from '../support/words.js';
import { alongPaths, arrowsOf, nextItemsOf } from './arrows.js';
import { drawDiagram, MOST_ARROWS, MOST_ITEMS, type Arrow, type Box } from './diagram.js';
import { measuresOf, type Measure } from './measures.js';
import { drawRoadmap } from './roadmap.js';
import { addRules } from './rules.js';
import { bar, summarizeSelection } from './summary.js';
import { page, paragraph, shorten, type Page } from './svg.js';

const MOST_SPELLED_OUT = 40;
const LONGEST_TITLE = 100;

const ARROW_MEANINGS = {
  'all-neighbors': 'An item needs all that it points to.',
  'one-neighbor': 'An item needs one of those that it points to.',
  connected: '★ is a root. Strong arrows lead from each chosen item to a root.',
  forcing: 'One end of every line must be chosen.',
};

/** The graph with the selection marked, or a summary where that would not be legible. */
export async function drawSelection(instance: Instance, answer: SolveAnswer): Promise<Page> {
  const { graph, given, constraint, rules, captions } = instance;
  const ids = entriesOf(instance.ids);
  const selected = new Map(answer.selected?.map((id, place) => [id, answer.quantities?.[place] ?? 1]));
  const amounts = givenByItem(instance, answer);
  const modeOf = new Map(answer.modes?.map((mode, place) => [answer.selected![place], mode ?? undefined]));
  const isChosen = ids.map((id) => selected.has(id));
  const { size, profit } = measuresOf(captions);
  const title = captions.title === undefined ? titleOf(answer, profit) : shorten(captions.title, LONGEST_TITLE);
  const totals =
    answer.reason ??
    `${selected.size} of ${counted(ids.length, 'item')} chosen${given.capacity < Infinity ? `, with ${size.name} ${size.write(answer.size ?? 0)} of ${size.write(given.capacity)}` : ''}.`;
  const limits = gaugesOf(instance, answer, captions);
  const gauges = tightest(limits, ({ share }) => share).map(({ name, share, text }) => bar(name, share, text));
  if (gauges.length < limits.length) gauges.push(paragraph(`Of ${limits.length} limits, these bind most.`));

  if (answer.placed) return page(title, [paragraph(totals), ...gauges, ...drawRoadmap(instance, answer)]);
  if (ids.length > MOST_ITEMS) {
    const why = `A graph of over ${MOST_ITEMS} items is not drawn.`;
    return page(title, [
      paragraph(totals, why),
      ...gauges,
      ...summarizeSelection(
        instance,
        ids.map((id) => selected.get(id) ?? 0),
        amounts,
      ),
    ]);
  }
  const boxes = ids.map((id, item): Box => {
    const numbers = [size.write(amounts.size[item]), profit.write(amounts.profit[item])];
    const [copies, mode] = [selected.get(id) ?? 0, modeOf.get(id)];
    return {
      label: `${copies > 0 ? '✓ ' : ''}${instance.roots.includes(item) ? '★ ' : ''}${copies > 1 ? `${copies} × ` : ''}${captionOf(instance, item)}`,
      note: `${mode === undefined ? '' : `${shorten(`${mode}`, 16)}: `}${ids.length <= MOST_SPELLED_OUT ? `${size.name} ${numbers[0]}, ${profit.name} ${numbers[1]}` : numbers.join(' / ')}`,
      look: copies > 0 ? 'marked' : 'dashed',
    };
  });
  const nextOf = nextItemsOf(instance, answer);
  const arrows = arrowsOf(graph.kind === 'digraph' ? graph : expand(graph, Infinity).graph).map((arrow): Arrow =>
    constraint === 'connected'
      ? alongPaths(arrow, nextOf)
      : {
          ...arrow,
          heads: constraint === 'forcing' || constraint === 'conflict' ? 'none' : arrow.heads,
          isFaint: !(isChosen[arrow.from] && isChosen[arrow.to]),
          look: constraint === 'conflict' ? 'conflict' : undefined,
        },
  );
  const lineCount = rules.reduce((count, { when, of }) => count + when.length + of.length, arrows.length);
  const isDense = lineCount > MOST_ARROWS || rules.length > MOST_ITEMS;
  const key = ['✓ is chosen, dashed is left out.'];
  if (ids.length > MOST_SPELLED_OUT) key.push(`Numbers are ${size.name} / ${profit.name}.`);
  if (isDense)
    key.push(
      `The ${arrows.length} dependencies${rules.length > 0 ? ` and ${counted(rules.length, 'rule')}` : ''} are too many to draw.`,
    );
  else {
    if (arrows.length > 0 && constraint !== 'conflict') key.push(ARROW_MEANINGS[constraint]);
    addRules(rules, boxes, arrows);
    if (arrows.some(({ look }) => look === 'conflict')) key.push('The ends of a red dashed line exclude each other.');
    if (boxes.length > ids.length)
      key.push('A gray box counts the items that its dotted lines reach, if all that point to it are chosen.');
  }
  return page(title, [paragraph(totals, key.join(' ')), ...gauges, await drawDiagram(boxes, isDense ? [] : arrows)]);
}

function titleOf({ status, profit, bound }: SolveAnswer, { name, write }: Measure): string {
  if (profit === undefined)
    return status === 'infeasible' ? 'No selection is feasible' : 'No selection was found in time';
  // A bound that was rounded down would be none.
  const doubt = bound === undefined ? 'not proven best' : `at most ${bound} is possible`;
  return `${capitalized(name)} ${write(profit)}, ${status === 'optimal' ? 'proven optimal' : doubt}`;
}
