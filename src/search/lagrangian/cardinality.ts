import { relaxResidual } from './prices/dual.js';
import { once, type Technique, type Context } from '../context.js';
import { Incumbent } from '../incumbent.js';
import type { Model } from '../../model/model.js';
import { floats } from '../../support/arrays.js';
import { sparseOf } from '../../support/sparse.js';

/**
 * The cardinality bound, for any logic. Where profit is about a rate of the size plus a bonus for each item, one relaxation
 * shows how many items can fit at most. That whole number is then priced as one more limit, starting from the bonus.
 */
function limitCount(context: Context): void {
  const { residual, incumbent, meter, tuning, allowance } = context;
  const { model } = residual;
  const { rate, bonus, fit, scatter } = fitLine(model);
  if (!(fit >= tuning.prices.leastFit && rate > 0 && bonus > scatter)) return;
  const ones = floats(model.size.length).fill(1);
  meter.attempt(allowance, () => {
    const most = Math.floor(
      relaxResidual(residual.withNumbers({ profit: ones }), { incumbent: new Incumbent(Infinity), meter, tuning })
        .bound,
    );
    const counted = residual.withNumbers({ limits: [...model.limits, { amounts: sparseOf(ones), most }] });
    const prices = Float64Array.of(rate, ...model.limits.map(() => 0), bonus);
    incumbent.prove(relaxResidual(counted, context, { prices }).bound);
  });
}

export const CARDINALITY: Technique = {
  name: 'cardinality',
  kind: 'plain',
  appliesTo: ({ residual }) => !residual.isCircuit,
  begin: once(limitCount),
};

/** By least squares. `scatter` is the standard deviation of the profits around the line. */
function fitLine({ size, profit }: Model): { rate: number; bonus: number; fit: number; scatter: number } {
  const meanOf = (values: Float64Array): number => values.reduce((sum, value) => sum + value, 0) / values.length;
  const [meanSize, meanProfit] = [meanOf(size), meanOf(profit)];
  const [sizes, profits] = [size.map((own) => own - meanSize), profit.map((own) => own - meanProfit)];
  const covariance = (first: Float64Array, second: Float64Array): number =>
    first.reduce((sum, own, item) => sum + own * second[item], 0);
  const rate = covariance(sizes, profits) / covariance(sizes, sizes);
  const [explained, whole] = [rate * covariance(sizes, profits), covariance(profits, profits)];
  const scatter = Math.sqrt(Math.max(0, whole - explained) / size.length);
  return { rate, bonus: meanProfit - rate * meanSize, fit: explained / whole, scatter };
}
