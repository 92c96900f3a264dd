import { quote } from '../../../support/errors.js';
import type { Grid } from '../cells/cells.js';
import type { Column } from '../cells/column.js';
import { signsOf } from '../cells/texts.js';
import type { Circumstances } from '../circumstances.js';
import { badCell } from '../faults.js';
import { literalOf, notationOf, type Convention } from './notation.js';

const MARKS = signsOf('.,');

/**
 * Whether the table writes decimals with a point or a comma, if it shows that. A cell that can be read in only one way
 * settles it for all. Failing that, `$1,234` has a thousands separator, and `1.234` between commas has decimals. Any
 * other cell that can be read in both ways is an error.
 */
export function findConvention(
  columns: Column[],
  { header, cells: { rows }, parameters, warnings }: Circumstances & Pick<Grid, 'header' | 'cells'>,
): Convention | undefined {
  let doubt: { column: Column; line: number; weight: number } | undefined;
  for (const column of columns) {
    for (let line = 0; line < column.cells.length - Number(parameters.totalsRow ?? 0); line++) {
      const notation =
        column.cells.holds(line, MARKS) && column.values[line] === undefined && notationOf(column.cells.at(line));
      if (!notation) continue;
      const [asPoint, asComma] = [literalOf(notation, 'point'), literalOf(notation, 'comma')];
      if (asPoint === asComma) continue;
      if (!asPoint || !asComma) return asPoint ? 'point' : 'comma';
      const weight = notation.digits.includes(',') ? (notation.startsWithCurrency ? 3 : 2) : 1;
      if (weight > (doubt?.weight ?? 0)) doubt = { column, line, weight };
    }
  }
  if (!doubt) return undefined;

  const { column, line, weight } = doubt;
  const cell = column.cells.at(line);
  const [asPoint, asComma] = (['point', 'comma'] as const).map((way) => Number(literalOf(notationOf(cell)!, way)));
  if (weight === 2 || (weight === 1 && header.sheet.delimiter !== ',')) {
    const detail = `${quote(cell)} is ambiguous. Set \`decimalSeparator\` to point for ${asPoint}, or to comma for ${asComma}.`;
    throw badCell(`/items/${line}`, rows[line], column.heading, detail);
  }
  warnings.note(
    'numbers',
    `${quote(cell)} was read as ${asPoint}. If it means ${asComma}, set \`decimalSeparator\` to comma.`,
  );
  return 'point';
}
