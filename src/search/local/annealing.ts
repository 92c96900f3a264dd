import { meanOfPositive } from '../../support/arrays.js';
import type { Means, Technique } from '../context.js';
import { Climber } from './climber.js';

/** Simulated annealing from the incumbent. A turn has a run on each schedule, or on the next few if it is short. */
export const ANNEALING: Technique = {
  name: 'annealing',
  kind: 'plain',
  begin() {
    let run = 0;
    return (context) => {
      const { tuning, allowance } = context;
      const prices = context.dual.prices.slice();
      const climber = Climber.on(context);
      const variableCount = climber?.flat.formula.variableCount;
      if (!variableCount) return false;
      const runCount = Math.min(
        tuning.annealing.schedules.length,
        Math.ceil(allowance / (tuning.annealing.shortestRunPerVariable * variableCount)),
      );
      for (const end = run + runCount; run < end; run++)
        climber.offering(() =>
          cool(
            climber,
            prices,
            tuning.annealing.schedules[run % tuning.annealing.schedules.length],
            allowance / runCount,
            context,
          ),
        );
      return true;
    };
  },
};

/**
 * A move flips one variable, or two in opposite directions. The walker may overstep the limits: each is charged at a price
 * that is steered to hold the walker near it, and the square of the distance is charged too, down to where the two cancel.
 */
function cool(
  climber: Climber,
  prices: Float64Array,
  [first, last]: number[],
  work: number,
  { meter, tuning }: Means,
): void {
  const { walker, random, flat } = climber;
  const limits = flat.limitsOn(flat.formula.item);
  const typicalProfit = meanOfPositive(climber.weights.profit);
  const typical = limits.map(({ amounts }) => meanOfPositive(amounts.values.map(Math.abs)));
  const { charge, fine, heat, steering } = limits.length > 2 ? tuning.annealing.manyLimits : tuning.annealing.fewLimits;
  const [stiffness, fines] = [prices.slice(), prices.slice()];
  const most = Float64Array.from(limits, (limit) => limit.most);
  const excessOf = (limit: number): number => (limit === 0 ? walker.size : walker.used[limit - 1]) - most[limit];
  const penalizedProfit = (): number => {
    let sum = walker.profit;
    for (let limit = 0; limit < prices.length; limit++) {
      const excess = Math.max(excessOf(limit), -prices[limit] / (2 * stiffness[limit]));
      sum -= charge * excess * (prices[limit] + stiffness[limit] * excess) + fines[limit] * Math.max(0, excess);
    }
    return sum;
  };
  /** A random variable, most often one that has this value. */
  const pick = (value: number): number => {
    const { values } = walker;
    let variable = random.below(values.length);
    for (let tries = 0; tries < 8 && values[variable] !== value; tries++) variable = random.below(values.length);
    return variable;
  };

  const startedAt = meter.work;
  while (meter.work < startedAt + work) {
    const temperature = heat * typicalProfit * first * (last / first) ** ((meter.work - startedAt) / work);
    typical.forEach((amount, limit) => {
      stiffness[limit] = temperature / (tuning.annealing.leeway * amount) ** 2;
      fines[limit] = (fine * temperature) / amount;
    });
    let before = penalizedProfit();
    for (let move = 0; move < tuning.annealing.movesPerStep; move++) {
      const value = random.bits() & 1;
      walker.begin();
      const isValid =
        walker.flip(pick(value), prices[0], tuning.annealing.mostFlips) &&
        (move % 2 === 0 || walker.flip(pick(1 - value), prices[0], tuning.annealing.mostFlips));
      const after = isValid ? penalizedProfit() : -Infinity;
      if (after - before >= temperature * Math.log(random.fraction()) && isValid) {
        climber.keep();
        before = after;
      } else walker.undo();
    }
    prices.forEach(
      (price, limit) => (prices[limit] = Math.max(0, price + steering * stiffness[limit] * excessOf(limit))),
    );
    walker.work += (28 + 2 * prices.length) * tuning.annealing.movesPerStep;
    climber.account();
  }
}
