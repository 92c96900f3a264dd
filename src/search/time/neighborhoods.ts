// Large neighborhood search on a plan. Each step frees some items to move among a few neighboring periods, or among all,
// holds the rest, and solves that exactly. Being left out counts as one more period. An equally good plan is taken too, as
// the start of the next step. When that has long gained nothing, it kicks one item of the best plan into the next period or the
// one before, and goes on with the item held there. It proves nothing.
import { listOf, type Digraph } from '../../graph/digraph.js';
import {
  copyOfWindows,
  pin,
  placementOf,
  waysIn,
  type Placement,
  type Timetable,
  type Windows,
} from '../../model/time/timetable.js';
import { faultOf } from '../../model/check.js';
import { rangeOfProfit } from '../../model/model.js';
import { restrictedTo } from '../../model/view.js';
import { bytes, indicesWhere, sumAt } from '../../support/arrays.js';
import { Random } from '../../support/random.js';
import type { Context, Technique } from '../context.js';
import { BranchAndCut } from '../linear/branch-and-cut.js';
import { solvePart, type PartResult } from './parts.js';
import { programOfWays } from './program.js';

/** What choosing a neighborhood and writing it down takes. */
const [WORK_PER_STEP, WORK_PER_ITEM] = [5000, 150];

/** Up to `count` of the items from one period to another. */
interface Extent {
  readonly from: number;
  readonly to: number;
  readonly count: number;
}

export const NEIGHBORING_PERIODS: Technique = {
  name: 'neighboring periods',
  kind: 'time',
  appliesTo: ({ incumbent }) => incumbent.ways !== undefined,
  begin() {
    const walk = new Walk();
    return async (context) => {
      const { model, incumbent, meter, tuning, allowance } = context;
      const { stepWork, stepWorkPerItem, leastSteps } = tuning.periods;
      const { periodCount, itemCount } = model.time!;
      const work = Math.max(stepWork + stepWorkPerItem * itemCount, allowance / (leastSteps * periodCount));
      for (const end = meter.work + allowance; meter.work < end && !incumbent.isSettled;)
        await walk.step(context, work);
      return true;
    };
  },
};

class Walk {
  private readonly random = new Random(1);
  /** By the number of periods in a neighborhood: how many items it frees. That grows while its solves are finished. */
  private readonly counts = new Map<number, number>();
  private placement!: Placement;
  private profit = -Infinity;
  /** The incumbent's profit when the walk last started from it. */
  private best = -Infinity;
  /** The item that is held where it was kicked, or −1. */
  private held = -1;
  /** By place among the spans: the work that their steps have had. The one with the least goes next. */
  private readonly works: number[] = [];
  private idleCount = 0;

  async step(context: Context, work: number): Promise<void> {
    const [{ model, incumbent, meter, tuning }, { random, counts }] = [context, this];
    const { spans, firstPlacements, patience, growth, shrinkage, mostLinearItems } = tuning.periods;
    const timetable = model.time!;
    const { periodCount, itemCount, resources } = timetable;
    const isKick = this.idleCount++ >= patience * (periodCount + spans.length);
    if (isKick || incumbent.profit > this.best) {
      this.placement = placementOf(timetable, incumbent.ways!);
      [this.profit, this.best, this.held, this.idleCount] = [incumbent.profit, incumbent.profit, -1, 0];
    }
    const works = spans.map((_, place) => this.works[place] ?? 0);
    const [place, startedAt] = [isKick ? 0 : works.indexOf(Math.min(...works)), meter.work];
    const span = Math.min(periodCount + 1, spans[place]);
    const from = random.below(periodCount + 2 - span);
    const count = counts.get(span) ?? (span === 2 ? itemCount : firstPlacements / (span - 1));
    const isFree = chooseItems(timetable, this.placement, { from, to: from + span - 1, count }, random);
    const freed = indicesWhere(itemCount, (item) => isFree[item] === 1);
    const windows = windowsFor(timetable, this.placement, isFree, from, from + span - 1);
    if (isKick && freed.length > 0) this.held = freed[random.below(freed.length)];
    const { held, placement } = this;
    if (held >= 0) pin(windows, held, isKick ? 2 * from + 1 - placement[held] : placement[held], periodCount);

    // Two periods are a single layer, which suits the ordinary search unless it is small and has many limits.
    const isLayer = span === 2 && (resources.length <= 1 || freed.length > mostLinearItems);
    const target = isKick ? rangeOfProfit(model).least : this.profit;
    const result =
      isLayer || model.constraint === 'connected'
        ? await solvePart(context, { windows }, work, target)
        : solveLinearly(context, windows, work, target);
    meter.spend(WORK_PER_STEP + WORK_PER_ITEM * itemCount);
    this.works[place] = works[place] + (meter.work - startedAt);
    if (!isKick)
      counts.set(
        span,
        result.isSettled ? Math.max(count, growth * freed.length) : Math.max(2, shrinkage * freed.length),
      );
    const ways = result.placement && waysIn(timetable, result.placement);
    if (!ways || (isKick && faultOf(model, ways) !== undefined)) return void (isKick && (this.idleCount = Infinity));
    if (sumAt(model.profit, ways) > this.profit) this.idleCount = 0;
    [this.placement, this.profit] = [result.placement!, sumAt(model.profit, ways)];
  }
}

function solveLinearly(
  { model, incumbent, meter, tuning }: Context,
  windows: Windows,
  work: number,
  target: number,
): Omit<PartResult, 'bound'> {
  const view = restrictedTo(model, { ...model, time: { ...model.time!, windows } });
  const own = incumbent.through(view).seek(target);
  const search = new BranchAndCut(
    programOfWays(view.model, meter),
    { incumbent: own, meter, tuning },
    { isPart: true },
  );
  meter.attempt(work, () => search.run());
  return { placement: own.ways && placementOf(model.time!, own.ways), isSettled: own.isSettled };
}

/** Takes groups that hang together by their needs. Over all periods, it starts from the users of one resource. */
function chooseItems(
  timetable: Timetable,
  placement: Placement,
  { from, to, count }: Extent,
  random: Random,
): Uint8Array {
  const { whole, itemCount, periodCount, resources } = timetable;
  const { successors, predecessors } = whole.graph as Digraph;
  const isInside = (item: number): boolean => placement[item] >= from && placement[item] <= to;
  const starts =
    to - from === periodCount && resources.length > 1
      ? [...resources[random.below(resources.length)].amounts.indices]
      : indicesWhere(itemCount, isInside);
  const isFree = bytes(itemCount);
  for (let left = starts.length, freed = 0; left > 0 && freed < count; left--) {
    const pick = random.below(left);
    const group = [starts[pick]];
    starts[pick] = starts[left - 1];
    for (let next = 0, end = Math.min(count, freed + count / 2); next < group.length && freed < end; next++) {
      const item = group[next];
      if (isFree[item]) continue;
      isFree[item] = 1;
      freed++;
      for (const lists of [successors, predecessors])
        for (const other of listOf(lists, item)) if (!isFree[other] && isInside(other)) group.push(other);
    }
  }
  return isFree;
}

function windowsFor(timetable: Timetable, placement: Placement, isFree: Uint8Array, from: number, to: number): Windows {
  const { itemCount, periodCount } = timetable;
  const windows = copyOfWindows(timetable.windows);
  for (let item = 0; item < itemCount; item++) {
    if (!isFree[item]) pin(windows, item, placement[item], periodCount);
    else {
      windows.first[item] = Math.max(from, windows.first[item]);
      windows.last[item] = Math.min(to, windows.last[item]);
      windows.isRequired[item] |= Number(to < periodCount);
    }
  }
  return windows;
}
