import type { Budgets, Item, SolveRequest } from '../generated/types.js';
import { invalid, KnapgraphError, pointerTo, quote, tooMany } from '../support/errors.js';
import { SparseWriter, withoutZeros, type Sparse } from '../support/sparse.js';
import type { Columns } from './columns.js';
import { usesInGoals } from './goals.js';
import type { Limits } from './instance.js';
import type { Modes } from './modes.js';
import type { Scale } from './scale.js';
import { suggest } from './suggest.js';

export const MOST_BUDGETS = 10_000;
/** The solver holds each use that is not 0 a few times over. */
const BYTES_PER_USE = 40;

/** A limit on the total of what the items use of one thing. */
export interface BudgetLimit {
  readonly name: string;
  /** The stages that use any of it, ascending. The scale's amounts are theirs. */
  readonly stages: Int32Array;
  readonly scale: Scale;
  /** In the scale's units, and infinite where there is none. */
  readonly atLeast: number;
  readonly atMost: number;
  readonly given: { readonly atLeast?: number; readonly atMost?: number };
  readonly tolerance: number;
}

type ScaleOf = (kind: string, name: string, uses: Sparse) => Scale;

/** How many uses that are not 0 a request may have, over all its budgets. */
export function mostUses({ memoryBytes }: Limits): number {
  return Math.floor(memoryBytes / BYTES_PER_USE);
}

/**
 * Gives the function that reads the budgets at the top, or those of a period, whose pointer is `parent`, and the one that gives
 * a goal's total as a budget with no limits. Each name has one scale, wherever it stands. Linear in the uses.
 */
export function budgetReader(
  request: SolveRequest,
  columns: Columns,
  scaleOf: ScaleOf,
  limits: Limits,
): {
  read: (own: Budgets | undefined, parent: string) => BudgetLimit[];
  totalOf: (name: string) => BudgetLimit | undefined;
} {
  const { items, budgets, periods = [], options } = request;
  const all = [budgets, ...periods.map((period) => period.budgets)].flatMap((own) => Object.keys(own ?? {}));
  if (all.length > MOST_BUDGETS) {
    const detail = `The request has more budgets than the limit of ${MOST_BUDGETS}${periods.length > 0 ? ', counted once for each period' : ''}. Send fewer.`;
    throw new KnapgraphError('limit-exceeded', detail);
  }
  const names = [...new Set([...all, ...usesInGoals(request)])];
  const usesOf = new Map(readUses(columns, names, items).map((own, place) => [names[place], withoutZeros(own)]));
  if ([...usesOf.values()].reduce((count, { values }) => count + values.length, 0) > mostUses(limits))
    throw tooMany('uses of budgets', mostUses(limits), 'KNAPGRAPH_SOLVE_MEMORY_BYTES');
  const scales = new Map<string, Scale>();
  const budgetOf = (name: string, given: BudgetLimit['given']): BudgetLimit => {
    const { atLeast = -Infinity, atMost = Infinity } = given;
    const uses = usesOf.get(name)!;
    const scale = scales.get(name) ?? scaleOf(pointerTo('/budgets', name), `uses of ${quote(name)}`, uses);
    scales.set(name, scale);
    const [lower, upper] = [
      scale.atLeast(atLeast, options?.exact ?? false),
      scale.atMost(atMost, options?.exact ?? false),
    ];
    return {
      name,
      stages: uses.indices,
      scale,
      atLeast: atLeast === -Infinity ? atLeast : lower.units,
      atMost: atMost === Infinity ? atMost : upper.units,
      given,
      tolerance: Math.max(lower.tolerance, upper.tolerance),
    };
  };
  const read = (own: Budgets = {}, parent: string): BudgetLimit[] =>
    Object.entries(own).map(([name, given]) => {
      const { atLeast = -Infinity, atMost = Infinity } = given;
      const pointer = pointerTo(parent, name);
      if (atLeast === -Infinity && atMost === Infinity)
        throw invalid(pointer, 'The budget has no limit. Give it `atLeast`, `atMost` or both.');
      if (atLeast > atMost)
        throw invalid(`${pointer}/atLeast`, `${atLeast} is above \`atMost\`, which is ${atMost}. Correct one of them.`);
      return budgetOf(name, given);
    });
  const { uses = [] } = columns;
  const isKnown = (name: string): boolean =>
    all.includes(name) || (uses instanceof Map ? uses.has(name) : uses.some((own) => own && Object.hasOwn(own, name)));
  return { read, totalOf: (name) => (isKnown(name) ? budgetOf(name, {}) : undefined) };
}

/** By budget. */
function readUses({ uses = [], modes }: Columns, names: string[], items: Item[]): Sparse[] {
  const writers = new Map(names.map((name) => [name, new SparseWriter()]));
  const writerOf = (name: string, stage?: number): SparseWriter => {
    const writer = writers.get(name);
    if (writer) return writer;
    const pointer = stage === undefined ? '/items' : pointerTo(`${holderOf(items, modes, stage, name)}/uses`, name);
    const remedy = names.length > 0 ? suggest(name, names) : 'Add it to `budgets`.';
    throw invalid(pointer, `There is no budget ${quote(name)}. ${remedy}`);
  };
  if (uses instanceof Map) for (const name of uses.keys()) writerOf(name);
  else {
    uses.forEach((own, stage) => {
      for (const name in own) writerOf(name, stage).add(stage, own[name]);
    });
  }
  return names.map((name) => (uses instanceof Map && uses.get(name)) || writerOf(name).finish());
}

/** The pointer to the item, the mode or the stage that has written a stage's use of a budget. */
function holderOf(items: Item[], modes: Modes | undefined, stage: number, name: string): string {
  if (!modes) return `/items/${stage}`;
  const [mode, item] = [modes.mode[stage], modes.item[modes.mode[stage]]];
  const given = items[item].modes?.[mode - modes.first[item]];
  const isOwn = given?.stages ?? Object.hasOwn(given?.uses ?? {}, name);
  const holder = `/items/${item}${isOwn ? `/modes/${mode - modes.first[item]}` : ''}`;
  return (given?.stages ?? items[item].stages) ? `${holder}/stages/${stage - modes.firstStage[mode]}` : holder;
}
