// What the controls need to know of the table's columns.
import type { SourceTable } from '../../src/generated/types.js';
import { folded, isSameText } from '../../src/support/words.js';
import type { Read } from '../state/index.js';
import type { Desk } from './desk.js';

/** A column with more words than this is no team, size or state. */
const MOST_WORDS = 60;

export type Row = SourceTable['rows'][number];
export type Amounts = NonNullable<SourceTable['amounts']>[number];

export const ALPHABET = new Intl.Collator('en', { numeric: true });

/** The table's own and the computed ones, also while it is refused. */
export function headingsOf({ read }: Desk): string[] {
  return [...new Set([...(read?.table?.headings ?? []), ...computedHeadingsOf(read)])].filter(Boolean);
}

function computedHeadingsOf(read: Read | undefined): string[] {
  return read?.stated?.columns.map(({ heading }) => heading) ?? [];
}

export function numberHeadingsOf(desk: Desk): string[] {
  const computed = computedHeadingsOf(desk.read);
  return headingsOf(desk).filter((heading) => computed.includes(heading) || amountsUnder(desk.read, heading));
}

/** The column whose words are modes. The table of a JSON request has its own name for that. */
export function modeHeadingOf(read: Read | undefined): string | undefined {
  return read?.stated ? read.reading?.columns.mode : 'option';
}

/** The column that the limits sort rows by, or else that of the modes. */
export function teamHeadingOf(read: Read | undefined): string | undefined {
  const limited = read?.stated?.limits.flatMap(({ per, where }) => per.at(0) ?? where?.column ?? []) ?? [];
  const headings = groupHeadingsOf(read);
  return [modeHeadingOf(read), ...limited]
    .map((own) => headings.find((heading) => isSameText(heading, own ?? '')))
    .find(Boolean);
}

export function amountsUnder(read: Read | undefined, heading: string | undefined): Amounts | undefined {
  return read?.table?.amounts?.findLast(({ column }) => read.table!.headings[column] === heading);
}

const WORDS = new WeakMap<SourceTable, Map<string, string[]>>();

/** By heading, for the columns that have only a few different words: those words, as they first come. */
export function wordsOf(read: Read | undefined): Map<string, string[]> {
  const table = read?.table;
  if (!table) return new Map();
  const rows = table.rows.filter(({ item, done }) => !read.request || item !== undefined || done);
  const wordsAt = (column: number): string[] => {
    const words = new Map<string, string>();
    const areModes = table.headings[column] === modeHeadingOf(read);
    for (const { cells, modes = [] } of rows) {
      for (const word of areModes ? modes : [cells[column]])
        if (word && !words.has(folded(word))) words.set(folded(word), word);
      if (words.size > MOST_WORDS) return [];
    }
    return [...words.values()];
  };
  if (!WORDS.has(table)) {
    const entries = table.headings.map((heading, column): [string, string[]] => [
      heading,
      heading ? wordsAt(column) : [],
    ]);
    WORDS.set(table, new Map(entries.filter(([, words]) => words.length > 0)));
  }
  return WORDS.get(table)!;
}

/** The columns that sort rows into groups: those with words, other than the ones that name or link items. */
export function groupHeadingsOf(read: Read | undefined): string[] {
  const { id, label, needs, blocks, conflicts } = read?.reading?.columns ?? {
    id: 'id',
    label: 'label',
    needs: 'needs',
  };
  const headings = [...wordsOf(read).keys()].filter(
    (heading) => ![id, label, needs, blocks, conflicts].includes(heading),
  );
  const rank = (heading: string): number => Number(amountsUnder(read, heading) !== undefined);
  return headings.sort((first, second) => rank(first) - rank(second));
}

/** The rows by their word under a heading. Letter case does not count, and those with no word come last. */
export function groupedBy(table: SourceTable, rows: Row[], heading: string): { word: string; rows: Row[] }[] {
  const column = table.headings.lastIndexOf(heading);
  const groups = new Map<string, { word: string; rows: Row[] }>();
  for (const row of rows) {
    const word = row.cells[column] ?? '';
    if (!groups.has(folded(word))) groups.set(folded(word), { word, rows: [] });
    groups.get(folded(word))!.rows.push(row);
  }
  return [...groups.values()].sort((a, b) => Number(!a.word) - Number(!b.word) || ALPHABET.compare(a.word, b.word));
}
