// Changes to the cells of a table. Links, pins and roots follow their rows: when a name is changed, and when a row is removed
// from a table whose ids are only the rows' numbers.
import type { EditedSource } from '../../src/generated/saved-plan.js';
import type { Naming } from '../../src/generated/types.js';
import { isSameText } from '../../src/support/words.js';
import type { Read, Rows } from './cells.js';
import { Complaint, renaming, withSource, type Change } from './plan.js';
import { computedUnder } from './sentences.js';

/** A change to a plan whose source has these cells. */
export type Edit = (cells: EditedSource) => Change;

/** What may stand before a name in a cell of links, and what after it, such as the type and the lag in `2FS+3 days`. */
const BEFORE = String.raw`(?<=^|[\s;|,#([{'"])`;
const TYPE = String.raw`\s?(?:FS|SS|FF|SF|EA|AA|EE|AE|FD|DD|DF|FC|CC|CF)(?:\s?[+-]\s?\d+(?:[.,]\d+)?\s?[\p{L}%]*\??)?`;
const AFTER = String.raw`((?:\.0)?(?:${TYPE})?)(?=$|[\s;|,)\]}'"])`;
const NUMBERED_LINK = new RegExp(String.raw`${BEFORE}(\d+)${AFTER}`, 'gu');
const REMOVED = '\0';

const withRows = (cells: EditedSource, rows: Rows): Change => withSource({ ...cells, rows });

export function addingRow(row: string[]): Edit {
  return (cells) => withRows(cells, [...cells.rows, row]);
}

/** `place` counts the header, as `placesOf` does. Linear. */
export function changingCell({ table }: Read, place: number, column: number, text: string): Edit {
  return (cells) => {
    const { rows } = cells;
    const former = rows[place][column] ?? '';
    const length = Math.max(rows[place].length, column + 1);
    const changed = rows.with(
      place,
      Array.from({ length }, (_, index) => (index === column ? text : (rows[place][index] ?? ''))),
    );
    const naming = table!.naming;
    const columns = naming ? [...naming.names, ...(naming.id === undefined ? [] : [naming.id])] : [];
    if (!columns.includes(column) || !former || !text) return withRows(cells, changed);

    const isId = column === naming!.id;
    const others = rows.slice(1).filter((row) => row !== rows[place]);
    if (isId && others.some((row) => row[column] === text))
      throw new Complaint(
        `Another row has the id “${text}”, so that change was not made. Give that row a new id first.`,
      );
    const names = others.flatMap((row) => columns.map((index) => row[index] ?? ''));
    const rivals = isId
      ? others.map((row) => row[column] ?? '')
      : [...names, ...columns.flatMap((index) => (index === column ? [] : (rows[place][index] ?? '')))];
    if (rivals.includes(former) || (!isId && naming!.id === undefined && /^\d+$/.test(former)))
      return withRows(cells, changed);
    const relinked = withRows(cells, withLinks(changed, naming!, renamerOf(former, text, names)));
    return isId ? (plan) => renaming((id) => (id === former ? text : id))(relinked(plan)) : relinked;
  };
}

/** Rewrites one name in a cell of links, but not where it is a part of another name, or just how another is spelled. */
function renamerOf(former: string, text: string, others: string[]): (cell: string) => string {
  const alike = others.filter((other) => other !== former && other.toLowerCase().includes(former.toLowerCase()));
  const names = [...alike, former]
    .sort((a, b) => b.length - a.length)
    .map((name) => name.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&'));
  const pattern = new RegExp(String.raw`${BEFORE}(${names.join('|')})${AFTER}|${BEFORE}\d+${TYPE}`, 'giu');
  return (cell) =>
    cell.replace(pattern, (whole, name: string | undefined, suffix: string) =>
      name !== undefined && isSameText(name, former) && !alike.includes(name)
        ? text + suffix.replace(/^\.0/, '')
        : whole,
    );
}

/** In a table whose ids are the rows' numbers, the links to the row go with it, and `onUnlinked` hears of that. Linear. */
export function removingRow(read: Read, place: number, onUnlinked: () => void): Edit {
  return (cells) => {
    const naming = read.table!.naming;
    const rows = cells.rows.toSpliced(place, 1);
    if (!naming)
      throw new Complaint('It is not clear yet which columns hold the ids and the links. Settle that first.');
    if (!isNumbered(read)) return withRows(cells, rows);

    const removed =
      naming.id === undefined
        ? cells.rows.slice(1, place + 1).filter((row) => row.some(Boolean)).length
        : place + 1 + idOffsetOf(read)!;
    const renumbered = (id: string): string | undefined =>
      Number(id) === removed ? undefined : Number(id) > removed ? `${Number(id) - 1}` : id;
    const relink = (cell: string): string => {
      const marked = cell.replace(
        NUMBERED_LINK,
        (_, id: string, suffix: string) => renumbered(id)?.concat(suffix) ?? REMOVED,
      );
      if (!marked.includes(REMOVED)) return marked;
      onUnlinked();
      return withoutRemoved(marked);
    };
    return (plan) => renaming(renumbered)(withRows(cells, withLinks(rows, naming, relink))(plan));
  };
}

/** Whether the ids are only places in the table. */
export function isNumbered(read: Read): boolean {
  const { naming } = read.table!;
  return naming?.id === undefined ? naming !== undefined : idOffsetOf(read) !== undefined;
}

/** −1 for a column such as `ID:ROW()-1`. The header of edited cells is in row 1. */
function idOffsetOf(read: Read): number | undefined {
  const { headings, naming } = read.table!;
  return computedUnder(read, headings[naming!.id!] ?? read.parameters.idColumn ?? 'id')?.rowOffset;
}

function withLinks(rows: Rows, { links }: Naming, relink: (cell: string) => string): Rows {
  return rows.map((row, place) =>
    place === 0 ? row : row.map((cell, column) => (cell && links.includes(column) ? relink(cell) : cell)),
  );
}

/** A link goes with what joins it to the next, or if it is the last, with what joins it to the one before. */
function withoutRemoved(cell: string): string {
  const joint = String.raw`\s*(?:[;|,&\n]|\b(?:or|and)\s)\s*`;
  const link = String.raw`['"#]*${REMOVED}['"]*`;
  const rest = cell
    .replace(new RegExp(String.raw`${link}(?:${joint}|\s+(?=\S))`, 'g'), '')
    .replace(new RegExp(String.raw`(?:${joint}[^\d;|,${REMOVED}]*|\s*)${link}`, 'g'), '');
  return /^[\p{L}\s:[\]]*$/u.test(rest) && !/[;|,]/.test(cell) ? '' : rest.trim();
}
