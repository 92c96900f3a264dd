import type { Flip } from '../generated/types.js';
import type { Instance, Selection } from '../instance/instance.js';
import { flagsAt } from '../support/arrays.js';

/** How a selection differs from an earlier one. Linear. */
export function differencesOf(
  { ids, timeline, modes: all }: Instance,
  before: Selection,
  { items, copies, placed, modes }: Selection,
): Pick<Flip, 'add' | 'drop' | 'copies' | 'moves'> {
  const [wasChosen, isChosen] = [flagsAt(before.items, ids.length), flagsAt(items, ids.length)];
  const isMoved = (item: number): boolean =>
    !wasChosen[item] || placed?.[item] !== before.placed?.[item] || modes?.[item] !== before.modes?.[item];
  const moves =
    (placed ?? all?.names) &&
    items.filter(isMoved).map((item) => ({
      id: ids.at(item),
      ...(placed && { to: timeline!.periods[placed[item]].name }),
      ...(all?.names && { mode: all.names[modes![item]] }),
    }));
  const changed = copies && items.filter((item) => !wasChosen[item] || copies[item] !== before.copies![item]);
  return {
    add: items.filter((item) => !wasChosen[item]).map((item) => ids.at(item)),
    drop: before.items.filter((item) => !isChosen[item]).map((item) => ids.at(item)),
    ...(moves && { moves }),
    ...(changed && { copies: changed.map((item) => ({ id: ids.at(item), quantity: copies[item] })) }),
  };
}
