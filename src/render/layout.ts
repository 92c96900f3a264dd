import { instance, type Viz } from '@viz-js/viz';

export interface Size {
  readonly width: number;
  readonly height: number;
}

export interface Link {
  readonly from: number;
  readonly to: number;
  readonly heads: 'forward' | 'both' | 'none';
}

export interface Layout extends Size {
  readonly left: number;
  readonly top: number;
  /** By box, and by link. */
  readonly centers: number[][];
  readonly splines: string[];
}

interface Output {
  readonly bb: string;
  readonly objects: { name: string; pos: string }[];
  readonly edges?: { id: string; pos?: string }[];
}

const POINTS_PER_INCH = 72;
const COMFORTABLE_EXTENT = 1000;
const COMFORTABLE_WIDTH = 560;
const CRAMPED_EXTENT = 1600;
/** A picture is scrolled downwards more easily than sideways. */
const TALLEST = 3000;
const FOLDED_EXTENT = 4000;
/** Layers take too long to untangle when there are more links than this beyond a tree's. */
const MOST_LAYERED_CHORDS = 120;

let graphviz: Promise<Viz> | undefined;

export function pointOf(pair: string): number[] {
  return pair.split(',').map(Number);
}

function extentOf({ width, height }: Size): number {
  return Math.max(width, (height * CRAMPED_EXTENT) / TALLEST);
}

/**
 * Has Graphviz place connected boxes, of which it knows only the sizes: users' text never reaches it. Layers from the top are
 * the clearest. Each later way is taken only if it is much more compact.
 */
export async function layOut(sizes: Size[], links: Link[]): Promise<Layout> {
  const viz = await (graphviz ??= instance());
  let best: Layout | undefined;
  const attempt = (engine: string, attributes: Record<string, string | number>, places?: string[]): Layout => {
    const graph = {
      graphAttributes: { nodesep: 0.16, ranksep: 0.45, mclimit: 0.5, nslimit: 4, ...attributes },
      nodeAttributes: { shape: 'box', fixedsize: true, label: '' },
      nodes: sizes.map(({ width, height }, box) => ({
        name: `${box}`,
        attributes: {
          width: width / POINTS_PER_INCH,
          height: height / POINTS_PER_INCH,
          ...(places && { pos: places[box] }),
        },
      })),
      edges: links.map(({ from, to, heads }, id) => ({
        tail: `${from}`,
        head: `${to}`,
        attributes: { id, dir: heads, arrowsize: 0.8 },
      })),
    };
    const layout = readOutput(
      JSON.parse(viz.renderString(graph, { engine, format: 'json0', yInvert: true })) as Output,
    );
    return (best = !best || extentOf(layout) < 0.65 * extentOf(best) ? layout : best);
  };

  const bySprings = (): Layout => attempt('neato', { overlap: 'vpsc', sep: '+14', maxiter: 100 });
  if (links.length - sizes.length > MOST_LAYERED_CHORDS) return bySprings();
  const layered = attempt('dot', {});
  if (layered.width <= COMFORTABLE_WIDTH && layered.height <= COMFORTABLE_EXTENT) return layered;
  const sideways = attempt('dot', { rankdir: 'LR' });
  if (sideways.width <= CRAMPED_EXTENT && sideways.height <= TALLEST) return sideways;
  if (layered.height < FOLDED_EXTENT || layered.height < 10 * layered.width) return bySprings();
  const downwards = [...sizes.keys()].sort((a, b) => layered.centers[a][1] - layered.centers[b][1]);
  return attempt('nop', { splines: 'true' }, inRows(sizes, downwards));
}

/** Places for the boxes in this order, in rows of equal cells that wind back and forth. */
function inRows(sizes: Size[], order: number[]): string[] {
  const gap = 32;
  const width = gap + Math.max(...sizes.map((size) => size.width));
  const height = gap + Math.max(...sizes.map((size) => size.height));
  const columns = Math.ceil(Math.sqrt((1.5 * sizes.length * height) / width));
  const places: string[] = [];
  order.forEach((box, index) => {
    const [row, column] = [Math.floor(index / columns), index % columns];
    places[box] = `${width * (row % 2 ? columns - 1 - column : column)},${-height * row}`;
  });
  return places;
}

function readOutput({ bb, objects, edges = [] }: Output): Layout {
  const [x1, y1, x2, y2] = pointOf(bb);
  const centers: number[][] = [];
  const splines: string[] = [];
  for (const { name, pos } of objects) centers[Number(name)] = pointOf(pos);
  for (const { id, pos } of edges) if (pos) splines[Number(id)] = pos;
  return {
    left: Math.min(x1, x2),
    top: Math.min(y1, y2),
    width: Math.abs(x2 - x1),
    height: Math.abs(y2 - y1),
    centers,
    splines,
  };
}
