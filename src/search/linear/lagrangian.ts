import { FREE, type Assignment } from '../../model/propagator.js';
import { commonDivisor, floats, magnitude } from '../../support/arrays.js';
import type { Meter } from '../../support/meter.js';
import { addTo } from '../../support/sparse.js';
import type { Program } from './program.js';
import { roundingMargin } from '../circuit/valuation.js';

/** The bound of a program at any prices of its rows. It holds whatever the prices are, and whatever is rounded. */
export class Lagrangian {
  /** By column: its reduced profit, as of the last bound. */
  readonly reduced: Float64Array;
  private readonly profitTotal: number;
  private readonly profitStep: number;
  private readonly rowTotals: Float64Array;

  constructor(
    private readonly program: Program,
    private readonly meter: Meter,
  ) {
    const { profit, rows, fixedProfit } = program;
    this.reduced = floats(profit.length);
    this.profitTotal = magnitude(profit) + Math.abs(fixedProfit);
    this.profitStep = commonDivisor(profit);
    this.rowTotals = Float64Array.from(rows, ({ amounts, most }) => magnitude(amounts.values) + Math.abs(most));
  }

  /** On the whole profit of any selection with these values that keeps the rows. Linear in the rows that have a price. */
  boundAt(prices: Float64Array, values: Assignment): number {
    const { reduced, rowTotals } = this;
    const { profit, rows, fixedProfit } = this.program;
    let bound = fixedProfit;
    let total = this.profitTotal;
    reduced.set(profit);
    for (let row = 0; row < rows.length; row++) {
      if (!(prices[row] > 0)) continue;
      addTo(reduced, rows[row].amounts, -prices[row]);
      bound += prices[row] * rows[row].most;
      total += prices[row] * rowTotals[row];
      this.meter.work += rows[row].amounts.values.length / 2;
    }
    for (let column = 0; column < reduced.length; column++)
      if (values[column] === 1 || (values[column] === FREE && reduced[column] > 0)) bound += reduced[column];
    this.meter.work += reduced.length;
    return Number.isFinite(total) ? bound + roundingMargin(reduced.length + 4 * rows.length, total, false) : Infinity;
  }

  /** The least profit that a selection can have and reach the target. */
  cutoffFor(target: number): number {
    const rest = (this.program.fixedProfit - target) % this.profitStep;
    return Number.isFinite(rest) ? target + rest + (rest < 0 ? this.profitStep : 0) : target;
  }
}

/** A column stays as the relaxation has it if the other value would cost more than the `gap` between the bound and the cutoff. */
export function fixByReducedCost(values: Assignment, reduced: Float64Array, gap: number): void {
  const threshold = Math.max(0, gap);
  for (let column = 0; column < values.length; column++)
    if (values[column] === FREE && Math.abs(reduced[column]) > threshold) values[column] = Number(reduced[column] > 0);
}
