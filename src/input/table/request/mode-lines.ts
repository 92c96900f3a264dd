// A cell such as "Web or App" stands for a row with each word, which formulas and limits see by itself. Ids, links and summaries
// are settled on the rows as they stand. So the table is read once more for its amounts alone, with a line for each word.
import { bytes, indicesWhere, integers } from '../../../support/arrays.js';
import { badParameter } from '../../parameters.js';
import { Warnings } from '../../warnings.js';
import { modesIn, type Grid } from '../cells/cells.js';
import type { Circumstances, Sheets } from '../circumstances.js';
import { linesWhere } from '../extent/conditions.js';
import { DONE, EXCLUDED, OPEN, SKIPPED, type Rows } from '../extent/rows.js';
import { Summaries } from '../extent/summaries.js';
import type { Formulas } from '../formulas/computed.js';
import type { StatedLimits } from '../limits/resolve.js';
import { openTable } from '../open.js';
import type { Roles, Usage } from '../roles/roles.js';
import { readNumbers, type Values } from '../values/values.js';

/** The table with a line for each mode. */
export interface ModeLines {
  readonly table: Circumstances & Grid & Usage & Formulas & StatedLimits;
  /** Its names and links still speak of the lines of the rows. */
  readonly values: Values;
  readonly rows: Rows;
  /** By line: that of its row. */
  readonly origins?: number[];
}

/** Linear. */
export function modeLinesOf(sheets: Sheets, { table, values, rows }: ModeLines): ModeLines {
  const column = table.roles.mode.at(0);
  if (!column?.cells.count((line) => modesIn(column.cells.at(line)).length > 1)) return { table, values, rows };
  if (column.index >= table.header.headings.length)
    throw badParameter(
      'modeColumn',
      'A computed column cannot list several modes in a cell. Give each mode a row of its own.',
    );
  const opened = openTable(sheets, { ...table, warnings: new Warnings() }, column.index);
  const { cells, conditions } = opened;
  const entries = Object.entries(table.roles).map(([role, own]) => [
    role,
    own.map(({ index }) => cells.columns[index]),
  ]);
  const split = {
    ...opened,
    roles: Object.fromEntries(entries) as Roles,
    faults: table.faults,
    warnings: table.warnings,
  };
  cells.load(Object.values(split.roles).flat());

  let origin = -1;
  const origins = cells.rows.map((row, line) => (origin += Number(row !== cells.rows[line - 1])));
  const firstLines = indicesWhere(origins.length, (line) => origins[line] !== origins[line - 1]);
  const numbers = readNumbers(split, values.convention);
  const { summaries } = rows;
  for (const [{ index }, reading] of numbers.amounts)
    for (const line of summaries?.lines ?? [])
      reading.numbers[firstLines[line]] = values.amounts.get(table.cells.columns[index])!.numbers[line];

  const [isIncluded, isExcluded] = (['includeWhere', 'excludeWhere'] as const).map((parameter) =>
    linesWhere(parameter, conditions, cells.columns, origins.length, new Warnings()),
  );
  const fate = bytes(origins.length).map((_, line) => {
    const own = rows.fate[origins[line]];
    // A summary only sums up its parts, so it has one mode.
    if (summaries?.has(origins[line]) && line !== firstLines[origins[line]]) return SKIPPED;
    return own === OPEN && isExcluded[line] ? EXCLUDED : own;
  });
  const parentOf =
    summaries && integers(origins.length).map((_, line) => firstLines[summaries.parentOf[origins[line]]] ?? -1);
  return {
    table: split,
    values: { ...values, ...numbers, ids: values.ids.select(origins) },
    rows: {
      fate,
      isIncluded: isIncluded.map((own, line) => own | rows.isIncluded[origins[line]]),
      lines: indicesWhere(fate.length, (line) => fate[line] < DONE),
      summaries: parentOf && new Summaries(parentOf),
    },
    origins,
  };
}
