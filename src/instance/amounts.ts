import type { Fault, SolveRequest, Tolerance } from '../generated/types.js';
import { floats, gather, magnitude } from '../support/arrays.js';
import { invalid } from '../support/errors.js';
import { budgetReader } from './budgets.js';
import { profitBesideObjective, type Columns } from './columns.js';
import { readGoals } from './goals.js';
import type { Instance, Limits } from './instance.js';
import { durationOf, totalsByMode } from './modes.js';
import { exactScale, exactScaleOfParts, roundedScale, type Scale } from './scale.js';
import { gainScale, readTimeline } from './timeline.js';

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
  | 'goals'
>;

/** Some amounts, each with the number of parts of which it stands for one, and with how often a sum can have it. */
interface Summands {
  readonly amounts: Float64Array;
  readonly parts?: Float64Array;
  readonly copies: Float64Array | undefined;
}

/** The sizes, the profits and the capacity as whole numbers. Sizes round down and profits up, so bounds hold. Linear. */
export function readAmounts(
  request: SolveRequest,
  columns: Columns,
  longLiterals: LongLiterals,
  limits: Limits,
): Amounts {
  const { capacity = Infinity, objective } = request;
  const isStrict = request.options?.exact ?? false;
  const { modes, quantity } = columns;
  const [stageCount, modeCount] = [modes?.mode.length ?? columns.ids.length, modes?.item.length ?? columns.ids.length];
  const size = columns.size ?? floats(stageCount).fill(1);
  // Where each item counts as 1, that is spread over its stages, in whichever form those are given.
  const sizeParts = columns.size ? modes?.parts : modes?.parts?.map((_, stage) => durationOf(modes, modes.mode[stage]));
  const mostCopies = quantity && !request.periods && !modes ? copiesThatFit(quantity, size, capacity) : undefined;
  // A period's limit has each amount twice: once for what is done by its end, and once for what was done before. Where each
  // way becomes an item of its own, it has it once for each start.
  const hasWays =
    columns.startsIn ?? request.goals ?? request.baseline ?? request.rules?.find(({ lag }) => lag !== undefined);
  const repeats = request.periods && (modes || (request.roots && hasWays) ? request.periods.length : 1);
  const counts = repeats ? floats(stageCount).fill(2 * repeats) : mostCopies;
  const scaleOf = (kind: string, name: string, { amounts, parts, copies }: Summands, round = Math.floor): Scale => {
    if (magnitude(amounts, copies) === Infinity) {
      throw invalid('/items', `The total of the ${name} is too large for a number. Use a larger unit.`);
    }
    const literal = longLiterals.get(kind);
    const scale = literal
      ? undefined
      : parts
        ? exactScaleOfParts(amounts, parts, copies!)
        : exactScale(amounts, copies);
    if (scale || !isStrict) return scale ?? roundedScale(divided(amounts, parts), copies, round);
    const cause =
      literal?.detail ??
      `The ${name} cannot be added exactly in ${!repeats ? '53 bits' : modes ? 'the bits that periods and stages leave' : '52 bits, as periods need'}.`;
    throw invalid(literal?.pointer ?? '/items', `${cause} Round to fewer digits, or leave out \`exact\`.`);
  };

  let sizeScale = scaleOf('size', 'sizes', { amounts: size, parts: sizeParts, copies: counts });
  if (!sizeScale.isExact && objective !== 'size' && !modes) {
    // An item that can never fit must not take the digits from those that can.
    const tooLarge = 2 * capacity || size.reduce((least, amount) => (amount > 0 ? Math.min(least, amount) : least), 1);
    sizeScale = scaleOf('size', 'sizes', { amounts: size.map((amount) => Math.min(amount, tooLarge)), copies: counts });
  }
  const ofModes = sizeScale.with(totalsByMode(modes, sizeScale.whole));
  const givenSize = !sizeParts
    ? size
    : sizeScale.isExact
      ? ofModes.whole.map((units) => ofModes.restore(units))
      : totalsByMode(modes, divided(size, sizeParts));

  if (objective === 'size' && columns.profit?.length) throw profitBesideObjective(0);
  const profit = objective === 'size' ? givenSize : (columns.profit ?? floats(modeCount).fill(1));
  const plainScale =
    objective === 'size'
      ? ofModes
      : scaleOf('profit', 'profits', { amounts: profit, copies: counts?.subarray(0, modeCount) }, Math.ceil);
  const profitScale = request.periods ? gainScale(request.periods, profit, plainScale, isStrict, repeats) : plainScale;

  const limit = sizeScale.atMost(capacity, isStrict);
  const { read: readBudgets, totalOf } = budgetReader(
    request,
    columns,
    (kind, name, { indices, values }) =>
      scaleOf(kind, name, {
        amounts: values,
        parts: modes?.parts && gather(modes.parts, indices),
        copies: counts && gather(counts, indices),
      }),
    limits,
  );
  const budgets = readBudgets(request.budgets, '/budgets');
  const timeline = readTimeline(request, columns, { sizeScale, gain: profitScale.whole, readBudgets });
  const goals = readGoals(request, totalOf);
  const periods = timeline?.periods ?? [];
  const tolerance: Tolerance = {
    size: Math.max(limit.tolerance, ...periods.map((period) => period.tolerance)),
    profit: profitScale.tolerance,
  };
  const rounded = [
    ...budgets,
    ...periods.flatMap((period) => period.budgets),
    ...(goals ?? []).flatMap(({ total }) => (typeof total === 'object' ? total : [])),
  ]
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
    goals,
    quantity: mostCopies && quantity,
    mostCopies,
    given: { capacity, size: givenSize, profit },
    tolerance: tolerance.size + tolerance.profit > 0 || tolerance.used ? tolerance : undefined,
  };
}

function divided(amounts: Float64Array, parts: Float64Array | undefined): Float64Array {
  return parts ? amounts.map((amount, index) => amount / parts[index]) : amounts;
}

/** Copies that can never fit do not count towards the totals, which must stay within 53 bits. */
function copiesThatFit(quantity: Float64Array, size: Float64Array, capacity: number): Float64Array {
  const fitting = (item: number): number =>
    size[item] > 0 ? Math.floor((capacity / size[item]) * (1 + 1e-9)) : Infinity;
  return quantity.map((stock, item) => Math.min(stock, fitting(item) + 1));
}
