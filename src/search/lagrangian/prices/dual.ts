import type { Tools } from '../../context.js';
import { closeByReducedCost } from '../../circuit/valuation.js';
import { floats } from '../../../support/arrays.js';
import { priceClauses } from './clause-prices.js';
import { Coefficients } from './coefficients.js';
import { priceLimits } from './limit-prices.js';
import type { Residual } from '../residual.js';
import type { Prices } from './relaxation.js';

/** The Lagrangian relaxation of a residual problem. */
export interface Dual extends Prices {
  /** On the whole profit. */
  readonly bound: number;
  /** By item: how much of it the relaxation takes. */
  shares(): Float64Array;
  /** What is left if no choice may cost more than `threshold` against the bound. */
  narrow(threshold: number): Residual | undefined;
}

/** Finds good prices, starting from those of a wider problem if there are any. */
export function relaxResidual(residual: Residual, tools: Tools, start?: Prices): Dual {
  const { meter, tuning } = tools;
  const coefficients = new Coefficients(residual);
  const suitsCuts =
    residual.formula.isClosureProblem() &&
    !residual.isLinked &&
    coefficients.amounts.length <= tuning.prices.mostCutLimits;
  const relax = suitsCuts ? priceLimits : priceClauses;
  const relaxation = relax(coefficients, tools, start);
  const { prices, clauses, valuation } = relaxation;
  return {
    bound: valuation.bound,
    prices,
    clauses,
    shares() {
      const byItem = floats(residual.model.size.length);
      for (const item of residual.fixed) byItem[item] = 1;
      relaxation.shares().forEach((share, slot) => slot > 0 && (byItem[coefficients.item[slot]] = share));
      return byItem;
    },
    narrow: (threshold) =>
      residual.narrow(closeByReducedCost(residual.circuit, valuation, threshold), relaxation.fix(threshold), meter),
  };
}
