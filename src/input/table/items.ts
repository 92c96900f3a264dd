import type { Item } from '../../generated/types.js';
import { quote } from '../../support/errors.js';
import { readLimit } from './limit.js';
import { isBlank, type NumberColumn } from './numbers.js';
import { EXCLUDED, OPEN, type Rows } from './rows.js';
import type { Table } from './table.js';
import type { Values } from './values.js';

const BLANKS = { size: 'blankSize', profit: 'blankProfit' } as const;

/** By line: its item, if it is one. A blank cell can exclude its line. */
export function readItems(table: Table, values: Values, { fate }: Rows): (Item | undefined)[] {
  const { cells, roles, faults } = table;
  const [idColumn, labelColumn] = [roles.id.at(0), roles.label.at(0)];
  const readers = (['size', 'profit'] as const).flatMap((role) =>
    values.numbers[role] && table.needsNumbers ? [{ role, read: amountReader(role, table, values, fate) }] : [],
  );
  let count = 0;
  return values.ids.map((id, line) => {
    if (fate[line] > EXCLUDED) return undefined;
    const index = count++;
    const first = values.names.withId(id);
    if (first !== line) {
      const detail = id
        ? `Row ${cells.rows[first]} already has the id ${quote(id)}. Give each item its own id, or set \`idColumn\`.`
        : 'The cell is empty. Give the item an id, or remove the row.';
      faults.add(`/items/${index}/id`, cells.rows[line], idColumn!.heading, detail);
    }
    const item: Item = labelColumn?.cells[line] ? { id, label: labelColumn.cells[line] } : { id };
    for (const { role, read } of readers) item[role] = read(line, index);
    if (values.numbers.quantity) item.quantity = readQuantity(table, values.numbers.quantity, fate, line, index);
    return item;
  });
}

/** Gives a function from a line to its number. An excluded line needs none. */
function amountReader(
  role: keyof typeof BLANKS,
  { cells, parameters, faults, warnings }: Table,
  values: Values,
  fate: Uint8Array,
): (line: number, index: number) => number {
  const reading = values.numbers[role] as NumberColumn;
  const { column, numbers } = reading;
  const parameter = BLANKS[role];
  const text = parameters[parameter];
  const blank =
    text === undefined || text === 'exclude' ? NaN : readLimit(parameter, text, reading, values.convention, warnings);
  return (line, index) => {
    const cell = column.cells[line];
    const isMissing = Number.isNaN(numbers[line]) && isBlank(cell);
    const amount = isMissing ? blank : numbers[line];
    if (isMissing && text === 'exclude') fate[line] = EXCLUDED;
    if (amount >= 0 || (amount < 0 && role !== 'size')) return amount;
    if (fate[line] === OPEN) {
      const detail =
        amount < 0
          ? `${amount} is out of range: it must be at least 0.`
          : isMissing
            ? `${cell ? `${quote(cell)} is not a number` : `The cell is empty for ${quote(values.ids[line])}`}. Enter a number, remove the row, or set \`${parameter}\` to a number or to exclude.`
            : reading.faultAt(line);
      faults.add(`/items/${index}/${role}`, cells.rows[line], column.heading, detail);
    }
    return 0;
  };
}

/** An empty cell means 1, and 0 excludes its line. */
function readQuantity(
  { cells, faults }: Table,
  { column, numbers }: NumberColumn,
  fate: Uint8Array,
  line: number,
  index: number,
): number {
  const quantity = column.cells[line] === '' ? 1 : numbers[line];
  if (quantity === 0) fate[line] = EXCLUDED;
  if (Number.isSafeInteger(quantity) && quantity > 0) return quantity;
  const detail = `${quote(column.cells[line])} is no quantity. Enter a whole number, or leave the cell empty for 1.`;
  if (fate[line] === OPEN) faults.add(`/items/${index}/quantity`, cells.rows[line], column.heading, detail);
  return 1;
}
