import { floats } from '../../support/arrays.js';

/** By item and by value: how much the bound has fallen, on average, for each unit that branching moved the item there. */
export class Pseudocosts {
  private readonly sums: Float64Array;
  private readonly counts: Float64Array;

  constructor(itemCount: number) {
    this.sums = floats(2 * itemCount);
    this.counts = floats(2 * itemCount);
  }

  record(item: number, value: number, rate: number): void {
    this.sums[2 * item + value] += rate;
    this.counts[2 * item + value]++;
  }

  countOf(item: number): number {
    return Math.min(this.counts[2 * item], this.counts[2 * item + 1]);
  }

  /** `least` is what the tableau promises. It counts as one more observation, and is the only one for a new item. */
  estimate(item: number, value: number, least: number): number {
    return Math.max(least, (this.sums[2 * item + value] + least) / (this.counts[2 * item + value] + 1));
  }
}
