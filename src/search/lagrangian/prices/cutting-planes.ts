import type { Means } from '../../context.js';
import { Master, type Column } from './master.js';

/** What the relaxation gives at some prices: a bound, and a selection that about meets it. */
export interface Trial extends Column {
  readonly prices: Float64Array;
  readonly bound: number;
}

const HIGHEST_CEILING = 1e12;

/**
 * Searches the prices on the limits that give the lowest bound, by cutting planes. The selections met so far are mixed as
 * well as the limits allow, and the mix says which prices to try next. A ceiling on each price rises while it holds the
 * search back. It ends once bound and mix are within `tolerance`, or the bound is below `enough()`. All numbers should be
 * scaled to about 1. Takes some ten trials for each limit.
 */
export function findPrices<Tried extends Trial>(
  tryPrices: (prices: Float64Array) => Tried,
  start: Float64Array,
  tolerance: number,
  enough: () => number,
  { meter, tuning }: Means,
): { best: Tried; mix: Master<Tried>['mix'] } {
  let best = tryPrices(start);
  const master = new Master(
    best,
    start.map((price) => 2 * price + 0.5 / start.length),
    meter,
  );
  const { ceiling } = master;
  let smoothing = start.length > 1 ? tuning.prices.smoothing : 0;
  for (let trials = 0; trials < 40 + 30 * start.length && best.bound >= enough(); trials++) {
    master.solve();
    const { prices } = master;
    const isHeldBack = (limit: number): boolean =>
      prices[limit] > 0.999 * ceiling[limit] && ceiling[limit] < HIGHEST_CEILING;
    let isExhausted = best.bound - master.value <= tolerance;
    if (!isExhausted) {
      const { prices: center } = best;
      const trial = tryPrices(prices.map((price, limit) => price + smoothing * (center[limit] - price)));
      if (trial.bound <= best.bound) best = trial;
      const isNews = master.gainOf(trial) > tolerance / 2;
      isExhausted = !isNews && smoothing === 0;
      smoothing = isNews && start.length > 1 ? tuning.prices.smoothing : 0;
      master.add(trial);
    }
    const heldBack = [...ceiling.keys()].filter(
      (limit) => isHeldBack(limit) && (isExhausted || best.prices[limit] > 0.7 * ceiling[limit]),
    );
    for (const limit of heldBack) ceiling[limit] *= tuning.prices.ceilingGrowth;
    if (isExhausted && heldBack.length === 0) break;
  }
  return { best, mix: master.mix };
}
