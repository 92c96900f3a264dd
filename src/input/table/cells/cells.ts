import type { Limits } from '../../../instance/instance.js';
import { quote, quoteAll, tooMany } from '../../../support/errors.js';
import { entriesOf } from '../../../support/indexed.js';
import type { Faults } from '../faults.js';
import type { Header } from '../extent/header.js';
import { Texts } from './texts.js';

/** The rows of a whole worksheet, which an export may pad a table with. */
const SPARE_ROWS = 2 ** 20;
const MOST_TOTALS = 1000;
const CELLS_PER_ITEM = 32;
export const SAMPLE_SIZE = 500;

export interface Column {
  readonly index: number;
  readonly heading: string;
  /** By line. Empty unless the column was asked for. */
  readonly cells: Texts;
  /** By line: the value of a workbook's cell that is a number. */
  readonly values: (number | undefined)[];
  /** The first few hundred different texts, each with the first line that has it. */
  readonly sample: Map<string, number>;
}

/** The rows below the header that are not empty. Their places in these lists are called lines. */
export interface Cells {
  readonly columns: Column[];
  /** By line: the row's number. */
  readonly rows: number[];
}

function repeats(headings: string[], cells: Texts): boolean {
  return headings.every((heading, index) => cells.matches(index, heading));
}

/** Reads the columns that are `wanted` in full, and a sample of each. Linear. */
export function readCells(
  header: Header,
  wanted: (index: number) => boolean,
  { maxItems }: Limits,
  faults: Faults,
  warnings: string[],
): Cells {
  const { headings, sheet } = header;
  const columns = headings.map((heading, index): Column => ({
    index,
    heading: heading || `column ${index + 1}`,
    cells: new Texts(sheet.text),
    values: [],
    sample: new Map(),
  }));
  const kept = columns.filter(({ index }) => wanted(index));
  const mostCells = CELLS_PER_ITEM * (maxItems + MOST_TOTALS);
  const rows: number[] = [];
  const titles: string[] = [];
  sheet.forEachRow(({ number, cells, values }) => {
    const line = rows.length;
    if (number > maxItems + SPARE_ROWS || line > maxItems + MOST_TOTALS)
      throw tooMany('rows', maxItems, 'KNAPGRAPH_MAX_ITEMS');
    if (line * kept.length > mostCells) throw tooMany('cells to read', mostCells, 'KNAPGRAPH_MAX_ITEMS');
    let last = cells.length - 1;
    while (last >= 0 && cells.isEmpty(last)) last--;
    if (last < 0) return;
    if (number < header.row) return void titles.push(entriesOf(cells).filter(Boolean).join(' '));
    if (repeats(headings, cells) && (last > 0 || number === header.row)) return;
    if (last >= headings.length) {
      const detail = `The row has more cells than the header, from ${quote(cells.at(last))} back. Put quotes around a cell that holds ${quote(sheet.delimiter)}.`;
      return faults.add(`/items/${line}`, number, undefined, detail);
    }
    for (let index = 0; index <= last; index++) {
      const { sample } = columns[index];
      const cell = sample.size < SAMPLE_SIZE && cells.at(index);
      if (cell && !sample.has(cell)) sample.set(cell, line);
    }
    for (const column of kept) {
      column.cells.addFrom(cells, column.index);
      if (values) column.values.push(values[column.index]);
    }
    rows.push(number);
  });
  if (titles.length > 0) warnings.push(`Skipped above the header: ${quoteAll(titles)}.`);
  return { columns, rows };
}
