import { nodesPassed } from '../circuit/circuit.js';
import type { Incumbent } from '../engine/incumbent.js';
import { chooseBest, propagate } from '../engine/valuation.js';
import { flagsAt, floats, sumAt } from '../support/arrays.js';
import type { Budget } from '../support/budget.js';
import { dot } from '../support/sparse.js';
import { ClosureCuts } from './cuts.js';
import { findPrices, type Trial } from './cutting-planes.js';
import type { Ledger } from './ledger.js';
import type { Prices, Relaxation } from './relaxation.js';

/** The search for prices ends within this much profit of the best bound, or within this share of all profits. */
const TOLERANCE = 0.01;
const RELATIVE_TOLERANCE = 1e-9;

/**
 * Prices only the limits, for a mixture whose formula is a closure problem apart from its circuit. At any prices, one
 * pass and one minimum cut give the very best selection. Those that fit are offered on the way.
 */
export function priceLimits(ledger: Ledger, incumbent: Incumbent, budget: Budget, start?: Prices): Relaxation {
  const { mixture, profitScale, scales } = ledger;
  const { circuit, formula, limits } = mixture;
  const { leafCount } = circuit;
  const cuts = new ClosureCuts(formula, budget);
  const value = floats(circuit.nodeCount);
  const unscaled = (prices: Float64Array): Float64Array =>
    prices.map((price, limit) => (price * profitScale) / scales[limit]);
  const valueAt = (prices: Float64Array): { refund: number; isChosen: Uint8Array } => {
    const worth = ledger.worthAt(prices);
    value.set(worth.subarray(0, leafCount));
    const { bound, isChosen } = cuts.solve(worth.subarray(leafCount));
    return { refund: ledger.refundAt(prices) + bound, isChosen };
  };

  const tryPrices = (scaled: Float64Array): Trial & { slots: number[] } => {
    const { refund, isChosen } = valueAt(unscaled(scaled));
    const isPassed = nodesPassed(circuit, chooseBest(circuit, value, budget));
    const slots: number[] = [];
    for (let slot = 1; slot < ledger.item.length; slot++)
      if (slot < leafCount ? isPassed[slot] : isChosen[slot - leafCount]) slots.push(slot);
    const isTaken = flagsAt(slots, ledger.item.length);
    const excess = scales.map((scale, limit) => (dot(ledger.amounts[limit], isTaken) - limits[limit].most) / scale);
    const profit = mixture.fixedProfit + sumAt(ledger.profit, slots);
    if (profit > incumbent.profit && excess.every((amount) => amount <= 0))
      mixture.offer(
        incumbent,
        slots.map((slot) => ledger.item[slot]),
      );
    budget.spend(ledger.entryCount + circuit.nodeCount + 300);
    return {
      prices: scaled,
      bound: (refund + value[circuit.root]) / profitScale,
      profit: profit / profitScale,
      excess,
      slots,
    };
  };
  const first = (start?.prices ?? ledger.averagePrices).map((price, limit) => (price * scales[limit]) / profitScale);
  const tolerance = Math.max(TOLERANCE / profitScale, RELATIVE_TOLERANCE);
  const { best, mix } = findPrices(
    tryPrices,
    first,
    tolerance,
    () => (incumbent.target - TOLERANCE) / profitScale,
    budget,
  );

  const prices = unscaled(best.prices);
  const { refund } = valueAt(prices);
  return {
    prices,
    valuation: propagate(circuit, value, refund + ledger.marginAt(prices), budget),
    fix: (affordable) => cuts.fix(affordable),
    shares() {
      const shares = floats(ledger.item.length);
      for (const { column, share } of mix) for (const slot of column.slots) shares[slot] += share;
      return shares;
    },
  };
}
