// Summaries that nothing marks as such. Only their numbers give them away.
import { listed } from '../../../support/words.js';
import type { Table } from '../table.js';
import type { Values } from '../values/values.js';
import { EXACTLY } from './totals.js';

/** Fewer parts than this add up by chance too often. */
const LEAST_PARTS = 4;

/** Warns if all the lines fall into runs, each headed by a line whose size is the sum of the two or more under it. Linear. */
export function warnOfUnmarkedSummaries(
  { cells, warnings }: Table,
  { numbers: { size } }: Values,
  lines: number[],
): void {
  if (!size) return;
  const heads: number[] = [];
  for (let next = 0; next < lines.length;) {
    const [head, first] = [lines[next++], next];
    const sum = size.numbers[head];
    let rest = sum;
    while (next < lines.length && rest > EXACTLY * sum) rest -= size.numbers[lines[next++]] || 0;
    if (!(Math.abs(rest) <= EXACTLY * sum) || next - first < 2) return;
    heads.push(head);
  }
  if (lines.length - heads.length < LEAST_PARTS) return;
  const rows = listed(
    heads.map((line) => `row ${cells.rows[line]}`),
    5,
  );
  warnings.unshift(
    `These equal the sum of the rows under them, but were read as items: ${rows}. If they are summaries, set \`parentColumn\`, or leave them out with \`excludeWhere\`.`,
  );
}
