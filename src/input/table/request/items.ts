import type { Columns } from '../../../instance/columns.js';
import { floats } from '../../../support/arrays.js';
import { quote, quoteAll } from '../../../support/errors.js';
import { isBroken } from '../cells/column.js';
import { readAmount } from '../values/amount.js';
import { isBlank, type NumberColumn } from '../values/numbers.js';
import { EXCLUDED, OPEN, type Rows } from '../extent/rows.js';
import type { Circumstances } from '../circumstances.js';
import type { Grid } from '../cells/cells.js';
import type { Usage } from '../roles/roles.js';
import type { Values } from '../values/values.js';

export const BLANKS = { size: 'blankSize', profit: 'blankProfit' } as const;

/** Only the modes of one item may share an id. */
export function checkIds({ cells, roles, faults }: Grid & Usage, { ids, names }: Values, { lines }: Rows): void {
  for (let item = 0; item < lines.length && !names.areDistinct; item++) {
    const [line, id] = [lines[item], ids.at(lines[item])];
    const first = names.withId(id);
    if (first === line || (id && roles.mode.length > 0)) continue;
    const detail = id
      ? `Row ${cells.rows[first]} already has the id ${quote(id)}. Give each item its own id, or set \`idColumn\`. If the rows are ways to do one item, set \`modeColumn\`.`
      : 'The cell is empty. Give the item an id, or remove the row.';
    faults.add(`/items/${item}/id`, cells.rows[line], roles.id[0].heading, detail);
  }
}

/** The columns of the items on `lines`. A blank cell can exclude its line. */
export function readItems(
  table: Circumstances & Grid & Usage,
  values: Values,
  { fate, lines, summaries }: Rows,
): Columns {
  const { ids, numbers } = values;
  const labelColumn = table.roles.label.at(0);
  const [readSize, readProfit] = (['size', 'profit'] as const).map((role) => {
    if (!table.needsNumbers) return undefined;
    if (numbers[role]) return amountReader(role, table, values, fate);
    // Where each item counts 1, a summary has been counted in its parts.
    const isCounted =
      summaries &&
      !(role === 'size' && values.stages.length > 0) &&
      !(role === 'profit' && table.parameters.objective === 'size');
    return isCounted ? (line: number): number => Number(!summaries.has(line)) : undefined;
  });
  const [size, profit, quantity] = [readSize, readProfit, numbers.quantity].map(
    (isGiven) => isGiven && floats(lines.length),
  );
  for (let item = 0; item < lines.length; item++) {
    const line = lines[item];
    if (size) size[item] = readSize!(line, item) + 0;
    if (profit) profit[item] = readProfit!(line, item) + 0;
    if (quantity) quantity[item] = readQuantity(table, numbers.quantity!, fate, line, item);
  }
  const labels = labelColumn?.cells.select(lines);
  return {
    ids: ids.select(lines),
    labels: labels?.count((item) => !labels.isEmpty(item)) ? labels : undefined,
    size,
    profit,
    quantity: lines.length > 0 ? quantity : undefined,
  };
}

/** Gives a function from a line to its number. An excluded line needs none. What a blank stands for counts in limits too. */
function amountReader(
  role: keyof typeof BLANKS,
  { cells, parameters, faults, warnings }: Circumstances & Grid,
  values: Values,
  fate: Uint8Array,
): (line: number, index: number) => number {
  const reading = values.numbers[role] as NumberColumn;
  const { column, numbers } = reading;
  const parameter = BLANKS[role];
  const text = parameters[parameter];
  const hasNone =
    numbers.every(Number.isNaN) &&
    column.failures.size === 0 &&
    ![...column.sample.keys()].some((cell) => /\d/.test(cell) || isBroken(cell));
  if (hasNone && text === undefined && fate.includes(OPEN)) {
    const words = column.filled > 0 ? `, only ${quoteAll([...column.sample.keys()], 6)}` : '';
    const detail = `The column has no number${words}. Choose another with \`${role}Column\`, give words their numbers with \`SWITCH\`, or set \`${parameter}\` to a number.`;
    faults.add(`/items/0/${role}`, cells.rows[fate.indexOf(OPEN)], column.heading, detail, 'no-numbers');
    return () => 0;
  }
  const blank =
    text === undefined || text === 'exclude' ? NaN : readAmount(parameter, text, reading, values.convention, warnings);
  return (line, index) => {
    if (numbers[line] >= 0) return numbers[line];
    const cell = column.cells.at(line);
    const isMissing = Number.isNaN(numbers[line]) && isBlank(cell);
    const amount = isMissing ? blank : numbers[line];
    if (isMissing && text === 'exclude') fate[line] = EXCLUDED;
    if (amount >= 0 || (amount < 0 && role !== 'size')) return (numbers[line] = amount);
    if (fate[line] === OPEN) {
      const detail =
        amount < 0
          ? `${amount} is out of range: it must be at least 0.`
          : isMissing
            ? `${cell ? `${quote(cell)} is not a number` : `The cell is empty for ${quote(values.ids.at(line))}`}. Enter a number, remove the row, or set \`${parameter}\` to a number or to exclude.`
            : reading.faultAt(line);
      faults.add(`/items/${index}/${role}`, cells.rows[line], column.heading, detail);
    }
    return 0;
  };
}

/** An empty cell means 1, and 0 excludes its line. */
function readQuantity(
  { cells, faults }: Grid,
  { column, numbers }: NumberColumn,
  fate: Uint8Array,
  line: number,
  index: number,
): number {
  const quantity = column.cells.isEmpty(line) ? 1 : numbers[line];
  if (quantity === 0) fate[line] = EXCLUDED;
  if (Number.isSafeInteger(quantity) && quantity > 0) return quantity;
  const detail = `${quote(column.cells.at(line))} is no quantity. Enter a whole number, or leave the cell empty for 1.`;
  if (fate[line] === OPEN) faults.add(`/items/${index}/quantity`, cells.rows[line], column.heading, detail);
  return 1;
}
