// From an instance with periods or modes to its timetable, and on to its model. O(ways + periods × uses).
import type { BudgetLimit } from '../../instance/budgets.js';
import type { Instance } from '../../instance/instance.js';
import { durationOf, totalsByMode } from '../../instance/modes.js';
import { isOnTime, type Timeline } from '../../instance/timeline.js';
import { bytes, floats, indicesWhere, integers, magnitude } from '../../support/arrays.js';
import { pointerTo } from '../../support/errors.js';
import { sparseOf, SparseWriter, withoutZeros, type Sparse } from '../../support/sparse.js';
import { limitsBetween } from '../limits.js';
import type { Limit, Model } from '../model.js';
import type { Need } from './needs.js';
import { hasLayers, type Resource, type Timetable } from './timetable.js';

export function timetableOf(instance: Instance, whole: Model): Timetable {
  const { ids, modes, profit, timeline = onePeriod(instance) } = instance;
  const { periods, lag, earliest, latest, startsIn } = timeline;
  const rules = new Map<number, Need[]>();
  for (const {
    when: [item],
    of,
    atLeast,
    lag,
  } of instance.timeline ? instance.rules : []) {
    if (lag === undefined || atLeast === 0) continue;
    if (!rules.has(item)) rules.set(item, []);
    rules.get(item)!.push({ item, of, atLeast: Math.min(atLeast, of.length + 1), lag });
  }
  const byWay = (valueOf: (mode: number, start: number, duration: number) => number) => (_: number, way: number) =>
    valueOf(way % profit.length, Math.floor(way / profit.length), durationOf(modes, way % profit.length));
  const gainOf = byWay((mode, start, duration) => timeline.gain[(start + duration - 1) * profit.length + mode] ?? 0);
  const isLate = byWay((mode, start, duration) =>
    Number(!isOnTime(timeline, modes?.item[mode] ?? mode, start, duration)),
  );
  return {
    whole,
    itemCount: ids.length,
    periodCount: periods.length,
    lag,
    modes,
    gain: modes?.parts ? timeline.gain.map(gainOf) : timeline.gain,
    resources: resourcesOf(instance, timeline),
    windows: { first: earliest, last: latest, isRequired: bytes(ids.length) },
    isClosed: (modes?.parts ?? startsIn) && bytes(timeline.gain.length).map(isLate),
    rules,
  };
}

function onePeriod({ ids, profit }: Instance): Timeline {
  const period = { name: 1, capacity: Infinity, room: Infinity, tolerance: 0, factor: 1, budgets: [] };
  const [earliest, latest] = [integers(ids.length), integers(ids.length)];
  return { periods: [period], carryOver: false, lag: 0, earliest, latest, startsIn: undefined, gain: profit };
}

function resourcesOf({ size, capacity, budgets, modes }: Instance, { periods, carryOver }: Timeline): Resource[] {
  const resources = new Map<string, Resource & { origins: string[] }>();
  const limit = (
    key: string,
    amounts: () => Sparse,
    isCumulative: boolean,
    period: number,
    most: number,
    origin: string,
  ): void => {
    if (most === Infinity) return;
    if (!resources.has(key))
      resources.set(key, {
        amounts: amounts(),
        most: floats(periods.length).fill(Infinity),
        isCumulative,
        origins: [],
      });
    [resources.get(key)!.most[period], resources.get(key)!.origins[period]] = [most, origin];
  };
  const limitBudgets = (own: readonly BudgetLimit[], isCumulative: boolean, period: number, parent: string): void => {
    for (const { name, stages, scale, atLeast, atMost } of own) {
      for (const sign of [1, -1]) {
        const amounts = (): Sparse => ({ indices: stages, values: scale.whole.map((amount) => sign * amount) });
        limit(
          `${isCumulative} ${sign} ${name}`,
          amounts,
          isCumulative,
          period,
          sign > 0 ? atMost : 0 - atLeast,
          pointerTo(parent, name),
        );
      }
    }
  };
  const sizes = (): Sparse => withoutZeros(sparseOf(size));
  periods.forEach((own, period) =>
    limit('sizes', sizes, carryOver, period, own.capacity, `/periods/${period}/capacity`),
  );
  periods.forEach((own, period) => limitBudgets(own.budgets, false, period, `/periods/${period}/budgets`));
  if (modes) {
    limit('all sizes', sizes, true, periods.length - 1, capacity < magnitude(size) ? capacity : Infinity, '/capacity');
    limitBudgets(budgets, true, periods.length - 1, '/budgets');
  }
  return [...resources.values()];
}

export function modelWithWays(instance: Instance, time: Timetable): Model {
  const { whole, gain, resources, itemCount, periodCount, lag, modes } = time;
  const profit = floats(gain.length + whole.size.length - itemCount);
  profit.set(gain);
  if (periodCount === 1 && lag === 0 && hasLayers(time)) return withOnePeriod({ ...whole, profit }, resources);

  const [size, sizeOfMode] = [floats(profit.length), totalsByMode(modes, instance.size)];
  for (let period = 0; period < periodCount; period++) size.set(sizeOfMode, period * sizeOfMode.length);
  // Many limits in many periods would not fit into memory together, so each is spelled out only when it is read.
  const lazily = (amountsOf: () => Sparse, most: number, origin?: string): Limit => ({
    most,
    origin,
    get amounts() {
      return amountsOf();
    },
  });
  const ofItems = whole.limits.map(({ amounts, most, origin }) =>
    lazily(() => onEveryWay(time, amounts), most, origin),
  );
  const ofPeriods = resources.flatMap(({ amounts, most, origins, isCumulative }) =>
    indicesWhere(periodCount, (period) => most[period] < Infinity && origins[period] !== '/capacity').map((period) =>
      lazily(() => during(time, amounts, isCumulative ? 0 : period, period), most[period], origins[period]),
    ),
  );
  return { ...whole, size, capacity: instance.capacity, profit, limits: [...ofItems, ...ofPeriods], time };
}

/** With one period, an item has one way, and that period's limits are just more limits on the whole. */
function withOnePeriod(whole: Model, resources: readonly Resource[]): Model {
  const sizes = resources.find(({ origins }) => origins[0] === '/periods/0/capacity');
  const others = resources
    .filter((resource) => resource !== sizes)
    .flatMap(({ amounts, most, origins }) => limitsBetween(amounts, -Infinity, most[0], origins[0]));
  return {
    ...whole,
    capacity: Math.min(whole.capacity, sizes?.most[0] ?? Infinity),
    limits: [...whole.limits, ...others],
  };
}

/** From amounts by item to amounts by way. */
function onEveryWay({ modes, gain, periodCount }: Timetable, { indices, values }: Sparse): Sparse {
  const [all, modeCount] = [new SparseWriter(), gain.length / periodCount];
  for (let start = 0; start < periodCount; start++) {
    indices.forEach((item, entry) => {
      for (let mode = modes?.first[item] ?? item; mode < (modes?.first[item + 1] ?? item + 1); mode++)
        all.add(start * modeCount + mode, values[entry]);
    });
  }
  return all.finish();
}

/** From amounts by stage to what each way has of them in the periods from `first` to `last`. */
function during(
  { modes, gain, periodCount }: Timetable,
  { indices, values }: Sparse,
  first: number,
  last: number,
): Sparse {
  const [all, modeCount] = [new SparseWriter(), gain.length / periodCount];
  for (let from = 0, to = 0; from < indices.length; from = to) {
    const mode = modes ? modes.mode[indices[from]] : indices[from];
    const firstStage = modes ? modes.firstStage[mode] : mode;
    const duration = durationOf(modes, mode);
    while (to < indices.length && indices[to] < firstStage + duration) to++;
    for (let start = Math.max(0, first - duration + 1); start <= Math.min(last, periodCount - duration); start++) {
      let sum = 0;
      for (let entry = from; entry < to; entry++) {
        const period = start + indices[entry] - firstStage;
        if (period >= first && period <= last) sum += values[entry];
      }
      if (sum !== 0) all.add(start * modeCount + mode, sum);
    }
  }
  return all.finish();
}
