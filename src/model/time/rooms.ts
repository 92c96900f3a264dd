import { floats } from '../../support/arrays.js';
import { byIndex, type ByIndex } from '../../support/sparse.js';
import type { Placement, Timetable } from './timetable.js';

/** What a placement leaves of each period's limits, as its items move. The number of periods stands for "left out". */
export class Rooms {
  private readonly amounts: ByIndex;
  /** By resource and period. */
  private readonly left: Float64Array[];

  /** O(resources × periods + uses). */
  constructor(
    private readonly timetable: Timetable,
    readonly placement: Placement,
  ) {
    const { resources, itemCount, periodCount } = timetable;
    this.amounts = byIndex(
      resources.map(({ amounts }) => amounts),
      itemCount,
    );
    this.left = resources.map(({ amounts, most, isCumulative }) => {
      const used = floats(periodCount + 1);
      amounts.indices.forEach((item, entry) => (used[placement[item]] += amounts.values[entry]));
      let sum = 0;
      return Float64Array.of(
        ...most.map((own, period) => own - (sum = used[period] + (isCumulative ? sum : 0))),
        Infinity,
      );
    });
  }

  /** Whether the limits that it touches would hold with the item in an earlier period. O(periods × its uses). */
  allows(item: number, to: number): boolean {
    const { start, vector, value } = this.amounts;
    const from = this.placement[item];
    for (let at = start[item]; at < start[item + 1]; at++) {
      const left = this.left[vector[at]];
      const { isCumulative } = this.timetable.resources[vector[at]];
      for (let period = to; period < (isCumulative ? from : to + 1); period++)
        if (left[period] < value[at]) return false;
      if (!isCumulative && left[from] + value[at] < 0) return false;
    }
    return true;
  }

  move(item: number, to: number): void {
    this.charge(item, -1);
    this.placement[item] = to;
    this.charge(item, 1);
  }

  private charge(item: number, sign: number): void {
    const { start, vector, value } = this.amounts;
    const first = this.placement[item];
    for (let at = start[item]; at < start[item + 1]; at++) {
      const end = this.timetable.resources[vector[at]].isCumulative ? this.timetable.periodCount : first + 1;
      for (let period = first; period < end; period++) this.left[vector[at]][period] -= sign * value[at];
    }
  }
}
