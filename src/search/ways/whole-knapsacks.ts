// Bounds a plan by its decomposition: first with every row priced, which soon comes near the linear relaxation at any size, and
// then with the small limits kept whole. Its prices rule ways out, and tell the local searches where each item wants to be.
import { commonDivisor, floats, indicesWhere, meanOfPositive } from '../../support/arrays.js';
import type { Context, Technique } from '../context.js';
import { Decomposition } from './decomposition.js';
import { Guide, latestGuide } from './guide.js';
import { hasRoomForRows, rowsOfWays, type WayRows } from './rows.js';
import { Volume } from './volume.js';

export const WHOLE_KNAPSACKS: Technique = {
  name: 'whole knapsacks',
  kind: 'time',
  appliesTo: hasRoomForRows,
  begin() {
    let descent: Descent | undefined;
    return (context) => {
      const { incumbent, meter, allowance } = context;
      descent ??= new Descent(context.shared(rowsOfWays), context);
      let isGaining = true;
      for (const end = meter.work + allowance; isGaining && meter.work < end && !incumbent.isSettled;)
        isGaining = descent.advance();
      context.shared(latestGuide).guide = descent.guide();
      return isGaining;
    };
  },
};

class Descent {
  private volume: Volume<Decomposition>;
  /** The rows that are still to be kept whole. */
  private whole: number[];
  private readonly typicalLoss: number;
  /** Every profit is a multiple of this. */
  private readonly profitStep: number;

  constructor(
    private readonly written: WayRows,
    private readonly context: Context,
  ) {
    const { model, meter, tuning } = context;
    const { mostFitting, largestRoom, typicalLoss } = tuning.knapsacks;
    const linear = new Decomposition(model, written, [], meter);
    this.volume = new Volume(linear, floats(linear.norms.length), tuning.volume);
    this.typicalLoss = typicalLoss * meanOfPositive(model.profit.map(Math.abs));
    this.profitStep = commonDivisor(model.profit);
    this.whole = indicesWhere(written.limitCount, (row) => {
      const [{ values }, { most }] = [written.rows[row].amounts, written.rows[row]];
      const isSmall = most <= mostFitting * meanOfPositive(values) && most <= largestRoom * commonDivisor(values);
      return isSmall && most >= 0 && values.every((amount) => amount > 0);
    });
  }

  /** Takes a series of steps, and says whether more may gain. */
  advance(): boolean {
    const { volume, written, whole } = this;
    const { model, incumbent, meter, tuning } = this.context;
    const reach = tuning.volume.widestAim * Math.abs(volume.bound) + 1;
    const isGaining = volume.descend(Math.max(incumbent.profit, volume.bound - reach));
    incumbent.prove(this.profitStep * Math.floor(volume.bound / this.profitStep));
    if (whole.length === 0 || (isGaining && !volume.hasSlowed)) return isGaining;
    const decomposition = new Decomposition(model, written, whole, meter);
    this.volume = new Volume(decomposition, decomposition.pricesFrom(volume.dual, volume.prices), tuning.volume);
    this.whole = [];
    return true;
  }

  /** At the best prices. */
  guide(): Guide {
    const { dual, prices, average } = this.volume;
    const bound = dual.solve(prices, floats(prices.length));
    return new Guide(this.written, bound, average.slice(), dual.losses(), this.typicalLoss);
  }
}
