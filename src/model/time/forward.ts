import { listOf, type Digraph } from '../../graph/digraph.js';
import { Rooms } from './rooms.js';
import { readyAt, type Placement, type Timetable } from './timetable.js';
import { indicesWhere } from '../../support/arrays.js';

/**
 * Moves items to earlier periods where they earn the same and break nothing, until none can move. So nothing is left later
 * than it need be. A pass is O(m + periods × uses), and another follows only if one has made room.
 */
export function bringForward(timetable: Timetable, placement: Placement): Placement {
  const { whole, gain, itemCount, periodCount } = timetable;
  const { predecessors } = whole.graph as Digraph;
  const rooms = new Rooms(timetable, placement);
  const move = (item: number): boolean => {
    const from = placement[item];
    for (let to = from < periodCount ? readyAt(timetable, placement, item) : from; to < from; to++) {
      if (gain[to * itemCount + item] !== gain[from * itemCount + item] || !rooms.allows(item, to)) continue;
      rooms.move(item, to);
      return true;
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
