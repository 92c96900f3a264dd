// What a model knows of time: the plan as a whole, the periods' resources, and when each item may go.
import { listOf, type Digraph } from '../../graph/digraph.js';
import { isNeed } from '../../instance/instance.js';
import type { Modes } from '../../instance/modes.js';
import { indicesWhere, integers } from '../../support/arrays.js';
import { type Sparse } from '../../support/sparse.js';
import { allowsNothing, helpersOf, type Model } from '../model.js';
import { readyFor, type Need } from './needs.js';

/** Something of which each period has only so much. A floor is one too, negated. */
export interface Resource {
  /** By stage, ascending. */
  readonly amounts: Sparse;
  /** By period, and infinite where there is no limit. */
  readonly most: Float64Array;
  /** If so, a period's limit is on all that is done by its end. */
  readonly isCumulative: boolean;
  /** By period: where the request sets that limit. */
  readonly origins: readonly (string | undefined)[];
}

/** By item: the periods that it may start in, which are none if `first` is after `last`, and whether it must start in one. */
export interface Windows {
  readonly first: Int32Array;
  readonly last: Int32Array;
  readonly isRequired: Uint8Array;
}

/** A request that has modes and no periods gets one period with no limits of its own. */
export interface Timetable {
  /** Its graph is a digraph. Its profits have no factor. With `modes` it has only the logic, and its limits are resources. */
  readonly whole: Model;
  /** Without the helpers of `whole`. */
  readonly itemCount: number;
  readonly periodCount: number;
  readonly lag: number;
  readonly modes: Modes | undefined;
  /** By way: what it earns. */
  readonly gain: Float64Array;
  readonly resources: readonly Resource[];
  readonly windows: Windows;
  /** By way, where the windows cannot say it all: whether it is ruled out. */
  readonly isClosed: Uint8Array | undefined;
  /** Whether the model has limits that are no resources, and tell an item's ways apart. */
  readonly hasWayLimits?: boolean;
  /** By item: its rules with a lag. `whole` has them too, without the lag. */
  readonly rules: ReadonlyMap<number, Need[]>;
}

/** Whether a plan is no more than what is done by the end of each period. */
export function hasLayers({ modes, isClosed, rules, hasWayLimits }: Timetable): boolean {
  return !modes && !isClosed && !hasWayLimits && rules.size === 0;
}

/** By item: its first period, or the number of periods if it is left out. */
export type Placement = Int32Array;

/** About how many numbers its layers hold, or its program. */
export function entryCountOf({ whole, resources, modes, rules, windows: { first, last } }: Timetable): number {
  const { start } = (whole.graph as Digraph).successors;
  const periodsOf = (item: number): number => Math.max(0, last[item] - first[item] + 1);
  const waysOf = (item: number): number => periodsOf(item) * (modes ? modes.first[item + 1] - modes.first[item] : 1);
  let count = whole.clauses.entries.length;
  for (let item = 0; item < first.length; item++) count += waysOf(item) * (2 + start[item + 1] - start[item]);
  for (const { amounts } of resources)
    for (const stage of amounts.indices) count += 2 * periodsOf(modes ? modes.item[modes.mode[stage]] : stage);
  for (const [item, needs] of rules) for (const { of } of needs) count += waysOf(item) * periodsOf(item) * of.length;
  return count;
}

/** Of a plan that has layers: whether no item earns more by waiting, and the plan need not reach anything: an included item, an edge's end or a floor. */
export function isSoonerBetter(timetable: Timetable): boolean {
  const { gain, itemCount } = timetable;
  const isRising = gain.some((own, way) => own >= 0 && way + itemCount < gain.length && gain[way + itemCount] > own);
  return !isRising && allowsEmptyPlan(timetable);
}

export function allowsEmptyPlan({ whole, resources }: Timetable): boolean {
  return allowsNothing(whole) && resources.every(({ most }) => most.every((own) => own >= 0));
}

/**
 * The first start that an item's window and its needs allow, given each item's last period. That is the number of periods
 * for one that is left out. O(its needs).
 */
export function readyAt({ whole, lag, windows, rules }: Timetable, finishes: Int32Array, item: number): number {
  const needs = isNeed(whole.constraint) ? listOf((whole.graph as Digraph).successors, item) : [];
  const pick = whole.constraint === 'all-neighbors' ? Math.max : Math.min;
  let ready = needs.length > 0 ? finishes[needs[0]] + lag : 0;
  for (const need of needs) ready = pick(ready, finishes[need] + lag);
  for (const need of rules.get(item) ?? []) ready = Math.max(ready, readyFor(need, finishes));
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

/** Of a plan that has layers: the ways that a placement takes, with their helpers. Linear. */
export function waysIn(timetable: Timetable, placement: Placement): number[] {
  const { itemCount, periodCount } = timetable;
  const placed = indicesWhere(itemCount, (item) => placement[item] < periodCount);
  return withHelpers(
    timetable,
    placed.map((item) => placement[item] * itemCount + item),
  );
}

/** Some ways of items, and those of the helpers that follow from them. Linear. */
export function withHelpers(timetable: Timetable, ways: number[]): number[] {
  const { whole, itemCount, periodCount, gain } = timetable;
  if (whole.size.length === itemCount) return ways;
  const placement = placementOf(timetable, ways);
  const helpers = helpersOf(
    whole,
    itemCount,
    indicesWhere(itemCount, (item) => placement[item] < periodCount),
  );
  return ways.concat(helpers.map((helper) => helper - itemCount + gain.length));
}

export function placementOf({ itemCount, periodCount, modes, gain }: Timetable, ways: readonly number[]): Placement {
  const [placement, modeCount] = [integers(itemCount).fill(periodCount), gain.length / periodCount];
  for (const way of ways)
    if (way < gain.length) placement[modes?.item[way % modeCount] ?? way % modeCount] = Math.floor(way / modeCount);
  return placement;
}
