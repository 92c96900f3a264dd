import type { Valuation } from '../../circuit/valuation.js';
import type { Assignment } from '../../../model/propagator.js';

/** Prices that were good for a wider problem. */
export interface Prices {
  /** By limit. */
  readonly prices: Float64Array;
  /** Where clauses had prices too: their origins, ascending, and their prices. */
  readonly clauses?: { readonly origin: Int32Array; readonly clausePrice: Float64Array };
}

/** What a way to relax a residual problem gives. */
export interface Relaxation extends Prices {
  /** Of the circuit at these prices, but with a bound on the whole profit. */
  readonly valuation: Valuation;
  /** Fixes each variable outside the circuit that cannot differ without losing more than `threshold`. */
  fix(threshold: number): Assignment;
  /** By slot: how much of the item the relaxation takes. */
  shares(): Float64Array;
}
