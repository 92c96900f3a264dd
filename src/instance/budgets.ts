import type { SolveRequest } from '../generated/types.js';
import { floats } from '../support/arrays.js';
import { invalid, KnapgraphError, pointerTo, quote } from '../support/errors.js';
import type { Columns } from './columns.js';
import type { Limits } from './instance.js';
import type { Scale } from './scale.js';
import { suggest } from './suggest.js';

const MOST_BUDGETS = 100;
/** The solver holds each item's use of each budget a few times over. */
const BYTES_PER_USE = 40;

/** A limit on the total of what the items use of one thing. */
export interface BudgetLimit {
  readonly name: string;
  readonly scale: Scale;
  /** In the scale's units, and infinite where there is none. */
  readonly atLeast: number;
  readonly atMost: number;
  readonly given: { readonly atLeast?: number; readonly atMost?: number };
  readonly tolerance: number;
}

type ScaleOf = (kind: string, name: string, amounts: Float64Array) => Scale;

export function mostBudgetsFor(itemCount: number, { memoryBytes }: Limits): number {
  return Math.min(MOST_BUDGETS, Math.floor(memoryBytes / (BYTES_PER_USE * itemCount)));
}

/** Each budget has its own scale. Linear in the items for each. */
export function readBudgets(
  { budgets = {}, options }: SolveRequest,
  columns: Columns,
  scaleOf: ScaleOf,
  limits: Limits,
): BudgetLimit[] {
  const names = Object.keys(budgets);
  const itemCount = columns.ids.length;
  const mostBudgets = mostBudgetsFor(itemCount, limits);
  if (names.length > mostBudgets) {
    const remedy =
      mostBudgets < MOST_BUDGETS
        ? ` for ${itemCount} items. Raise KNAPGRAPH_SOLVE_MEMORY_BYTES, or send fewer`
        : '. Send fewer';
    throw new KnapgraphError(
      'limit-exceeded',
      `The request has more budgets than the limit of ${mostBudgets}${remedy}.`,
    );
  }
  const uses = readUses(columns, names);
  return names.map((name) => {
    const given = budgets[name];
    const { atLeast = -Infinity, atMost = Infinity } = given;
    const pointer = pointerTo('/budgets', name);
    if (atLeast === -Infinity && atMost === Infinity)
      throw invalid(pointer, 'The budget has no limit. Give it `atLeast`, `atMost` or both.');
    if (atLeast > atMost)
      throw invalid(`${pointer}/atLeast`, `${atLeast} is above \`atMost\`, which is ${atMost}. Correct one of them.`);
    const scale = scaleOf(pointer, `uses of ${quote(name)}`, uses.get(name)!);
    const [lower, upper] = [
      scale.atLeast(atLeast, options?.exact ?? false),
      scale.atMost(atMost, options?.exact ?? false),
    ];
    return {
      name,
      scale,
      atLeast: atLeast === -Infinity ? atLeast : lower.units,
      atMost: atMost === Infinity ? atMost : upper.units,
      given,
      tolerance: Math.max(lower.tolerance, upper.tolerance),
    };
  });
}

function readUses({ ids, uses = [] }: Columns, names: string[]): Map<string, Float64Array> {
  const byName = new Map(names.map((name) => [name, (uses instanceof Map && uses.get(name)) || floats(ids.length)]));
  const amountsOf = (name: string, item?: number): Float64Array => {
    const amounts = byName.get(name);
    if (amounts) return amounts;
    const pointer = item === undefined ? '/items' : pointerTo(`/items/${item}/uses`, name);
    const remedy = names.length > 0 ? suggest(name, names) : 'Add it to `budgets`.';
    throw invalid(pointer, `There is no budget ${quote(name)}. ${remedy}`);
  };
  if (uses instanceof Map) for (const name of uses.keys()) amountsOf(name);
  else {
    uses.forEach((own, item) => {
      for (const name in own) amountsOf(name, item)[item] = own[name] + 0;
    });
  }
  return byName;
}
