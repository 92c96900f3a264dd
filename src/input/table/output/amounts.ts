// Which columns of a table hold numbers, so that whoever gets it back can sort them, add them up and keep them numbers.
import type { SourceTable } from '../../../generated/types.js';
import { SAFE_DIGITS } from '../../literal.js';
import { Column } from '../cells/column.js';
import { isBlank, NumberColumn } from '../values/numbers.js';
import type { Source } from './write.js';

/** `1.500` or `1,500`, which means what the table's other numbers say. */
const TWOFOLD = /^\D*[1-9]\d{0,2}[.,]\d{3}\D*$/;
/** Digits that a number would lose, as in a part's code or a telephone number. */
const CODE = new RegExp(String.raw`^0\d|^\+|\d{${SAFE_DIGITS + 1}}`);

/**
 * A column counts if it was read as numbers, or if it has nothing else and nothing depends on how its cells are spelled.
 * `stored` has, by row and column, the values of cells that are numbers whatever their text. Linear.
 */
export function amountsOf(
  headings: string[],
  rows: SourceTable['rows'],
  stored: (number | undefined)[][],
  source?: Source,
): SourceTable['amounts'] {
  return headings.flatMap((heading, index) => {
    const isRead = source?.numeric.has(index);
    const isSpelled = source?.textual.has(index);
    if (isSpelled && !isRead) return [];
    const column = new Column(index, heading);
    rows.forEach(({ cells }, line) => column.append(cells[index] ?? '', stored[line][index]));
    const { cells, values } = column;
    const { numbers, unit, formatPower } = new NumberColumn(column, source?.convention);
    const isNumber = (line: number): boolean => {
      const cell = cells.at(line);
      if (Number.isNaN(numbers[line])) return isBlank(cell);
      return (
        !CODE.test(cell) && (values[line] !== undefined || source?.convention !== undefined || !TWOFOLD.test(cell))
      );
    };
    const holdsOnlyNumbers = (): boolean =>
      rows.every(({ item }, line) => (source && item === undefined) || isNumber(line));
    if (numbers.every(Number.isNaN) || !(isRead || holdsOnlyNumbers())) return [];
    return {
      column: index,
      values: Array.from(numbers, (number) => (Number.isNaN(number) ? null : number)),
      ...(unit && { unit }),
      ...(formatPower > 0 && { power: formatPower }),
      ...(isSpelled && { spelled: true }),
    };
  });
}
