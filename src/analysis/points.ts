// Lists of points on a curve of profit by size.
import type { Point } from '../search/index.js';

/** Those that no other beats, in rising size. */
export function paretoPoints<Own extends Point>(points: Own[]): Own[] {
  const kept: Own[] = [];
  for (const point of points.sort((a, b) => a.size - b.size || b.profit - a.profit)) {
    if (kept.length === 0 || point.profit > kept.at(-1)!.profit) kept.push(point);
  }
  return kept;
}

/** The places of both ends, and between them of the best point within each of evenly spaced sizes, or else the next one. */
export function thin(points: Point[], most: number): number[] {
  if (points.length <= most) return [...points.keys()];
  const last = points.length - 1;
  const spacing = (points[last].size - points[0].size) / (most - 1);
  const kept = [0];
  for (let slot = 1, index = 0; slot < most - 1; slot++) {
    index++;
    while (index < last - (most - 1 - slot) && points[index + 1].size <= points[0].size + slot * spacing) index++;
    kept.push(index);
  }
  return [...kept, last];
}

/** The last entry, then the middle, the quarters and so on. So any start of the result is spread over the whole list. */
export function coarseToFine<Entry>(list: Entry[]): Entry[] {
  const strideOf = (distance: number): number => distance & -distance || list.length;
  return [...list.keys()].sort((a, b) => strideOf(b) - strideOf(a)).map((distance) => list[list.length - 1 - distance]);
}
