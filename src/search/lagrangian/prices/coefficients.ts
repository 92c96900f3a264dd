import { roundingMargin } from '../../circuit/valuation.js';
import { concatenate, floats, gather, magnitude } from '../../../support/arrays.js';
import { addTo, type Sparse } from '../../../support/sparse.js';
import type { Residual } from '../residual.js';

/** The numbers of a residual problem's open items, each in a slot: first the circuit's leaves, then the formula's own variables. */
export class Coefficients {
  /** By slot. Slot 0 is the empty leaf, whose numbers are 0. */
  readonly item: Int32Array;
  readonly profit: Float64Array;
  readonly amounts: Sparse[];
  /** The entries of all the amounts. */
  readonly entryCount: number;
  /** By variable. */
  readonly slotOf: Int32Array;
  /** The absolute totals, but never 0. */
  readonly profitScale: number;
  readonly scales: Float64Array;
  private readonly reducedProfit: Float64Array;

  constructor(readonly residual: Residual) {
    const { circuit, formula, model, leafOf } = residual;
    let slotCount = circuit.leafCount;
    this.slotOf = leafOf.map((leaf) => leaf || slotCount++);
    this.item = concatenate([circuit.item, formula.item.filter((_, variable) => !leafOf[variable])]);
    this.profit = gather(model.profit, this.item).fill(0, 0, 1);
    this.amounts = residual.limitsOn(this.item.subarray(1), 1).map(({ amounts }) => amounts);
    this.entryCount = this.amounts.reduce((count, { values }) => count + values.length, 0);
    this.profitScale = 1 + magnitude(this.profit);
    this.scales = Float64Array.from(this.amounts, ({ values }) => 1 + magnitude(values));
    this.reducedProfit = floats(slotCount);
  }

  /** A first guess at the prices: the limits share the profits evenly. */
  get averagePrices(): Float64Array {
    return this.scales.map((scale) => this.profitScale / scale / this.scales.length);
  }

  /** By slot: the profit, less the amounts at these prices. It lasts until the next call. */
  reducedProfitAt(prices: Float64Array): Float64Array {
    const { reducedProfit } = this;
    reducedProfit.set(this.profit);
    this.amounts.forEach((amounts, limit) => {
      if (prices[limit] > 0) addTo(reducedProfit, amounts, -prices[limit]);
    });
    return reducedProfit;
  }

  /** The fixed profit, and what is left of the limits at these prices. */
  refundAt(prices: Float64Array): number {
    return this.residual.limits.reduce((sum, { most }, limit) => sum + prices[limit] * most, this.residual.fixedProfit);
  }

  /**
   * More than the rounding error of a bound at these prices, and of any loss against it. An item's reduced profit is rounded twice
   * for each limit and once for each clause that pays it `clausePrices`, and a selection's once for each node and each slot.
   * No number on the way is above the total below, so each rounding is off by at most 2⁻⁵³ of that.
   */
  marginAt(prices: Float64Array, clausePrices = 0): number {
    const { limits, fixedProfit, circuit, formula } = this.residual;
    const total = limits.reduce(
      (sum, { most }, limit) => sum + prices[limit] * (this.scales[limit] + Math.abs(most)),
      this.profitScale + Math.abs(fixedProfit) + 2 * clausePrices,
    );
    return roundingMargin(
      circuit.nodeCount + this.item.length + 4 * limits.length + 2 * formula.clauseCount,
      total,
      false,
    );
  }
}
