import { KnapgraphError } from '../../support/errors.js';

export const MOST_COLUMNS = 1024;

export interface Row {
  /** As a spreadsheet shows it, from 1. */
  readonly number: number;
  /** Trimmed. */
  readonly cells: string[];
  /** In a workbook: the values of the cells that are numbers, whatever their text. */
  readonly values?: (number | undefined)[];
}

/** One way to see a file as rows: a text under one delimiter, or a sheet of a workbook. */
export interface Sheet {
  readonly name?: string;
  readonly delimiter?: string;
  /** What was made of the sheet's layout. */
  readonly warnings?: string[];
  /** With `isPreview`, the rows of the sheet's start are enough. */
  forEachRow(visit: (row: Row) => void, isPreview?: boolean): void;
}

export function tooWide(row: number): KnapgraphError {
  const detail = `Row ${row} reaches the limit of ${MOST_COLUMNS} columns. Remove those that are not needed.`;
  return new KnapgraphError('limit-exceeded', detail);
}
