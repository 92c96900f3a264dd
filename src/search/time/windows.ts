// Presolve on periods. An item cannot go where it alone oversteps a limit, nor before what it needs can be there. What a
// required item needs is required too, and in time. Each window shrinks at most once for each period, so O(periods × (n + m)).
import { listOf, type Digraph } from '../../graph/digraph.js';
import { isNeed } from '../../instance/instance.js';
import { Rooms } from '../../model/time/rooms.js';
import { copyOfWindows, type Timetable, type Windows } from '../../model/time/timetable.js';
import { finishOf, startOf, waysOf } from '../../model/ways.js';
import { bytes, indicesWhere } from '../../support/arrays.js';
import type { Meter } from '../../support/meter.js';
import { once, type Technique } from '../context.js';

export const WINDOWS: Technique = {
  name: 'windows',
  kind: 'time',
  begin: once((context) => {
    const { model, incumbent, meter } = context;
    const timetable = model.time!;
    const { whole, itemCount, periodCount } = timetable;
    const windows = copyOfWindows(timetable.windows);
    const { first, last, isRequired } = windows;
    for (const item of whole.include) if (item < itemCount) isRequired[item] = 1;
    for (const item of whole.exclude) if (item < itemCount) first[item] = periodCount;
    trimToLimits(timetable, windows, meter);
    if (isNeed(whole.constraint)) followNeeds(timetable, windows, meter);
    if (isRequired.some((flag, item) => flag && first[item] > last[item])) incumbent.complete();
    else context.narrow({ ...model, time: { ...timetable, windows } });
  }),
};

function trimToLimits(time: Timetable, { first, last }: Windows, meter: Meter): void {
  // Where some amount is negative, another item may make room.
  const resources = time.resources.filter(({ amounts }) => amounts.values.every((amount) => amount >= 0));
  const rooms = new Rooms({ ...time, resources });
  const fits = (item: number, start: number): boolean =>
    waysOf({ time }, item, start, start).some((way) => rooms.allows(way));
  for (let item = 0; item < first.length; item++) {
    while (first[item] <= last[item] && !fits(item, first[item])) first[item]++;
    while (first[item] < last[item] && !fits(item, last[item])) last[item]--;
    meter.spend(50);
  }
}

export function followNeeds(time: Timetable, windows: Windows, meter: Meter): void {
  const { whole, itemCount, periodCount } = time;
  // By item: the least distance from its start to that of what needs it.
  const lags = time.modes?.parts && windows.first.map((_, item) => time.lag + shortestOf(time, item));
  const lagAfter = (need: number): number => (lags ? lags[need] : time.lag);
  const { successors, predecessors } = whole.graph as Digraph;
  const { first, last, isRequired } = windows;
  const isQueued = bytes(itemCount).fill(1);
  const readyAt = (need: number): number =>
    first[need] > last[need] ? periodCount : Math.min(periodCount, first[need] + lagAfter(need));
  const pick = whole.constraint === 'all-neighbors' ? Math.max : Math.min;
  for (let queue = indicesWhere(itemCount, () => true); queue.length > 0;) {
    const next: number[] = [];
    const revisit = (item: number): void => {
      if (!isQueued[item]) next.push(item);
      isQueued[item] = 1;
    };
    for (const item of queue) {
      isQueued[item] = 0;
      const needs = listOf(successors, item);
      meter.spend(20 + 4 * needs.length);
      if (needs.length === 0) continue;
      const ready = needs.reduce((period, need) => pick(period, readyAt(need)), readyAt(needs[0]));
      if (ready > first[item]) {
        first[item] = ready;
        listOf(predecessors, item).forEach(revisit);
      }
      if (!isRequired[item]) continue;
      if (first[item] > last[item]) return;
      for (const need of whole.constraint === 'all-neighbors' || needs.length === 1 ? needs : []) {
        if (isRequired[need] && last[need] <= last[item] - lagAfter(need)) continue;
        [isRequired[need], last[need]] = [1, Math.min(last[need], last[item] - lagAfter(need))];
        revisit(need);
      }
    }
    queue = next;
  }
}

function shortestOf(time: Timetable, item: number): number {
  const timed = { time };
  return waysOf(timed, item).reduce(
    (least, way) => Math.min(least, finishOf(timed, way) - startOf(timed, way)),
    time.periodCount,
  );
}
