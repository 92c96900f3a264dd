// The search for a network's prices. Where it has budgets or rules, each price first goes up while the best subtree of a
// forest breaks its row, and down while that has room, in steps that grow until they turn round (Riedmiller and Braun 1993).
// Then all are scaled together for the least bound of dual ascent. That bound is about convex in the scale, so a golden section
// search on its logarithm finds it. The other techniques use the result.
import type { Context, Technique } from '../context.js';
import { DualAscent } from './dual-ascent.js';
import { Forester } from './forester.js';
import { pricesOf, type Prices } from './prices.js';
import { flagsAt, meanOfPositive } from '../../support/arrays.js';
import { Random } from '../../support/random.js';
import { dot } from '../../support/sparse.js';
import type { Network } from '../../model/network.js';

/** Where no selection keeps a row, its price would rise without end. */
const LARGEST_STEP = 2 ** 53;
const GOLDEN = (3 - Math.sqrt(5)) / 2;

export const DUAL_ASCENT: Technique = {
  name: 'dual ascent',
  kind: 'connected',
  begin: () => (context) => {
    const [{ model, incumbent, meter, tuning }, prices] = [context, context.shared(pricesOf)];
    const { priceRange, priceTries } = tuning.networks;
    const ascent = new DualAscent(model as Network, context);
    const hasOtherRows = prices.rows.length > 1;
    if (hasOtherRows) balance(prices, context);
    const work = context.allowance / priceTries;
    let isFinished = !hasOtherRows;
    const boundAt = (logarithm: number): number => {
      const startedAt = meter.work;
      const bound = ascent.boundAt(
        prices.scaled(() => Math.exp(logarithm)),
        work,
      );
      isFinished &&= meter.work - startedAt < work;
      incumbent.prove(bound);
      return bound;
    };
    let best = 0;
    const range = Math.log(hasOtherRows ? tuning.networks.balancedRange : priceRange);
    let [low, high, least] = [-range, range, boundAt(best)];
    for (let tries = 1; tries < priceTries && !incumbent.isSettled; tries++) {
      const next = best + GOLDEN * (high - best > best - low ? high - best : low - best);
      const bound = boundAt(next);
      const worse = bound < least ? best : next;
      if (bound < least) [best, least] = [next, bound];
      if (worse < best) low = worse;
      else high = worse;
    }
    prices.byRow = prices.scaled(() => Math.exp(best)).byRow;
    return !isFinished;
  },
};

/** Offers the subtrees that it meets on the way. O(m log n) a step. */
function balance(prices: Prices, context: Context): void {
  const { model, incumbent, meter, tuning, allowance } = context;
  const { firstStep, stepGrowth, stepShrinkage, mostSteps } = tuning.networks;
  const { rows, byRow } = prices;
  const forester = new Forester(model as Network, new Random(meter.work), context);
  const typicalProfit = meanOfPositive(model.profit.map(Math.abs));
  /** By row, with the sign of the last one. */
  const steps = byRow.map(
    (price, row) => firstStep * (price || typicalProfit / meanOfPositive(rows[row].amounts.values.map(Math.abs))),
  );
  for (let count = 0, end = meter.work + allowance; count < mostSteps && meter.work < end; count++) {
    const selection = forester.bestSubtree();
    const isChosen = flagsAt(selection, model.size.length);
    incumbent.offer(model, selection);
    rows.forEach(({ amounts, most }, row) => {
      const sign = Math.sign(dot(amounts, isChosen) - most);
      if (sign === 0 || (sign < 0 && byRow[row] === 0)) return;
      steps[row] =
        sign * Math.min(LARGEST_STEP, Math.abs(steps[row]) * (sign * steps[row] > 0 ? stepGrowth : stepShrinkage));
      byRow[row] = Math.max(0, byRow[row] + steps[row]);
      meter.work += 2 * amounts.values.length;
    });
  }
}
