// Chooses the lines that become items.
import { indicesWhere } from '../../../support/arrays.js';
import { listed } from '../../../support/words.js';
import { linesWhere } from './conditions.js';
import type { Table } from '../table.js';
import { findTotals } from './totals.js';
import type { Values } from '../values/values.js';

/** What a line is. The first two are items. */
export const [OPEN, EXCLUDED, DONE, TOTAL] = [0, 1, 2, 3];

export interface Rows {
  /** By line: `OPEN`, `EXCLUDED`, `DONE` or `TOTAL`. */
  readonly fate: Uint8Array;
  readonly isIncluded: Uint8Array;
  /** By item: its line. */
  readonly lines: number[];
}

export function chooseRows(table: Table, values: Values): Rows {
  const { cells, conditions, warnings } = table;
  const [isDone, isIncluded, isExcluded] = (['doneWhere', 'includeWhere', 'excludeWhere'] as const).map((parameter) =>
    linesWhere(parameter, conditions, cells.columns, cells.rows.length, warnings),
  );
  const fate = isDone.map((done, line) => (done ? DONE : isExcluded[line] ? EXCLUDED : OPEN));
  const totals = [...totalsOf(table, values)];
  for (const line of totals) fate[line] = TOTAL;
  if (totals.length > 0)
    warnings.push(`Skipped as totals: ${listed(totals.map((line) => `row ${cells.rows[line]}`))}.`);
  return { fate, isIncluded, lines: indicesWhere(fate.length, (line) => fate[line] <= EXCLUDED) };
}

function totalsOf(
  { cells, roles, parameters, faults, warnings }: Table,
  { ids, numbers, uses, links }: Values,
): Set<number> {
  if (parameters.totalsRow === false || ids.length === 0) return new Set();
  const isLinked = new Uint8Array(ids.length);
  for (const { length, lines, targets } of Object.values(links)) {
    for (let index = 0; index < length; index++) {
      isLinked[lines[index]] = 1;
      if (targets[index] >= 0) isLinked[targets[index]] = 1;
    }
  }
  const [idColumn, labelColumn] = [roles.id.at(0), roles.label.at(0)];
  const lineCount = parameters.totalsRow ? ids.length - 1 : ids.length;
  // With no ids, the word "total" can stand in any column.
  const words = new Map<number, string>();
  for (const { sample } of idColumn ? [] : cells.columns) {
    for (const [cell, line] of sample) if (!words.has(line) && !/\d/.test(cell)) words.set(line, cell);
  }
  const nameAt = (line: number): string =>
    idColumn?.cells.at(line) || labelColumn?.cells.at(line) || (words.get(line) ?? '');
  const lines = {
    names: { length: lineCount, at: nameAt },
    lacksId: (line: number) => idColumn?.cells.isEmpty(line) ?? false,
    rows: cells.rows,
    numbers: [numbers.size, numbers.profit, ...uses].flatMap((column) => column?.numbers.subarray(0, lineCount) ?? []),
    isLinked: (line: number) => isLinked[line] === 1,
  };
  const totals = findTotals(lines, faults, warnings);
  return parameters.totalsRow ? totals.add(lineCount) : totals;
}
