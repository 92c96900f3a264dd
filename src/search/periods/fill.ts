// First plans: one period after the other is filled by one solve. That is short-sighted where a poor item unlocks a rich
// one. So a guided fill takes only what the best set of this or a later layer has. Where that is the last layer, it splits
// the best set for all periods, as Pisinger's Mulknap does. Neither proves anything.
import type { Scope } from '../../model/periods/expansion.js';
import { copyOfWindows, pin, type Placement, type Timetable, type Windows } from '../../model/periods/timetable.js';
import type { Technique } from '../technique.js';
import { TUNING } from '../tuning.js';
import type { PeriodTurn } from './turn.js';

/** Each goes on only while more work could give another plan. */
export const FORWARD_FILL: Technique<PeriodTurn> = {
  name: 'forward fill',
  begin: () => async (turn) => !(await fill(turn, turn.allowance)),
};

export const GUIDED_FILL: Technique<PeriodTurn> = {
  name: 'guided fill',
  appliesTo: ({ layers }) => layers.some(Boolean),
  begin() {
    let [seen, isFinished]: [PeriodTurn['layers'], boolean] = [[], false];
    return async (turn) => {
      const { layers, windows, incumbent } = turn;
      const { periodCount } = turn.timetable;
      if (isFinished && layers.every((layer, period) => layer === seen[period])) return false;
      [seen, isFinished] = [[...layers], true];
      const firstLayers = windows.first.map((_, item) =>
        layers.findIndex((layer) => layer && layer[item] < periodCount),
      );
      const distances = layers.slice(0, -1).some(Boolean) ? TUNING.periods.lookAheads : [];
      const aheads = [...distances.filter((ahead) => ahead < periodCount - 1), periodCount - 1];
      for (const ahead of aheads) {
        const guide = firstLayers.map((layer) => (layer < 0 ? periodCount : layer - ahead));
        if (!incumbent.isSettled && !(await fill(turn, turn.allowance / aheads.length, guide))) isFinished = false;
      }
      return true;
    };
  },
};

/** `guide` has the first period in which each item is considered. Gives whether every solve on the way was finished. */
async function fill(turn: PeriodTurn, allowance: number, guide?: Placement): Promise<boolean> {
  const { timetable } = turn;
  const { itemCount, periodCount } = timetable;
  const windows = copyOfWindows(turn.windows);
  let isFinished = true;
  for (let period = 0; period < periodCount; period++) {
    let placement: Placement | undefined;
    for (const scope of scopesFor(timetable, windows, period, period + 1 < periodCount ? guide : undefined)) {
      const result = await turn.solve(scope, allowance / periodCount);
      isFinished &&= result.isSettled;
      if ((placement = result.placement)) break;
    }
    if (!placement) break;
    for (let item = 0; item < itemCount; item++) {
      if (placement[item] === period) pin(windows, item, period, periodCount);
      else if (windows.first[item] === period) windows.first[item]++;
    }
  }
  return isFinished;
}

/**
 * Ways to fill one period, to be tried in turn. An item goes in now or never, unless it is required. Without a guide, the
 * first ways keep room for the required ones in the later periods, and the last ignores all that is still to come.
 */
function* scopesFor(
  { whole, gain, itemCount, periodCount }: Timetable,
  { first, last, isRequired }: Windows,
  period: number,
  guide: Placement | undefined,
): Generator<Scope> {
  const windows = {
    first,
    isRequired,
    last: last.map((own, item) => (isRequired[item] ? own : Math.min(own, period))),
  };
  const soFar = period > 0 ? [period - 1, period] : [period];
  if (guide) {
    const guided = first.map((own, item) => (guide[item] <= period || isRequired[item] ? own : periodCount));
    // Where waiting costs nothing, a period is filled to the brim, so that the rest fits into the others.
    const isLevel = first.every((_, item) => gain[period * itemCount + item] === gain[gain.length - itemCount + item]);
    const earningsOf = isLevel ? (item: number): number => whole.size[item] : undefined;
    yield { windows: { ...windows, first: guided }, ends: soFar, earningsOf };
  }
  yield { windows };
  if (period + 2 < periodCount) yield { windows, ends: [...soFar, periodCount - 1] };
  if (period + 1 < periodCount) yield { windows, ends: soFar };
}
