// A plan over periods: a column for each period with its gauges, a lane for each team, and the needs as arrows between the cards.
import type { SolveAnswer } from '../generated/types.js';
import { forEachArc, type Digraph } from '../graph/digraph.js';
import { givenByItem } from '../instance/describe.js';
import { periodGaugesOf, type Gauge } from '../instance/gauges.js';
import { isNeed, type Instance } from '../instance/instance.js';
import { captionOf } from '../instance/names.js';
import { counted } from '../support/words.js';
import { nextItemsOf } from './arrows.js';
import { MOST_ARROWS } from './diagram.js';
import { layOutRoadmap, MOST_CARDS, type Spot } from './lanes.js';
import { measuresOf } from './measures.js';
import { ACCENT, element, INK, MUTED, PALE, paragraph, shorten, text, tooltip, widthOf, type Panel } from './svg.js';

const [COLUMN_WIDTH, GUTTER, CARD_HEIGHT, ROW_HEIGHT, GAUGE_HEIGHT, TITLE_HEIGHT] = [220, 56, 21, 27, 24, 44];
const [MOST_GAUGES, MOST_COLUMNS] = [12, 24];
const ARROW = '#c2570c';

interface Column {
  readonly title: string;
  readonly note: string;
  readonly gauges: Gauge[];
}

/** The answer must have a plan. */
export function drawRoadmap(instance: Instance, answer: SolveAnswer): Panel[] {
  const periodCount = Math.min(MOST_COLUMNS, answer.periods!.length);
  const { spots, titles, starting } = layOutRoadmap(instance, answer, periodCount);
  const columns = columnsOf(instance, answer, starting).toSpliced(periodCount, answer.periods!.length - periodCount);
  const top = TITLE_HEIGHT + GAUGE_HEIGHT * Math.max(...columns.map(({ gauges }) => gauges.length)) + 8;
  const [amounts, { size, profit }] = [givenByItem(instance, answer), measuresOf(instance.captions)];
  const modeOf = new Map(answer.modes?.map((mode, place) => [answer.selected![place], mode]));
  const cardOf = (item: number, row: number, span?: number): string => {
    const mode = modeOf.get(instance.ids.at(item)) ?? undefined;
    const caption = `${instance.roots.includes(item) ? '★ ' : ''}${captionOf(instance, item)}${mode === undefined || titles.size > 0 ? '' : ` (${mode})`}`;
    return drawCard(
      caption,
      `${size.write(amounts.size[item])} / ${profit.write(amounts.profit[item])}`,
      top + ROW_HEIGHT * row,
      span,
    );
  };

  const plannedRows = Math.max(0, ...Array.from(spots.values(), ({ row }) => row + 1));
  let rowCount = plannedRows;
  const drawn = columns.map((column, index) => {
    const isPlanned = index < periodCount;
    const items = isPlanned ? starting[index] : starting.at(-1)!;
    const cards = items.slice(0, MOST_CARDS).map((item, place) => {
      const spot = spots.get(item);
      return spot ? cardOf(item, spot.row, spot.last - spot.first + 1) : cardOf(item, place);
    });
    const [rest, end] = [items.length - MOST_CARDS, isPlanned ? plannedRows : cards.length];
    rowCount = Math.max(rowCount, end + Number(rest > 0));
    const more = rest > 0 ? text(7, top + ROW_HEIGHT * end + 14, `and ${rest} more`, { fill: MUTED }) : '';
    return element('g', { transform: `translate(${leftOf(index)} 0)` }, drawHead(column) + cards.join('\n') + more);
  });
  const lanes = Array.from(titles, ([row, title]) =>
    drawLane(title, top + ROW_HEIGHT * row, leftOf(periodCount) - GUTTER),
  );

  const links = linksOf(instance, answer, spots);
  const isDense = links.length > MOST_ARROWS;
  const key = [`Numbers are ${size.name} / ${profit.name}.`];
  if (links.length > 0)
    key.push(
      isDense ? `The ${links.length} needs are too many to draw.` : 'An arrow leads to an item from what it needs.',
    );
  if (instance.constraint === 'connected') key.push('★ is a root.');
  if (periodCount < answer.periods!.length) key.push(`Only the first ${MOST_COLUMNS} periods are drawn.`);
  const arrows = isDense ? [] : links.map(([from, to]) => drawArrow(from, to, top));
  const [width, height] = [leftOf(columns.length) - GUTTER, top + ROW_HEIGHT * rowCount + 4];
  return [paragraph(key.join(' ')), { width, height, markup: [...arrows, ...lanes, ...drawn].join('\n') }];
}

function leftOf(column: number): number {
  return column * (COLUMN_WIDTH + GUTTER);
}

/** From what is needed and finished in time, to what needs it. */
function linksOf(instance: Instance, answer: SolveAnswer, spots: Map<number, Spot>): [Spot, Spot][] {
  const { constraint, graph, rules } = instance;
  const links: [Spot, Spot][] = [];
  const link = (item: number, need: number): void => {
    const [from, to] = [spots.get(need), spots.get(item)];
    if (from && to && from.last <= to.first) links.push([from, to]);
  };
  const nextOf = nextItemsOf(instance, answer);
  forEachArc(graph as Digraph, (tail, head) => {
    if (constraint === 'connected' ? nextOf.get(tail) === head : isNeed(constraint)) link(tail, head);
  });
  for (const { when, of, lag } of rules) for (const need of lag === undefined ? [] : of) link(when[0], need);
  return links;
}

/** The periods, and then what is left out. */
function columnsOf(instance: Instance, answer: SolveAnswer, starting: number[][]): Column[] {
  const gauges = periodGaugesOf(instance, answer, instance.captions);
  const { name: measure, write } = measuresOf(instance.captions).profit;
  return [
    ...answer.periods!.map(({ name, profit }, period) => ({
      title: `${name}`,
      note: `${counted(starting[period].length, answer.finished ? 'start' : 'item')}, ${measure} ${write(Number(profit.toPrecision(6)))}`,
      gauges:
        gauges[period].length > MOST_GAUGES
          ? gauges[period].toSorted((a, b) => b.share - a.share).slice(0, MOST_GAUGES)
          : gauges[period],
    })),
    { title: 'Not planned', note: counted(starting.at(-1)!.length, 'item'), gauges: [] },
  ];
}

function drawLane(title: string, y: number, width: number): string {
  return (
    element('path', { d: `M0 ${y + 2}H${width}`, stroke: PALE }) +
    text(0, y + 19, shorten(title, 34), { 'font-size': 12, 'font-weight': 'bold' })
  );
}

function drawHead({ title, note, gauges }: Column): string {
  const bars = gauges.map(({ name, text: reading, share }, index) => {
    const y = TITLE_HEIGHT + GAUGE_HEIGHT * index;
    return element(
      'g',
      { 'font-size': 11 },
      tooltip(`${name}: ${reading}`) +
        drawPair(0, y + 10, name, reading, 11, 11) +
        element('rect', { y: y + 14, width: COLUMN_WIDTH, height: 5, fill: PALE }) +
        element('rect', { y: y + 14, width: COLUMN_WIDTH * share, height: 5, fill: ACCENT }),
    );
  });
  return (
    text(0, 15, shorten(title, 20), { 'font-size': 15, 'font-weight': 'bold' }) +
    text(0, 33, note, { fill: MUTED, 'font-size': 11 }) +
    bars.join('')
  );
}

/** Across so many periods. One that is not planned has no `span`. */
function drawCard(caption: string, numbers: string, y: number, span: number | undefined): string {
  const width = leftOf(span ?? 1) - GUTTER;
  const look = span ? { fill: ACCENT } : { fill: 'white', stroke: MUTED, 'stroke-dasharray': '4 3' };
  const shape = element('rect', { y, width, height: CARD_HEIGHT, rx: 4, ...look });
  const words = drawPair(7, y + 15, caption, numbers, 12, 10, width);
  return element('g', { fill: span ? 'white' : INK }, tooltip(caption) + shape + words);
}

/** A name at the left of a column, cut to fit beside the numbers at its right. */
function drawPair(
  margin: number,
  y: number,
  name: string,
  numbers: string,
  nameSize: number,
  numberSize: number,
  width = COLUMN_WIDTH,
): string {
  const room = width - 2 * margin - widthOf(numbers, numberSize);
  let length = 40;
  while (length > 4 && widthOf(shorten(name, length), nameSize) > room) length--;
  return (
    text(margin, y, shorten(name, length), { 'font-size': nameSize }) +
    text(width - margin, y, numbers, { 'font-size': numberSize, 'text-anchor': 'end' })
  );
}

/** It leaves a card at the right. Past other columns it runs between their cards, and within a column it curves back. */
function drawArrow(from: Spot, to: Spot, top: number): string {
  const [fromY, toY] = [from, to].map(({ row }) => top + ROW_HEIGHT * row + CARD_HEIGHT / 2);
  const curve = (x: number, y: number, endX: number, endY: number): string =>
    `C${(x + endX) / 2} ${y} ${(x + endX) / 2} ${endY} ${endX} ${endY}`;
  const start = leftOf(from.last) + COLUMN_WIDTH;
  const isWithin = from.last === to.first;
  const [tip, back] = isWithin ? [start, 6] : [leftOf(to.first), -6];
  const [bulge, lane] = [
    start + Math.min(GUTTER * 0.7, 16 + 3 * Math.abs(to.row - from.row)),
    toY + (ROW_HEIGHT / 2) * (fromY > toY ? 1 : -1),
  ];
  const path = isWithin
    ? `C${bulge} ${fromY} ${bulge} ${toY} ${tip + back} ${toY}`
    : to.first === from.last + 1
      ? curve(start, fromY, tip + back, toY)
      : `${curve(start, fromY, start + GUTTER, lane)}H${tip - GUTTER}${curve(tip - GUTTER, lane, tip + back, toY)}`;
  return (
    element('path', { d: `M${start} ${fromY}${path}`, fill: 'none', stroke: ARROW }) +
    element('polygon', { points: `${tip} ${toY} ${tip + back} ${toY - 3} ${tip + back} ${toY + 3}`, fill: ARROW })
  );
}
