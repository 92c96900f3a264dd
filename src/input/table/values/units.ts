// The unit of a column whose cells have none, and the way from one unit to another.
import { quote, quoteAll } from '../../../support/errors.js';
import type { Column } from '../cells/column.js';
import { badCell } from '../faults.js';
import { ignoredColumns } from '../roles/unread.js';
import type { Grid } from '../cells/cells.js';
import type { Usage } from '../roles/roles.js';
import { MEASURES, NOTHING, UNIT_HEADING, UNITS, WORK_HEADING } from '../vocabulary.js';
import { isCurrency, unitKey } from './notation.js';
import type { NumberColumn } from './numbers.js';

const KNOWN_UNITS = new Set(UNITS.map(([name]) => name));
const SECONDS_PER_QUARTER_HOUR = 900;

function isUnit(text: string): boolean {
  return KNOWN_UNITS.has(unitKey(text)) || isCurrency(text);
}

/** How many of `to` make one `from`, if that is fixed. */
export function ratioOf(from: string, to: string): number | undefined {
  const [first, second] = [unitKey(from), unitKey(to)];
  const sizes = MEASURES.find((measure) => measure.has(first) && measure.has(second));
  return first === second ? 1 : sizes && sizes.get(first)! / sizes.get(second)!;
}

/** The unit that ends a heading, as in `Effort (days)`, or is the heading. Otherwise empty. */
export function unitInHeading({ heading }: Column): string {
  const [, word = ''] = /(?:^|[([]|\sin\s|[_,]\s?)([^\s()[\]_,]{1,12})[)\]]?$/.exec(heading.slice(-200)) ?? [];
  return isUnit(word) ? word : '';
}

/** Whether a column of work with no unit holds whole minutes, and mostly whole quarters of an hour, if it is in seconds. */
export function looksLikeSeconds({ column, unit, numbers }: NumberColumn): boolean {
  if (unit || unitInHeading(column) || !WORK_HEADING.test(column.heading)) return false;
  const amounts = numbers.filter((amount) => amount > 0);
  const quarters = amounts.filter((amount) => amount % SECONDS_PER_QUARTER_HOUR === 0);
  return 2 * quarters.length > amounts.length && amounts.every((amount) => amount % 60 === 0);
}

/**
 * Refuses numbers whose units differ and stand in a column of their own. That column follows the numbers or has their
 * heading in its own, unless it holds currencies. Its cells are all units, or its heading says so and two of them are.
 */
export function demandOneUnit(table: Grid & Usage, readings: NumberColumn[]): void {
  const bare = readings
    .filter(({ unit, column }) => !unit && column.index < table.header.headings.length)
    .map(({ column }) => column);
  for (const column of bare.length > 0 ? ignoredColumns(table) : []) {
    const cells = [...column.sample.keys()].filter((cell) => !NOTHING.has(cell.toLowerCase()));
    const isHeaded = UNIT_HEADING.test(column.heading);
    if (!isHeaded && !cells.every((cell) => isUnit(cell) && (cell.length > 1 || isCurrency(cell)))) continue;
    const units = [...new Map(cells.filter(isUnit).map((cell) => [unitKey(cell), cell])).values()];
    const measured =
      bare.find(
        ({ index, heading }) =>
          index === column.index - 1 || column.heading.toLowerCase().includes(heading.toLowerCase()),
      ) ?? (units.every(isCurrency) ? bare[0] : undefined);
    if (units.length < 2 || !measured) continue;
    const factors = cells
      .slice(0, 12)
      .map((cell) => `${quote(cell)},${Number(ratioOf(cell, units[0])?.toPrecision(12)) || 'FACTOR'}`);
    const formula = `${measured.heading}:[${measured.heading}]*SWITCH([${column.heading}],${factors.join(',')})`;
    const detail = `The numbers under ${quote(measured.heading)} are in different units: ${quoteAll(units)}. To have them all in ${quote(units[0])}, set \`column\` to ${formula.slice(0, 1000)}`;
    throw badCell('/items', table.header.row, column.heading, detail);
  }
}
