import { addTo, dot } from '../../../support/sparse.js';
import { floats } from '../../../support/arrays.js';
import type { Means } from '../../context.js';
import type { Row } from '../program.js';
import { tightened } from '../restrict.js';

/**
 * The cuts that are worth a row: the deepest first, and none that is nearly parallel to a deeper one. A cut's depth is its
 * distance from the point. O(kept × entries).
 */
export function selectCuts(cuts: Row[], point: Float64Array, { meter, tuning }: Means): Row[] {
  const { leastDepth, mostParallel, mostInRound } = tuning.cuts;
  const ranked = cuts
    .flatMap((cut) => tightened(cut) ?? [])
    .map((cut) => {
      const length = Math.sqrt(cut.amounts.values.reduce((sum, amount) => sum + amount * amount, 1e-9));
      return { cut, length, depth: (dot(cut.amounts, point) - cut.most) / length };
    })
    .filter(({ depth }) => depth > leastDepth)
    .sort((a, b) => b.depth - a.depth);
  const kept: typeof ranked = [];
  const direction = floats(point.length);
  for (const next of ranked) {
    if (kept.length === mostInRound) break;
    addTo(direction, next.cut.amounts, 1);
    if (kept.every(({ cut, length }) => dot(cut.amounts, direction) <= mostParallel * length * next.length))
      kept.push(next);
    addTo(direction, next.cut.amounts, -1);
    meter.work += (20 + kept.length / 2) * next.cut.amounts.values.length;
  }
  return kept.map(({ cut }) => cut);
}
