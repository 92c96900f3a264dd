// What a line takes, period by period: from its stages, from its duration, or from `spread`.
import type { Mode, Period } from '../../../generated/types.js';
import type { Columns } from '../../../instance/columns.js';
import { tidy } from '../../../support/decimal.js';
import { quote } from '../../../support/errors.js';
import { byIndex } from '../../../support/sparse.js';
import { EXCLUDED, OPEN } from '../extent/rows.js';
import type { Demands } from '../limits/demands.js';
import { readAmount } from '../values/amount.js';
import { NumberColumn } from '../values/numbers.js';
import type { ModeLines } from './mode-lines.js';

export type Work = Omit<Mode, 'name'>;

/** By item: the periods in which it may start, and the last in which it may finish. */
export interface Dates {
  readonly starts: number[];
  readonly last: number;
}

/** By place among the `lines`. O(lines × periods), and more with `spread`. */
export function workOf(
  modeLines: ModeLines,
  { size, profit }: Columns,
  demands: Demands,
  periods: Period[] | undefined,
  datesAt: (place: number) => Dates,
): Work[] {
  const { table, values, rows } = modeLines;
  const names = [...demands.uses.keys()];
  const { start, vector, value } = byIndex([...demands.uses.values()], rows.lines.length);
  const durations = table.roles.duration.map((column) => new NumberColumn(column, values.convention)).at(0);
  return rows.lines.map((line, place) => {
    const entries = Array.from(vector.subarray(start[place], start[place + 1]), (budget, at): [string, number] => [
      names[budget],
      value[start[place] + at],
    ]);
    // A count in each period has the item once in each of its periods.
    const usesAt = (share: number, count = 1): Work['uses'] =>
      entries.length > 0
        ? Object.fromEntries(
            entries.map(([name, amount]) => [
              name,
              demands.periodCounts.has(name) ? count * amount : tidy(amount * share),
            ]),
          )
        : undefined;
    const isSummary = rows.summaries?.has(line);
    if (values.stages.length > 0) {
      const sizes = stageSizesOf(modeLines, line, place).slice(0, isSummary ? 1 : undefined);
      const total = tidy(sizes.reduce((sum, own) => sum + own));
      const stages = sizes.map((own) => ({ size: own, uses: usesAt(total > 0 ? own / total : 1 / sizes.length) }));
      return { profit: profit?.[place], stages };
    }
    const over = (duration?: number): Work => ({
      size: size?.[place],
      profit: profit?.[place],
      uses: usesAt(1, duration),
      duration,
    });
    const given = durations && !isSummary ? durationAt(modeLines, durations, line, place) : undefined;
    if (given !== undefined || !table.parameters.spread) return over(given);
    const fewest = periods!.findIndex((_, more) =>
      fits(over(more + 1), periods!, datesAt(place), table.parameters.carryOver),
    );
    return over(fewest > 0 ? fewest + 1 : undefined);
  });
}

/** Empty cells at the end are no stages, and those before them are 0. */
function stageSizesOf({ table, values, rows }: ModeLines, line: number, place: number): number[] {
  const { parameters, faults, cells, warnings } = table;
  const { stages, convention } = values;
  const complain = ({ column }: NumberColumn, detail: string): number => {
    if (rows.fate[line] === OPEN) faults.add(`/items/${place}/stages`, cells.rows[line], column.heading, detail);
    return 0;
  };
  const isEmpty = ({ numbers, column }: NumberColumn): boolean =>
    Number.isNaN(numbers[line]) && /^[-–—]?$/.test(column.cells.at(line));
  const filled = stages.slice(0, stages.findLastIndex((stage) => !isEmpty(stage)) + 1);
  const sizes = filled.map((stage) => {
    const size = isEmpty(stage) ? 0 : stage.numbers[line];
    return size >= 0
      ? size + 0
      : complain(stage, size < 0 ? `${size} is out of range: it must be at least 0.` : stage.faultAt(line));
  });
  if (sizes.length > 0) return sizes;
  const { blankSize } = parameters;
  if (blankSize === 'exclude') rows.fate[line] = EXCLUDED;
  else if (blankSize !== undefined) return [readAmount('blankSize', blankSize, stages[0], convention, warnings)];
  return [
    complain(
      stages[0],
      'No stage has a number. Enter one, remove the row, or set `blankSize` to a number or to exclude.',
    ),
  ];
}

function durationAt(
  { table, rows }: ModeLines,
  { numbers, column }: NumberColumn,
  line: number,
  place: number,
): number | undefined {
  if (Number.isSafeInteger(numbers[line]) && numbers[line] >= 1) return numbers[line];
  const cell = column.cells.at(line);
  const detail = `${quote(cell)} is no number of periods. Enter a whole number from 1, or leave the cell empty.`;
  if (!/^[-–—]?$/.test(cell) && rows.fate[line] === OPEN)
    table.faults.add(`/items/${place}/duration`, table.cells.rows[line], column.heading, detail);
  return undefined;
}

/** Whether it could start somewhere, in a plan that held nothing else. */
function fits(
  { size = 1, uses = {}, duration = 1 }: Work,
  periods: Period[],
  { starts, last }: Dates,
  carryOver = false,
): boolean {
  const isWithin = (amount: number, most = Infinity): boolean => tidy(amount / duration) <= most;
  const roomUpTo = (period: number): number =>
    tidy(periods.slice(0, period + 1).reduce((sum, { capacity = Infinity }) => sum + capacity, 0));
  return starts.some(
    (start) =>
      start + duration - 1 <= last &&
      periods
        .slice(start, start + duration)
        .every(
          ({ capacity, budgets = {} }, offset) =>
            (carryOver ? isWithin((offset + 1) * size, roomUpTo(start + offset)) : isWithin(size, capacity)) &&
            Object.entries(uses).every(
              ([name, amount]) => !Object.hasOwn(budgets, name) || isWithin(amount, budgets[name].atMost),
            ),
        ),
  );
}
