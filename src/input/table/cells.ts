import type { Limits } from '../../instance/instance.js';
import { quote, tooMany } from '../../support/errors.js';
import { quoteAll, type Header, type Role } from './header.js';
import { badCell, forEachRow } from './rows.js';

/** The rows of a whole worksheet, which an export may pad a table with. */
const SPARE_ROWS = 2 ** 20;
const MOST_TOTALS = 1000;

/** The rows below the header that are not empty, by role. A role with no column has no cells. */
export interface Cells extends Record<Role, string[]> {
  readonly rows: number[];
  /** The names of the columns that play no role. */
  readonly ignored: string[];
}

export function readCells(text: string, header: Header, { maxItems }: Limits, warnings: string[]): Cells {
  const { headings, delimiter } = header;
  const columns = Object.entries(header.columns).filter(([, column]) => column >= 0) as [Role, number][];
  const table: Cells = { id: [], size: [], profit: [], needs: [], rows: [], ignored: [] };
  const isUsed = headings.map(Boolean);
  const titles: string[] = [];
  forEachRow(text, delimiter, (cells, row) => {
    if (row > maxItems + SPARE_ROWS || table.rows.length > maxItems + MOST_TOTALS)
      throw tooMany('rows', maxItems, 'KNAPGRAPH_MAX_ITEMS');
    const last = cells.findLastIndex(Boolean);
    if (last < 0 || row === header.row) return;
    if (row < header.row) return void titles.push(cells.filter(Boolean).join(' '));
    if (last >= headings.length) {
      const detail = `The row has more cells than the header, from ${quote(cells[last])} back. Put quotes around a cell that holds ${quote(delimiter)}.`;
      throw badCell(`/items/${table.rows.length}`, row, undefined, detail);
    }
    for (let column = 0; column <= last; column++) isUsed[column] ||= cells[column] !== '';
    for (const [role, column] of columns) table[role].push(cells[column] ?? '');
    table.rows.push(row);
  });
  headings.forEach((heading, index) => {
    if (isUsed[index] && !columns.some(([, column]) => column === index))
      table.ignored.push(heading || `column ${index + 1}`);
  });
  if (titles.length > 0) warnings.push(`Skipped above the header: ${quoteAll(titles)}.`);
  warnings.push(...table.ignored.map((heading) => `The column ${quote(heading)} was ignored.`));
  return table;
}
