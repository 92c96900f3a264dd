// From the request that a table stands for to the one that is solved, with the pins, the scale and the easings.
import type { Baseline, Budgets, Item, ReadAnswer, SolveRequest } from '../../src/generated/types.js';
import { placementsIn } from '../../src/input/table/output/marks.js';
import { tidy } from '../../src/support/decimal.js';
import { eased, type Limited } from '../../src/support/easing.js';
import { goalsOf } from './goals.js';
import type { Pin, Question } from './plan.js';
import { selectionOf, type Chosen } from './selections.js';

export interface IdlePin {
  readonly pin: Pin;
  /** Why it cannot hold, as the end of a sentence. */
  readonly why: string;
}

export function hasLimit({ capacity, budgets = {}, periods }: SolveRequest): boolean {
  return capacity !== undefined || Object.keys(budgets).length > 0 || periods !== undefined;
}

/** Gives why a pin cannot hold, if it cannot. No pin overrides the table, which may rule out a row for lack of its numbers. */
export function objectionsOf({
  items,
  include = [],
  exclude = [],
  periods = [],
}: SolveRequest): (pin: Pin) => string | undefined {
  const itemOf = new Map(items.map((item) => [`${item.id}`, item]));
  const [included, excluded] = [include, exclude].map((ids) => new Set(ids.map(String)));
  const placeOf = (name: Item['earliest']): number => periods.findIndex((period) => `${period.name}` === `${name}`);
  return ({ id, side, period, mode }) => {
    const item = itemOf.get(id);
    if (!item) return 'it is not among the items';
    if (side === 'out') return included.has(id) ? 'the table or a setting requires it' : undefined;
    if (excluded.has(id)) return 'the table or a setting rules it out';
    if (mode !== undefined && !item.modes?.some(({ name }) => `${name}` === mode))
      return `its row does not name “${mode}”`;
    if (period === undefined) return undefined;
    if (placeOf(period) < 0) return `there is no period “${period}”`;
    if (item.earliest !== undefined && placeOf(period) < placeOf(item.earliest))
      return `it cannot come before “${item.earliest}”`;
    if (item.latest !== undefined && placeOf(period) > placeOf(item.latest)) return `it is due by “${item.latest}”`;
    if (item.startsIn?.map(String).includes(period) === false)
      return `it starts only in “${item.startsIn.join('” or “')}”`;
    return undefined;
  };
}

export function idlePinsOf(given: SolveRequest, pins: Pin[]): IdlePin[] {
  const objectionTo = objectionsOf(given);
  return pins.flatMap((pin) => {
    const why = objectionTo(pin);
    return why ? { pin, why } : [];
  });
}

/** Linear for each easing. */
export function requestOf(
  read: Pick<ReadAnswer, 'request' | 'stated'>,
  { pins, scale, easings = [] }: Omit<Question, 'parameters'>,
): SolveRequest {
  const given = read.request!;
  const counts = read.stated?.limits.filter(({ measure }) => measure === undefined).flatMap(({ groups }) => groups);
  const scaled = scalerOf(scale, new Set(counts?.map(({ name }) => name)));
  const request = {
    ...scaled(given),
    ...(given.periods && { periods: given.periods.map(scaled) }),
    ...(given.goals && { goals: goalsOf(read) }),
  };
  return pinned(
    easings.reduce((own: SolveRequest, easing) => eased(own, easing) ?? own, request),
    pins,
  );
}

/** A budget is a capacity if it has only an upper limit, and is none of the `counts` of items. */
function scalerOf(percent: number, counts: Set<string>): <Holder extends Limited>(holder: Holder) => Holder {
  const share = (limit: number): number => tidy((limit * percent) / 100);
  const scaled = ([name, range]: [string, Budgets[string]]): [string, Budgets[string]] => {
    const isCapacity = range.atLeast === undefined && range.atMost! > 0 && !counts.has(name);
    return [name, isCapacity ? { atMost: share(range.atMost!) } : range];
  };
  return (holder) =>
    percent === 100
      ? holder
      : {
          ...holder,
          ...(holder.capacity !== undefined && { capacity: share(holder.capacity) }),
          ...(holder.budgets && { budgets: Object.fromEntries(Object.entries(holder.budgets).map(scaled)) }),
        };
}

/** Idle pins are left out. Linear. */
function pinned(given: SolveRequest, pins: Pin[]): SolveRequest {
  const objectionTo = objectionsOf(given);
  const pinOf = new Map(pins.filter((pin) => !objectionTo(pin)).map((pin) => [pin.id, pin]));
  const listOf = (side: Pin['side'], ids: SolveRequest['include'] = []): SolveRequest['include'] => [
    ...ids.filter((id) => !pinOf.has(`${id}`)),
    ...given.items.filter(({ id }) => pinOf.get(`${id}`)?.side === side).map(({ id }) => id),
  ];
  const narrowed = (item: Item): Item => {
    const { side, period, mode } = pinOf.get(`${item.id}`) ?? {};
    if (side !== 'in') return item;
    return {
      ...item,
      ...(period !== undefined && { startsIn: [period] }),
      ...(mode !== undefined && { modes: item.modes!.filter(({ name }) => `${name}` === mode) }),
    };
  };
  return {
    ...given,
    items: given.items.map(narrowed),
    include: listOf('in', given.include),
    exclude: listOf('out', given.exclude),
  };
}

/** The request that leaves nothing to choose but this plan, or fewer of its copies. Linear. */
export function fixedTo(request: SolveRequest, chosen: Chosen): SolveRequest {
  const placements = placementsIn(chosen);
  const pinOf = (id: string): Pin => ({ id, side: placements.has(id) ? 'in' : 'out', ...placements.get(id) });
  const capped = (item: Item): Item =>
    item.quantity ? { ...item, quantity: Math.min(item.quantity, placements.get(`${item.id}`)?.copies ?? 1) } : item;
  const pins = request.items.map(({ id }) => pinOf(`${id}`));
  return pinned({ ...request, items: request.items.map(capped) }, pins);
}

/** A plan as far as the request still has periods and modes. Linear. */
export function baselineFor({ periods, items }: SolveRequest, chosen: Chosen): Baseline {
  const ids = new Set(items.map(({ id }) => `${id}`));
  const { placed, modes, ...rest } = selectionOf(chosen, (id) => (ids.has(id) ? id : undefined));
  return { ...rest, placed: periods && placed, modes: items.some((item) => item.modes) ? modes : undefined };
}
