// A request with periods as the solver sees it: the model of the plan as a whole, and beside it what speaks of time.
import { listOf, type Digraph } from '../../graph/digraph.js';
import { isNeed, type Instance, type Selection } from '../../instance/instance.js';
import type { Timeline } from '../../instance/timeline.js';
import { bytes, floats, indicesWhere, integers, magnitude } from '../../support/arrays.js';
import { sparseOf, withoutZeros, type Sparse } from '../../support/sparse.js';
import { allowsNothing, type Model } from '../model.js';
import { translate } from '../translate.js';

/** Something of which each period has only so much. A floor is one too, negated. */
export interface Resource {
  readonly amounts: Sparse;
  /** By period, and infinite where there is no limit. */
  readonly most: Float64Array;
  /** If so, a period's limit is on all that is placed by its end. */
  readonly isCumulative: boolean;
  /** Whether it is the periods' capacity. */
  readonly isSize?: boolean;
}

/** By item: the periods that it may go in, which are none if `first` is after `last`, and whether it must go in one. */
export interface Windows {
  readonly first: Int32Array;
  readonly last: Int32Array;
  readonly isRequired: Uint8Array;
}

export interface Timetable extends Pick<Timeline, 'lag' | 'gain'> {
  /** Its graph is a digraph, and its profits have no factor. */
  readonly whole: Model;
  /** Without the helpers of `whole`. */
  readonly itemCount: number;
  readonly periodCount: number;
  readonly resources: readonly Resource[];
  readonly windows: Windows;
}

/** By item: its period, or the number of periods if it is left out. */
export type Placement = Int32Array;

export function timetableOf(instance: Instance): Timetable {
  const { periods, carryOver, lag, gain, earliest, latest } = instance.timeline!;
  const capacities = Float64Array.from(periods, ({ capacity }) => capacity);
  const resources = new Map<string, Resource>([
    ['', { amounts: withoutZeros(sparseOf(instance.size)), most: capacities, isCumulative: carryOver, isSize: true }],
  ]);
  periods.forEach(({ budgets }, period) => {
    for (const { name, items, scale, atLeast, atMost } of budgets) {
      for (const [sign, most] of [
        [1, atMost],
        [-1, 0 - atLeast],
      ].filter(([, most]) => most < Infinity)) {
        const resource = resources.get(`${sign} ${name}`) ?? {
          amounts: { indices: items, values: scale.whole.map((amount) => sign * amount) },
          most: floats(periods.length).fill(Infinity),
          isCumulative: false,
        };
        resource.most[period] = most;
        resources.set(`${sign} ${name}`, resource);
      }
    }
  });
  return {
    whole: translate(instance).model,
    itemCount: earliest.length,
    periodCount: periods.length,
    lag,
    gain,
    resources: [...resources.values()].filter(({ most }) => most.some((own) => own < Infinity)),
    windows: { first: earliest, last: latest, isRequired: bytes(earliest.length) },
  };
}

/** No plan's profit is outside this. */
export function rangeOfProfit({ gain, itemCount }: Timetable): { least: number; most: number } {
  const [lowest, highest] = [floats(itemCount), floats(itemCount)];
  for (let entry = 0; entry < gain.length; entry++) {
    lowest[entry % itemCount] = Math.min(lowest[entry % itemCount], gain[entry]);
    highest[entry % itemCount] = Math.max(highest[entry % itemCount], gain[entry]);
  }
  return { least: 0 - magnitude(lowest), most: magnitude(highest) };
}

/** Whether some item earns more by waiting, or the plan must reach something: an included item, an edge's end or a floor. */
export function isGreedWrong(timetable: Timetable): boolean {
  const { gain, itemCount } = timetable;
  const isRising = gain.some(
    (own, entry) => own >= 0 && entry + itemCount < gain.length && gain[entry + itemCount] > own,
  );
  return isRising || !allowsEmptyPlan(timetable);
}

export function allowsEmptyPlan({ whole, resources }: Timetable): boolean {
  return allowsNothing(whole) && resources.every(({ most }) => most.every((own) => own >= 0));
}

/** The first period that an item's window and its needs allow. It is past the last while a need is left out. O(its needs). */
export function readyAt({ whole, lag, windows }: Timetable, placement: Placement, item: number): number {
  const needs = isNeed(whole.constraint) ? listOf((whole.graph as Digraph).successors, item) : [];
  const pick = whole.constraint === 'all-neighbors' ? Math.max : Math.min;
  let ready = needs.length > 0 ? placement[needs[0]] + lag : 0;
  for (const need of needs) ready = pick(ready, placement[need] + lag);
  return Math.max(ready, windows.first[item]);
}

export function copyOfWindows({ first, last, isRequired }: Windows): Windows {
  return { first: first.slice(), last: last.slice(), isRequired: isRequired.slice() };
}

/** Narrows an item's window to one period, or to none if that is past the last. */
export function pin({ first, last, isRequired }: Windows, item: number, period: number, periodCount: number): void {
  first[item] = period;
  last[item] = Math.min(period, periodCount - 1);
  isRequired[item] = Number(period < periodCount);
}

/** A plan as an incumbent holds it: for each item that it has, the place of that item's gain. */
export function entriesOf({ itemCount, periodCount }: Timetable, placement: Placement): number[] {
  return indicesWhere(itemCount, (item) => placement[item] < periodCount).map(
    (item) => placement[item] * itemCount + item,
  );
}

export function placementOf({ itemCount, periodCount }: Timetable, entries: readonly number[]): Placement {
  const placement = integers(itemCount).fill(periodCount);
  for (const entry of entries) placement[entry % itemCount] = Math.floor(entry / itemCount);
  return placement;
}

export function selectionOf({ itemCount, periodCount }: Timetable, placed: Placement): Selection {
  return { items: indicesWhere(itemCount, (item) => placed[item] < periodCount), placed };
}
