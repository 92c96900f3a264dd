import { quote } from '../../../support/errors.js';
import type { Indexed } from '../../../support/indexed.js';
import type { Warnings } from '../../warnings.js';
import type { Faults } from '../faults.js';
import { AVERAGE, TOTAL } from '../vocabulary.js';

export const IS_TOTAL = new RegExp(String.raw`^${TOTAL}\s?:?$`, 'iu');
export const HAS_TOTAL = new RegExp(String.raw`(?<![\p{L}\d_])${TOTAL}(?![\p{L}\d_])`, 'iu');
const IS_AVERAGE = new RegExp(String.raw`^${AVERAGE}\s?:?$`, 'iu');
export const EXACTLY = 1e-12;
/** The share by which the sum of rounded cells may miss their total. */
export const ROUGHLY = 0.02;
const MOST_WARNINGS = 5;

export interface Lines {
  /** By line: the id, or where that is empty, the label. */
  readonly names: Indexed<string>;
  /** Whether a line lacks the id that items have. */
  readonly lacksId: (line: number) => boolean;
  readonly rows: number[];
  /** The columns of numbers, with NaN for an empty cell. */
  readonly numbers: Float64Array[];
  /** Whether the line needs another or is needed, as no total is. */
  readonly isLinked: (line: number) => boolean;
  /** The last line that is complete enough to be an item. Notes may follow it. */
  readonly lastComplete: number;
  /** Whether the request has said what becomes of the line. */
  readonly isSettled: (line: number) => boolean;
  /** With true, the last complete line is a total if it is called so. */
  readonly endsInTotal: boolean;
}

/**
 * The lines that sum up others and are no items. Such a line shows two signs: it has no id, or a word like "total" in
 * its name; and its numbers add up the lines above, those since the last total, or all others. With only one of the
 * signs it stays an item, with a warning, or is an error if only notes follow it and it has just that word for a name.
 */
export function findTotals(
  { names, lacksId, rows, numbers, isLinked, lastComplete, isSettled, endsInTotal }: Lines,
  faults: Faults,
  warnings: Warnings,
): Set<number> {
  const totals = new Set<number>();
  const above = numbers.map(() => 0);
  let earlier = [...above];
  const doubts: string[] = [];
  const equals = (line: number, sumOf: (column: number) => number, share: number): boolean =>
    numbers.some((values) => values[line]) &&
    numbers.every((values, column) => !(Math.abs(values[line] - sumOf(column)) > share * Math.abs(values[line])));
  const addsUp = (line: number, share: number): boolean =>
    equals(line, (column) => above[column], share) ||
    equals(line, (column) => above[column] - earlier[column], share) ||
    (line === 0 && equals(line, (column) => numbers[column].reduce((sum, value) => sum + (value || 0), 0) / 2, share));

  const judge = (line: number, name: string): void => {
    const count = line - totals.size;
    const isLast = line >= lastComplete;
    const isTotal = IS_TOTAL.test(name);
    const isAverage = IS_AVERAGE.test(name);
    // Two equal lines, such as "total-war" and "sum-up" with one point each, add each other up by chance.
    const isMarked = isTotal || lacksId(line) || (line > 1 && /\s/.test(name) && HAS_TOTAL.test(name));

    if (isMarked || isAverage) {
      const isSummary = isAverage
        ? count > 1 && equals(line, (column) => above[column] / count, ROUGHLY)
        : addsUp(line, isTotal && count > 1 ? ROUGHLY : EXACTLY);
      if (isSummary || (isTotal && isLast && endsInTotal)) {
        totals.add(line);
        if (!isAverage) earlier = [...above];
      } else if (isTotal && isLast && !isSettled(line)) {
        const detail = `${quote(name)} looks like a totals row, but does not add up. Set \`totalsRow\` to true to skip it, or to false to keep it as an item.`;
        faults.add(`/items/${count}`, rows[line], undefined, detail);
      } else if (isTotal || isAverage || (!lacksId(line) && addsUp(line, 10 * ROUGHLY))) {
        doubts.push(`Row ${rows[line]}, ${quote(name)}, does not sum up other rows, and was read as an item.`);
      }
    } else if (isLast && line > 2 && equals(line, (column) => above[column], EXACTLY)) {
      doubts.push(
        `Row ${rows[line]} equals the sum of the rows above, but was read as an item. If it is a total, set \`totalsRow\` to true.`,
      );
    }
  };
  for (let line = 0; line < names.length; line++) {
    if (!isLinked(line)) judge(line, names.at(line));
    if (totals.has(line)) continue;
    for (let column = 0; column < numbers.length; column++) above[column] += numbers[column][line] || 0;
  }
  warnings.note('rows', ...doubts.slice(0, MOST_WARNINGS));
  return totals;
}
