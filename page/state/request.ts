// From the request that a table stands for to the one that is solved, with the pins and the scale.
import type { Budgets, Item, SolveRequest } from '../../src/generated/types.js';
import { tidy } from '../../src/support/decimal.js';
import type { Pin, Question } from './plan.js';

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
  return ({ id, side, period }) => {
    const item = itemOf.get(id);
    if (!item) return 'it is not among the items';
    if (side === 'out') return included.has(id) ? 'the table or a setting requires it' : undefined;
    if (excluded.has(id)) return 'the table or a setting rules it out';
    if (period === undefined) return undefined;
    if (placeOf(period) < 0) return `there is no period “${period}”`;
    if (item.earliest !== undefined && placeOf(period) < placeOf(item.earliest))
      return `it cannot come before “${item.earliest}”`;
    if (item.latest !== undefined && placeOf(period) > placeOf(item.latest)) return `it is due by “${item.latest}”`;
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

/** Idle pins are left out. Linear. */
export function requestOf(given: SolveRequest, { pins, scale }: Pick<Question, 'pins' | 'scale'>): SolveRequest {
  const objectionTo = objectionsOf(given);
  const pinOf = new Map(pins.filter((pin) => !objectionTo(pin)).map((pin) => [pin.id, pin]));
  const listOf = (side: Pin['side'], ids: SolveRequest['include'] = []): SolveRequest['include'] => [
    ...ids.filter((id) => !pinOf.has(`${id}`)),
    ...given.items.filter(({ id }) => pinOf.get(`${id}`)?.side === side).map(({ id }) => id),
  ];
  const placed = (item: Item): Item => {
    const pin = pinOf.get(`${item.id}`);
    const name = pin?.side === 'in' ? given.periods?.find(({ name }) => `${name}` === pin.period)?.name : undefined;
    return name === undefined ? item : { ...item, earliest: name, latest: name };
  };
  return {
    ...scaled(given, scale),
    ...(given.periods && { periods: given.periods.map((period) => scaled(period, scale)) }),
    items: given.items.map(placed),
    include: listOf('in', given.include),
    exclude: listOf('out', given.exclude),
  };
}

/** A budget is a capacity if it has only an upper limit, and is no count of items. */
function scaled<Holder extends { capacity?: number; budgets?: Budgets }>(holder: Holder, percent: number): Holder {
  if (percent === 100) return holder;
  const share = (limit: number): number => tidy((limit * percent) / 100);
  const budgets = Object.entries(holder.budgets ?? {}).map(([name, { atLeast, atMost }]) => {
    const isCapacity = atLeast === undefined && atMost! > 0 && !/^items( \(| where |$)/.test(name);
    return [name, isCapacity ? { atMost: share(atMost!) } : holder.budgets![name]] as const;
  });
  return {
    ...holder,
    ...(holder.capacity !== undefined && { capacity: share(holder.capacity) }),
    ...(holder.budgets && { budgets: Object.fromEntries(budgets) }),
  };
}
