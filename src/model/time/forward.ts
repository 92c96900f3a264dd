import { listOf, type Digraph } from '../../graph/digraph.js';
import { indicesWhere } from '../../support/arrays.js';
import { itemOf, modeOf, waysOf } from '../ways.js';
import { Rooms } from './rooms.js';
import { readyAt, type Timetable } from './timetable.js';

/**
 * Starts items sooner, in the same mode, where that `isWelcome` and breaks nothing, until none can move. So nothing is left
 * later than it need be. A pass is O(m + periods × uses), and another follows only if one has made room.
 */
export function bringForward(
  time: Timetable,
  ways: readonly number[],
  isWelcome: (item: number, from: number, to: number) => boolean,
): Rooms {
  const { whole, gain, itemCount, periodCount } = time;
  const { predecessors } = whole.graph as Digraph;
  const [rooms, timed] = [new Rooms(time), { time }];
  for (const way of ways) if (way < gain.length) rooms.give(itemOf(timed, way), way);
  const move = (item: number): boolean => {
    if (rooms.start[item] === periodCount) return false;
    const own = rooms.way[item];
    const sooner = waysOf(timed, item, readyAt(time, rooms.finish, item), rooms.start[item] - 1).find(
      (way) => isWelcome(item, own, way) && modeOf(time, way) === modeOf(time, own) && rooms.allows(way),
    );
    if (sooner !== undefined) rooms.give(item, sooner);
    return sooner !== undefined;
  };

  for (let isMoved = true; isMoved;) {
    isMoved = false;
    const queue = new Set(indicesWhere(itemCount, (item) => rooms.start[item] > 0));
    for (const item of queue) {
      queue.delete(item);
      if (!move(item)) continue;
      isMoved = true;
      for (const other of listOf(predecessors, item)) queue.add(other);
    }
  }
  return rooms;
}
