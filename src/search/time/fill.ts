// First plans: one period after the other is filled by one solve. That is short-sighted where a poor item unlocks a rich
// one. So a guided fill takes only what the best set of this or a later layer has. Where that is the last layer, it splits
// the best set for all periods, as Pisinger's Mulknap does. None proves anything.
import type { Scope } from '../../model/time/expansion.js';
import {
  copyOfWindows,
  isSoonerBetter,
  pin,
  type Placement,
  type Timetable,
  type Windows,
} from '../../model/time/timetable.js';
import { floats } from '../../support/arrays.js';
import type { Context, Technique } from '../context.js';
import { bestLayers, solvePart, type BestLayers } from './parts.js';

const hasGuide = (context: Context): boolean => context.shared(bestLayers).sets.some(Boolean);

/** Each goes on only while more work could give another plan. This one also gives way once there is a layer to guide a fill. */
export const FORWARD_FILL: Technique = {
  name: 'forward fill',
  kind: 'time',
  appliesTo: (context) => !context.incumbent.ways || !hasGuide(context),
  begin: () => async (context) => !(await fill(context, context.allowance)),
};

/**
 * Where the factors rise, or the plan must reach something, the best items should not simply come first. So this takes the
 * best set for all periods as required, and fills each period so that the rest of the set still fits into the later ones.
 */
export const PACKING: Technique = {
  name: 'packing',
  kind: 'time',
  appliesTo: (context) =>
    context.shared(bestLayers).sets[context.model.time!.periodCount - 1] !== undefined &&
    !isSoonerBetter(context.model.time!),
  begin: () => async (context) => {
    const [{ periodCount }, layers] = [context.model.time!, context.shared(bestLayers)];
    const best = layers.sets[periodCount - 1]!;
    const isFinished = await fill(context, context.allowance, ({ first, last, isRequired }, period) => {
      const isDue = isRequired.map((own, item) => own | Number(best[item] < periodCount && first[item] <= last[item]));
      const guided = first.map((own, item) => (isDue[item] ? own : periodCount));
      return { windows: { first: guided, last, isRequired: isDue }, ends: [...endsUpTo(period), periodCount - 1] };
    });
    return !isFinished || !layers.areSolved;
  },
};

export const GUIDED_FILL: Technique = {
  name: 'guided fill',
  kind: 'time',
  appliesTo: hasGuide,
  begin() {
    let [seen, isFinished]: [BestLayers['sets'], boolean] = [[], false];
    return async (context) => {
      const [{ model, incumbent, tuning }, layers] = [context, context.shared(bestLayers).sets];
      const { periodCount, windows } = model.time!;
      if (isFinished && layers.every((layer, period) => layer === seen[period])) return false;
      [seen, isFinished] = [[...layers], true];
      const firstLayers = windows.first.map((_, item) =>
        layers.findIndex((layer) => layer && layer[item] < periodCount),
      );
      const distances = layers.slice(0, -1).some(Boolean) ? tuning.periods.lookAheads : [];
      const aheads = [...distances.filter((ahead) => ahead < periodCount - 1), periodCount - 1];
      for (const ahead of aheads) {
        const guide: Guide = (own, period) =>
          scopeWithin(
            context.model.time!,
            own,
            period,
            (item) => firstLayers[item] >= 0 && firstLayers[item] <= period + ahead,
          );
        if (!incumbent.isSettled && !(await fill(context, context.allowance / aheads.length, guide)))
          isFinished = false;
      }
      return true;
    };
  },
};

/** The way to fill a period that is tried first. */
type Guide = (windows: Windows, period: number) => Scope;

/**
 * The last period needs no guide. An early choice bears on all that follow, so the n-th period has an n-th of the first one's
 * work. Gives whether every solve on the way was finished.
 */
async function fill(context: Context, allowance: number, guide?: Guide): Promise<boolean> {
  const { itemCount, periodCount } = context.model.time!;
  const windows = copyOfWindows(context.model.time!.windows);
  const firstWork = allowance / floats(periodCount).reduce((sum, _, period) => sum + 1 / (period + 1), 0);
  let isFinished = true;
  for (let period = 0; period < periodCount; period++) {
    let placement: Placement | undefined;
    const guided = guide && period + 1 < periodCount ? [guide(windows, period)] : [];
    for (const scope of [...guided, ...plainScopes(windows, period, periodCount)]) {
      const result = await solvePart(context, scope, firstWork / (period + 1));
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
 * Ways to fill one period, to be tried in turn. The first ones keep room for the required items in the later periods, and the
 * last ignores all that is still to come.
 */
function plainScopes(open: Windows, period: number, periodCount: number): Scope[] {
  const [windows, ends] = [nowOrNever(open, period), endsUpTo(period)];
  return [
    { windows },
    ...(period + 2 < periodCount ? [{ windows, ends: [...ends, periodCount - 1] }] : []),
    ...(period + 1 < periodCount ? [{ windows, ends }] : []),
  ];
}

function scopeWithin(
  timetable: Timetable,
  open: Windows,
  period: number,
  isConsidered: (item: number) => boolean,
): Scope {
  const { whole, gain, itemCount, periodCount } = timetable;
  const first = open.first.map((own, item) => (isConsidered(item) || open.isRequired[item] ? own : periodCount));
  // Where waiting costs nothing, a period is filled to the brim, so that the rest fits into the others.
  const isLevel = first.every((_, item) => gain[period * itemCount + item] === gain[gain.length - itemCount + item]);
  return {
    windows: { ...nowOrNever(open, period), first },
    ends: endsUpTo(period),
    earningsOf: isLevel ? (item) => whole.size[item] : undefined,
  };
}

/** Only a required item can still go in a later period. */
function nowOrNever({ first, last, isRequired }: Windows, period: number): Windows {
  return { first, isRequired, last: last.map((own, item) => (isRequired[item] ? own : Math.min(own, period))) };
}

/** A layer for all that has been filled, and one for this period. */
function endsUpTo(period: number): number[] {
  return period > 0 ? [period - 1, period] : [period];
}
