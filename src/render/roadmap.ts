// A plan over periods: a column for each period with its gauges, and the needs as arrows between the cards.
import type { SolveAnswer } from '../generated/types.js';
import { forEachArc, listOf, type Digraph } from '../graph/digraph.js';
import { periodGaugesOf, type Gauge } from '../instance/gauges.js';
import { isNeed, type Instance } from '../instance/instance.js';
import { captionOf } from '../instance/names.js';
import { entriesOf } from '../support/indexed.js';
import { counted, legible } from '../support/words.js';
import { nextItemsOf } from './arrows.js';
import { MOST_ARROWS } from './diagram.js';
import { ACCENT, element, INK, MUTED, PALE, paragraph, shorten, text, tooltip, widthOf, type Panel } from './svg.js';

const [COLUMN_WIDTH, GUTTER, CARD_HEIGHT, ROW_HEIGHT, GAUGE_HEIGHT, TITLE_HEIGHT] = [220, 56, 21, 27, 24, 44];
const [MOST_CARDS, MOST_GAUGES, MOST_COLUMNS] = [60, 12, 24];
const ARROW = '#c2570c';

interface Column {
  readonly title: string;
  readonly note: string;
  readonly gauges: Gauge[];
  readonly items: number[];
  readonly isPlanned: boolean;
}

/** The answer must have a plan. */
export function drawRoadmap(instance: Instance, answer: SolveAnswer): Panel[] {
  const { constraint, graph } = instance;
  const all = columnsOf(instance, answer);
  const columns = all.length > MOST_COLUMNS + 1 ? [...all.slice(0, MOST_COLUMNS), all.at(-1)!] : all;
  const top = TITLE_HEIGHT + GAUGE_HEIGHT * Math.max(...columns.map(({ gauges }) => gauges.length)) + 8;
  const spots = new Map<number, Spot>();
  columns.forEach(({ items, isPlanned }, column) => {
    if (isPlanned) arrange(items, graph as Digraph, spots).forEach((item, row) => spots.set(item, { column, row }));
  });
  const links: [Spot, Spot][] = [];
  const nextOf = nextItemsOf(instance, answer);
  forEachArc(graph as Digraph, (tail, head) => {
    const [from, to] = [spots.get(head), spots.get(tail)];
    const isDrawn = constraint === 'connected' ? nextOf.get(tail) === head : isNeed(constraint);
    if (isDrawn && from && to && from.column <= to.column) links.push([from, to]);
  });
  const rowCount = Math.max(...columns.map(({ items }) => Math.min(MOST_CARDS + 1, items.length)));
  const height = top + ROW_HEIGHT * rowCount + 4;
  const drawn = columns.map((column, index) => {
    const cards = column.items.slice(0, MOST_CARDS).map((item, place) => {
      return drawCard(instance, item, top + ROW_HEIGHT * (spots.get(item)?.row ?? place), column.isPlanned);
    });
    const rest = column.items.length - MOST_CARDS;
    const more = rest > 0 ? text(7, top + ROW_HEIGHT * MOST_CARDS + 14, `and ${rest} more`, { fill: MUTED }) : '';
    return element(
      'g',
      { transform: `translate(${index * (COLUMN_WIDTH + GUTTER)} 0)` },
      drawHead(column) + cards.join('\n') + more,
    );
  });
  const isDense = links.length > MOST_ARROWS;
  const key = ['Numbers are size / profit.'];
  if (links.length > 0)
    key.push(
      isDense ? `The ${links.length} needs are too many to draw.` : 'An arrow leads to an item from what it needs.',
    );
  if (constraint === 'connected') key.push('★ is a root.');
  if (columns.length < all.length) key.push(`Only the first ${MOST_COLUMNS} periods are drawn.`);
  const arrows = isDense ? [] : links.map(([from, to]) => drawArrow(from, to, top));
  const width = columns.length * (COLUMN_WIDTH + GUTTER) - GUTTER;
  return [paragraph(key.join(' ')), { width, height, markup: [...arrows, ...drawn].join('\n') }];
}

interface Spot {
  readonly column: number;
  readonly row: number;
}

/** The periods, and then what is left out. Each lists its most profitable items first. */
function columnsOf(instance: Instance, answer: SolveAnswer): Column[] {
  const { ids, given } = instance;
  const periodOf = new Map(answer.selected!.map((id, place) => [id, answer.placed![place]]));
  const itemsIn = new Map(
    [...answer.periods!.map(({ name }) => name), undefined].map((name) => [name, [] as number[]]),
  );
  entriesOf(ids).forEach((id, item) => itemsIn.get(periodOf.get(id))!.push(item));
  for (const items of itemsIn.values()) items.sort((a, b) => given.profit[b] - given.profit[a]);
  const gauges = periodGaugesOf(instance, answer);
  const left = itemsIn.get(undefined)!;
  return [
    ...answer.periods!.map(({ name, profit }, period) => ({
      title: `${name}`,
      note: `${counted(itemsIn.get(name)!.length, 'item')}, profit ${Number(profit.toPrecision(6))}`,
      gauges:
        gauges[period].length > MOST_GAUGES
          ? gauges[period].toSorted((a, b) => b.share - a.share).slice(0, MOST_GAUGES)
          : gauges[period],
      items: itemsIn.get(name)!,
      isPlanned: true,
    })),
    { title: 'Not planned', note: counted(left.length, 'item'), gauges: [], items: left, isPlanned: false },
  ];
}

/** The cards of one column, from the top. Each comes near the rows of its earlier needs, and after those in its own column. */
function arrange(items: number[], { successors, predecessors }: Digraph, spots: Map<number, Spot>): number[] {
  const shown = items.slice(0, MOST_CARDS);
  const rankOf = (item: number): number => {
    const rows = [...listOf(successors, item)].flatMap((need) => spots.get(need)?.row ?? []);
    if (rows.length > 0) return rows.reduce((sum, row) => sum + row) / rows.length;
    // An item goes before those that it needs in its own column, since it then brings them along just above it.
    return MOST_CARDS + (listOf(successors, item).length > 0 ? 0 : listOf(predecessors, item).length > 0 ? 1 : 2);
  };
  const ranks = new Map(shown.map((item) => [item, rankOf(item)]));
  const [order, pending] = [
    new Set<number>(),
    shown.sort((a, b) => ranks.get(b)! - ranks.get(a)! || items.indexOf(b) - items.indexOf(a)),
  ];
  const isWaiting = new Set<number>();
  for (let item = pending.pop(); item !== undefined; item = pending.pop()) {
    const needs = listOf(successors, item).filter(
      (need) => ranks.has(need) && !order.has(need) && !isWaiting.has(need),
    );
    if (needs.length === 0 || isWaiting.has(item)) order.add(item);
    else pending.push(item, ...needs);
    isWaiting.add(item);
  }
  return [...order];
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

function drawCard(instance: Instance, item: number, y: number, isPlanned: boolean): string {
  const { size, profit } = instance.given;
  const caption = `${instance.roots.includes(item) ? '★ ' : ''}${captionOf(instance, item)}`;
  const look = isPlanned ? { fill: ACCENT } : { fill: 'white', stroke: MUTED, 'stroke-dasharray': '4 3' };
  const shape = element('rect', { y, width: COLUMN_WIDTH, height: CARD_HEIGHT, rx: 4, ...look });
  const words = drawPair(7, y + 15, caption, `${legible(size[item])} / ${legible(profit[item])}`, 12, 10);
  return element('g', { fill: isPlanned ? 'white' : INK }, tooltip(caption) + shape + words);
}

/** A name at the left of a column, cut to fit beside the numbers at its right. */
function drawPair(
  margin: number,
  y: number,
  name: string,
  numbers: string,
  nameSize: number,
  numberSize: number,
): string {
  const room = COLUMN_WIDTH - 2 * margin - widthOf(numbers, numberSize);
  let length = 40;
  while (length > 4 && widthOf(shorten(name, length), nameSize) > room) length--;
  return (
    text(margin, y, shorten(name, length), { 'font-size': nameSize }) +
    text(COLUMN_WIDTH - margin, y, numbers, { 'font-size': numberSize, 'text-anchor': 'end' })
  );
}

/** It leaves a card at the right. Past other columns it runs between their cards, and within a column it curves back. */
function drawArrow(from: Spot, to: Spot, top: number): string {
  const leftOf = (column: number): number => column * (COLUMN_WIDTH + GUTTER);
  const [fromY, toY] = [from, to].map(({ row }) => top + ROW_HEIGHT * row + CARD_HEIGHT / 2);
  const curve = (x: number, y: number, endX: number, endY: number): string =>
    `C${(x + endX) / 2} ${y} ${(x + endX) / 2} ${endY} ${endX} ${endY}`;
  const start = leftOf(from.column) + COLUMN_WIDTH;
  const isWithin = from.column === to.column;
  const [tip, back] = isWithin ? [start, 6] : [leftOf(to.column), -6];
  const [bulge, lane] = [
    start + Math.min(GUTTER * 0.7, 16 + 3 * Math.abs(to.row - from.row)),
    toY + (ROW_HEIGHT / 2) * (fromY > toY ? 1 : -1),
  ];
  const path = isWithin
    ? `C${bulge} ${fromY} ${bulge} ${toY} ${tip + back} ${toY}`
    : to.column === from.column + 1
      ? curve(start, fromY, tip + back, toY)
      : `${curve(start, fromY, start + GUTTER, lane)}H${tip - GUTTER}${curve(tip - GUTTER, lane, tip + back, toY)}`;
  return (
    element('path', { d: `M${start} ${fromY}${path}`, fill: 'none', stroke: ARROW }) +
    element('polygon', { points: `${tip} ${toY} ${tip + back} ${toY - 3} ${tip + back} ${toY + 3}`, fill: ARROW })
  );
}
