import { dropTransitiveArcs, findOverweight } from '../graph/closures.js';
import { digraphOf, forEachArc, induced, quotient, type Digraph } from '../graph/digraph.js';
import { findStrongComponents } from '../graph/strong-components.js';
import { flagsAt, floats, indicesWhere, integers } from '../support/arrays.js';
import type { Meter } from '../support/meter.js';
import type { Sparse } from '../support/sparse.js';
import type { Model } from './model.js';
import type { View } from './view.js';

/**
 * For all-neighbors with no clauses and no pieces, and within the components that `vertices` make up: contracts each
 * strong component to one item, drops transitive arcs, and removes the items that can never fit. The feasible
 * selections stay the same. Undefined if an included item can never fit. Linear.
 */
export function reduce(original: Model, graph: Digraph, vertices: Int32Array, meter: Meter): View | undefined {
  const itemCount = original.size.length;
  const part = induced(graph, vertices);
  const strong = findStrongComponents(part, meter);
  const order = dropTransitiveArcs(quotient(part, strong.componentOf, strong.count), meter);
  const weight = floats(strong.count);
  vertices.forEach((item, vertex) => (weight[strong.componentOf[vertex]] += original.size[item]));
  const isOverweight = findOverweight(order, weight, original.capacity, meter);

  let count = 0;
  const imageOfGroup = Int32Array.from(isOverweight, (isOut) => (isOut ? -1 : count++));
  const groupCount = count;
  /** By original item: the item that it has become part of, or −1 if it can never fit. */
  const image = integers(itemCount).fill(itemCount);
  vertices.forEach((item, vertex) => (image[item] = imageOfGroup[strong.componentOf[vertex]]));
  for (let item = 0; item < itemCount; item++) if (image[item] === itemCount) image[item] = count++;
  if (original.include.some((item) => image[item] < 0)) return undefined;

  const tails: number[] = [];
  const heads: number[] = [];
  const addArcs = (source: Digraph, renamed: Int32Array, leastTail: number): void =>
    forEachArc(source, (tail, head) => {
      if (renamed[tail] < leastTail) return;
      tails.push(renamed[tail]);
      heads.push(renamed[head]);
    });
  addArcs(order, imageOfGroup, 0);
  addArcs(graph, image, groupCount);
  const summed = (values: Float64Array): Float64Array => {
    const sums = floats(count);
    for (let item = 0; item < itemCount; item++) if (image[item] >= 0) sums[image[item]] += values[item];
    return sums;
  };
  const merged = ({ indices, values }: Sparse): Sparse => {
    const sums = new Map<number, number>();
    indices.forEach((item, entry) => sums.set(image[item], (sums.get(image[item]) ?? 0) + values[entry]));
    sums.delete(-1);
    return { indices: Int32Array.from(sums.keys()), values: Float64Array.from(sums.values()) };
  };
  const mapped = (items: readonly number[]): number[] =>
    [...new Set(items.map((item) => image[item]))].filter((item) => item >= 0);
  const model = {
    ...original,
    limits: original.limits.map((limit) => ({ ...limit, amounts: merged(limit.amounts) })),
    size: summed(original.size),
    profit: summed(original.profit),
    graph: digraphOf(count, tails, heads),
    include: mapped(original.include),
    exclude: mapped(original.exclude),
  };
  const lift = (items: readonly number[]): number[] => {
    const isChosen = flagsAt(items, count);
    return indicesWhere(itemCount, (item) => image[item] >= 0 && isChosen[image[item]] === 1);
  };
  return { original, model, offset: 0, isRelaxation: true, lift, project: mapped };
}
