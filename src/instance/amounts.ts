import type { Fault, Item, SolveRequest, Tolerance, Used } from '../generated/types.js';
import { floats, magnitude, weightedSum } from '../support/arrays.js';
import { invalid } from '../support/errors.js';
import { readBudgets } from './budgets.js';
import type { Instance, Limits, Selection } from './instance.js';
import { exactScale, roundedScale, type Scale } from './scale.js';

/** By `size`, `profit` or a budget's pointer: the first number that was written with more digits than a double holds. */
export type LongLiterals = Map<string, Fault>;

type Amounts = Pick<
  Instance,
  | 'capacity'
  | 'size'
  | 'profit'
  | 'sizeScale'
  | 'profitScale'
  | 'given'
  | 'tolerance'
  | 'quantity'
  | 'mostCopies'
  | 'budgets'
>;

/** The sizes, the profits and the capacity as whole numbers. Sizes round down and profits up, so bounds hold. Linear. */
export function readAmounts(request: SolveRequest, longLiterals: LongLiterals, limits: Limits): Amounts {
  const { items, capacity = Infinity, objective } = request;
  const isStrict = request.options?.exact ?? false;
  const size = readField(items, 'size');
  const { quantity, mostCopies } = readQuantities(items, size, capacity);
  const scaleOf = (kind: string, name: string, amounts: Float64Array, round = Math.floor): Scale => {
    if (magnitude(amounts, mostCopies) === Infinity) {
      throw invalid('/items', `The total of the ${name} is too large for a number. Use a larger unit.`);
    }
    const literal = longLiterals.get(kind);
    const scale = literal ? undefined : exactScale(amounts, mostCopies);
    if (scale || !isStrict) return scale ?? roundedScale(amounts, mostCopies, round);
    const cause = literal?.detail ?? `The ${name} cannot be added exactly in 53 bits.`;
    throw invalid(literal?.pointer ?? '/items', `${cause} Round to fewer digits, or leave out \`exact\`.`);
  };

  let sizeScale = scaleOf('size', 'sizes', size);
  if (!sizeScale.isExact && objective !== 'size') {
    // An item that can never fit must not take the digits from those that can.
    const tooLarge = 2 * capacity || size.reduce((least, amount) => (amount > 0 ? Math.min(least, amount) : least), 1);
    const capped = size.map((amount) => Math.min(amount, tooLarge));
    sizeScale = scaleOf('size', 'sizes', capped);
  }

  const withProfit = objective === 'size' ? items.findIndex(({ profit }) => profit !== undefined) : -1;
  if (withProfit >= 0) {
    const detail = 'With the objective "size", each profit is the size. Remove the profits, or the objective.';
    throw invalid(`/items/${withProfit}/profit`, detail);
  }
  const profit = objective === 'size' ? size : readField(items, 'profit');
  const profitScale = objective === 'size' ? sizeScale : scaleOf('profit', 'profits', profit, Math.ceil);

  const limit = sizeScale.atMost(capacity, isStrict);
  const tolerance: Tolerance = { size: limit.tolerance, profit: profitScale.tolerance };
  const budgets = readBudgets(request, scaleOf, limits);
  const rounded = budgets.filter((budget) => budget.tolerance > 0);
  if (rounded.length > 0) tolerance.used = Object.fromEntries(rounded.map((budget) => [budget.name, budget.tolerance]));
  return {
    capacity: limit.units,
    size: sizeScale.whole,
    profit: profitScale.whole,
    sizeScale,
    profitScale,
    budgets,
    quantity,
    mostCopies,
    given: { capacity, size, profit },
    tolerance: tolerance.size + tolerance.profit > 0 || tolerance.used ? tolerance : undefined,
  };
}

/** Copies that can never fit do not count towards the totals, which must stay within 53 bits. */
function readQuantities(
  items: Item[],
  size: Float64Array,
  capacity: number,
): Pick<Instance, 'quantity' | 'mostCopies'> {
  if (items.every((item) => item.quantity === undefined)) return { quantity: undefined, mostCopies: undefined };
  const quantity = Float64Array.from(items, (item) => item.quantity ?? 1);
  const fitting = (item: number): number =>
    size[item] > 0 ? Math.floor((capacity / size[item]) * (1 + 1e-9)) : Infinity;
  return { quantity, mostCopies: quantity.map((stock, item) => Math.min(stock, fitting(item) + 1)) };
}

/** The totals of a selection, as the caller would write them. */
export function totalsOf(
  instance: Instance,
  { items, copies }: Selection,
): { profit: number; size: number; used?: Used } {
  const { capacity, size, profit, sizeScale, profitScale, given, budgets } = instance;
  const isBeyondScale = (item: number): boolean =>
    size[item] > capacity && given.size[item] !== sizeScale.restore(size[item]);
  return {
    profit: profitScale.restore(weightedSum(profit, items, copies)),
    size: items.some(isBeyondScale)
      ? weightedSum(given.size, items, copies)
      : sizeScale.restore(weightedSum(size, items, copies)),
    ...(budgets.length > 0 && {
      used: Object.fromEntries(
        budgets.map(({ name, scale }) => [name, scale.restore(weightedSum(scale.whole, items, copies))]),
      ),
    }),
  };
}

/** One number for each item. A field that every item leaves out is 1. */
function readField(items: Item[], field: 'size' | 'profit'): Float64Array {
  const values = floats(items.length);
  let firstMissing = -1;
  let isGiven = false;
  for (let item = 0; item < items.length; item++) {
    const value = field === 'size' ? items[item].size : items[item].profit;
    if (value !== undefined) isGiven = true;
    else if (firstMissing < 0) firstMissing = item;
    values[item] = (value ?? 1) + 0;
  }
  if (!isGiven || firstMissing < 0) return values;
  const detail = `This item has no ${field}, but others do. Give one on every item, or on none to make each 1.`;
  throw invalid(`/items/${firstMissing}/${field}`, detail);
}
