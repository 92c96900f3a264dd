// What a model knows of time: the plan as a whole, the periods' resources, and when each item may go.
import { listOf, type Digraph } from '../../graph/digraph.js';
import { isNeed, type Instance } from '../../instance/instance.js';
import type { Timeline } from '../../instance/timeline.js';
import { bytes, floats, indicesWhere, integers, sequence } from '../../support/arrays.js';
import { pointerTo } from '../../support/errors.js';
import { Meter } from '../../support/meter.js';
import { sparseOf, withoutZeros, type Sparse } from '../../support/sparse.js';
import { Formula } from '../formula.js';
import { allowsNothing, type Model } from '../model.js';

/** Something of which each period has only so much. A floor is one too, negated. */
export interface Resource {
  readonly amounts: Sparse;
  /** By period, and infinite where there is no limit. */
  readonly most: Float64Array;
  /** If so, a period's limit is on all that is placed by its end. */
  readonly isCumulative: boolean;
  /** By period: where the request sets that limit. */
  readonly origins: readonly (string | undefined)[];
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

export function timetableOf(instance: Instance, whole: Model): Timetable {
  const { periods, carryOver, lag, gain, earliest, latest } = instance.timeline!;
  const capacities = Float64Array.from(periods, ({ capacity }) => capacity);
  const origins = periods.map((_, period) => `/periods/${period}/capacity`);
  const resources = new Map<string, Resource & { origins: string[] }>([
    ['', { amounts: withoutZeros(sparseOf(instance.size)), most: capacities, isCumulative: carryOver, origins }],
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
          origins: [],
        };
        resource.most[period] = most;
        resource.origins[period] = pointerTo(`/periods/${period}/budgets`, name);
        resources.set(`${sign} ${name}`, resource);
      }
    }
  });
  return {
    whole,
    itemCount: earliest.length,
    periodCount: periods.length,
    lag,
    gain,
    resources: [...resources.values()].filter(({ most }) => most.some((own) => own < Infinity)),
    windows: { first: earliest, last: latest, isRequired: bytes(earliest.length) },
  };
}

/** Whether no item earns more by waiting, and the plan need not reach anything: an included item, an edge's end or a floor. */
export function isSoonerBetter(timetable: Timetable): boolean {
  const { gain, itemCount } = timetable;
  const isRising = gain.some((own, way) => own >= 0 && way + itemCount < gain.length && gain[way + itemCount] > own);
  return !isRising && allowsEmptyPlan(timetable);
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

/** The ways that a placement takes, with the helpers that follow from those. Linear. */
export function waysIn({ whole, itemCount, periodCount }: Timetable, placement: Placement): number[] {
  const placed = indicesWhere(itemCount, (item) => placement[item] < periodCount);
  const ways = placed.map((item) => placement[item] * itemCount + item);
  if (whole.size.length === itemCount) return ways;
  const formula = new Formula(sequence(whole.size.length), whole.clauses);
  const values = formula.blank().fill(0, 0, itemCount);
  for (const item of placed) values[item] = 1;
  formula.propagate(values, new Meter());
  const helpers = indicesWhere(values.length, (item) => item >= itemCount && values[item] === 1);
  return ways.concat(helpers.map((helper) => helper + itemCount * (periodCount - 1)));
}

export function placementOf({ itemCount, periodCount }: Timetable, ways: readonly number[]): Placement {
  const placement = integers(itemCount).fill(periodCount);
  for (const way of ways) if (way < itemCount * periodCount) placement[way % itemCount] = Math.floor(way / itemCount);
  return placement;
}
