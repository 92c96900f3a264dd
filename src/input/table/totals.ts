import { quote } from '../../support/errors.js';
import { badCell } from './rows.js';

const WORD = String.raw`(?:grand ?|sub[ -]?|sous[ -]|gesamt|zwischen)?(?:totals?|totale|totaal|totalt|sum|summ[ae]|suma|soma|somme|(?:ins)?gesamt|ergebnis|razem|celkem|toplam|yhteensä|итого|всего|合計|合计|总计|σ|∑)`;
const IS_LABEL = new RegExp(String.raw`^${WORD}\s?:?$`, 'iu');
const HAS_LABEL = new RegExp(String.raw`(?<![\p{L}\d_])${WORD}(?![\p{L}\d_])`, 'iu');

export interface Lines {
  readonly ids: string[];
  readonly rows: number[];
  /** The columns of numbers, with NaN for an empty cell. */
  readonly numbers: number[][];
  /** Whether the line needs another or is needed, as no total is. */
  readonly isLinked: (line: number) => boolean;
}

/**
 * The lines that are totals and not items: those with no id, or a word like "total" in it, whose numbers add up the
 * lines above, those since the last total, or all others. A last line with only one of the two signs is in doubt.
 */
export function findTotals({ ids, rows, numbers, isLinked }: Lines, warnings: string[]): Set<number> {
  const totals = new Set<number>();
  const all = numbers.map((column) => column.reduce((sum, value) => sum + (value || 0), 0));
  const above = numbers.map(() => 0);
  let earlier = [...above];
  ids.forEach((id, line) => {
    const addsUp = (sumOf: (column: number) => number): boolean =>
      numbers.some((values) => values[line]) &&
      numbers.every((values, column) => !(Math.abs(values[line] - sumOf(column)) > 1e-12 * Math.abs(values[line])));
    const isLast = line === ids.length - 1;
    // Two equal lines, such as "total-war" and "sum-up" with one point each, add each other up by chance.
    const isLabelled = id === '' || (HAS_LABEL.test(id) && (IS_LABEL.test(id) || (line > 1 && /\s/.test(id))));
    if (isLabelled && !isLinked(line)) {
      if (
        addsUp((column) => above[column]) ||
        addsUp((column) => above[column] - earlier[column]) ||
        (line === 0 && addsUp((column) => all[column] / 2))
      ) {
        totals.add(line);
        earlier = [...above];
        return;
      }
      if (IS_LABEL.test(id) && isLast) {
        const detail = `${quote(id)} looks like a totals row, but does not add up. Set \`totalsRow\` to true to skip it, or to false to keep it as an item.`;
        throw badCell(`/items/${line}`, rows[line], undefined, detail);
      }
      if (IS_LABEL.test(id) && warnings.length < 20)
        warnings.push(`Row ${rows[line]}, ${quote(id)}, does not add up other rows, and was read as an item.`);
    } else if (isLast && line > 2 && addsUp((column) => above[column]) && !isLinked(line)) {
      warnings.push(
        `Row ${rows[line]} equals the sum of the rows above, but was read as an item. If it is a total, set \`totalsRow\` to true.`,
      );
    }
    numbers.forEach((values, column) => (above[column] += values[line] || 0));
  });
  return totals;
}
