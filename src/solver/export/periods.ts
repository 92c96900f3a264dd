// The part of an exported model that speaks of periods. y is 1 if an item is done by the end of a period, and for the last
// period that is x.
import { isNeed, type Instance } from '../../instance/instance.js';
import { indicesWhere } from '../../support/arrays.js';
import { escaped, type LpFile, type Term } from './lp-file.js';
import { chosen, writeArcs, writeBudget, writeFlow } from './rows.js';

export class PeriodWriter {
  readonly legend = 'y3_2 is 1 if x3 is placed by the end of period 2.';
  private readonly items: number[];
  private readonly count: number;

  constructor(private readonly instance: Instance) {
    this.items = indicesWhere(instance.ids.length, () => true);
    this.count = instance.timeline!.periods.length;
  }

  /** Each variable has what the item gains by being done then, and not a period later. */
  get objective(): Term[] {
    const { timeline, profitScale } = this.instance;
    const { length } = this.items;
    return Array.from(timeline!.gain, (gain, entry): Term => [
      profitScale.restore(gain - (timeline!.gain[entry + length] ?? 0)),
      this.doneBy(entry % length, Math.floor(entry / length)),
    ]);
  }

  /** Those beside x. */
  get variables(): string[] {
    return this.objective.slice(0, (this.count - 1) * this.items.length).map(([, variable]) => variable);
  }

  writeRows(file: LpFile): void {
    const { instance, items, count } = this;
    const { periods, carryOver, lag, earliest, latest } = instance.timeline!;
    periods.forEach(({ name, room, budgets }, period) => {
      const doneBy = (item: number, amount: number): Term[] => [[amount, this.doneBy(item, period)]];
      const doneIn = (item: number, amount: number): Term[] =>
        period > 0 ? [...doneBy(item, amount), [-amount, this.doneBy(item, period - 1)]] : doneBy(item, amount);
      file.comment(`Period ${period + 1} = ${escaped(name)}`);
      const sizes = items.flatMap((item) => (carryOver ? doneBy : doneIn)(item, instance.given.size[item]));
      if (room < Infinity) file.row('capacity', sizes, '<=', room);
      for (const budget of budgets) writeBudget(file, budget, doneIn);
      for (const item of items) {
        if (period > 0) file.row('stays', doneIn(item, 1), '>=', 0);
        if (period < earliest[item] || period > latest[item]) file.row('window', doneIn(item, 1), '<=', 0);
      }
      if (instance.constraint === 'connected')
        writeFlow(instance, file, (item) => this.doneBy(item, period), `_${period + 1}`);
      else if (isNeed(instance.constraint) || period === count - 1)
        writeArcs(
          instance,
          file,
          (item) => this.doneBy(item, period),
          (item) => (period < lag ? undefined : this.doneBy(item, period - lag)),
        );
    });
  }

  private doneBy(item: number, period: number): string {
    return period === this.count - 1 ? chosen(item) : `y${item}_${period + 1}`;
  }
}
