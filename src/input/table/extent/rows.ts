// Chooses the lines that become items.
import { bytes, indicesWhere } from '../../../support/arrays.js';
import { listed } from '../../../support/words.js';
import { isBroken } from '../cells/column.js';
import type { Circumstances } from '../circumstances.js';
import type { Grid } from '../cells/cells.js';
import type { Usage } from '../roles/roles.js';
import type { Formulas } from '../formulas/computed.js';
import { additiveColumns, type Values } from '../values/values.js';
import { linesWhere, type Filters } from './conditions.js';
import { findSummaries, type Summaries } from './summaries.js';
import { warnOfUnmarkedSummaries } from './unmarked.js';
import { findTotals, IS_TOTAL } from './totals.js';

/** What a line is. The first two are items. Totals, captions and notes are skipped. */
export const [OPEN, EXCLUDED, DONE, SKIPPED] = [0, 1, 2, 3];

export interface Rows {
  /** By line: `OPEN`, `EXCLUDED`, `DONE` or `SKIPPED`. */
  readonly fate: Uint8Array;
  readonly isIncluded: Uint8Array;
  /** By item: its line. */
  readonly lines: number[];
  readonly summaries: Summaries | undefined;
}

export function chooseRows(table: Circumstances & Grid & Usage & Formulas & Filters, values: Values): Rows {
  const { cells, conditions, warnings } = table;
  const [isDone, isIncluded, isExcluded] = (['doneWhere', 'includeWhere', 'excludeWhere'] as const).map((parameter) =>
    linesWhere(parameter, conditions, cells.columns, cells.rows.length, warnings),
  );
  const fate = isDone.map((done, line) => (done ? DONE : isExcluded[line] ? EXCLUDED : OPEN));
  // An item is done if any of its modes is.
  if (table.roles.mode.length > 0) {
    for (const line of indicesWhere(fate.length, (line) => isDone[line] === 1)) fate[values.names.firstOf(line)] = DONE;
    fate.forEach((_, line) => fate[values.names.firstOf(line)] === DONE && (fate[line] = DONE));
  }
  const summaries = findSummaries(table, values);
  const isLinked = findLinked(values, summaries);
  const skip = (lines: number[], why: string): void => {
    for (const line of lines) fate[line] = SKIPPED;
    if (lines.length > 0)
      warnings.note('rows', `Skipped ${why}: ${listed(lines.map((line) => `row ${cells.rows[line]}`))}.`);
  };

  const lastComplete = findLastComplete(table, values, isLinked);
  const totals = [...totalsOf(table, values, isLinked, fate, lastComplete)];
  skip(totals, 'as totals');
  const isVoid = voidTest(table, values);
  const isNote = (line: number): boolean => line > lastComplete && fate[lastComplete] === SKIPPED;
  const isSpare = (line: number): boolean =>
    fate[line] !== SKIPPED && !isLinked[line] && (isNote(line) || isVoid(line));
  skip(indicesWhere(fate.length, isSpare), 'since they lack what an item has');
  const lines = indicesWhere(fate.length, (line) => fate[line] <= EXCLUDED);
  if (!summaries && table.parameters.summaries !== false) warnOfUnmarkedSummaries(table, values, lines, fate);
  return { fate, isIncluded, summaries, lines };
}

/** The line and, if it is a summary, its parts at any depth, as far as they are items. */
export function withParts({ fate, summaries }: Rows, line: number): number[] {
  return (summaries?.withParts([line]) ?? [line]).filter((part) => fate[part] <= EXCLUDED);
}

/** Rules out a line for what it needs or conflicts with, which its parts do too. */
export function bar(rows: Rows, line: number): void {
  for (const part of withParts(rows, line)) rows.fate[part] = EXCLUDED;
}

/** By line: whether it needs another or is needed, as no total and no note is. */
function findLinked({ ids, links }: Values, summaries: Summaries | undefined): Uint8Array {
  const isLinked = bytes(ids.length);
  for (const { length, lines, targets } of Object.values(links)) {
    for (let index = 0; index < length; index++) {
      isLinked[lines[index]] = 1;
      if (targets[index] >= 0) isLinked[targets[index]] = 1;
    }
  }
  for (const line of summaries?.lines ?? []) isLinked[line] = 1;
  return isLinked;
}

/** The last line that is called a total, or lacks no size and no profit, if no parameter gives a number for those. */
function findLastComplete(table: Circumstances & Grid & Usage, { numbers }: Values, isLinked: Uint8Array): number {
  const { parameters, cells } = table;
  const needed = [
    (parameters.blankSize ?? 'exclude') === 'exclude' && numbers.size,
    (parameters.blankProfit ?? 'exclude') === 'exclude' && numbers.profit,
  ].filter((reading) => reading !== false && reading !== undefined);
  const nameAt = namer(table);
  let line = cells.rows.length - 1;
  while (
    line > 0 &&
    !isLinked[line] &&
    !IS_TOTAL.test(nameAt(line)) &&
    needed.some(({ column }) => column.cells.isEmpty(line))
  )
    line--;
  return line;
}

/** Tells a line that has no name and no numbers: a caption, a formula filled down too far, or a block beside the table. */
function voidTest(table: Circumstances & Grid & Usage & Formulas, values: Values): (line: number) => boolean {
  const { roles, parameters } = table;
  const { names } = values;
  const readings = additiveColumns(table, values);
  const [idColumn, labelColumn] = [roles.id.at(0), roles.label.at(0)];
  const isEmpty = (cell = ''): boolean => cell === '' || isBroken(cell);
  const hasNoNumbers = (line: number, orZero: boolean): boolean =>
    readings.every(
      ({ column, numbers }) =>
        (orZero && numbers[line] === 0) || (Number.isNaN(numbers[line]) && isEmpty(column.cells.at(line))),
    );
  if (!idColumn) {
    const hasBlanks = (parameters.blankSize ?? parameters.blankProfit) !== undefined;
    return (line) =>
      readings.length > 0 && !hasBlanks && hasNoNumbers(line, false) && isEmpty(labelColumn?.cells.at(line));
  }
  return (line) =>
    !names.areDistinct &&
    hasNoNumbers(line, true) &&
    (isEmpty(idColumn.cells.at(line)) || (idColumn.cells.at(line) === '0' && names.withId('0') !== line)) &&
    (readings.length > 0 || isEmpty(labelColumn?.cells.at(line)));
}

function totalsOf(
  table: Circumstances & Grid & Usage & Formulas,
  values: Values,
  isLinked: Uint8Array,
  fate: Uint8Array,
  lastComplete: number,
): Set<number> {
  const { cells, roles, parameters, faults, warnings } = table;
  const { ids } = values;
  if (parameters.totalsRow === false || ids.length === 0) return new Set();
  const lineCount = parameters.totalsRow ? ids.length - 1 : ids.length;
  const lines = {
    names: { length: lineCount, at: namer(table) },
    lacksId: (line: number) => roles.id.at(0)?.cells.isEmpty(line) ?? false,
    rows: cells.rows,
    numbers: additiveColumns(table, values).map((column) => column.numbers.subarray(0, lineCount)),
    isLinked: (line: number) => isLinked[line] === 1,
    lastComplete: Math.min(lastComplete, lineCount - 1),
    isSettled: (line: number) => fate[line] !== OPEN,
    endsInTotal: parameters.totalsRow === true,
  };
  const totals = findTotals(lines, faults, warnings);
  return parameters.totalsRow ? totals.add(lineCount) : totals;
}

/** Gives what each line is called. With no ids, the word "total" can stand in any column. */
function namer({ cells, roles }: Grid & Usage): (line: number) => string {
  const [idColumn, labelColumn] = [roles.id.at(0), roles.label.at(0)];
  const words = new Map<number, string>();
  for (const { sample } of idColumn ? [] : cells.columns) {
    for (const [cell, line] of sample) if (!words.has(line) && !/\d/.test(cell)) words.set(line, cell);
  }
  return (line) => idColumn?.cells.at(line) || labelColumn?.cells.at(line) || (words.get(line) ?? '');
}
