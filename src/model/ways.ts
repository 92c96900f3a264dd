// How ways are numbered. Of M modes in all, mode m starts in period t by the way t·M + m. The helpers of the logic have one
// way each, and those come last. A model with no `time` has the way v for item v.
import { durationOf } from '../instance/modes.js';
import type { Model } from './model.js';
import type { Timetable } from './time/timetable.js';

/** The way of an item that is left out. */
export const OUT = -1;

type Timed = Pick<Model, 'time'>;

export function itemCountOf({ size, time }: Model): number {
  return (time?.whole.size ?? size).length;
}

export function modeOf({ gain, periodCount }: Timetable, way: number): number {
  return way % (gain.length / periodCount);
}

export function itemOf({ time }: Timed, way: number): number {
  if (!time) return way;
  if (way >= time.gain.length) return way - time.gain.length + time.itemCount;
  return time.modes ? time.modes.item[modeOf(time, way)] : way % time.itemCount;
}

export function startOf({ time }: Timed, way: number): number {
  return time && way < time.gain.length ? Math.floor(way / (time.gain.length / time.periodCount)) : 0;
}

/** Its last period. */
export function finishOf(model: Timed, way: number): number {
  const { time } = model;
  const isLong = time?.modes?.parts && way < time.gain.length;
  return startOf(model, way) + (isLong ? durationOf(time.modes, modeOf(time, way)) - 1 : 0);
}

/** The ways that an item may take, the earliest first. With `from` and `to`, only those that start within these. */
export function waysOf({ time }: Timed, item: number, from = 0, to = Infinity): number[] {
  if (!time) return [item];
  const { itemCount, periodCount, windows, modes, gain, isClosed } = time;
  if (item >= itemCount) return [item - itemCount + gain.length];
  const ways: number[] = [];
  for (let start = Math.max(from, windows.first[item]); start <= Math.min(to, windows.last[item]); start++) {
    const first = start * (gain.length / periodCount);
    for (let mode = modes?.first[item] ?? item; mode < (modes?.first[item + 1] ?? item + 1); mode++)
      if (!isClosed?.[first + mode]) ways.push(first + mode);
  }
  return ways;
}

/** The same model with other logic, which speaks of items whatever their ways. */
export function withLogic(model: Model, logic: Partial<Pick<Model, 'include' | 'exclude' | 'clauses'>>): Model {
  return { ...model, ...logic, time: model.time && { ...model.time, whole: { ...model.time.whole, ...logic } } };
}

/** The same with an item included (`value` 1) or excluded (`value` 0). */
export function withDemand(model: Model, item: number, value: number): Model {
  const list = value ? 'include' : 'exclude';
  return withLogic(model, { [list]: [...model[list], item] });
}
