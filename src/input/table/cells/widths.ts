import { quote } from '../../../support/errors.js';
import { listed } from '../../../support/words.js';

const MOST_NAMED = 5;

/**
 * A delimiter without quotes around it shifts the rest of its row. Where the last cell was empty, only the number of cells
 * shows that. Some programs end every row with a delimiter, so a row is suspect only beside a narrower one.
 */
export class Widths {
  private narrowest = Infinity;
  /** By a width past the header's: the first rows that have it. */
  private readonly wide = new Map<number, number[]>();

  constructor(private readonly ofHeader: number) {}

  notice(row: number, width: number): void {
    this.narrowest = Math.min(this.narrowest, width);
    if (width <= this.ofHeader) return;
    const rows = this.wide.get(width) ?? [];
    if (rows.length < MOST_NAMED) this.wide.set(width, [...rows, row]);
  }

  warnings(delimiter: string): string[] {
    const rows = [...this.wide].flatMap(([width, own]) => (width > this.narrowest ? own : [])).sort((a, b) => a - b);
    if (rows.length === 0) return [];
    const names = listed(rows.slice(0, MOST_NAMED).map((row) => `row ${row}`));
    return [
      `Some rows have more cells than the header, so theirs may stand under the wrong headings: ${names}. Put quotes around a cell that holds ${quote(delimiter)}, or remove the spare one.`,
    ];
  }
}
