import { instance, type Viz } from '@viz-js/viz';
import { ACCENT, element, INK, MUTED, PALE, shorten, text, tooltip, widthOf, type Panel } from './svg.js';

/** Beyond these, a diagram is no longer legible or quick. */
export const MOST_ITEMS = 250;
export const MOST_ARROWS = 600;

export interface Box {
  readonly label: string;
  readonly note?: string;
  readonly look: keyof typeof LOOKS;
}

export interface Arrow {
  readonly from: number;
  readonly to: number;
  readonly heads: 'forward' | 'both' | 'none';
  readonly isFaint?: boolean;
  /** Written by the arrow's head. */
  readonly label?: string;
}

const LOOKS = {
  marked: { shape: { fill: ACCENT, stroke: ACCENT }, ink: 'white' },
  plain: { shape: { fill: 'white', stroke: INK }, ink: INK },
  dashed: { shape: { fill: 'white', stroke: MUTED, 'stroke-dasharray': '4 3' }, ink: MUTED },
  shaded: { shape: { fill: PALE, stroke: MUTED }, ink: INK },
};

const POINTS_PER_INCH = 72;
const LONGEST_LABEL = 28;
const COMFORTABLE_EXTENT = 1600;
/** Layers take too long to untangle when there are more arrows than this beyond a tree's. */
const MOST_LAYERED_CHORDS = 120;

interface Layout {
  readonly bb: string;
  readonly objects: { name: string; pos: string }[];
  readonly edges?: { id: string; pos?: string }[];
}

let graphviz: Promise<Viz> | undefined;

/** Graphviz places the boxes and arrows, knowing only their sizes: users' text never reaches it. */
export async function drawDiagram(boxes: Box[], arrows: Arrow[]): Promise<Panel> {
  if (boxes.length === 0) return { width: 0, height: 0, markup: '' };
  const viz = await (graphviz ??= instance());
  const sizes = boxes.map(({ label, note }) => ({
    width: 16 + Math.max(widthOf(shorten(label, LONGEST_LABEL)), widthOf(note ?? '', 11)),
    height: note ? 38 : 26,
  }));
  const lay = (engine: string, attributes: Record<string, string | number | boolean>): Layout => {
    const graph = {
      graphAttributes: { pack: 14, nodesep: 0.16, ranksep: 0.45, mclimit: 0.5, nslimit: 4, ...attributes },
      nodeAttributes: { shape: 'box', fixedsize: true, label: '' },
      nodes: sizes.map(({ width, height }, index) => ({
        name: `${index}`,
        attributes: { width: width / POINTS_PER_INCH, height: height / POINTS_PER_INCH },
      })),
      edges: arrows.map(({ from, to, heads }, id) => ({
        tail: `${from}`,
        head: `${to}`,
        attributes: { id, dir: heads, arrowsize: 0.8 },
      })),
    };
    return JSON.parse(viz.renderString(graph, { engine, format: 'json0', yInvert: true })) as Layout;
  };

  const layouts: Layout[] = [];
  const isCramped = (): boolean => layouts.every((layout) => extentOf(layout) > COMFORTABLE_EXTENT);
  if (arrows.length - boxes.length < MOST_LAYERED_CHORDS) {
    layouts.push(lay('dot', {}));
    if (extentOf(layouts[0]) > COMFORTABLE_EXTENT / 1.6) layouts.push(lay('dot', { rankdir: 'LR' }));
  }
  if (isCramped()) layouts.push(lay('neato', { overlap: 'vpsc', sep: '+14', maxiter: 100, inputscale: 0, scale: 1.3 }));
  const best = layouts.reduce((first, second) => (extentOf(second) < 0.8 * extentOf(first) ? second : first));

  const [left, top, width, height] = frameOf(best);
  const lines = (best.edges ?? []).map(({ id, pos }) => (pos ? drawArrow(arrows[Number(id)], pos) : ''));
  const shapes = best.objects.map(({ name, pos }) => drawBox(boxes[Number(name)], sizes[Number(name)], pointOf(pos)));
  return {
    width,
    height,
    markup: element('g', { transform: `translate(${-left} ${-top})` }, [...lines, ...shapes].join('\n')),
  };
}

function pointOf(pair: string): number[] {
  return pair.split(',').map(Number);
}

function frameOf({ bb }: Layout): number[] {
  const [x1, y1, x2, y2] = pointOf(bb);
  return [Math.min(x1, x2), Math.min(y1, y2), Math.abs(x2 - x1), Math.abs(y2 - y1)];
}

function extentOf(layout: Layout): number {
  return Math.max(...frameOf(layout).slice(2));
}

function drawBox({ label, note, look }: Box, { width, height }: Omit<Panel, 'markup'>, [x, y]: number[]): string {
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
function drawArrow({ isFaint, label }: Arrow, spline: string): string {
  const words = spline.split(/[ ;]/);
  const curve = words.filter((word) => !/^[se]/.test(word));
  const color = isFaint ? '#98a2af' : INK;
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
  const [x, y] = pointOf(curve.at(-1)!);
  const path = element('path', { d: `M${curve[0]}C${curve.slice(1).join(' ')}`, fill: 'none', stroke: color });
  return path + heads.join('') + (label ? text(x + 3, y - 3, label, { 'font-size': 11 }) : '');
}
