// What is too large for a workbook. That is known before the instance is solved. The page uses this too.
import { KnapgraphError } from '../../../support/errors.js';
import { tableOfItems } from './items.js';
import type { Echoed } from './workbook.js';

/** What a spreadsheet can hold. */
export const [LAST_ROW, LONGEST_TEXT] = [2 ** 20, 32_767];
const MOST_CELLS = 1_000_000;
/** What writing takes, on top of what the table has taken to read. */
const [BYTES_PER_CELL, BYTES_PER_CHARACTER] = [800, 8];

function refusal(cause: string, remedy = ''): KnapgraphError {
  return new KnapgraphError('limit-exceeded', `${cause}. Ask for CSV or JSON${remedy}.`);
}

export function checkCellCount(cellCount: number, memoryBytes = Infinity, characterCount = 0): void {
  const most = Math.max(0, Math.floor((memoryBytes - BYTES_PER_CHARACTER * characterCount) / BYTES_PER_CELL));
  if (cellCount <= Math.min(MOST_CELLS, most)) return;
  throw refusal(
    `The table has more cells than a workbook's limit of ${Math.min(MOST_CELLS, most)}`,
    cellCount > MOST_CELLS ? '' : ', or raise KNAPGRAPH_SOLVE_MEMORY_BYTES',
  );
}

/** Linear. */
export function checkFitsWorkbook({ request, table, links }: Echoed, memoryBytes?: number): void {
  const budgets = new Set(table ? [] : request.items.flatMap(({ uses = {} }) => Object.keys(uses)));
  checkCellCount(budgets.size * request.items.length, memoryBytes);
  let [cellCount, characterCount] = [0, 0];
  for (const { headings, rows } of [table ?? tableOfItems(request), ...(links ? [links] : [])]) {
    cellCount += headings.length * rows.length;
    for (const { row, cells } of rows) {
      if (row > LAST_ROW) throw refusal(`The table goes past row ${LAST_ROW}, where a sheet ends`);
      if (cells.some(({ length }) => length > LONGEST_TEXT))
        throw refusal(`Row ${row} has a cell past a workbook's limit of ${LONGEST_TEXT} characters`);
      characterCount += cells.reduce((sum, { length }) => sum + length, 0);
    }
  }
  checkCellCount(cellCount, memoryBytes, characterCount);
}
