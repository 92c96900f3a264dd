import type { Residual } from '../lagrangian/residual.js';
import type { Context } from '../context.js';
import type { Incumbent } from '../incumbent.js';
import { FREE, Propagator } from '../../model/propagator.js';
import { bytes, gather } from '../../support/arrays.js';
import type { Meter } from '../../support/meter.js';
import { Random } from '../../support/random.js';
import { addTo, byIndex } from '../../support/sparse.js';
import { Walker, type Weights } from './walker.js';

/** A walker on a residual problem that is all formula, and the best selection within the limits that it has met. */
export class Climber {
  readonly random: Random;
  readonly walker: Walker;
  readonly weights: Weights;
  /** By limit beside the capacity. */
  readonly most: Float64Array;
  private readonly best: Uint8Array;
  private bestProfit = -Infinity;
  /** The variables at which the walker may differ from the best. */
  private readonly changed: number[] = [];
  private readonly isChanged: Uint8Array;

  private constructor(
    readonly flat: Residual,
    prices: Float64Array,
    start: Uint8Array,
    private readonly incumbent: Incumbent,
    private readonly meter: Meter,
  ) {
    const { formula, model } = flat;
    this.random = new Random(1 + Math.round(meter.work));
    const others = flat.limitsOn(formula.item).slice(1);
    const profit = gather(model.profit, formula.item);
    const netProfit = profit.slice();
    others.forEach(({ amounts }, limit) => addTo(netProfit, amounts, -prices[limit + 1]));
    const amounts = byIndex(
      others.map((other) => other.amounts),
      formula.variableCount,
    );
    this.weights = { profit, size: gather(model.size, formula.item), amounts, limitCount: others.length, netProfit };
    this.most = Float64Array.from(others, ({ most }) => most);
    this.walker = new Walker(formula, this.weights, start, this.random);
    this.best = start.slice();
    this.isChanged = bytes(formula.variableCount);
    this.keep();
  }

  /** Starts as near to the incumbent as the clauses allow. Undefined if that finds no start. */
  static on({ residual, dual, incumbent, meter }: Context): Climber | undefined {
    const flat = residual.flatten(meter);
    if (!flat) return undefined;
    for (const wanted of [flat.valuesOf(incumbent), bytes(flat.formula.variableCount).fill(1)]) {
      const propagator = new Propagator(flat.formula, flat.formula.blank(), meter);
      const { values } = propagator;
      values.forEach((value, variable) => value === FREE && propagator.assign(variable, wanted[variable]));
      if (propagator.isConsistent) return new Climber(flat, dual.prices, Uint8Array.from(values), incumbent, meter);
    }
    return undefined;
  }

  /** Accepts the walker's move. */
  keep(): void {
    const { walker, changed, isChanged, best, most } = this;
    for (let index = 0; index < walker.flipCount; index++) {
      const variable = walker.flipped[index];
      if (!isChanged[variable]) changed.push(variable);
      isChanged[variable] = 1;
    }
    if (walker.size > this.flat.capacity || walker.profit <= this.bestProfit) return;
    for (let limit = 0; limit < most.length; limit++) if (walker.used[limit] > most[limit]) return;
    this.bestProfit = walker.profit;
    for (let variable = changed.pop(); variable !== undefined; variable = changed.pop()) {
      best[variable] = walker.values[variable];
      isChanged[variable] = 0;
    }
  }

  /** Charges the walker's work to the meter. */
  account(): void {
    const { work } = this.walker;
    this.walker.work = 0;
    this.meter.spend(work);
  }

  /** Offers the best selection after `task`, even if that is interrupted. */
  offering(task: () => void): void {
    try {
      task();
    } finally {
      if (this.bestProfit > -Infinity) this.flat.offer(this.incumbent, this.flat.formula.itemsChosen(this.best));
    }
  }
}
