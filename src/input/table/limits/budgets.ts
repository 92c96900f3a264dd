import type { Budgets } from '../../../generated/types.js';
import { gather } from '../../../support/arrays.js';
import { quote } from '../../../support/errors.js';
import { sparseOf, type Sparse } from '../../../support/sparse.js';
import { badParameter, type Parameters } from '../../parameters.js';
import { splitAtHeading } from '../extent/conditions.js';
import type { Header } from '../extent/header.js';
import { RANKS } from '../roles/headings.js';
import { readAmount } from '../values/amount.js';
import { OPEN, type Rows } from '../extent/rows.js';
import type { Table } from '../table.js';
import type { Values } from '../values/values.js';

const SIDES = ['atLeast', 'atMost'] as const;

/** A column whose total is limited, with the limits as they were typed. */
export interface BudgetColumn {
  readonly index: number;
  atLeast?: string;
  atMost?: string;
}

/** Such a column is no longer a guess at the size, since `Cost (2027)` beside `Cost (2028)` is none. */
export function readBudgetColumns(parameters: Parameters, { headings, ranks }: Header): BudgetColumn[] {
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
      if (ranks.size[index] > RANKS.first && parameters.capacity === undefined) ranks.size[index] = RANKS.none;
    }
  }
  return [...budgets.values()].sort((a, b) => a.index - b.index);
}

/** The budgets and the items' uses, by heading. An empty cell or a dash is 0. */
export function readBudgets(
  table: Table,
  values: Values,
  { fate, lines }: Rows,
): { budgets: Budgets; uses: Map<string, Sparse> } {
  const { cells, faults, warnings } = table;
  const uses = new Map<string, Sparse>();
  const entries = table.budgets.map((budget, place) => {
    const reading = values.uses[place];
    const { column, numbers } = reading;
    uses.set(column.heading, sparseOf(gather(numbers, lines).map((amount) => amount || 0)));
    lines.forEach((line, item) => {
      if (Number.isNaN(numbers[line]) && !/^[-–—]?$/.test(column.cells.at(line)) && fate[line] === OPEN) {
        faults.add(`/items/${item}/uses`, cells.rows[line], column.heading, reading.faultAt(line));
      }
    });
    const limits = SIDES.flatMap((side) =>
      budget[side] === undefined
        ? []
        : [[side, readAmount(side, budget[side], reading, values.convention, warnings)] as const],
    );
    return [column.heading, Object.fromEntries(limits)] as const;
  });
  return { budgets: Object.fromEntries(entries), uses };
}
