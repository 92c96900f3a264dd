// A request with periods, in the shapes that the rest of the solver works with.
import type { Structure } from '../../generated/types.js';
import type { Selection } from '../../instance/instance.js';
import { limitsBetween } from '../../model/limits.js';
import type { Model } from '../../model/model.js';
import { isNetwork } from '../../model/network.js';
import { expandTimetable } from '../../model/time/expansion.js';
import {
  allowsEmptyPlan,
  placementOf,
  rangeOfProfit,
  selectionOf,
  type Timetable,
} from '../../model/time/timetable.js';
import type { Translation } from '../../model/translate.js';
import { passOverPeriods } from '../../search/time/first-pass.js';
import { Incumbent } from '../../search/incumbent.js';
import { floats } from '../../support/arrays.js';
import { limitOf, type Meter } from '../../support/meter.js';
import {
  conclude,
  FIRST_PASS,
  OF_NETWORK,
  reporter,
  solveModel,
  wantsFirstPass,
  type Outcome,
  type Settings,
} from '../optimize.js';
import { makePlan } from '../../search/lagrangian/compile.js';
import { bringForward } from '../../model/time/forward.js';
import { searchPeriods } from './search.js';

/** The best plan that time and memory allow, with a proven bound. Its items are the plan's entries. */
export async function solveTimetable(timetable: Timetable, meter: Meter, settings: Settings): Promise<Outcome> {
  const { whole, itemCount, periodCount } = timetable;
  if (periodCount === 1 && timetable.lag === 0) {
    const outcome = await solveModel(onePeriod(timetable), meter, settings);
    return { ...outcome, items: outcome.items?.filter((item) => item < itemCount) };
  }
  const { least, most } = rangeOfProfit(timetable);
  const incumbent = new Incumbent(most, settings.epsilon, reporter(meter, settings));
  incumbent.target = least;
  meter.roster.note(undefined, incumbent.bound);
  if (allowsEmptyPlan(timetable)) incumbent.offer(0, () => []);
  let structure: Structure = {};
  const limit = await (async () => {
    if (isNetwork(whole)) structure = OF_NETWORK;
    else meter.roster.run('recognition', () => ({ structure } = makePlan(whole, settings.techniques, meter)));
    await searchPeriods(timetable, incumbent, meter, settings.techniques);
  })().catch(limitOf);
  if (wantsFirstPass(incumbent)) meter.roster.run(FIRST_PASS, () => passOverPeriods(timetable, incumbent));
  return conclude(incumbent, limit ?? undefined, structure);
}

/** With one period, its limits are just more limits on the whole. */
function onePeriod({ whole, gain, resources }: Timetable): Model {
  const profit = floats(whole.size.length);
  profit.set(gain);
  return {
    ...whole,
    profit,
    capacity: Math.min(whole.capacity, ...resources.filter(({ isSize }) => isSize).map(({ most }) => most[0])),
    limits: [
      ...whole.limits,
      ...resources.flatMap(({ amounts, most, isSize }) => (isSize ? [] : limitsBetween(amounts, -Infinity, most[0]))),
    ],
  };
}

/** The selection that a plan's entries stand for, with nothing later than it need be. */
export function restorePlan(timetable: Timetable, entries: readonly number[]): Selection {
  return selectionOf(timetable, bringForward(timetable, placementOf(timetable, entries)));
}

/** The plain expansion, in which item v says that v is in the plan. The timetable must have a plan. */
export function translatePlainly(timetable: Timetable, meter: Meter): Translation {
  const expansion = expandTimetable(timetable, { windows: timetable.windows }, meter)!;
  return {
    model: expansion.model,
    restore: (items) => selectionOf(timetable, bringForward(timetable, expansion.place(items))),
  };
}
