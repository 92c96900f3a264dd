import type { SolveRequest } from '../../../generated/types.js';
import type { LongLiterals } from '../../../instance/amounts.js';
import type { Columns } from '../../../instance/columns.js';
import { applyParameters } from '../../parameters.js';
import { pointerTo, tooMany } from '../../../support/errors.js';
import { readBudgets } from '../limits/budgets.js';
import { readEdges } from './edges.js';
import { readItems } from './items.js';
import { readAmount } from '../values/amount.js';
import { NumberColumn } from '../values/numbers.js';
import { EXCLUDED, type Rows } from '../extent/rows.js';
import { readRules } from './rules.js';
import type { Table } from '../table.js';
import { Texts } from '../cells/texts.js';
import { NUMBER_ROLES, type Values } from '../values/values.js';

const NO_COLUMN = { index: -1, heading: '', cells: new Texts(), values: [], sample: new Map<string, number>() };

/** The request that the table and the parameters stand for. Throws all the faults that have been found by now. */
export function buildRequest(table: Table, values: Values, rows: Rows): { request: SolveRequest; columns: Columns } {
  const { parameters, warnings, limits } = table;
  const edges = readEdges(table, values, rows);
  const rules = readRules(table, values, rows);
  const items = readItems(table, values, rows);
  const { budgets, uses } = readBudgets(table, values, rows);
  table.faults.throwIfAny();
  if (items.ids.length > limits.maxItems) throw tooMany('items', limits.maxItems, 'KNAPGRAPH_MAX_ITEMS');
  if (edges.tails.length > limits.maxEdges) throw tooMany('edges', limits.maxEdges, 'KNAPGRAPH_MAX_EDGES');

  if (items.ids.length === 0) warnings.unshift('The table has no rows to choose from, so there are no items.');
  const request: SolveRequest = { items: [], rules, budgets };
  applyParameters(request, parameters, items.ids);
  // The edges have their direction already.
  request.graph = {};
  const idsWhere = (test: (line: number) => boolean): string[] =>
    rows.lines.filter(test).map((line) => values.ids.at(line));
  request.include = [...(request.include ?? []), ...idsWhere((line) => rows.isIncluded[line] === 1)];
  request.exclude = [...(request.exclude ?? []), ...idsWhere((line) => rows.fate[line] === EXCLUDED)];
  if (parameters.capacity !== undefined) {
    const sizes = values.numbers.size ?? new NumberColumn(NO_COLUMN);
    request.capacity = readAmount('capacity', parameters.capacity, sizes, values.convention, warnings);
  }
  return { request, columns: { ...items, edges, uses } };
}

/** Adds the cells that have more digits than a double holds. */
export function noteRoundings({ cells }: Table, { numbers, uses }: Values, longLiterals: LongLiterals): void {
  const note = (kind: string, field: string, { rounding, column }: NumberColumn): void => {
    if (!rounding) return;
    const { line, detail } = rounding;
    longLiterals.set(kind, {
      pointer: `/items/${line}/${field}`,
      detail,
      row: cells.rows[line],
      column: column.heading,
    });
  };
  for (const role of NUMBER_ROLES) if (numbers[role]) note(role, role, numbers[role]);
  for (const reading of uses) note(pointerTo('/budgets', reading.column.heading), 'uses', reading);
}
