// Large neighborhood search on a plan. Each step frees some items to move among a few neighboring periods, or among all,
// holds the rest, and solves that exactly. Being left out counts as one more period. An equally good plan is taken too, as
// the start of the next step. It proves nothing.
import { listOf, type Digraph } from '../../graph/digraph.js';
import {
  copyOfWindows,
  pin,
  placementOf,
  type Placement,
  type Timetable,
  type Windows,
} from '../../model/time/timetable.js';
import { restrictedTo } from '../../model/view.js';
import { bytes, indicesWhere } from '../../support/arrays.js';
import { Random } from '../../support/random.js';
import type { Context, Technique } from '../context.js';
import { BranchAndCut } from '../linear/branch-and-cut.js';
import { solvePart, type PartResult } from './parts.js';
import { programOfWays } from './program.js';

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
    const random = new Random(1);
    /** By the number of periods in a neighborhood: how many items it frees. That grows while its solves are finished. */
    const counts = new Map<number, number>();
    let [step, seen, placement]: [number, number[]?, Placement?] = [0];
    return async (context) => {
      const { model, incumbent, meter, tuning, allowance } = context;
      const { spans, firstPlacements, stepWork, stepWorkPerItem, leastSteps, growth, shrinkage } = tuning.periods;
      const timetable = model.time!;
      const { periodCount, itemCount, resources } = timetable;
      const work = Math.max(stepWork + stepWorkPerItem * itemCount, allowance / (leastSteps * periodCount));
      for (const end = meter.work + allowance; meter.work < end && !incumbent.isSettled; step++) {
        if (incumbent.ways !== seen) placement = placementOf(timetable, (seen = incumbent.ways!));
        const span = Math.min(periodCount + 1, spans[step % spans.length]);
        const from = random.below(periodCount + 2 - span);
        const count = counts.get(span) ?? (span === 2 ? itemCount : firstPlacements / (span - 1));
        const isFree = chooseItems(timetable, placement!, { from, to: from + span - 1, count }, random);
        const windows = windowsFor(timetable, placement!, isFree, from, from + span - 1);
        const freed = isFree.reduce((sum, flag) => sum + flag, 0);
        // Two periods are a single layer, which suits the ordinary search unless it is small and has many limits.
        const result =
          model.constraint === 'connected' ||
          (span === 2 && (resources.length <= 1 || freed > tuning.periods.mostLinearItems))
            ? await solvePart(context, { windows }, work, incumbent.profit)
            : solveLinearly(context, windows, work);
        placement = result.placement ?? placement;
        counts.set(span, result.isSettled ? Math.max(count, growth * freed) : Math.max(2, shrinkage * freed));
      }
      return true;
    };
  },
};

function solveLinearly(
  { model, incumbent, meter, tuning }: Context,
  windows: Windows,
  work: number,
): Omit<PartResult, 'bound'> {
  const view = restrictedTo(model, { ...model, time: { ...model.time!, windows } });
  const own = incumbent.through(view).seek(incumbent.profit);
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
