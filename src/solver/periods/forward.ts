import { listOf, type Digraph } from '../../graph/digraph.js';
import { isNeed } from '../../instance/instance.js';
import type { Placement, Timetable } from '../../model/periods/timetable.js';
import { floats, indicesWhere } from '../../support/arrays.js';
import { byIndex } from '../../support/sparse.js';

/**
 * Moves items to earlier periods where they earn the same and break nothing, until none can move. So nothing is left later
 * than it need be. A pass is O(m + periods × uses), and another follows only if one has made room.
 */
export function bringForward(timetable: Timetable, placement: Placement): Placement {
  const { whole, gain, lag, itemCount, periodCount, resources, windows } = timetable;
  const { successors, predecessors } = whole.graph as Digraph;
  const { start, vector, value } = byIndex(
    resources.map(({ amounts }) => amounts),
    itemCount,
  );
  /** By resource and period: what is left of the limit. */
  const rooms = resources.map(({ amounts, most, isCumulative }) => {
    const used = floats(periodCount + 1);
    amounts.indices.forEach((item, entry) => (used[placement[item]] += amounts.values[entry]));
    let sum = 0;
    return most.map((own, period) => own - (sum = used[period] + (isCumulative ? sum : 0)));
  });
  /** Takes an item's amounts from one period to an earlier one, or with `sign` −1 back. Whether all limits then hold. */
  const shift = (item: number, from: number, to: number, sign: number): boolean => {
    let holds = true;
    for (let at = start[item]; at < start[item + 1]; at++) {
      const [room, amount, { isCumulative }] = [rooms[vector[at]], sign * value[at], resources[vector[at]]];
      for (let period = to; period < (isCumulative ? from : to + 1); period++)
        if ((room[period] -= amount) < 0) holds = false;
      if (!isCumulative && (room[from] += amount) < 0) holds = false;
    }
    return holds;
  };
  const readyAt = (item: number): number => {
    const needs = isNeed(whole.constraint) ? listOf(successors, item) : [];
    const pick = whole.constraint === 'all-neighbors' ? Math.max : Math.min;
    let ready = needs.length > 0 ? placement[needs[0]] + lag : 0;
    for (const need of needs) ready = pick(ready, placement[need] + lag);
    return Math.max(ready, windows.first[item]);
  };
  const move = (item: number): boolean => {
    const from = placement[item];
    const earns = (period: number): boolean => gain[period * itemCount + item] === gain[from * itemCount + item];
    for (let to = from < periodCount ? readyAt(item) : from; to < from; to++) {
      if (!earns(to)) continue;
      if (shift(item, from, to, 1)) return (placement[item] = to) < from;
      shift(item, from, to, -1);
    }
    return false;
  };

  for (let isMoved = true; isMoved;) {
    isMoved = false;
    const queue = new Set(indicesWhere(itemCount, (item) => placement[item] > 0 && placement[item] < periodCount));
    for (const item of queue) {
      queue.delete(item);
      if (!move(item)) continue;
      isMoved = true;
      for (const other of listOf(predecessors, item)) queue.add(other);
    }
  }
  return placement;
}
