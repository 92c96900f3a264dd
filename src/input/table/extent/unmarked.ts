// Rows that look like summaries, but were read as plain items. Their work would then be counted twice.
import { quote, quoteAll } from '../../../support/errors.js';
import { listed } from '../../../support/words.js';
import type { Circumstances } from '../circumstances.js';
import type { Grid } from '../cells/cells.js';
import type { Usage } from '../roles/roles.js';
import type { Values } from '../values/values.js';
import { unreadColumns } from '../roles/unread.js';
import { CONTAINERS } from '../vocabulary.js';
import { OPEN } from './rows.js';
import { EXACTLY } from './totals.js';

/** Fewer parts than this add up by chance too often. */
const LEAST_PARTS = 4;
/** A name such as "Phase 2" or "Epic: Search". */
const NUMBERED = /^(\p{L}+(?: \p{L}+)?)\s?(?::|\s[-–]\s|\d|\s[A-Z]\b|\s[IVX]+\b)/u;

/** For a table in which no summaries were found. Linear. */
export function warnOfUnmarkedSummaries(
  table: Circumstances & Grid & Usage,
  values: Values,
  lines: number[],
  fate: Uint8Array,
): void {
  const warning = bySums(table, values, lines) ?? byWords(table, values, fate);
  if (warning) table.warnings.stress('summaries', warning);
}

/** A row that is called a phase or an epic, has a size of its own, and is to be planned beside rows of other kinds. */
function byWords(table: Grid & Usage, { numbers: { size } }: Values, fate: Uint8Array): string | undefined {
  const { roles, cells } = table;
  const isPlanned = (line: number): boolean => fate[line] === OPEN && size !== undefined && size.numbers[line] > 0;
  const remedy =
    "If they hold the work of other rows, that counts twice: name each row's summary in a `parentColumn`, or";
  for (const { heading, sample } of unreadColumns(table).filter(({ sample }) => sample.size > 1)) {
    const words = [...sample].filter(([cell]) => CONTAINERS.has(cell.toLowerCase()));
    const [word] = words.find(([, line]) => isPlanned(line)) ?? [];
    if (word && words.length < sample.size)
      return `Rows with ${quote(word)} under ${quote(heading)} were read as plain items. ${remedy} set \`excludeWhere\` to ${quote(`${heading}:${word}`)}.`;
  }
  for (const { sample } of [...roles.id, ...roles.label]) {
    const heads = [...sample].filter(([cell]) => CONTAINERS.has(NUMBERED.exec(cell)?.[1].toLowerCase() ?? ''));
    const isOverParts = ([, line]: [string, number], place: number): boolean =>
      isPlanned(line) && (heads[place + 1]?.[1] ?? cells.rows.length) > line + 1;
    if (heads.length > 1 && heads.every(isOverParts))
      return `${quoteAll(
        heads.map(([cell]) => cell),
        5,
      )} were read as plain items. ${remedy} leave them out with \`excludeWhere\`.`;
  }
  return undefined;
}

/** All the lines fall into runs, each headed by a line whose size is the sum of the two or more under it. */
function bySums({ cells }: Grid, { numbers: { size } }: Values, lines: number[]): string | undefined {
  if (!size) return undefined;
  const heads: number[] = [];
  for (let next = 0; next < lines.length;) {
    const [head, first] = [lines[next++], next];
    const sum = size.numbers[head];
    let rest = sum;
    while (next < lines.length && rest > EXACTLY * sum) rest -= size.numbers[lines[next++]] || 0;
    if (!(Math.abs(rest) <= EXACTLY * sum) || next - first < 2) return undefined;
    heads.push(head);
  }
  if (lines.length - heads.length < LEAST_PARTS) return undefined;
  const rows = listed(
    heads.map((line) => `row ${cells.rows[line]}`),
    5,
  );
  return `These equal the sum of the rows under them, but were read as items: ${rows}. If they are summaries, set \`parentColumn\`, or leave them out with \`excludeWhere\`.`;
}
