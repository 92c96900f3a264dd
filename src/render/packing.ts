import { element, type Panel } from './svg.js';

/** A picture is about this wide, unless it has a wider part, or would be far higher than wide. */
export const USUAL_WIDTH = 1100;
const GAP = 26;

/**
 * Puts panels together, the highest first. Each goes to the highest place where it fits, among the corners that the
 * earlier ones have left. Cubic in the panels, which are few.
 */
export function pack(panels: Panel[]): Panel {
  const area = panels.reduce((sum, { width, height }) => sum + (width + GAP) * (height + GAP), 0);
  const room = Math.max(USUAL_WIDTH, Math.sqrt(area), ...panels.map(({ width }) => width));
  const placed: (Panel & { x: number; y: number })[] = [];
  for (const panel of panels.toSorted((a, b) => b.height - a.height)) {
    const lefts = [0, ...placed.map(({ x, width }) => x + width + GAP)].filter((x) => x + panel.width <= room);
    const topAt = (left: number): number =>
      placed.reduce(
        (top, { x, y, width, height }) =>
          left < x + width + GAP && x < left + panel.width + GAP ? Math.max(top, y + height + GAP) : top,
        0,
      );
    const [place] = lefts.map((x) => ({ x, y: topAt(x) })).sort((a, b) => a.y - b.y || a.x - b.x);
    placed.push({ ...panel, ...place });
  }
  return {
    width: Math.max(0, ...placed.map(({ x, width }) => x + width)),
    height: Math.max(0, ...placed.map(({ y, height }) => y + height)),
    markup: placed
      .map(({ x, y, markup }) => element('g', { transform: `translate(${Math.round(x)} ${Math.round(y)})` }, markup))
      .join('\n'),
  };
}
