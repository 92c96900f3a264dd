// What a request wants most, and what next.
import type { SolveRequest } from '../generated/types.js';
import { invalid, quote } from '../support/errors.js';
import { changedItems } from './baseline.js';
import type { BudgetLimit } from './budgets.js';
import type { Instance, Operation, Selection } from './instance.js';
import { suggest } from './suggest.js';
import { profitOf, sizeOf, usesOf } from './totals.js';

export const MOST_GOALS = 5;
const USES = 'uses.';
const PLAIN_TOTALS = ['profit', 'size', 'changes'] as const;

export interface Goal {
  /** What is added up. That of a name has no limits of its own. */
  readonly total: (typeof PLAIN_TOTALS)[number] | BudgetLimit;
  /** 1 if more is better, and −1 if less is. */
  readonly sign: number;
  readonly within: number;
}

export const MOST_PROFIT: Goal = { total: 'profit', sign: 1, within: 0 };
export const FEWEST_CHANGES: Goal = { total: 'changes', sign: -1, within: 0 };

/** The names of the uses that the goals add up. */
export function usesInGoals({ goals = [] }: SolveRequest): string[] {
  const totals = goals.map(({ maximize, minimize }) => maximize ?? minimize ?? '');
  return totals.filter((total) => total.startsWith(USES)).map((total) => total.slice(USES.length));
}

/** Undefined if the request names none. `totalOf` is undefined for a name that no item uses and no budget has. */
export function readGoals(
  { goals, baseline }: SolveRequest,
  totalOf: (name: string) => BudgetLimit | undefined,
): Goal[] | undefined {
  if (goals && (goals.length === 0 || goals.length > MOST_GOALS))
    throw invalid('/goals', `There are ${goals.length} goals. Give from 1 to ${MOST_GOALS}.`);
  return goals?.map(({ maximize, minimize, within = 0 }, place) => {
    if ((maximize === undefined) === (minimize === undefined))
      throw invalid(`/goals/${place}`, 'A goal has either `maximize` or `minimize`. Give just one of them.');
    const [name, pointer] = [(maximize ?? minimize)!, `/goals/${place}/${maximize ? 'maximize' : 'minimize'}`];
    const total = name.startsWith(USES) ? totalOf(name.slice(USES.length)) : PLAIN_TOTALS.find((own) => own === name);
    if (!total && name.startsWith(USES))
      throw invalid(pointer, `No item has ${quote(name.slice(USES.length))} among its \`uses\`. Check its spelling.`);
    if (!total)
      throw invalid(pointer, `There is no total ${quote(name)}. ${suggest(name, [...PLAIN_TOTALS, `${USES}${name}`])}`);
    if (total === 'changes' && !baseline)
      throw invalid(pointer, 'Changes are counted from a baseline. Add `baseline`, or remove this goal.');
    return { total, sign: maximize ? 1 : -1, within };
  });
}

/** Refuses what is about the profit alone. */
export function checkBesideGoals({ goals, baseline, options }: SolveRequest, operation: Operation): void {
  if (goals && operation === 'frontier')
    throw invalid(
      '/goals',
      'The frontier is about profit and size, so it takes no goals. Remove them, or solve instead.',
    );
  if (goals && options?.alternatives)
    throw invalid(
      '/options/alternatives',
      'Alternatives are ranked by profit, so they cannot stand beside goals. Remove one of the two.',
    );
  const pointer = goals ? '/goals' : baseline?.maxChanges !== undefined && '/baseline/maxChanges';
  if (pointer && operation === 'export')
    throw invalid(pointer, 'An exported model has the profit for its goal, and counts no changes. Remove this.');
}

/** Such as "most profit". */
export function nameOfGoal({ total, sign }: Goal): string {
  return `${sign > 0 ? 'most' : total === 'changes' ? 'fewest' : 'least'} ${typeof total === 'object' ? total.name : total}`;
}

/** A goal's total in a selection, in the units of its scale. */
export function unitsOf(instance: Instance, { total }: Goal, selection: Selection): number {
  if (typeof total === 'object') return usesOf({ ...instance, budgets: [total] }, selection)[0];
  if (total === 'changes') return changedItems(instance.baseline!, selection).length;
  return total === 'profit' ? profitOf(instance, selection) : sizeOf(instance, selection);
}

/** A number of those units as the caller would write it. */
export function restored({ profitScale, sizeScale }: Instance, { total }: Goal, units: number): number {
  const scale =
    typeof total === 'object' ? total.scale : { profit: profitScale, size: sizeScale, changes: undefined }[total];
  return (scale?.restore(units) ?? units) + 0;
}
