import { FREE, type Assignment } from '../../model/propagator.js';
import { floats } from '../../support/arrays.js';
import type { Simplex } from './simplex.js';

const WHOLE = 1e-6;
/** Rates are kept between these, so that a product of two of them still tells columns apart. */
const [LEAST_LOSS, HIGHEST_RATE] = [1e-3, 1e12];

/** By item and by value: how much the bound has fallen, on average, for each unit that branching moved the item there. */
export class Pseudocosts {
  private readonly sums: Float64Array;
  private readonly counts: Float64Array;

  constructor(itemCount: number) {
    this.sums = floats(2 * itemCount);
    this.counts = floats(2 * itemCount);
  }

  /** From a branch whose linear bound is `linear`, and whose item had to move this `distance` from its parent's point. */
  learn(item: number, value: number, parent: { linear: number; distance: number }, linear: number): void {
    if (parent.distance <= WHOLE || parent.linear === Infinity) return;
    this.sums[2 * item + value] += Math.max(0, parent.linear - linear) / parent.distance;
    this.counts[2 * item + value]++;
  }

  /**
   * The fractional column whose two branches together promise to lower the bound most, and the value that costs less. The
   * tableau is asked about an item until it has been branched on `reliableCount` times.
   */
  choose(
    simplex: Simplex,
    values: Assignment,
    itemOf: Int32Array,
    reliableCount: number,
  ): { column: number; value: number } | undefined {
    let best: { column: number; value: number; score: number } | undefined;
    for (let column = 0; column < values.length; column++) {
      const [share, item] = [simplex.value[column], itemOf[column]];
      if (values[column] !== FREE || !(share > WHOLE && share < 1 - WHOLE)) continue;
      const count = Math.min(this.counts[2 * item], this.counts[2 * item + 1]);
      const rates = count < reliableCount ? simplex.ratesOf(column) : [0, 0];
      const down = LEAST_LOSS + share * this.estimate(item, 0, Math.min(HIGHEST_RATE, rates[0]));
      const up = LEAST_LOSS + (1 - share) * this.estimate(item, 1, Math.min(HIGHEST_RATE, rates[1]));
      if (!best || down * up > best.score) best = { column, value: Number(up < down), score: down * up };
    }
    return best;
  }

  /** `least` is what the tableau promises. It counts as one more observation, and is the only one for a new item. */
  private estimate(item: number, value: number, least: number): number {
    return Math.max(least, (this.sums[2 * item + value] + least) / (this.counts[2 * item + value] + 1));
  }
}
