// Large neighborhood search on a plan. Each step frees some items to move among a few neighboring periods, or among all,
// holds the rest, and solves that exactly. Being left out counts as one more period. An equally good plan is taken too, as
// the start of the next step. It proves nothing.
import { listOf, type Digraph } from '../../graph/digraph.js';
import { isNetwork } from '../../model/network.js';
import { expandTimetable } from '../../model/time/expansion.js';
import { copyOfWindows, pin, placementOf, type Placement, type Windows } from '../../model/time/timetable.js';
import { bytes, indicesWhere } from '../../support/arrays.js';
import { Random } from '../../support/random.js';
import { searchProgram } from '../linear/branch-and-cut.js';
import { programOfModel } from '../linear/program.js';
import type { Technique } from '../technique.js';
import { TUNING } from '../tuning.js';
import { incumbentOfPart } from './part.js';
import type { PeriodTurn, Result } from './turn.js';

/** Up to `count` of the items from one period to another. */
interface Extent {
  readonly from: number;
  readonly to: number;
  readonly count: number;
}

export const NEIGHBORING_PERIODS: Technique<PeriodTurn> = {
  name: 'neighboring periods',
  appliesTo: ({ incumbent }) => incumbent.items !== undefined,
  begin() {
    const { spans, firstPlacements, stepWork, stepWorkPerItem, leastSteps, growth, shrinkage } = TUNING.periods;
    const random = new Random(1);
    /** By the number of periods in a neighborhood: how many items it frees. That grows while its solves are finished. */
    const counts = new Map<number, number>();
    let [step, seen, placement]: [number, number[]?, Placement?] = [0];
    return async (turn) => {
      const { timetable, incumbent, meter, allowance } = turn;
      const { periodCount, itemCount, resources } = timetable;
      const work = Math.max(stepWork + stepWorkPerItem * itemCount, allowance / (leastSteps * periodCount));
      for (const end = meter.work + allowance; meter.work < end && !incumbent.isSettled; step++) {
        if (incumbent.items !== seen) placement = placementOf(timetable, (seen = incumbent.items!));
        const span = Math.min(periodCount + 1, spans[step % spans.length]);
        const from = random.below(periodCount + 2 - span);
        const count = counts.get(span) ?? (span === 2 ? itemCount : firstPlacements / (span - 1));
        const isFree = chooseItems(turn, placement!, { from, to: from + span - 1, count }, random);
        const windows = windowsFor(turn, placement!, isFree, from, from + span - 1);
        const freed = isFree.reduce((sum, flag) => sum + flag, 0);
        // Two periods are a single layer, which suits the ordinary search unless it is small and has many limits.
        const result =
          isNetwork(timetable.whole) ||
          (span === 2 && (resources.length <= 1 || freed > TUNING.periods.mostLinearItems))
            ? await turn.solve({ windows }, work, incumbent.profit)
            : solveLinearly(turn, windows, work);
        placement = result.placement ?? placement;
        counts.set(span, result.isSettled ? Math.max(count, growth * freed) : Math.max(2, shrinkage * freed));
      }
      return true;
    };
  },
};

function solveLinearly(turn: PeriodTurn, windows: Windows, work: number): Omit<Result, 'bound'> {
  const { timetable, incumbent, meter } = turn;
  const expansion = expandTimetable(timetable, { windows }, meter);
  if (!expansion) return { placement: undefined, isSettled: true };
  const own = incumbentOfPart(turn, expansion, incumbent.profit);
  meter.attempt(work, searchProgram(programOfModel(expansion.model), own, meter));
  return { placement: own.items && expansion.place(own.items), isSettled: own.isSettled };
}

/** Takes groups that hang together by their needs. Over all periods, it starts from the users of one resource. */
function chooseItems(
  { timetable }: PeriodTurn,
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

function windowsFor(turn: PeriodTurn, placement: Placement, isFree: Uint8Array, from: number, to: number): Windows {
  const { itemCount, periodCount } = turn.timetable;
  const windows = copyOfWindows(turn.windows);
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
