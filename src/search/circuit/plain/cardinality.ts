// The bound of `../engine/cardinality.ts`, with no circuit. A selection has no more items than the break solution, or it has
// more. On each of those two sides, the number of items gets a price of its own.
import { floats, magnitude, sumAt } from '../../../support/arrays.js';
import type { Meter } from '../../../support/meter.js';
import { Incumbent } from '../../incumbent.js';
import { roundingMargin } from '../valuation.js';
import { searchRate, type Relaxed } from '../cardinality-price.js';
import { ExpandingCore } from './expanding-core.js';
import { NONE, Ranking, type PlainKnapsack } from './ranking.js';
import type { Tools } from '../../context.js';

/** Bounds both sides. Each gets some ten rankings, and a search with this much `work`. */
export function limitCardinality(knapsack: PlainKnapsack, work: number, tools: Tools): void {
  const { incumbent, meter, tuning } = tools;
  const [free, most] = [relax(knapsack, 0, 1, meter), relax(knapsack, 1, 0, meter)];
  const boundOn = (count: number, inside: Relaxed): number => {
    const { rate, price } = searchRate(
      (own) => relax(knapsack, -own, 1, meter),
      free,
      inside,
      count,
      incumbent.target,
      tuning,
    );
    const bound = boundAt(knapsack, price, rate, count);
    if (bound < incumbent.target) return bound;
    return Math.min(bound, searchSurrogate(knapsack, rate / price, count, work, tools));
  };
  const below = Math.floor(free.count);
  const bound = boundOn(below, { price: 0, count: 0, profit: 0 });
  if (bound < incumbent.bound)
    incumbent.prove(Math.max(bound, most.count < below + 1 ? -Infinity : boundOn(below + 1, most)));
}

/** Values each item at so much for being one, and so much for its profit. */
function relax(knapsack: PlainKnapsack, perItem: number, perProfit: number, meter: Meter): Relaxed {
  const { size, profit, capacity } = knapsack;
  const values = floats(size.length);
  for (let item = 0; item < size.length; item++) values[item] = perItem + perProfit * profit[item];
  const ranking = new Ranking({ size, profit: values, capacity }, meter);
  const { taken, breakItem } = ranking;
  if (breakItem === NONE) return { price: 0, count: taken.length, profit: sumAt(profit, taken) };
  const fraction = (capacity - ranking.size) / size[breakItem];
  return {
    price: values[breakItem] / size[breakItem],
    count: taken.length + fraction,
    profit: sumAt(profit, taken) + fraction * profit[breakItem],
  };
}

/** The Lagrangian bound on the selections of at most `count` items if `rate` is positive, and of at least that many if it is negative. */
function boundAt({ size, profit, capacity }: PlainKnapsack, price: number, rate: number, count: number): number {
  let bound = price * capacity + rate * count;
  for (let item = 0; item < size.length; item++) bound += Math.max(0, profit[item] - price * size[item] - rate);
  const total = magnitude(profit) + price * (magnitude(size) + capacity) + Math.abs(rate) * (size.length + count);
  return bound + roundingMargin(size.length, total, false);
}

/** The same bound from the knapsack with `roughShift` added to each size, whose best selection often fits the true one too. */
function searchSurrogate(
  { size, profit, capacity }: PlainKnapsack,
  roughShift: number,
  count: number,
  work: number,
  { incumbent, meter, tuning }: Tools,
): number {
  let shift = Math.round(roughShift);
  for (let item = 0; item < size.length; item++) shift = Math.max(shift, -size[item]);
  const shifted = floats(size.length);
  for (let item = 0; item < size.length; item++) shifted[item] = size[item] + shift;
  const room = capacity + shift * count;
  if (!shift || !(magnitude(size) + capacity + Math.abs(shift) * size.length < 2 ** 52)) return Infinity;
  if (room < 0) return -Infinity;
  const best = new Incumbent(incumbent.bound).seek(incumbent.target);
  new ExpandingCore({ size: shifted, profit, capacity: room }, { incumbent: best, meter, tuning }).expand(work);
  const { ways: items } = best;
  if (items && sumAt(size, items) <= capacity) incumbent.promise(best.profit, items);
  return best.bound;
}
