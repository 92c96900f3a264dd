import { nodesPassed, withLeaves } from '../../circuit/circuit.js';
import { floats } from '../../support/arrays.js';
import type { Means } from '../context.js';
import type { Tuning } from '../tuning.js';
import { Passes } from './passes.js';
import { relaxWith } from './break-solution.js';
import type { Subproblem } from './subproblem.js';
import { valueAtPrice, type CardinalityPrice, type Valuation } from './valuation.js';

/** The relaxation for some values of the items: its price, and its fractional selection's count and true profit. */
export interface Relaxed {
  readonly price: number;
  readonly count: number;
  readonly profit: number;
}

/** The selections on one side of a count, at the best price and cardinality price that were found. */
export interface Side {
  readonly price: number;
  readonly cardinalityPrice: CardinalityPrice;
  readonly valuation: Valuation;
  bound: number;
}

const MOST_STEPS = 16;

/** Relaxes a subproblem with a cardinality price on each item. */
export class CardinalityPrices {
  /** The relaxation with no cardinality price. */
  readonly free: Relaxed;
  private readonly passes: Passes;
  private readonly values: Float64Array;

  constructor(
    private readonly subproblem: Subproblem,
    private readonly means: Means,
  ) {
    this.passes = new Passes(subproblem.circuit, means.meter);
    this.values = floats(subproblem.circuit.leafCount);
    this.free = this.relax(0, 1);
  }

  /** Values each item at so much for itself and for each unit of its profit. The subproblem must have a selection that fits. */
  relax(perItem: number, perProfit: number): Relaxed {
    const { values } = this;
    const { circuit, capacity } = this.subproblem;
    for (let leaf = 1; leaf < values.length; leaf++) values[leaf] = perProfit * circuit.profit[leaf] + perItem;
    const { price, under, over = under } = relaxWith(this.passes, withLeaves(circuit, { profit: values }), capacity)!;
    const fraction = over === under ? 0 : (capacity - under.size) / (over.size - under.size);
    const [isUnder, isOver] = [nodesPassed(circuit, under.choices), nodesPassed(circuit, over.choices)];
    let count = 0;
    let profit = 0;
    for (let leaf = 1; leaf < values.length; leaf++) {
      const share = isUnder[leaf] + fraction * (isOver[leaf] - isUnder[leaf]);
      count += share;
      profit += share * circuit.profit[leaf];
    }
    this.means.meter.spend(2 * circuit.nodeCount);
    return { price, count, profit };
  }

  /** Bounds the selections whose count is `refunded`, or further from the free relaxation's. */
  side(refunded: number, inside: Relaxed, needed: number): Side {
    const [{ free }, { meter, tuning }] = [this, this.means];
    const { circuit, capacity } = this.subproblem;
    const best = searchRate((rate) => this.relax(-rate, 1), free, inside, refunded, needed, tuning);
    const cardinalityPrice = { rate: best.rate, refunded };
    const valuation = valueAtPrice(circuit, capacity, best.price, meter, cardinalityPrice);
    return { price: best.price, cardinalityPrice, valuation, bound: valuation.bound };
  }
}

/**
 * The best cardinality price for the selections whose count is `refunded`, or further from that of the `free` relaxation.
 * As with the price, each step tries the slope between a relaxation `inside` that side and one outside it. It ends early
 * once the bound is below what is `needed`, or can come little closer to that. The `estimate` of that bound is not proven.
 */
export function searchRate(
  relaxAt: (rate: number) => Relaxed,
  free: Relaxed,
  inside: Relaxed,
  refunded: number,
  needed: number,
  tuning: Tuning,
): { rate: number; price: number; estimate: number } {
  const sign = refunded <= free.count ? 1 : -1;
  let outside = free;
  let best = { rate: 0, price: free.price, estimate: free.profit };
  for (let step = 0; step < MOST_STEPS && best.estimate > needed - 0.01; step++) {
    const rate = (outside.profit - inside.profit) / (outside.count - inside.count);
    if (!(sign * rate > 0 && sign * rate < 2 ** 53)) break;
    const least = inside.profit + rate * (refunded - inside.count);
    const slack = tuning.engine.cardinalityPrecision * Math.min(least - needed, free.profit - best.estimate);
    if (best.estimate - least < Math.max(0.01, slack)) break;
    const next = relaxAt(rate);
    const estimate = next.profit + rate * (refunded - next.count);
    if (estimate <= best.estimate) best = { rate, price: next.price, estimate };
    if (sign * (refunded - next.count) >= 0) inside = next;
    else outside = next;
  }
  return best;
}
