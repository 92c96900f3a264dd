import { KnapgraphError } from '../../../support/errors.js';
import { entriesOf } from '../../../support/indexed.js';
import { Texts } from './texts.js';

export const MOST_COLUMNS = 1024;
export const LONGEST_ROW_BYTES = 2 ** 24;

/** It holds only during its visit, since the next row takes its place. */
export interface Row {
  /** As a spreadsheet shows it, from 1. */
  readonly number: number;
  /** Trimmed. */
  readonly cells: Texts;
  /** In a workbook: the values of the cells that are numbers, whatever their text. */
  readonly values?: (number | undefined)[];
}

/** One way to see a file as rows: a text under one delimiter, or a sheet of a workbook. */
export interface Sheet {
  readonly name?: string;
  readonly delimiter?: string;
  /** What its cells are ranges of. */
  readonly text?: string;
  /** What was made of the sheet's layout. */
  readonly warnings?: string[];
  /** In a workbook: the rows that a merged cell reaches down into, and how deep the rows are grouped. */
  readonly mergedRows?: ReadonlySet<number>;
  readonly levelOf?: (row: number) => number;
  /** In a workbook: whether a group's button stands at the row below it. */
  readonly isSummaryBelow?: boolean;
  /** With `isPreview`, the rows of the sheet's start are enough. */
  forEachRow(visit: (row: Row) => void, isPreview?: boolean): void;
}

const ENOUGH = new Error('No more rows are wanted');

/** Visits rows for as long as `visit` says that it wants more. */
export function visitWhile(sheet: Sheet, visit: (row: Row) => boolean, isPreview?: boolean): void {
  try {
    sheet.forEachRow((row) => {
      if (!visit(row)) throw ENOUGH;
    }, isPreview);
  } catch (error) {
    if (error !== ENOUGH) throw error;
  }
}

/** A row that outlasts its visit. */
export function copyOf(row: Row): Row {
  return { ...row, cells: Texts.of(entriesOf(row.cells)) };
}

export function tooWide(row: number): KnapgraphError {
  const detail = `Row ${row} reaches the limit of ${MOST_COLUMNS} columns. Remove those that are not needed.`;
  return new KnapgraphError('limit-exceeded', detail);
}

export function tooLong(row: number): KnapgraphError {
  const detail = `Row ${row} is past the limit of ${LONGEST_ROW_BYTES} bytes. Check its quotes, or send JSON.`;
  return new KnapgraphError('limit-exceeded', detail);
}
