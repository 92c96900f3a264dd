// A request's periods, checked and in whole numbers.
import type { Budgets, Period as GivenPeriod, Id, SolveRequest, VerifyRequest } from '../generated/types.js';
import { integers, magnitude } from '../support/arrays.js';
import { invalid, quote } from '../support/errors.js';
import { listed } from '../support/words.js';
import type { BudgetLimit } from './budgets.js';
import type { Columns } from './columns.js';
import type { Operation } from './instance.js';
import { durationOf, refuseTooManyWays } from './modes.js';
import { exactScale, type Scale } from './scale.js';

export const MOST_PERIODS = 100;

export interface Period {
  readonly name: Id;
  /** In the sizes' units, or infinite. With `carryOver`, it limits all that is placed by the end of this period. */
  readonly capacity: number;
  /** The same as the caller would write it, and by how much a plan may overstep that. */
  readonly room: number;
  readonly tolerance: number;
  readonly factor: number;
  readonly budgets: readonly BudgetLimit[];
}

export interface Timeline {
  readonly periods: readonly Period[];
  readonly carryOver: boolean;
  readonly lag: number;
  /** By item: the first period in which it may start, and the last in which it may finish. */
  readonly earliest: Int32Array;
  readonly latest: Int32Array;
  /** By item, where some have that: the only periods in which it may start. */
  readonly startsIn: readonly (number[] | undefined)[] | undefined;
  /** At period × modes + mode: what the mode earns if it finishes there, which is its profit times the factor. */
  readonly gain: Float64Array;
}

/** Refuses what needs periods and has none, and what cannot stand beside them. */
export function checkBesidePeriods(
  request: SolveRequest & Partial<VerifyRequest>,
  columns: Columns,
  operation: Operation,
): void {
  const { periods, constraint, graph, carryOver, placed } = request;
  const { ids, earliest, latest, startsIn, quantity, modes } = columns;
  const counted = quantity?.findIndex((copies) => copies > 1) ?? -1;
  if (counted >= 0 && (periods ?? modes)) {
    const cause = periods ? 'an item is placed whole in one period' : 'quantities cannot stand beside modes';
    const detail = `${quote(ids.at(counted))} has a quantity, but ${cause}. Give each copy an item of its own.`;
    throw invalid(`/items/${counted}/quantity`, detail);
  }
  if (!periods) {
    const inItems = (field: string, names?: readonly unknown[]): string | undefined =>
      names && `/items/${names.findIndex((name) => name !== undefined)}/${field}`;
    const lagged = request.rules?.findIndex(({ lag }) => lag) ?? -1;
    const pointer =
      (carryOver && '/carryOver') ||
      (graph?.lag && '/graph/lag') ||
      (placed && '/placed') ||
      (lagged >= 0 && `/rules/${lagged}/lag`) ||
      (inItems('earliest', earliest) ?? inItems('latest', latest) ?? inItems('startsIn', startsIn));
    if (pointer) throw invalid(pointer, 'It is for a plan over periods. Add `periods`, or remove it.');
    return;
  }
  if (periods.length === 0 || periods.length > MOST_PERIODS)
    throw invalid('/periods', `There are ${periods.length} periods. Give from 1 to ${MOST_PERIODS}.`);
  refuseTooManyWays(ids.length, periods.length, 'items');
  if (operation === 'frontier')
    throw invalid(
      '/periods',
      'The frontier varies one capacity, so it takes no periods. Remove them, or solve instead.',
    );
  if (constraint === 'connected' && modes?.parts) {
    const long = modes.item[modes.item.findIndex((_, mode) => durationOf(modes, mode) > 1)];
    const detail = `${quote(ids.at(long))} takes several periods, but under connected each item takes one. Split it into items.`;
    throw invalid(`/items/${long}`, detail);
  }
  if (graph?.lag && (constraint === 'forcing' || constraint === 'conflict'))
    throw invalid('/graph/lag', `Under ${constraint}, no item comes before another. Remove the lag.`);
}

/** The scale of the gains, from that of the profits, for sums that have each up to `repeats` times. */
export function gainScale(
  periods: GivenPeriod[],
  profit: Float64Array,
  scale: Scale,
  isStrict: boolean,
  repeats = 1,
): Scale {
  const factors = Float64Array.from(periods, ({ factor = 1 }) => factor);
  const swing =
    repeats * factors.reduce((sum, factor, period) => sum + Math.abs(factor - (factors[period + 1] ?? 0)), 0);
  if (2 * swing * Math.max(magnitude(profit), magnitude(scale.whole)) === Infinity)
    throw invalid('/periods', 'The profits times the factors are too large for a number. Use smaller factors.');
  const gains = scale.times(factors, swing, profit);
  if (gains.isExact || !isStrict) return gains;
  throw invalid(
    '/periods',
    'The profits times the factors cannot be added exactly in 53 bits. Round the factors to fewer digits, or leave out `exact`.',
  );
}

interface Scaled {
  readonly sizeScale: Scale;
  readonly gain: Float64Array;
  readonly readBudgets: (own: Budgets | undefined, parent: string) => BudgetLimit[];
}

/** Linear in the items. */
export function readTimeline(request: SolveRequest, columns: Columns, scaled: Scaled): Timeline | undefined {
  const { periods: given, carryOver = false, graph, options } = request;
  if (!given) return undefined;
  const rooms = roomsOf(given, carryOver);
  const periods = given.map(({ name, factor = 1, budgets }, index): Period => {
    if (given.findIndex((other) => `${other.name}` === `${name}`) < index)
      throw invalid(`/periods/${index}/name`, `An earlier period is named ${quote(name)} too. Give each its own name.`);
    const room = rooms[index];
    const { units, tolerance } = scaled.sizeScale.atMost(room, options?.exact ?? false);
    const capacity = room === Infinity ? room : units;
    return {
      name,
      capacity,
      room,
      tolerance,
      factor,
      budgets: scaled.readBudgets(budgets, `/periods/${index}/budgets`),
    };
  });
  const known = new Map(periods.map(({ name }, period) => [`${name}`, period]));
  const periodOf = (name: Id, item: number, field: string): number =>
    known.get(`${name}`) ?? periodNamed(periods, name, `/items/${item}/${field}`);
  const [earliest, latest] = (['earliest', 'latest'] as const).map((field) => {
    const byItem = integers(columns.ids.length).fill(field === 'latest' ? periods.length - 1 : 0);
    columns[field]?.forEach((name, item) => name !== undefined && (byItem[item] = periodOf(name, item, field)));
    return byItem;
  });
  const startsIn = columns.startsIn?.map((names, item) => {
    if (names?.length === 0)
      throw invalid(
        `/items/${item}/startsIn`,
        'The list is empty. Name a period, remove the list, or exclude the item.',
      );
    return names && [...new Set(names.map((name, place) => periodOf(name, item, `startsIn/${place}`)))];
  });
  const reversed = earliest.findIndex((period, item) => period > latest[item]);
  if (reversed >= 0) {
    const [first, last] = [earliest, latest].map((byItem) => quote(periods[byItem[reversed]].name));
    throw invalid(
      `/items/${reversed}/earliest`,
      `${first} comes after \`latest\`, which is ${last}. Correct one of them.`,
    );
  }
  return { periods, carryOver, lag: Math.min(graph?.lag ?? 0, 2 ** 30), earliest, latest, startsIn, gain: scaled.gain };
}

/** Whether an item's own dates let it take `duration` periods from `start` on. */
export function isOnTime(
  { earliest, latest, startsIn }: Timeline,
  item: number,
  start: number,
  duration: number,
): boolean {
  return start >= earliest[item] && start + duration - 1 <= latest[item] && (startsIn?.[item]?.includes(start) ?? true);
}

export function periodNamed(periods: readonly { name: Id }[], name: Id, pointer: string): number {
  const period = periods.findIndex((own) => `${own.name}` === `${name}`);
  if (period >= 0) return period;
  const names = listed(periods.map((own) => quote(own.name)));
  throw invalid(pointer, `There is no period ${quote(name)}. Use one of: ${names}.`);
}

/** With `carryOver` the capacities are added up, as on paper. */
function roomsOf(periods: GivenPeriod[], carryOver: boolean): Float64Array {
  const capacities = Float64Array.from(periods, ({ capacity = Infinity }) => capacity);
  if (!carryOver) return capacities;
  const missing = capacities.indexOf(Infinity);
  if (missing >= 0)
    throw invalid(
      `/periods/${missing}/capacity`,
      `With \`carryOver\`, every period needs a capacity. Give ${quote(periods[missing].name)} one, or remove \`carryOver\`.`,
    );
  const scale = magnitude(capacities) < Infinity ? exactScale(capacities, undefined) : undefined;
  let sum = 0;
  return capacities.map((own, period) => (scale ? scale.restore((sum += scale.whole[period])) : (sum += own)));
}
