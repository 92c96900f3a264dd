// A Lagrangian relaxation that keeps some limits whole, each as a knapsack of its own, and prices all other rows. Pricing a team's
// sprint would let it take a fraction of an item, and with dozens of those the errors add up (Posta, Ferland and Michelon 2012).
// A way in several knapsacks shares its profit among them, at prices that draw their choices together (Guignard and Kim 1987).
// An item with a way in any knapsack has a price for taking at most one. Every other item just takes its best way.
// Any prices give a bound. A solve is linear in the ways and in the rows that have a price, and solves each knapsack once.
import { listOf } from '../../graph/digraph.js';
import type { Model } from '../../model/model.js';
import { OUT } from '../../model/ways.js';
import { bytes, flagsAt, floats, indicesWhere, integers, magnitude } from '../../support/arrays.js';
import type { Meter } from '../../support/meter.js';
import { power } from '../../support/power.js';
import { addTo } from '../../support/sparse.js';
import { roundingMargin } from '../circuit/valuation.js';
import { Knapsack } from './knapsack.js';
import type { WayRows } from './rows.js';
import type { Dual } from './volume.js';

/** There is a price for each row, then one for each item, and then one for each entry of each knapsack. */
export class Decomposition implements Dual {
  readonly isFree: Uint8Array;
  readonly norms: Float64Array;
  /** By way, as of the last solve: how much of it is taken, and its profit less what it uses at the prices. */
  readonly point: Float64Array;
  private readonly reduced: Float64Array;
  private readonly knapsacks: Knapsack[];
  /** By way: in how many knapsacks it is. By item: whether it has a price, and whether it must take a way. */
  private readonly shareCount: Int32Array;
  private readonly isPriced: Uint8Array;
  private readonly isRequired: Uint8Array;
  /** Where the entries' prices begin. */
  private readonly firstEntry: number;
  /** The absolute totals of the profits, and of each row. */
  private readonly profitTotal: number;
  private readonly totals: Float64Array;

  /** `whole` are the rows that are kept as knapsacks. */
  constructor(
    private readonly model: Model,
    private readonly written: WayRows,
    private readonly whole: readonly number[],
    private readonly meter: Meter,
  ) {
    const { rows, itemOf, ways } = written;
    const itemCount = ways.start.length - 1;
    this.knapsacks = whole.map((row) => new Knapsack(rows[row]));
    [this.point, this.reduced, this.shareCount] = [
      floats(itemOf.length),
      floats(itemOf.length),
      integers(itemOf.length),
    ];
    [this.isPriced, this.isRequired] = [bytes(itemCount), flagsAt(model.include, itemCount)];
    for (const knapsack of this.knapsacks) {
      for (const way of knapsack.ways) this.shareCount[way]++;
      for (const way of knapsack.ways) this.isPriced[itemOf[way]] = 1;
    }
    this.firstEntry = rows.length + itemCount;
    const isShared = this.shareCount.some((count) => count > 1);
    const priceCount = this.knapsacks.reduce((count, own) => count + (isShared ? own.ways.length : 0), this.firstEntry);
    [this.isFree, this.norms] = [bytes(priceCount).fill(1, this.firstEntry), floats(priceCount).fill(1)];
    this.isFree.set(this.isRequired, rows.length);
    this.totals = Float64Array.from(rows, ({ amounts, most }) => magnitude(amounts.values) + Math.abs(most));
    this.profitTotal = magnitude(model.profit);
    rows.forEach(({ amounts: { values } }, row) => {
      const spread = row < written.limitCount ? power(values.length, 0.25) : 1.5;
      this.norms[row] = (spread * magnitude(values)) / values.length || 1;
    });
    for (const row of whole) this.norms[row] = Infinity;
  }

  /** Prices whose bound is no higher than that of a relaxation with no knapsacks, at its `prices`. */
  pricesFrom(linear: Decomposition, prices: Float64Array): Float64Array {
    const { rows, ways } = this.written;
    const { reduced } = linear.reduce(prices);
    const own = floats(this.norms.length);
    own.set(prices.subarray(0, rows.length));
    for (const item of indicesWhere(this.isPriced.length, (item) => this.isPriced[item] === 1)) {
      const none = this.isRequired[item] ? [] : [0];
      const [best = 0, second = best] = [...Array.from(listOf(ways, item), (way) => reduced[way]), ...none].sort(
        (a, b) => b - a,
      );
      own[rows.length + item] = Math.max((best + second) / 2, ...none);
    }
    let at = this.firstEntry;
    for (const row of this.whole) {
      for (const amount of at < own.length ? rows[row].amounts.values : []) own[at++] = prices[row] * amount;
      own[row] = 0;
    }
    return own;
  }

  /** The bound at some prices. `excess` gets by how much the solution oversteps what each price stands for. */
  solve(prices: Float64Array, excess: Float64Array): number {
    const { point, reduced, shareCount, isPriced, isRequired, knapsacks } = this;
    const { rows, ways, uses, itemOf } = this.written;
    const { bound: priced, total } = this.reduce(prices);
    let bound = priced;
    point.fill(0);
    let at = this.firstEntry;
    for (const knapsack of knapsacks) {
      const { ways: own, profits, isTaken } = knapsack;
      const first = at;
      for (let entry = 0; entry < own.length; entry++)
        profits[entry] = reduced[own[entry]] / shareCount[own[entry]] + (first < prices.length ? prices[at++] : 0);
      bound += knapsack.solve();
      for (let entry = 0; entry < own.length; entry++)
        if (isTaken[entry]) point[own[entry]] += 1 / shareCount[own[entry]];
      this.meter.work += knapsack.work;
    }
    for (let item = 0; item < isPriced.length; item++) {
      let best = OUT;
      for (let place = ways.start[item]; place < ways.start[item + 1]; place++) {
        const way = ways.entries[place];
        if (!isPriced[item]) best = best === OUT || reduced[way] > reduced[best] ? way : best;
        else if (shareCount[way] === 0 && reduced[way] > 0) bound += (point[way] = 1) * reduced[way];
      }
      if (best !== OUT && (isRequired[item] || reduced[best] > 0)) bound += (point[best] = 1) * reduced[best];
      excess[rows.length + item] = -isPriced[item];
    }

    for (let row = 0; row < rows.length; row++) excess[row] = -rows[row].most;
    for (let way = 0; way < point.length; way++) {
      if (point[way] === 0) continue;
      for (let use = uses.start[way]; use < uses.start[way + 1]; use++)
        excess[uses.vector[use]] += point[way] * uses.value[use];
      excess[rows.length + itemOf[way]] += isPriced[itemOf[way]] * point[way];
      this.meter.work += (uses.start[way + 1] - uses.start[way]) / 2;
    }
    at = this.firstEntry;
    for (const { ways: own, isTaken } of at < prices.length ? knapsacks : [])
      for (let entry = 0; entry < own.length; entry++) excess[at++] = isTaken[entry] - point[own[entry]];
    this.meter.spend(2 * (point.length + prices.length));
    return bound + roundingMargin(point.length + prices.length, total, false);
  }

  /** By way, after a solve: at least how far below its bound every selection stays that takes the way. */
  losses(): Float64Array {
    const { reduced, shareCount, isPriced, isRequired } = this;
    const { ways } = this.written;
    const losses = floats(reduced.length).fill(Infinity);
    isPriced.forEach((hasPrice, item) => {
      const own = listOf(ways, item);
      const best = hasPrice
        ? 0
        : own.reduce((most, way) => Math.max(most, reduced[way]), isRequired[item] ? -Infinity : 0);
      for (const way of own) losses[way] = shareCount[way] > 0 ? 0 : Math.max(0, best - reduced[way]);
    });
    for (const knapsack of this.knapsacks)
      knapsack.ways.forEach((way, entry) => (losses[way] += knapsack.lossOf(entry)));
    return losses;
  }

  /** Gives the reduced profits, what the prices pay for the rows' room, and the absolute total of all that is added up. */
  private reduce(prices: Float64Array): { reduced: Float64Array; bound: number; total: number } {
    const { reduced, knapsacks, totals } = this;
    const { rows, ways } = this.written;
    let [bound, total] = [0, this.profitTotal];
    reduced.set(this.model.profit);
    for (let row = 0; row < rows.length; row++) {
      if (prices[row] === 0) continue;
      addTo(reduced, rows[row].amounts, -prices[row]);
      bound += prices[row] * rows[row].most;
      total += prices[row] * totals[row];
      this.meter.work += rows[row].amounts.values.length / 2;
    }
    for (let item = 0; item < this.isPriced.length; item++) {
      const price = prices[rows.length + item];
      if (price === 0) continue;
      for (let place = ways.start[item]; place < ways.start[item + 1]; place++) reduced[ways.entries[place]] -= price;
      bound += price;
      total += Math.abs(price) * (1 + ways.start[item + 1] - ways.start[item]);
    }
    let at = this.firstEntry;
    for (const { ways: own } of at < prices.length ? knapsacks : []) {
      for (let entry = 0; entry < own.length; entry++) {
        reduced[own[entry]] -= prices[at];
        total += 2 * Math.abs(prices[at++]);
      }
    }
    return { reduced, bound, total };
  }
}
