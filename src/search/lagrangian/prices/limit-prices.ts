import { nodesPassed } from '../../../circuit/circuit.js';
import type { Tools } from '../../context.js';
import { chooseBest, propagate } from '../../circuit/valuation.js';
import { flagsAt, floats, sumAt } from '../../../support/arrays.js';
import { dot } from '../../../support/sparse.js';
import { ClosureCuts } from './minimum-cut.js';
import { findPrices, type Trial } from './cutting-planes.js';
import type { Coefficients } from './coefficients.js';
import type { Prices, Relaxation } from './relaxation.js';

/** The search for prices ends within this much profit of the best bound, or within this share of all profits. */
const TOLERANCE = 0.01;
const RELATIVE_TOLERANCE = 1e-9;

/**
 * Prices only the limits, for a residual problem whose formula is a closure problem apart from its circuit. At any prices, one
 * pass and one minimum cut give the very best selection. Those that fit are offered on the way.
 */
export function priceLimits(coefficients: Coefficients, tools: Tools, start?: Prices): Relaxation {
  const { incumbent, meter, tuning } = tools;
  const { residual, profitScale, scales } = coefficients;
  const { circuit, formula, limits } = residual;
  const { leafCount } = circuit;
  const cuts = new ClosureCuts(formula, meter);
  const value = floats(circuit.nodeCount);
  const unscaled = (prices: Float64Array): Float64Array =>
    prices.map((price, limit) => (price * profitScale) / scales[limit]);
  const valueAt = (prices: Float64Array): { refund: number; isChosen: Uint8Array } => {
    const reducedProfit = coefficients.reducedProfitAt(prices);
    value.set(reducedProfit.subarray(0, leafCount));
    const { bound, isChosen } = cuts.solve(reducedProfit.subarray(leafCount));
    return { refund: coefficients.refundAt(prices) + bound, isChosen };
  };

  const tryPrices = (scaled: Float64Array): Trial & { slots: number[] } => {
    const { refund, isChosen } = valueAt(unscaled(scaled));
    const isPassed = nodesPassed(circuit, chooseBest(circuit, value, meter));
    const slots: number[] = [];
    for (let slot = 1; slot < coefficients.item.length; slot++)
      if (slot < leafCount ? isPassed[slot] : isChosen[slot - leafCount]) slots.push(slot);
    const isTaken = flagsAt(slots, coefficients.item.length);
    const excess = scales.map(
      (scale, limit) => (dot(coefficients.amounts[limit], isTaken) - limits[limit].most) / scale,
    );
    const profit = residual.fixedProfit + sumAt(coefficients.profit, slots);
    if (profit > incumbent.profit && excess.every((amount) => amount <= 0))
      residual.offer(
        incumbent,
        slots.map((slot) => coefficients.item[slot]),
      );
    meter.spend(coefficients.entryCount + circuit.nodeCount + 300);
    return {
      prices: scaled,
      bound: (refund + value[circuit.root]) / profitScale,
      profit: profit / profitScale,
      excess,
      slots,
    };
  };
  const first = (start?.prices ?? coefficients.averagePrices).map(
    (price, limit) => (price * scales[limit]) / profitScale,
  );
  const tolerance = Math.max(TOLERANCE / profitScale, RELATIVE_TOLERANCE);
  const { best, mix } = findPrices(
    tryPrices,
    first,
    tolerance,
    () => (incumbent.target - TOLERANCE) / profitScale,
    tools,
  );

  const prices = unscaled(best.prices);
  const { refund } = valueAt(prices);
  return {
    prices,
    valuation: propagate(circuit, value, refund + coefficients.marginAt(prices), meter),
    fix: (threshold) => cuts.fix(threshold, tuning.prices.probeWork),
    shares() {
      const shares = floats(coefficients.item.length);
      for (const { column, share } of mix) for (const slot of column.slots) shares[slot] += share;
      return shares;
    },
  };
}
