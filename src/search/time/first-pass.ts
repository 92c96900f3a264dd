// What a plan falls back on when its time ends before the search has much to show. The limits of all periods are added up
// into one capacity, each as a share of its total. That knapsack gives a bound, and says which items are worth their room.
// The ordinary first pass then takes those, the best first, and each goes into the first period that allows it.
// O(m + periods × uses).
import { lengthOf, type Digraph } from '../../graph/digraph.js';
import { totalsByMode } from '../../instance/modes.js';
import type { Limit, Model } from '../../model/model.js';
import { alongShortestPaths, isNetwork } from '../../model/network.js';
import { Rooms } from '../../model/time/rooms.js';
import { allowsEmptyPlan, readyAt, withHelpers, type Timetable } from '../../model/time/timetable.js';
import { modeOf, OUT, startOf, waysOf } from '../../model/ways.js';
import { floats, magnitude } from '../../support/arrays.js';
import { addTo, sparseOf } from '../../support/sparse.js';
import type { Incumbent } from '../incumbent.js';
import { firstSelection, fractionalBound } from '../local/first-pass.js';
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
    const placer = new Placer({ ...timetable, whole: model }, plan.size);
    firstSelection(model, prices, tuning, (items) => placer.place(items));
    incumbent.offer(plan, withHelpers(timetable, placer.rooms.ways));
  }
  incumbent.prove(bound);
}

/** A relaxation with no periods, in which each item earns the most and uses the least that it can. Its sizes are not whole. */
function pooledModelOf(time: Timetable): Model {
  const { whole, resources, gain, itemCount, modes } = time;
  const limits = [{ amounts: sparseOf(whole.size), most: whole.capacity }, ...whole.limits];
  const totals = resources.map(({ amounts, most, isCumulative }) => ({
    amounts,
    most: isCumulative ? most.at(-1)! : most.reduce((sum, own) => sum + own),
  }));
  const [size, profit, byStage] = [whole.size.length, whole.size.length, modes?.mode.length ?? itemCount].map(floats);
  const capacity = pool(limits, size) + pool(totals, byStage);
  const byMode = totalsByMode(modes, byStage);
  for (let item = 0; item < itemCount; item++) {
    const ways = waysOf({ time }, item);
    if (ways.length === 0) continue;
    size[item] += ways.reduce((least, way) => Math.min(least, byMode[modeOf(time, way)]), Infinity);
    profit[item] = ways.reduce((most, way) => Math.max(most, gain[way]), -Infinity);
  }
  return { ...whole, size, profit, capacity: capacity * (1 + SPARE_SHARE), limits };
}

/** Adds each limit that binds to `shares`, as shares of its total. Gives the number of those. */
function pool(limits: Limit[], shares: Float64Array): number {
  const binding = limits.filter(
    ({ amounts: { values }, most }) => most > 0 && most < magnitude(values) && values.every((amount) => amount >= 0),
  );
  for (const { amounts, most } of binding) addTo(shares, amounts, 1 / most);
  return binding.length;
}

class Placer {
  readonly rooms: Rooms;

  constructor(
    private readonly time: Timetable,
    private readonly sizeOfWay: Float64Array,
  ) {
    this.rooms = new Rooms(time);
  }

  /** Places all the items, if there is room and they lose nothing together, or else none. */
  place(items: Int32Array): boolean {
    const { time, rooms } = this;
    let earned = 0;
    const isPlaced = items.every((item, index) => {
      const way = this.wayFor(item, items.subarray(index + 1));
      if (way === OUT) return false;
      rooms.give(item, way);
      earned += time.gain[way];
      return true;
    });
    if (isPlaced && earned >= 0 && items.every((item) => readyAt(time, rooms.finish, item) <= rooms.start[item]))
      return true;
    for (const item of items) rooms.give(item, OUT);
    return false;
  }

  /** Of the ways with room, the one that earns most, and then the smallest. An item that others need starts as soon as it can. */
  private wayFor(item: number, toCome: Int32Array): number {
    const { time, rooms, sizeOfWay } = this;
    const { whole, gain, periodCount } = time;
    // In a circle of needs, the rest is taken to come at once. Whether it did is checked afterwards.
    for (const other of toCome) rooms.finish[other] = 0;
    const ready = readyAt(time, rooms.finish, item);
    for (const other of toCome) rooms.finish[other] = periodCount;

    const isNeeded = lengthOf((whole.graph as Digraph).predecessors, item) > 0;
    let best = OUT;
    for (const way of waysOf({ time }, item, ready)) {
      if (isNeeded && best !== OUT && startOf({ time }, way) > startOf({ time }, best)) break;
      const isBetter = best === OUT || (gain[way] - gain[best] || sizeOfWay[best] - sizeOfWay[way]) > 0;
      if (isBetter && rooms.allows(way)) best = way;
    }
    return best;
  }
}
