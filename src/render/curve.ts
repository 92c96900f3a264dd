import type { Captions, FrontierAnswer } from '../generated/types.js';
import { shareAlong, ticksOf } from '../support/ticks.js';
import { counted } from '../support/words.js';
import { measuresOf } from './measures.js';
import { ACCENT, element, INK, page, PALE, paragraph, text, widthOf, type Page } from './svg.js';

const PLOT_WIDTH = 680;
const PLOT_HEIGHT = 360;
const MOST_DOTS = 80;

function label(value: number): string {
  const isExtreme = value !== 0 && (Math.abs(value) >= 1e15 || Math.abs(value) < 1e-6);
  return value.toLocaleString('en', {
    maximumSignificantDigits: 7,
    notation: isExtreme ? 'scientific' : Math.abs(value) >= 1e7 ? 'compact' : 'standard',
  });
}

/** The frontier as a staircase, which runs on to the capacity. */
export function drawCurve(
  { points, status, thinned }: FrontierAnswer,
  capacity: number,
  hasSizes = true,
  captions: Captions = {},
): Page {
  const { size: sizes, profit: profits } = measuresOf(captions);
  const last = points.at(-1);
  if (!last) return page(status === 'infeasible' ? 'No selection is feasible' : 'No selection was found in time', []);
  const end = capacity === Infinity ? last.size : Math.min(capacity, 2 * last.size || capacity);
  const xTicks = ticksOf(0, end);
  const yTicks = ticksOf(Math.min(0, points[0].profit), Math.max(0, last.profit));
  const left = 34 + Math.max(...yTicks.map((tick) => widthOf(label(tick))));
  const xOf = (size: number): number => Math.round(left + PLOT_WIDTH * shareAlong(xTicks, size));
  const yOf = (profit: number): number => Math.round(8 + PLOT_HEIGHT * (1 - shareAlong(yTicks, profit)));
  const bottom = yOf(yTicks[0]);

  const corners = new Map(points.map(({ size, profit }) => [xOf(size), yOf(profit)]));
  const stairs = [...corners].map(([x, y]) => `H${x}V${y}`).join('');
  const parts = [
    ...xTicks.map(
      (tick) =>
        element('path', { d: `M${xOf(tick)} 8V${bottom}`, stroke: PALE }) +
        text(xOf(tick), bottom + 20, label(tick), { 'text-anchor': 'middle' }),
    ),
    ...yTicks.map(
      (tick) =>
        element('path', { d: `M${xOf(0)} ${yOf(tick)}h${PLOT_WIDTH}`, stroke: PALE }) +
        text(left - 8, yOf(tick) + 4, label(tick), { 'text-anchor': 'end' }),
    ),
    element('path', { d: `M${xOf(0)} 8V${bottom}h${PLOT_WIDTH}`, stroke: INK, fill: 'none' }),
    element('path', {
      d: `M${xOf(points[0].size)} ${yOf(points[0].profit)}${stairs}H${xOf(end)}`,
      stroke: ACCENT,
      'stroke-width': 2,
      fill: 'none',
    }),
    ...(points.length <= MOST_DOTS
      ? [...corners].map(([cx, cy]) => element('circle', { cx, cy, r: 3.5, fill: ACCENT }))
      : []),
    text(
      left + PLOT_WIDTH / 2,
      bottom + 44,
      hasSizes ? (captions.size ? `Capacity in ${sizes.name}` : 'Capacity') : 'Number of items',
      { 'text-anchor': 'middle' },
    ),
    text(-8 - PLOT_HEIGHT / 2, 12, `Best ${profits.name}`, { 'text-anchor': 'middle', transform: 'rotate(-90)' }),
  ];
  const completeness =
    status === 'optimal' ? 'The curve is exact' : 'Each point is attainable, but some may be missing';
  return page(`The best ${profits.name} for every ${hasSizes ? 'capacity' : 'number of items'}`, [
    paragraph(
      `${completeness}. It has ${thinned ? 'been thinned to ' : ''}${counted(points.length, 'point')}, and reaches ${profits.name} ${profits.write(last.profit)} ${hasSizes ? `at ${sizes.name} ${sizes.write(last.size)}` : `with ${counted(last.size, 'item')}`}.`,
    ),
    { width: left + PLOT_WIDTH + 30, height: bottom + 48, markup: parts.join('\n') },
  ]);
}
