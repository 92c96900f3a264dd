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

/** A tag's name and its attributes. What follows them up to the next tag is text, which may look like an attribute. */
const TAG = /<(?:[^\s<>/:]+:)?([^\s<>/]+)([^<]*)/g;
const ATTRIBUTE = /\s*([^\s=>]+)\s*=\s*(?:"([^"]*)"|'([^']*)')/gy;

/** Refuses XML parts that would together take too much memory. */
export class Census {
  private readonly mostCells: number;
  private elements = 0;
  private cells = 0;
  private spanned = 0;

  constructor(memoryBytes: number) {
    this.mostCells = Math.floor(memoryBytes / BYTES_PER_CELL);
  }

  /** Gives the part back. Linear. */
  count(xml: string): string {
    const { mostCells } = this;
    let [row, column, lastRow, lastColumn] = [0, 0, 0, 0];
    for (const [, tag, rest] of xml.matchAll(TAG)) {
      if (++this.elements > ELEMENTS_PER_CELL * mostCells)
        throw tooLarge('XML elements', ELEMENTS_PER_CELL * mostCells);
      if (tag !== 'c' && tag !== 'row') continue;
      if (tag === 'c' && ++this.cells > mostCells) throw tooLarge('cells', mostCells);
      const reference = referenceIn(rest);
      [row, column] = reference !== undefined ? placeOf(reference) : tag === 'c' ? [row, column + 1] : [row + 1, 0];
      lastColumn = Math.max(lastColumn, column);
      if (column > 0) lastRow = Math.max(lastRow, row);
    }
    this.span(lastRow * lastColumn);
    return xml;
  }

  span(cellCount: number): void {
    if ((this.spanned += cellCount) > MOST_SPANNED_CELLS)
      throw tooLarge('cells in its used ranges', MOST_SPANNED_CELLS);
  }
}

function referenceIn(attributes: string): string | undefined {
  let reference: string | undefined;
  for (const [, name, double, single] of attributes.matchAll(ATTRIBUTE)) if (name === 'r') reference = double ?? single;
  return reference;
}

/** `B7` is row 7 and column 2. A row's own reference, `7`, has the column 0. */
function placeOf(reference: string): [row: number, column: number] {
  const [, letters, row] = /^([a-z]{0,3})(\d{1,7})$/i.exec(reference) ?? [];
  if (row === undefined) throw new Error('A reference is malformed');
  return [Number(row), [...letters].reduce((sum, letter) => 26 * sum + parseInt(letter, 36) - 9, 0)];
}
