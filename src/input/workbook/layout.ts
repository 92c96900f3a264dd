// What a worksheet merges and hides.
import { counted, listed } from '../../support/words.js';
import type { Census } from './extent.js';
import type { Worksheet } from './worksheets.js';

/**
 * Repeats a merged cell in each row that it covers, and empties the other cells under it, which nobody sees.
 * Gives the numbers of the rows that it was repeated in. Linear in the merged cells.
 */
export function fillMergedCells({ rows, cells, merges = [] }: Worksheet, census: Census): Set<number> {
  const continued = new Set<number>();
  for (const { startRow, endRow, startCol, endCol } of merges) {
    const value = rows[startRow]?.[startCol] ?? null;
    const details = cells?.get(`${startRow},${startCol}`);
    for (let row = startRow; row >= 0 && row <= endRow && row < rows.length; row++) {
      const end = Math.min(endCol + 1, rows[row].length);
      census.span(Math.max(1, end - startCol));
      for (let column = Math.max(0, startCol); column < end; column++) {
        rows[row][column] = column === startCol ? value : null;
        if (details && column === startCol) cells!.set(`${row},${column}`, details);
        else cells?.delete(`${row},${column}`);
      }
      if (row > startRow && value !== null) continued.add(row + 1);
    }
  }
  return continued;
}

export function warnOfHidden({ rows, rowDefs = new Map(), hiddenColumns }: Worksheet): string[] {
  const rowCount = [...rowDefs].filter(
    ([row, { hidden }]) => hidden && rows[row]?.some((value) => value !== null),
  ).length;
  const isFilled: boolean[] = [];
  for (const row of hiddenColumns.length > 0 ? rows : [])
    row.forEach((value, column) => (isFilled[column] ||= value !== null));
  const columns = isFilled.flatMap((isUsed, column) =>
    isUsed && hiddenColumns.some(([first, last]) => first <= column + 1 && column < last) ? [letterOf(column)] : [],
  );
  return [
    rowCount > 0 &&
      `The sheet hides ${counted(rowCount, 'row')}, which were read too. To leave rows out, set \`excludeWhere\`.`,
    columns.length > 0 &&
      `The sheet hides ${counted(columns.length, 'column')}, which were read too: ${listed(columns)}.`,
  ].filter((warning) => warning !== false);
}

/** A, B … Z, AA, from 0. */
function letterOf(column: number): string {
  return (column < 26 ? '' : letterOf(Math.floor(column / 26) - 1)) + String.fromCharCode(65 + (column % 26));
}
