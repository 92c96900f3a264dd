// The volume algorithm (Barahona and Anbil 2000). It lowers a Lagrangian bound by subgradient steps, but along an average of
// the subgradients so far, and always from the best prices. The same average of the solutions comes near a fractional optimum.
// Each step is one solve. The bound holds after every step.
import { floats } from '../../support/arrays.js';
import type { Tuning } from '../tuning.js';

/** A relaxation whose bound depends on prices. */
export interface Dual {
  /** By price: whether it may be negative, and the size of a typical excess. A price whose norm is infinite stays as it is. */
  readonly isFree: Uint8Array;
  readonly norms: Float64Array;
  /** The solution of the last solve. */
  readonly point: Float64Array;
  solve(prices: Float64Array, excess: Float64Array): number;
}

export class Volume<Relaxation extends Dual> {
  bound: number;
  /** The average of the solutions. */
  readonly average: Float64Array;
  private trial: Float64Array;
  private readonly excess: Float64Array;
  /** The average of the excesses, each divided by its norm. */
  private readonly direction: Float64Array;
  private stride: number;
  /** That of a new solution in the averages. It is halved after each series that gains little. */
  private weight: number;
  private failureCount = 0;

  constructor(
    readonly dual: Relaxation,
    public prices: Float64Array,
    private readonly tuning: Tuning['volume'],
  ) {
    [this.trial, this.excess] = [floats(prices.length), floats(prices.length)];
    this.bound = dual.solve(prices, this.excess);
    [this.average, this.direction] = [dual.point.slice(), this.excess.map((own, price) => own / dual.norms[price])];
    [this.stride, this.weight] = [tuning.firstStride, tuning.firstWeight];
  }

  /** Whether its quick gains are over. */
  get hasSlowed(): boolean {
    return this.weight <= this.tuning.firstWeight / 4;
  }

  /** Takes a series of steps towards `aim`, which should be a little below the best bound. Says whether more may gain. */
  descend(aim: number): boolean {
    const { stepsInSeries, leastGain, leastWeight, leastStride } = this.tuning;
    const before = this.bound;
    for (let count = 0; count < stepsInSeries && this.bound > aim; count++) this.step(aim);
    if (before - this.bound <= leastGain * (before - aim)) this.weight = Math.max(leastWeight, this.weight / 2);
    return this.stride >= leastStride && aim < before;
  }

  private step(aim: number): void {
    const { dual, prices, trial, excess, direction, average, weight } = this;
    const { isFree, norms, point } = dual;
    let square = 0;
    for (let price = 0; price < prices.length; price++)
      if (isFree[price] || prices[price] > 0 || direction[price] > 0) square += direction[price] ** 2;
    const length = (this.stride * (this.bound - aim)) / Math.max(square, 1e-3);
    for (let price = 0; price < prices.length; price++) {
      const next = prices[price] + (length * direction[price]) / norms[price];
      trial[price] = isFree[price] || next > 0 ? next : 0;
    }
    const bound = dual.solve(trial, excess);
    let agreement = 0;
    for (let price = 0; price < prices.length; price++) {
      const own = excess[price] / norms[price];
      agreement += excess[price] * (trial[price] - prices[price]);
      direction[price] += weight * (own - direction[price]);
    }
    for (let way = 0; way < point.length; way++) average[way] += weight * (point[way] - average[way]);

    const { growth, shrinkage, patience, longestStride } = this.tuning;
    if (bound < this.bound) {
      [this.bound, this.prices, this.trial, this.failureCount] = [bound, trial, prices, 0];
      if (agreement >= 0) this.stride = Math.min(longestStride, growth * this.stride);
    } else if (++this.failureCount % patience === 0) this.stride *= shrinkage;
  }
}
