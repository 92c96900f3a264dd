import { layOut, pointOf, type Link, type Size } from './layout.js';
import { ACCENT, element, INK, MUTED, PALE, shorten, text, tooltip, widthOf, type Panel } from './svg.js';

/** The most that a diagram shows legibly and quickly. */
export const MOST_ITEMS = 250;
export const MOST_ARROWS = 600;

export interface Box {
  readonly label: string;
  readonly note?: string;
  readonly look: keyof typeof LOOKS;
}

export interface Arrow extends Link {
  readonly isFaint?: boolean;
  /** A line that is no dependency: a conflict, or one from a rule to what it counts. */
  readonly look?: 'conflict' | 'member';
}

const LOOKS = {
  marked: { shape: { fill: ACCENT, stroke: ACCENT }, ink: 'white' },
  plain: { shape: { fill: 'white', stroke: INK }, ink: INK },
  dashed: { shape: { fill: 'white', stroke: MUTED, 'stroke-dasharray': '4 3' }, ink: MUTED },
  shaded: { shape: { fill: PALE, stroke: MUTED }, ink: INK },
};

const CONFLICT = '#b3261e';
const DASHES = { conflict: '7 4', member: '2 3' };
const LONGEST_LABEL = 28;

export async function drawDiagram(boxes: Box[], arrows: Arrow[]): Promise<Panel> {
  if (boxes.length === 0) return { width: 0, height: 0, markup: '' };
  const sizes = boxes.map(({ label, note }) => ({
    width: 16 + Math.max(widthOf(shorten(label, LONGEST_LABEL)), widthOf(note ?? '', 11)),
    height: note ? 38 : 26,
  }));
  const { left, top, width, height, centers, splines } = await layOut(sizes, arrows);
  const lines = splines.map((spline, index) => drawArrow(arrows[index], spline));
  const shapes = boxes.map((box, index) => drawBox(box, sizes[index], centers[index]));
  return {
    width,
    height,
    markup: element('g', { transform: `translate(${-left} ${-top})` }, [...lines, ...shapes].join('\n')),
  };
}

function drawBox({ label, note, look }: Box, { width, height }: Size, [x, y]: number[]): string {
  const { shape, ink } = LOOKS[look];
  const parts = [
    tooltip(label),
    element('rect', { x: x - width / 2, y: y - height / 2, width, height, rx: 5, ...shape }),
    text(x, y + (note ? -2 : 4.5), shorten(label, LONGEST_LABEL)),
    note ? text(x, y + 12, note, { 'font-size': 11 }) : '',
  ];
  return element('g', { fill: ink, 'text-anchor': 'middle' }, parts.join(''));
}

/** `spline` is Graphviz's: the tips of the heads, marked `s,` and `e,`, and then the points of a Bézier curve. */
function drawArrow({ isFaint, look }: Arrow, spline: string): string {
  const words = spline.split(/[ ;]/);
  const curve = words.filter((word) => !/^[se]/.test(word));
  const color = look === 'conflict' ? CONFLICT : isFaint ? '#98a2af' : INK;
  const heads = words
    .filter((word) => /^[se]/.test(word))
    .map((word) => {
      const [x, y] = pointOf(curve.at(word.startsWith('s') ? 0 : -1)!);
      const [tipX, tipY] = pointOf(word.slice(2));
      const [dx, dy] = [0.4 * (tipY - y), 0.4 * (x - tipX)];
      return element('polygon', {
        points: [tipX, tipY, x + dx, y + dy, x - dx, y - dy].map((value) => value.toFixed(1)).join(' '),
        fill: color,
      });
    });
  const path = element('path', {
    d: `M${curve[0]}C${curve.slice(1).join(' ')}`,
    fill: 'none',
    stroke: color,
    'stroke-dasharray': look && DASHES[look],
  });
  return path + heads.join('');
}
