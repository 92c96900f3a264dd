import type { Instance } from '../instance/instance.js';
import { captionOf } from '../instance/names.js';
import { measuresOf } from './measures.js';
import { ACCENT, element, MUTED, PALE, shorten, text, widthOf, type Panel } from './svg.js';

const LISTED = 10;
const WIDTH = 720;
const BAR_WIDTH = 360;

/** By item. */
type Amounts = Pick<Instance['given'], 'size' | 'profit'>;

/** What share of everything was chosen, and the most profitable items on either side. Linear. */
export function summarizeSelection(instance: Instance, copies: number[], amounts: Amounts): Panel[] {
  const [{ size, profit }, measures] = [amounts, measuresOf(instance.captions)];
  const share = (name: string, valueOf: (item: number) => number): Panel => {
    let chosen = 0;
    let all = 0;
    copies.forEach((taken, item) => {
      all += (instance.quantity?.[item] ?? 1) * valueOf(item);
      chosen += taken * valueOf(item);
    });
    return bar(name, all > 0 ? chosen / all : 0);
  };
  return [
    share('Of all items', () => 1),
    share(`Of all ${measures.size.name}`, (item) => size[item]),
    share(`Of all ${measures.profit.name}`, (item) => Math.max(0, profit[item])),
    ranking(instance, amounts, 'Most profitable, chosen', (item) => copies[item] > 0),
    ranking(instance, amounts, 'Most profitable, left out', (item) => copies[item] === 0),
  ];
}

export function bar(name: string, share: number, reading = `${(100 * share).toFixed(1)} %`): Panel {
  const track = { x: 160, height: 16 };
  const markup =
    text(0, 13, shorten(name, 18)) +
    element('rect', { ...track, width: BAR_WIDTH, fill: PALE }) +
    element('rect', { ...track, width: BAR_WIDTH * share, fill: ACCENT }) +
    text(track.x + BAR_WIDTH + 12, 13, reading);
  return { width: track.x + BAR_WIDTH + 12 + widthOf(reading), height: 16, markup };
}

function ranking(
  instance: Instance,
  { size, profit }: Amounts,
  title: string,
  isListed: (item: number) => boolean,
): Panel {
  const measures = measuresOf(instance.captions);
  let best: number[] = [];
  for (let item = 0; item < size.length; item++) {
    if (!isListed(item) || (best.length === LISTED && profit[item] <= profit[best[LISTED - 1]])) continue;
    best = [...best, item].sort((a, b) => profit[b] - profit[a]).slice(0, LISTED);
  }
  const row = (index: number, [name, ...numbers]: (string | number)[]): string =>
    text(0, 28 + 20 * index, shorten(`${name}`, 32)) +
    numbers
      .map((value, column) => text(WIDTH - 160 * (1 - column), 28 + 20 * index, `${value}`, { 'text-anchor': 'end' }))
      .join('');
  const markup =
    element('g', { 'font-weight': 'bold' }, row(0, [title, measures.size.name, measures.profit.name])) +
    element('path', { d: `M0 33H${WIDTH}`, stroke: MUTED }) +
    best
      .map((item, index) =>
        row(index + 1, [
          captionOf(instance, item),
          measures.size.write(size[item]),
          measures.profit.write(profit[item]),
        ]),
      )
      .join('');
  return { width: WIDTH, height: 34 + 20 * best.length, markup };
}
