// What a request asks for beside its graph, one by one: listed, taken alone, and in words.
import type { Demand, Id } from '../generated/types.js';
import type { BudgetLimit } from '../instance/budgets.js';
import type { Instance } from '../instance/instance.js';
import { nameOf } from '../instance/names.js';
import { describeRule } from '../instance/rules.js';
import type { Timeline } from '../instance/timeline.js';
import { flagsAt, floats, indicesWhere } from '../support/arrays.js';
import { pointerTo, quote } from '../support/errors.js';
import { describeRange } from '../support/ranges.js';
import { counted } from '../support/words.js';

export interface UserConstraint {
  readonly kind:
    'capacity' | 'include' | 'exclude' | 'rules' | 'budgets' | 'lag' | 'changes' | 'earliest' | 'latest' | 'startsIn';
  /** Its place in its list. For an item's dates, that is the item. */
  readonly index: number;
  /** For a capacity or a budget of one period. */
  readonly period?: number;
}

export function constraintsOf(instance: Instance): UserConstraint[] {
  const { timeline, given } = instance;
  const listed = (kind: UserConstraint['kind'], indices: Iterable<number>, period?: number): UserConstraint[] =>
    Array.from(indices, (index) => ({ kind, index, period }));
  const ofWhole = [
    ...listed('capacity', timeline && given.capacity === Infinity ? [] : [0]),
    ...listed('changes', (instance.baseline?.maxChanges ?? Infinity) < Infinity ? [0] : []),
    ...(['include', 'exclude', 'rules', 'budgets'] as const).flatMap((kind) => listed(kind, instance[kind].keys())),
  ];
  if (!timeline) return ofWhole;
  const { periods, lag, earliest, latest, startsIn = [] } = timeline;
  return [
    ...ofWhole,
    ...listed(
      'earliest',
      indicesWhere(earliest.length, (item) => earliest[item] > 0),
    ),
    ...listed(
      'latest',
      indicesWhere(latest.length, (item) => latest[item] < periods.length - 1),
    ),
    ...listed(
      'startsIn',
      indicesWhere(startsIn.length, (item) => startsIn[item] !== undefined),
    ),
    ...listed('lag', lag > 0 ? [0] : []),
    ...periods.flatMap(({ capacity, budgets }, period) => [
      ...listed('capacity', capacity < Infinity ? [0] : [], period),
      ...listed('budgets', budgets.keys(), period),
    ]),
  ];
}

type Kept = (kind: UserConstraint['kind'], period?: number) => number[];

/** The instance with only these constraints, and with no profits, so that any selection ends a search. */
export function withOnly(instance: Instance, constraints: UserConstraint[]): Instance {
  const { size, profit, capacity, timeline } = instance;
  const kept: Kept = (kind, period) =>
    constraints.filter((own) => own.kind === kind && own.period === period).map(({ index }) => index);
  const hasCapacity = kept('capacity').length > 0;
  return {
    ...instance,
    size: hasCapacity || timeline ? size : floats(size.length),
    capacity: hasCapacity || !timeline ? capacity : size.reduce((sum, own) => sum + own, 0),
    profit: floats(profit.length),
    include: kept('include').map((index) => instance.include[index]),
    exclude: kept('exclude').map((index) => instance.exclude[index]),
    rules: kept('rules').map((index) => instance.rules[index]),
    budgets: kept('budgets').map((index) => instance.budgets[index]),
    baseline: kept('changes').length > 0 ? instance.baseline : undefined,
    timeline: timeline && timelineWith(timeline, kept),
  };
}

function timelineWith({ periods, carryOver, lag, earliest, latest, startsIn, gain }: Timeline, kept: Kept): Timeline {
  const [hasEarliest, hasLatest, hasStarts] = (['earliest', 'latest', 'startsIn'] as const).map((kind) =>
    flagsAt(kept(kind), earliest.length),
  );
  return {
    periods: periods.map((own, period) => ({
      ...own,
      capacity: kept('capacity', period).length > 0 ? own.capacity : Infinity,
      budgets: kept('budgets', period).map((index) => own.budgets[index]),
    })),
    carryOver,
    lag: kept('lag').length > 0 ? lag : 0,
    earliest: earliest.map((period, item) => (hasEarliest[item] ? period : 0)),
    latest: latest.map((period, item) => (hasLatest[item] ? period : periods.length - 1)),
    startsIn: startsIn?.map((starts, item) => (hasStarts[item] ? starts : undefined)),
    gain: floats(gain.length),
  };
}

export function describeConstraint(instance: Instance, { kind, index, period }: UserConstraint): Demand {
  const { ids, timeline } = instance;
  if (period !== undefined) {
    const { name, room, budgets } = timeline!.periods[period];
    if (kind === 'budgets') return describeBudget(budgets[index], `/periods/${period}/budgets`, name);
    const detail = `the capacity ${timeline!.carryOver ? 'up to the end of' : 'of'} ${quote(name)} is ${room}`;
    return { code: 'capacity', pointer: `/periods/${period}/capacity`, period: name, atMost: room, detail };
  }
  switch (kind) {
    case 'capacity':
      return {
        code: kind,
        pointer: '/capacity',
        atMost: instance.given.capacity,
        detail: `the capacity is ${instance.given.capacity}`,
      };
    case 'budgets':
      return describeBudget(instance.budgets[index], '/budgets');
    case 'rules': {
      const { name } = instance.rules[index];
      return {
        code: 'rule',
        pointer: `/rules/${index}`,
        ...(name !== undefined && { name }),
        detail: describeRule(instance, index),
      };
    }
    case 'changes':
      return {
        code: kind,
        pointer: '/baseline/maxChanges',
        detail: `the baseline allows ${counted(instance.baseline!.maxChanges, 'change')}`,
      };
    case 'lag': {
      const last = quote(timeline!.periods.at(-1)!.name);
      const detail = `needs come at least ${counted(timeline!.lag, 'period')} earlier, in a plan that ends with ${last}`;
      return { code: kind, pointer: '/graph/lag', detail };
    }
    case 'earliest':
    case 'latest': {
      const { name } = timeline!.periods[timeline![kind][index]];
      const verb = !instance.modes?.parts ? 'goes' : kind === 'earliest' ? 'starts' : 'finishes';
      const detail = `${nameOf(instance, index)} ${verb} in ${quote(name)} at the ${kind}`;
      return { code: kind, pointer: `/items/${index}/${kind}`, item: ids.at(index), period: name, detail };
    }
    case 'startsIn': {
      const names = timeline!.startsIn![index]!.map((own) => quote(timeline!.periods[own].name));
      const detail = `${nameOf(instance, index)} starts only in ${names.join(' or ')}`;
      return { code: kind, pointer: `/items/${index}/startsIn`, item: ids.at(index), detail };
    }
    default: {
      const item = instance[kind][index];
      return { code: kind, pointer: `/${kind}`, item: ids.at(item), detail: `${nameOf(instance, item)} is ${kind}d` };
    }
  }
}

function describeBudget({ name, given }: BudgetLimit, parent: string, period?: Id): Demand {
  const detail = `the budget ${quote(name)} wants ${describeRange(given)}`;
  const demand = { code: 'budget', pointer: pointerTo(parent, name), name, ...given } as const;
  return period === undefined ? { ...demand, detail } : { ...demand, period, detail: `${detail} in ${quote(period)}` };
}
