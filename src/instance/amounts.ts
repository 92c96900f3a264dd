import type { Fault, SolveRequest, Tolerance } from '../generated/types.js';
import { floats, gather, magnitude } from '../support/arrays.js';
import { invalid } from '../support/errors.js';
import { budgetReader } from './budgets.js';
import { profitBesideObjective, type Columns } from './columns.js';
import type { Instance, Limits } from './instance.js';
import { gainScale, readTimeline } from './timeline.js';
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
  | 'timeline'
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
  const mostCopies = quantity && !request.periods ? copiesThatFit(quantity, size, capacity) : undefined;
  // A period's limit has each amount twice: once for what is done by its end, and once for what was done before.
  const counts = request.periods ? ones().fill(2) : mostCopies;
  const scaleOf = (kind: string, name: string, amounts: Float64Array, round = Math.floor, copies = counts): Scale => {
    if (magnitude(amounts, copies) === Infinity) {
      throw invalid('/items', `The total of the ${name} is too large for a number. Use a larger unit.`);
    }
    const literal = longLiterals.get(kind);
    const scale = literal ? undefined : exactScale(amounts, copies);
    if (scale || !isStrict) return scale ?? roundedScale(amounts, copies, round);
    const cause =
      literal?.detail ??
      `The ${name} cannot be added exactly in ${request.periods ? '52 bits, as periods need' : '53 bits'}.`;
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
  const plainScale = objective === 'size' ? sizeScale : scaleOf('profit', 'profits', profit, Math.ceil);
  const profitScale = request.periods ? gainScale(request.periods, profit, plainScale, isStrict) : plainScale;

  const limit = sizeScale.atMost(capacity, isStrict);
  const readBudgets = budgetReader(
    request,
    columns,
    (kind, name, { indices, values }) => scaleOf(kind, name, values, Math.floor, counts && gather(counts, indices)),
    limits,
  );
  const budgets = readBudgets(request.budgets, '/budgets');
  const timeline = readTimeline(request, columns, { sizeScale, gain: profitScale.whole, readBudgets });
  const periods = timeline?.periods ?? [];
  const tolerance: Tolerance = {
    size: Math.max(limit.tolerance, ...periods.map((period) => period.tolerance)),
    profit: profitScale.tolerance,
  };
  const rounded = [...budgets, ...periods.flatMap((period) => period.budgets)]
    .filter((budget) => budget.tolerance > 0)
    .sort((a, b) => a.tolerance - b.tolerance);
  if (rounded.length > 0) tolerance.used = Object.fromEntries(rounded.map((budget) => [budget.name, budget.tolerance]));
  return {
    capacity: limit.units,
    size: sizeScale.whole,
    profit: plainScale.whole,
    sizeScale,
    profitScale,
    budgets,
    timeline,
    quantity: timeline ? undefined : quantity,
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
