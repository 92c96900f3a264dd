// Large neighborhood search on a plan. Each step frees some items to move among a few neighboring periods, or among all,
// holds the rest, and solves that exactly. Being left out counts as one more period. An equally good plan is taken too, as
// the start of the next step. When that has long gained nothing, it kicks one item into the next period or the one before, and
// goes on with the item held there. It goes back to the best plan only if it has strayed far below it. It proves nothing.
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
    const { model, incumbent, meter, tuning } = context;
    const { spans, patience, wandering, growth, shrinkage } = tuning.periods;
    const { periodCount, itemCount } = model.time!;
    const isKick = this.idleCount++ >= patience * (periodCount + spans.length);
    const isBeaten = incumbent.profit > this.best;
    if (isBeaten || (isKick && this.profit < this.best - wandering * (incumbent.bound - this.best))) {
      this.placement = placementOf(model.time!, incumbent.ways!);
      this.profit = this.best = incumbent.profit;
    }
    if (isBeaten || isKick) [this.held, this.idleCount] = [-1, 0];
    const works = spans.map((_, place) => this.works[place] ?? 0);
    const [place, startedAt] = [works.indexOf(Math.min(...works)), meter.work];
    const span = isKick ? 2 : Math.min(periodCount + 1, spans[place]);
    const { windows, count, freed } = this.draw(context, span, isKick);
    const target = isKick ? rangeOfProfit(model).least : this.profit;
    const { placement, isSettled } = await solve(context, windows, span === 2 ? freed : 0, work, target);
    meter.spend(WORK_PER_STEP + WORK_PER_ITEM * itemCount);
    this.works[place] = works[place] + meter.work - startedAt;
    if (!isKick) this.counts.set(span, isSettled ? Math.max(count, growth * freed) : Math.max(2, shrinkage * freed));

    const ways = placement && waysIn(model.time!, placement);
    if (!ways || (isKick && faultOf(model, ways) !== undefined)) {
      if (isKick) this.idleCount = Infinity;
      return;
    }
    const profit = sumAt(model.profit, ways);
    if (profit > this.profit) this.idleCount = 0;
    [this.placement, this.profit] = [placement, profit];
  }

  /** A neighborhood of so many periods, with the number of items that it was to free, and that it has freed. */
  private draw(
    { model, tuning }: Context,
    span: number,
    isKick: boolean,
  ): { windows: Windows; count: number; freed: number } {
    const [timetable, { random, placement }] = [model.time!, this];
    const { periodCount, itemCount } = timetable;
    const from = random.below(periodCount + 2 - span);
    const count = this.counts.get(span) ?? (span === 2 ? itemCount : tuning.periods.firstPlacements / (span - 1));
    const isFree = chooseItems(timetable, placement, { from, to: from + span - 1, count }, random);
    const free = indicesWhere(itemCount, (item) => isFree[item] === 1);
    const windows = windowsFor(timetable, placement, isFree, from, from + span - 1);
    if (isKick && free.length > 0) this.held = free[random.below(free.length)];
    const { held } = this;
    if (held >= 0) pin(windows, held, isKick ? 2 * from + 1 - placement[held] : placement[held], periodCount);
    return { windows, count, freed: free.length };
  }
}

/**
 * `pairedCount` is the number of free items if those have two periods. That is a single layer, which suits the ordinary search
 * unless it is small and has many limits.
 */
async function solve(
  context: Context,
  windows: Windows,
  pairedCount: number,
  work: number,
  target: number,
): Promise<Omit<PartResult, 'bound'>> {
  const { model, incumbent, meter, tuning } = context;
  const isLayer = pairedCount > (model.time!.resources.length <= 1 ? 0 : tuning.periods.mostLinearItems);
  if (isLayer || model.constraint === 'connected') return solvePart(context, { windows }, work, target);
  const view = restrictedTo(model, { ...model, time: { ...model.time!, windows } });
  const own = incumbent.through(view).seek(target);
  const search = new BranchAndCut(programOfWays(view.model, meter), { incumbent: own, meter, tuning });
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
