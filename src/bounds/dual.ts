import type { Incumbent } from '../engine/incumbent.js';
import { closeDetours } from '../engine/valuation.js';
import { floats } from '../support/arrays.js';
import type { Budget } from '../support/budget.js';
import { priceClauses } from './clause-prices.js';
import { Ledger } from './ledger.js';
import { priceLimits } from './limit-prices.js';
import type { Mixture } from './mixture.js';
import type { Prices } from './relaxation.js';

/** Cutting planes take time in the cube of the limits, and descent takes time in their entries. */
const MOST_CUT_LIMITS = 256;

/** The Lagrangian relaxation of a mixture. */
export interface Dual extends Prices {
  /** On the whole profit. */
  readonly bound: number;
  /** By item: how much of it the relaxation takes. */
  shares(): Float64Array;
  /** What is left if no choice may cost more than `affordable` against the bound. */
  narrow(affordable: number): Mixture | undefined;
}

/** Finds good prices, starting from those of a wider problem if there are any. */
export function relaxMixture(mixture: Mixture, incumbent: Incumbent, budget: Budget, start?: Prices): Dual {
  const ledger = new Ledger(mixture);
  const suitsCuts = mixture.formula.isClosureProblem() && !mixture.isLinked && ledger.amounts.length <= MOST_CUT_LIMITS;
  const relax = suitsCuts ? priceLimits : priceClauses;
  const relaxation = relax(ledger, incumbent, budget, start);
  const { prices, clauses, valuation } = relaxation;
  return {
    bound: valuation.bound,
    prices,
    clauses,
    shares() {
      const byItem = floats(mixture.model.size.length);
      for (const item of mixture.fixed) byItem[item] = 1;
      relaxation.shares().forEach((share, slot) => slot > 0 && (byItem[ledger.item[slot]] = share));
      return byItem;
    },
    narrow: (affordable) =>
      mixture.narrow(closeDetours(mixture.circuit, valuation, affordable), relaxation.fix(affordable), budget),
  };
}
