// The parameters `atMost` and `atLeast`, such as `Year 1:50`.
import { quote } from '../../../support/errors.js';
import { badParameter, type Parameters } from '../../parameters.js';
import { splitAtHeading } from '../extent/conditions.js';

export const SIDES = ['atLeast', 'atMost'] as const;

/** A column whose total is limited, with the limits as they were typed. */
export interface BudgetColumn {
  readonly index: number;
  atLeast?: string;
  atMost?: string;
}

export function readBudgetColumns(parameters: Parameters, headings: string[]): BudgetColumn[] {
  const budgets = new Map<number, BudgetColumn>();
  for (const side of SIDES) {
    for (const text of parameters[side] ?? []) {
      const {
        indices: [index, other],
        value,
      } = splitAtHeading(side, text, headings);
      if (other !== undefined)
        throw badParameter(side, `Two columns are headed ${quote(headings[index])}. Rename one.`);
      const budget = budgets.get(index) ?? { index };
      if (budget[side] !== undefined)
        throw badParameter(side, `It is given twice for ${quote(headings[index])}. Keep one.`);
      budgets.set(index, { ...budget, [side]: value });
    }
  }
  return [...budgets.values()].sort((a, b) => a.index - b.index);
}
