import type { Fault, SolveRequest, Tolerance, Used } from '../generated/types.js';
import { floats, gather, magnitude, weightedSum } from '../support/arrays.js';
import { invalid } from '../support/errors.js';
import { dot } from '../support/sparse.js';
import { readBudgets } from './budgets.js';
import { profitBesideObjective, type Columns } from './columns.js';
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
export function readAmounts(
  request: SolveRequest,
  columns: Columns,
  longLiterals: LongLiterals,
  limits: Limits,
): Amounts {
  const { capacity = Infinity, objective } = request;
  const isStrict = request.options?.exact ?? false;
  const ones = (): Float64Array => floats(columns.ids.length).fill(1);
  const { size = ones(), quantity } = columns;
  const mostCopies = quantity && copiesThatFit(quantity, size, capacity);
  const scaleOf = (
    kind: string,
    name: string,
    amounts: Float64Array,
    round = Math.floor,
    copies = mostCopies,
  ): Scale => {
    if (magnitude(amounts, copies) === Infinity) {
      throw invalid('/items', `The total of the ${name} is too large for a number. Use a larger unit.`);
    }
    const literal = longLiterals.get(kind);
    const scale = literal ? undefined : exactScale(amounts, copies);
    if (scale || !isStrict) return scale ?? roundedScale(amounts, copies, round);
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

  if (objective === 'size' && columns.profit?.length) throw profitBesideObjective(0);
  const profit = objective === 'size' ? size : (columns.profit ?? ones());
  const profitScale = objective === 'size' ? sizeScale : scaleOf('profit', 'profits', profit, Math.ceil);

  const limit = sizeScale.atMost(capacity, isStrict);
  const tolerance: Tolerance = { size: limit.tolerance, profit: profitScale.tolerance };
  const budgets = readBudgets(
    request,
    columns,
    (kind, name, { indices, values }) =>
      scaleOf(kind, name, values, Math.floor, mostCopies && gather(mostCopies, indices)),
    limits,
  );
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
function copiesThatFit(quantity: Float64Array, size: Float64Array, capacity: number): Float64Array {
  const fitting = (item: number): number =>
    size[item] > 0 ? Math.floor((capacity / size[item]) * (1 + 1e-9)) : Infinity;
  return quantity.map((stock, item) => Math.min(stock, fitting(item) + 1));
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
        usesOf(instance, { items, copies }).map((used, place) => [
          budgets[place].name,
          budgets[place].scale.restore(used),
        ]),
      ),
    }),
  };
}

/** By budget: what a selection uses of it, in the units of its scale. */
export function usesOf({ budgets, size }: Instance, { items, copies }: Selection): number[] {
  if (budgets.length === 0) return [];
  const taken = floats(size.length);
  for (const item of items) taken[item] = copies?.[item] ?? 1;
  return budgets.map(({ items: indices, scale }) => dot({ indices, values: scale.whole }, taken));
}
