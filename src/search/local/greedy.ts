import { indicesWhere } from '../../support/arrays.js';
import { once, type Technique, type Context } from '../context.js';
import { Climber } from './climber.js';

/**
 * Rounds the relaxation, sheds the least rewarding items until the selection fits, and then adds each item with
 * all that it needs, at falling prices, whenever that fits and pays. Some fifteen passes.
 */
function greedy(context: Context): void {
  const climber = Climber.on(context, context.dual.shares());
  if (!climber) return;
  const { walker, weights, most, flat } = climber;
  const prices = context.dual.prices.map((price) => price + 1e-9);
  const { size, profit, netProfit } = weights;
  const ratio = profit.map(
    (own, variable) => own / Math.max(1e-18, prices[0] * size[variable] + own - netProfit[variable]),
  );
  const order = indicesWhere(size.length, () => true).sort((a, b) => ratio[b] - ratio[a]);
  const cost = (): number =>
    walker.used.reduce((sum, used, limit) => sum + prices[limit + 1] * used, prices[0] * walker.size);
  const excess = (): number =>
    walker.used.reduce(
      (sum, used, limit) => sum + prices[limit + 1] * Math.max(0, used - most[limit]),
      prices[0] * Math.max(0, walker.size - flat.capacity),
    );

  const pass = (variables: number[], value: number, factor: number, isRepair: boolean): void => {
    for (const variable of variables) {
      if (walker.values[variable] === value) continue;
      const [oldProfit, oldCost, oldExcess] = [walker.profit, cost(), excess()];
      if (isRepair && oldExcess === 0) return;
      walker.begin();
      const isValid =
        walker.flip(variable, Math.min(factor, 1e9) * prices[0], context.tuning.annealing.mostFlips) &&
        (isRepair ? excess() < oldExcess : excess() <= oldExcess);
      const isCheap = factor === Infinity || walker.profit - oldProfit > factor * (cost() - oldCost);
      if (isValid && isCheap) climber.keep();
      else walker.undo();
      climber.account();
    }
  };
  context.meter.attempt(context.allowance, () =>
    climber.offering(() => {
      for (const factor of [0.5, 1, 2, Infinity]) pass(order.toReversed(), 0, factor, true);
      pass(order, 1, Infinity, true);
      for (const factor of [2, 1.5, 1.2, 1, 1, 1, 0.9, 0.7, 0.4, 0]) pass(order, 1, factor, false);
    }),
  );
}

export const GREEDY: Technique = { name: 'greedy', kind: 'plain', begin: once(greedy) };
