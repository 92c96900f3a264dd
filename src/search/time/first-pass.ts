// What a plan falls back on when its time ends before the search has much to show. The limits of all periods are added up
// into one capacity, each as a share of its total. That knapsack gives a bound, and says which items are worth their room.
// The ordinary first pass then takes those, the best first, and each goes into the first period that allows it.
// O(m + periods × uses).
import { lengthOf, type Digraph } from '../../graph/digraph.js';
import type { Model } from '../../model/model.js';
import { alongShortestPaths, isNetwork } from '../../model/network.js';
import { Rooms } from '../../model/time/rooms.js';
import { allowsEmptyPlan, readyAt, waysIn, type Placement, type Timetable } from '../../model/time/timetable.js';
import { floats, integers, magnitude } from '../../support/arrays.js';
import { addTo, sparseOf } from '../../support/sparse.js';
import { firstSelection, fractionalBound } from '../local/first-pass.js';
import type { Incumbent } from '../incumbent.js';
import type { Tuning } from '../tuning.js';

/** The shares are rounded, so the capacity gets this much more than it needs on paper. */
const SPARE_SHARE = 1e-9;

export function passOverPeriods(plan: Model, incumbent: Incumbent, tuning: Tuning): void {
  const timetable = plan.time!;
  const pooled = pooledModelOf(timetable);
  const { price, bound } = fractionalBound(pooled);
  if (allowsEmptyPlan(timetable)) {
    const { planShares, priceFactors } = tuning.firstPass;
    const prices = [
      ...planShares.map((share) => fractionalBound({ ...pooled, capacity: share * pooled.capacity }).price),
      ...priceFactors.map((factor) => factor * price),
    ];
    const model = isNetwork(pooled) ? alongShortestPaths(pooled) : pooled;
    const placer = new Placer({ ...timetable, whole: model });
    firstSelection(model, prices, tuning, (items) => placer.place(items));
    incumbent.offer(plan, waysIn(timetable, placer.placement));
  }
  incumbent.prove(bound);
}

/** A relaxation with no periods, in which each item earns the most that it can. Its sizes are not whole. */
function pooledModelOf({ whole, resources, gain, itemCount, windows }: Timetable): Model {
  const limits = [{ amounts: sparseOf(whole.size), most: whole.capacity }, ...whole.limits];
  const totals = resources.map(({ amounts, most, isCumulative }) => ({
    amounts,
    most: isCumulative ? most.at(-1)! : most.reduce((sum, own) => sum + own),
  }));
  const binding = [...limits, ...totals].filter(
    ({ amounts: { values }, most }) => most > 0 && most < magnitude(values) && values.every((amount) => amount >= 0),
  );
  const [size, profit] = [floats(whole.size.length), floats(whole.size.length)];
  for (const { amounts, most } of binding) addTo(size, amounts, 1 / most);
  for (let item = 0; item < itemCount; item++) {
    profit[item] = gain[windows.first[item] * itemCount + item];
    for (let period = windows.first[item]; period <= windows.last[item]; period++)
      profit[item] = Math.max(profit[item], gain[period * itemCount + item]);
  }
  return { ...whole, size, profit, capacity: binding.length * (1 + SPARE_SHARE), limits };
}

class Placer {
  readonly placement: Placement;
  private readonly rooms: Rooms;

  constructor(private readonly timetable: Timetable) {
    this.placement = integers(timetable.itemCount).fill(timetable.periodCount);
    this.rooms = new Rooms(timetable, this.placement);
  }

  /** Places all the items, if there is room and they lose nothing together, or else none. */
  place(items: Int32Array): boolean {
    const { timetable, placement, rooms } = this;
    const { gain, itemCount, periodCount } = timetable;
    let earned = 0;
    const isPlaced = items.every((item, index) => {
      const period = this.periodFor(item, items.subarray(index + 1));
      if (period === periodCount) return false;
      rooms.move(item, period);
      earned += gain[period * itemCount + item];
      return true;
    });
    if (isPlaced && earned >= 0 && items.every((item) => readyAt(timetable, placement, item) <= placement[item]))
      return true;
    for (const item of items) rooms.move(item, periodCount);
    return false;
  }

  /** The first period with room, or a later one where an item that nothing needs earns more. */
  private periodFor(item: number, toCome: Int32Array): number {
    const { timetable, placement, rooms } = this;
    const { whole, gain, itemCount, periodCount, windows } = timetable;
    // In a circle of needs, the rest is taken to come at once. Whether it did is checked afterwards.
    for (const other of toCome) placement[other] = 0;
    const ready = readyAt(timetable, placement, item);
    for (const other of toCome) placement[other] = periodCount;

    const isNeeded = lengthOf((whole.graph as Digraph).predecessors, item) > 0;
    let [best, most] = [periodCount, -Infinity];
    for (let period = ready; period <= windows.last[item] && !(isNeeded && best < periodCount); period++) {
      const own = gain[period * itemCount + item];
      if (own > most && rooms.allows(item, period)) [best, most] = [period, own];
    }
    return best;
  }
}
