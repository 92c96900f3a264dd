// The least bound of dual ascent over the price of the capacity. That bound is about convex in the price, so a golden section
// search on its logarithm finds it. The other techniques then use that price. It goes on until no ascent is cut short.
import type { Technique } from '../context.js';
import { DualAscent } from './dual-ascent.js';
import { pricesOf } from './prices.js';
import type { Network } from '../../model/network.js';

const GOLDEN = (3 - Math.sqrt(5)) / 2;

export const DUAL_ASCENT: Technique = {
  name: 'dual ascent',
  kind: 'connected',
  begin: () => (context) => {
    const [{ model, incumbent, meter, tuning }, prices] = [context, context.shared(pricesOf)];
    const { priceRange, priceTries } = tuning.networks;
    const ascent = new DualAscent(model as Network, meter);
    const work = context.allowance / priceTries;
    let isFinished = true;
    const boundAt = (logarithm: number): number => {
      const startedAt = meter.work;
      const bound = ascent.boundAt(prices.scaled(Math.exp(logarithm)), work);
      isFinished &&= meter.work - startedAt < work;
      incumbent.prove(bound);
      return bound;
    };
    let best = 0;
    let [low, high, least] = [best - Math.log(priceRange), best + Math.log(priceRange), boundAt(best)];
    for (let tries = 1; tries < priceTries && !incumbent.isSettled; tries++) {
      const next = best + GOLDEN * (high - best > best - low ? high - best : low - best);
      const bound = boundAt(next);
      const worse = bound < least ? best : next;
      if (bound < least) [best, least] = [next, bound];
      if (worse < best) low = worse;
      else high = worse;
    }
    prices.byRow = prices.scaled(Math.exp(best)).byRow;
    return !isFinished;
  },
};
