// The workbook library builds every element and every cell of a used range in memory, so they are counted first.
import { KnapgraphError } from '../../support/errors.js';

/** Over all sheets: the rectangles from A1 to their last cells. */
const MOST_SPANNED_CELLS = 20_000_000;
const BYTES_PER_CELL = 512;
const ELEMENTS_PER_CELL = 4;

export function tooLarge(what: string, limit: number): KnapgraphError {
  const detail = `The workbook has more ${what} than the limit of ${limit}. Delete the sheets and the empty rows and columns that are not needed, or save the table as CSV.`;
  return new KnapgraphError('limit-exceeded', detail);
}

/** Refuses XML parts that would take too much memory. Linear. */
export function checkExtent(parts: Iterable<string>, memoryBytes: number): void {
  const mostCells = Math.floor(memoryBytes / BYTES_PER_CELL);
  let [elements, cells, spanned] = [0, 0, 0];
  for (const xml of parts) {
    let [row, column, lastRow, lastColumn] = [0, 0, 0, 0];
    for (const [, tag, reference] of xml.matchAll(/<(?:[^\s<>/:]+:)?([^\s<>/]+)|\sr\s*=\s*["']([^"']*)/g)) {
      if (tag && ++elements > ELEMENTS_PER_CELL * mostCells)
        throw tooLarge('XML elements', ELEMENTS_PER_CELL * mostCells);
      if (tag === 'c' && ++cells > mostCells) throw tooLarge('cells', mostCells);
      if (tag === 'c') column++;
      if (tag === 'row') [row, column] = [row + 1, 0];
      if (reference !== undefined) [row, column] = placeOf(reference);
      lastColumn = Math.max(lastColumn, column);
      if (column > 0) lastRow = Math.max(lastRow, row);
    }
    spanned += lastRow * lastColumn;
    if (spanned > MOST_SPANNED_CELLS) throw tooLarge('cells in its used ranges', MOST_SPANNED_CELLS);
  }
}

/** `B7` is row 7 and column 2. A row's own reference, `7`, has the column 0. */
function placeOf(reference: string): [row: number, column: number] {
  const [, letters, row] = /^([a-z]{0,3})(\d{1,7})$/i.exec(reference) ?? [];
  if (row === undefined) throw new Error('A reference is malformed');
  return [Number(row), [...letters].reduce((sum, letter) => 26 * sum + parseInt(letter, 36) - 9, 0)];
}
