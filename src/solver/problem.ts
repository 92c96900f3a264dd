import type { Instance, Selection } from '../instance/instance.js';
import { timetableOf, type Timetable } from '../model/time/timetable.js';
import { translate, type Translation } from '../model/translate.js';
import type { Meter } from '../support/meter.js';
import { solveModel, type Outcome, type Settings } from './optimize.js';
import { restorePlan, solveTimetable, translatePlainly } from './periods/plans.js';

/** An instance, ready to be solved, whether or not it has periods. */
export interface Problem {
  readonly timetable?: Timetable;
  solve(meter: Meter, settings: Settings): Promise<Outcome>;
  /** What the items of an outcome stand for. */
  restore(items: readonly number[]): Selection;
  /** The same as one model, whose first items are those of the instance. */
  translate(meter: Meter): Translation;
}

export function problemOf(instance: Instance): Problem {
  if (!instance.timeline) {
    const translation = translate(instance);
    return {
      solve: (meter, settings) => solveModel(translation.model, meter, settings),
      restore: (items) => translation.restore(items),
      translate: () => translation,
    };
  }
  const timetable = timetableOf(instance);
  return {
    timetable,
    solve: (meter, settings) => solveTimetable(timetable, meter, settings),
    restore: (entries) => restorePlan(timetable, entries),
    translate: (meter) => translatePlainly(timetable, meter),
  };
}
