import { ACCENT, compose, element, INK, MUTED, page, PALE, text } from '../dist/render/svg.js';

const DASHES = [undefined, undefined, '7 4', '2 3'];

/** For each solver, how many instances it has proven by each time, on a logarithmic axis. */
export function plotProofs(series, total, limitMs) {
  const xOf = (ms) => Math.round(50 + (520 * Math.log(Math.max(1, ms))) / Math.log(limitMs));
  const yOf = (count) => 270 - (260 * count) / total;
  const parts = [
    ...[1, 10, 100, 1000, limitMs].map(
      (ms) =>
        element('path', { d: `M${xOf(ms)} 10V270`, stroke: PALE }) +
        text(xOf(ms), 290, `${ms}`, { 'text-anchor': 'middle' }),
    ),
    ...[0, total / 2, total].map(
      (count) =>
        element('path', { d: `M50 ${yOf(count)}H570`, stroke: PALE }) +
        text(42, yOf(count) + 4, `${count}`, { 'text-anchor': 'end' }),
    ),
    text(310, 314, 'Milliseconds for one instance', { 'text-anchor': 'middle' }),
    text(-140, 12, 'Instances proven', { 'text-anchor': 'middle', transform: 'rotate(-90)' }),
    ...series.map(({ name, times }, index) => {
      const stairs = times.toSorted((a, b) => a - b).map((ms, rank) => `H${xOf(ms)}V${yOf(rank + 1).toFixed(1)}`);
      const style = {
        fill: 'none',
        stroke: [ACCENT, INK][index] ?? MUTED,
        'stroke-width': index === 0 ? 3.5 : 1.5,
        'stroke-dasharray': DASHES[index],
      };
      return (
        element('path', { d: `M50 270${stairs.join('')}H570M590 ${16 + 24 * index}h30`, ...style }) +
        text(628, 20 + 24 * index, name)
      );
    }),
  ];
  const panel = { width: 740, height: 318, markup: parts.join('\n') };
  return `${compose(page(`Proofs on ${total} instances of 1,000 items`, [panel]), []).markup}\n`;
}
