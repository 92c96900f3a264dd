// How ways are numbered, and the model of a plan over periods. Of n items in T periods, item v starts in period t by the
// way t·n + v. The helpers of the logic have one way each, and those come last.
import { floats, integers, sequence } from '../support/arrays.js';
import type { Sparse } from '../support/sparse.js';
import { limitsBetween } from './limits.js';
import type { Limit, Model } from './model.js';
import type { Resource, Timetable } from './time/timetable.js';

export function itemCountOf({ size, time }: Model): number {
  return (time?.whole.size ?? size).length;
}

export function itemOf({ time }: Model, way: number): number {
  if (!time) return way;
  const { itemCount, periodCount } = time;
  return way < itemCount * periodCount ? way % itemCount : way - itemCount * (periodCount - 1);
}

export function startOf({ time }: Model, way: number): number {
  return time && way < time.itemCount * time.periodCount ? Math.floor(way / time.itemCount) : 0;
}

/** The ways that an item may take, the earliest first. */
export function waysOf({ time }: Model, item: number): number[] {
  if (!time) return [item];
  const { itemCount, periodCount, windows } = time;
  if (item >= itemCount) return [item + itemCount * (periodCount - 1)];
  const ways: number[] = [];
  for (let start = windows.first[item]; start <= windows.last[item]; start++) ways.push(start * itemCount + item);
  return ways;
}

/** The same model with an item included (`value` 1) or excluded (`value` 0). */
export function withDemand(model: Model, item: number, value: number): Model {
  const list = value ? 'include' : 'exclude';
  const time = model.time && { ...model.time, whole: withDemand(model.time.whole, item, value) };
  return { ...model, [list]: [...model[list], item], time };
}

/** O(items × periods). */
export function modelOverPeriods(time: Timetable): Model {
  const { whole, gain, resources, itemCount, periodCount, lag } = time;
  const profit = floats(gain.length + whole.size.length - itemCount);
  profit.set(gain);
  if (periodCount === 1 && lag === 0) return withOnePeriod({ ...whole, profit }, resources);

  const size = floats(profit.length);
  for (let period = 0; period < periodCount; period++) size.set(whole.size.subarray(0, itemCount), period * itemCount);
  // Many limits in many periods would not fit into memory together, so each is spelled out only when it is read.
  const during = (first: number, last: number, { amounts, most, origin }: Limit): Limit => ({
    most,
    origin,
    get amounts() {
      return repeated(amounts, first, last, itemCount);
    },
  });
  const ofPeriods = resources.flatMap(({ amounts, most, origins, isCumulative }) =>
    [...sequence(periodCount)]
      .filter((period) => most[period] < Infinity)
      .map((period) =>
        during(isCumulative ? 0 : period, period, { amounts, most: most[period], origin: origins[period] }),
      ),
  );
  const limits = [...whole.limits.map((limit) => during(0, periodCount - 1, limit)), ...ofPeriods];
  return { ...whole, size, profit, limits, time };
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

/** Amounts by item, on each way that starts from `first` to `last`. */
function repeated({ indices, values }: Sparse, first: number, last: number, itemCount: number): Sparse {
  const length = indices.length * (last - first + 1);
  const all = { indices: integers(length), values: floats(length) };
  for (let start = first, at = 0; start <= last; start++) {
    all.values.set(values, at);
    for (let entry = 0; entry < indices.length; entry++) all.indices[at++] = start * itemCount + indices[entry];
  }
  return all;
}
