import { findComponents } from '../graph/components.js';
import { digraphOf, listOf } from '../graph/digraph.js';
import { Meter } from '../support/meter.js';
import { layOut, pointOf, type Link, type Size } from './layout.js';
import { pack, USUAL_WIDTH } from './packing.js';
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
  readonly isStrong?: boolean;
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
const MOST_LOOSE_BOXES = 6;
const LINE_HEIGHT = 25;

/** The connected parts, packed, and below them a list of the boxes that have no arrows, if those are many. */
export async function drawDiagram(boxes: Box[], arrows: Arrow[]): Promise<Panel> {
  const graph = digraphOf(
    boxes.length,
    arrows.map(({ from }) => from),
    arrows.map(({ to }) => to),
  );
  const { count, members } = findComponents(graph, new Meter());
  const parts = Array.from({ length: count }, (_, part) => [...listOf(members, part)].sort((a, b) => a - b));
  const loose = parts.filter(({ length }) => length === 1).flat();
  const isListed = loose.length > MOST_LOOSE_BOXES;
  const panels: Panel[] = [];
  for (const part of parts) {
    if (part.length === 1 && isListed) continue;
    const own = arrows.filter(({ from }) => part.includes(from));
    const renamed = own.map((arrow) => ({ ...arrow, from: part.indexOf(arrow.from), to: part.indexOf(arrow.to) }));
    panels.push(
      await drawPart(
        part.map((box) => boxes[box]),
        renamed,
      ),
    );
  }
  const linked = pack(panels);
  if (!isListed) return linked;
  const top = panels.length > 0 ? linked.height + 30 : 0;
  const list = drawList(
    loose.map((box) => boxes[box]),
    Math.max(USUAL_WIDTH, linked.width),
  );
  return {
    width: Math.max(linked.width, list.width),
    height: top + list.height,
    markup: linked.markup + element('g', { transform: `translate(0 ${Math.round(top)})` }, list.markup),
  };
}

/** One line for each box, in columns, the marked ones first. */
function drawList(boxes: Box[], room: number): Panel {
  const width =
    30 + Math.max(...boxes.map(({ label, note = '' }) => widthOf(shorten(label, LONGEST_LABEL)) + widthOf(note, 11)));
  const columnCount = Math.max(1, Math.floor((room + 6) / (width + 6)));
  const rowCount = Math.ceil(boxes.length / columnCount);
  const sorted = boxes.toSorted((a, b) => Number(b.look === 'marked') - Number(a.look === 'marked'));
  const cells = sorted.map(({ label, note = '', look }, index) => {
    const [x, y] = [(width + 6) * Math.floor(index / rowCount), LINE_HEIGHT * (index % rowCount)];
    const parts = [
      tooltip(label),
      element('rect', { x, y, width, height: LINE_HEIGHT - 4, rx: 4, ...LOOKS[look].shape }),
      text(x + 7, y + 15, shorten(label, LONGEST_LABEL)),
      text(x + width - 7, y + 15, note, { 'font-size': 11, 'text-anchor': 'end' }),
    ];
    return element('g', { fill: LOOKS[look].ink }, parts.join(''));
  });
  return {
    width: (width + 6) * Math.ceil(boxes.length / rowCount) - 6,
    height: LINE_HEIGHT * rowCount - 4,
    markup: cells.join('\n'),
  };
}

async function drawPart(boxes: Box[], arrows: Arrow[]): Promise<Panel> {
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
function drawArrow({ isFaint, isStrong, look }: Arrow, spline: string): string {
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
    'stroke-width': isStrong ? 2.5 : undefined,
    'stroke-dasharray': look && DASHES[look],
  });
  return path + heads.join('');
}
