// The least bound of dual ascent over the price of the capacity. That bound is about convex in the price, so a golden section
// search on its logarithm finds it. The other techniques then use that price. It goes on until no ascent is cut short.
import type { Technique } from '../technique.js';
import { TUNING } from '../tuning.js';
import { DualAscent } from './dual-ascent.js';
import { demandsOf } from './reach.js';
import type { NetworkTurn } from './turn.js';

const GOLDEN = (3 - Math.sqrt(5)) / 2;

export const DUAL_ASCENT: Technique<NetworkTurn> = {
  name: 'dual ascent',
  begin: () => (turn) => {
    const { network, incumbent, meter } = turn;
    const { priceRange, priceTries } = TUNING.networks;
    const [ascent, values] = [new DualAscent(network, meter), demandsOf(network)];
    const work = turn.allowance / priceTries;
    let isFinished = true;
    const boundAt = (logarithm: number): number => {
      const startedAt = meter.work;
      const bound = ascent.boundAt(Math.exp(logarithm), values, work);
      isFinished &&= meter.work - startedAt < work;
      incumbent.limit(bound);
      return bound;
    };
    let best = Math.log(turn.price);
    let [low, high, least] = [best - Math.log(priceRange), best + Math.log(priceRange), boundAt(best)];
    for (let tries = 1; tries < priceTries && !incumbent.isSettled; tries++) {
      const next = best + GOLDEN * (high - best > best - low ? high - best : low - best);
      const bound = boundAt(next);
      const worse = bound < least ? best : next;
      if (bound < least) [best, least] = [next, bound];
      if (worse < best) low = worse;
      else high = worse;
    }
    turn.price = Math.exp(best);
    return !isFinished;
  },
};
