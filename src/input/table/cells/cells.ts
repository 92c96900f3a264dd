import type { Limits } from '../../../instance/instance.js';
import { KnapgraphError, quote, tooMany } from '../../../support/errors.js';
import { entriesOf } from '../../../support/indexed.js';
import type { Circumstances } from '../circumstances.js';
import { forEachTableRow } from '../extent/extent.js';
import type { Header } from '../extent/header.js';
import type { Faults } from '../faults.js';
import { OR } from '../vocabulary.js';
import { Column } from './column.js';
import { visitWhile, type Row } from './sheet.js';
import { Texts } from './texts.js';
import { Widths } from './widths.js';

/** The rows of a whole worksheet, which an export may pad a table with. */
const SPARE_ROWS = 2 ** 20;
const MOST_TOTALS = 1000;
const CELLS_PER_ITEM = 32;

/** A table as it has been found in its file. */
export interface Grid {
  readonly header: Header;
  /** By column: those of the header, and then the computed ones. One that a computed column has replaced is empty. */
  readonly headings: string[];
  readonly cells: Cells;
  /** Where the cells that cannot be read are told. */
  readonly faults: Faults;
}

/** The table below its header: some columns in full, and a sample of each. */
export class Cells {
  /** Those of the file, and then the computed ones. */
  readonly columns: Column[];
  /** By line: the row's number. */
  readonly rows: number[] = [];
  /** For each row of empty cells, the line after it. */
  readonly gaps: number[] = [];
  private readonly limits: Limits;
  private cellsToRead: number;

  /** Reads the columns that are `wanted` in full. With a `modeIndex`, a row gives a line for each mode that it has there. Linear. */
  constructor(
    private readonly header: Header,
    wanted: (index: number) => boolean,
    { limits, warnings, parameters }: Pick<Circumstances, 'limits' | 'warnings' | 'parameters'>,
    faults: Faults,
    modeIndex?: number,
  ) {
    this.limits = limits;
    const takesBlanks = (parameters.blankSize ?? parameters.blankProfit) !== undefined;
    const { headings, sheet } = header;
    const { rows, gaps } = this;
    const { maxItems } = limits;
    const columns = (this.columns = headings.map(
      (heading, index) => new Column(index, heading || `column ${index + 1}`, sheet.text),
    ));
    const kept = columns.filter(({ index }) => wanted(index));
    this.cellsToRead = CELLS_PER_ITEM * (maxItems + MOST_TOTALS);
    const widths = new Widths(headings.length);
    forEachTableRow(header, takesBlanks, warnings, (row, last) => {
      const { number, cells } = row;
      const line = rows.length;
      if (number > maxItems + SPARE_ROWS || line > maxItems + MOST_TOTALS)
        throw tooMany('rows', maxItems, 'KNAPGRAPH_MAX_ITEMS');
      if (last < 0) return void gaps.push(line);
      if (last >= headings.length) {
        const detail = `The row has more cells than the header, from ${quote(cells.at(last))} back. Put quotes around a cell that holds ${quote(sheet.delimiter)}.`;
        return faults.add(`/items/${line}`, number, undefined, detail);
      }
      widths.notice(number, cells.length);
      for (let index = 0; index <= last; index++) columns[index].notice(cells, index, line);
      const modes = modeIndex === undefined ? [] : modesIn(cells.at(modeIndex));
      for (const own of modes.length > 1 ? modes.map((mode) => withCell(row, modeIndex!, mode)) : [row]) {
        this.keep(own, kept);
        rows.push(number);
      }
    });
    if (sheet.text !== undefined) warnings.stress('file', ...widths.warnings(sheet.delimiter!));
  }

  /** Reads more columns in full, once their samples have shown that they matter. It takes another pass over the file. */
  load(columns: Column[]): void {
    const { rows } = this;
    const missing = columns.filter(({ cells }) => cells.length < rows.length);
    if (missing.length === 0) return;
    let line = 0;
    visitWhile(this.header.sheet, (row) => {
      for (; row.number === rows[line]; line++) this.keep(row, missing);
      return line < rows.length;
    });
  }

  private keep({ cells, values }: Row, columns: Column[]): void {
    if ((this.cellsToRead -= columns.length) < 0)
      throw tooMany('cells to read', CELLS_PER_ITEM * (this.limits.maxItems + MOST_TOTALS), 'KNAPGRAPH_MAX_ITEMS');
    for (const column of columns) {
      column.cells.addFrom(cells, column.index);
      if (values) column.values.push(values[column.index]);
    }
  }
}

const MOST_MODES_IN_CELL = 1000;
const BETWEEN_MODES = new RegExp(String.raw`[;|,\r\n]|${OR.source}`, 'i');

/** The words of a cell such as "Web or App". */
export function modesIn(cell: string): string[] {
  const words = cell.split(BETWEEN_MODES, MOST_MODES_IN_CELL + 1).map((word) => word.trim());
  if (words.length > MOST_MODES_IN_CELL)
    throw new KnapgraphError(
      'limit-exceeded',
      `A cell has more modes than the limit of ${MOST_MODES_IN_CELL}. List fewer.`,
    );
  return words.filter((word) => !/^[-–—]?$/.test(word));
}

function withCell({ number, cells, values }: Row, index: number, text: string): Row {
  return { number, cells: Texts.of(entriesOf(cells).with(index, text)), values };
}
