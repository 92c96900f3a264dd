import { durationOf } from '../../instance/modes.js';
import { integers } from '../../support/arrays.js';
import { byIndex, type ByIndex } from '../../support/sparse.js';
import { finishOf, itemOf, modeOf, OUT, startOf } from '../ways.js';
import type { Timetable } from './timetable.js';

/** What a plan leaves of each period's limits, as its items change their ways. */
export class Rooms {
  /** By item. One that is left out starts and finishes at the number of periods. */
  readonly way: Int32Array;
  readonly start: Int32Array;
  readonly finish: Int32Array;
  private readonly amounts: ByIndex;
  /** By resource and period. */
  private readonly left: Float64Array[];
  private readonly timed: { time: Timetable };

  /** It starts with nothing. O(resources × periods + uses). */
  constructor(private readonly timetable: Timetable) {
    const { resources, itemCount, periodCount, modes } = timetable;
    this.amounts = byIndex(
      resources.map(({ amounts }) => amounts),
      modes?.mode.length ?? itemCount,
    );
    this.left = resources.map(({ most }) => most.slice());
    [this.way, this.start, this.finish] = [OUT, periodCount, periodCount].map((none) => integers(itemCount).fill(none));
    this.timed = { time: timetable };
  }

  get ways(): number[] {
    return [...this.way.filter((way) => way !== OUT)];
  }

  /** Whether all that an item touches would hold if it took this way, which starts sooner than it does. O(periods × its uses). */
  allows(way: number): boolean {
    const { start, vector, value } = this.amounts;
    const [stage, period] = [this.firstStageOf(way), startOf(this.timed, way)];
    for (let at = start[stage]; at < start[stage + 1]; at++)
      if (this.left[vector[at]][period] < value[at]) return false;
    const before = this.way[itemOf(this.timed, way)];
    this.charge(before, -1);
    this.charge(way, 1);
    const holds = this.charge(way, 0) && this.charge(before, 0);
    this.charge(way, -1);
    this.charge(before, 1);
    return holds;
  }

  give(item: number, way: number): void {
    this.charge(this.way[item], -1);
    this.charge((this.way[item] = way), 1);
    this.start[item] = way === OUT ? this.timetable.periodCount : startOf(this.timed, way);
    this.finish[item] = way === OUT ? this.timetable.periodCount : finishOf(this.timed, way);
  }

  private firstStageOf(way: number): number {
    const mode = modeOf(this.timetable, way);
    return this.timetable.modes?.firstStage[mode] ?? mode;
  }

  /** Charges a way so many times, and says whether the limits that it touches then hold. */
  private charge(way: number, times: number): boolean {
    if (way === OUT) return true;
    const { resources, periodCount, modes } = this.timetable;
    const { start, vector, value } = this.amounts;
    const [firstStage, first] = [this.firstStageOf(way), startOf(this.timed, way)];
    let holds = true;
    for (let offset = durationOf(modes, modeOf(this.timetable, way)) - 1; offset >= 0; offset--) {
      for (let at = start[firstStage + offset]; at < start[firstStage + offset + 1]; at++) {
        const end = resources[vector[at]].isCumulative ? periodCount : first + offset + 1;
        for (let period = first + offset; period < end; period++)
          if ((this.left[vector[at]][period] -= times * value[at]) < 0) holds = false;
      }
    }
    return holds;
  }
}
