// Which row of next week's file is which of this week's, where ids cannot say so.
import type { Read } from './cells.js';
import { isNumbered } from './edits.js';

/**
 * Gives a row's id in `after` from that in `before`. Where either has only the rows' numbers, rows are matched by their
 * names, or else by all their cells but the links. One that matches none, or several, has no id there. Linear.
 */
export function matcherOf(before: Read, after: Read): (id: string) => string | undefined {
  if (!isNumbered(before) && !isNumbered(after)) return (id) => id;
  const reads = [before, after];
  const inBoth = (columnsOf: (read: Read) => number[]): string[] =>
    columnsOf(before)
      .map((column) => before.table!.headings[column])
      .filter((heading) => heading && after.table!.headings.includes(heading));
  const namesIn = ({ table }: Read): number[] => [table!.naming?.id ?? [], table!.naming?.names ?? []].flat();
  const isPlace = (read: Read, column: number): boolean =>
    (isNumbered(read) && column === read.table!.naming!.id) || read.table!.naming?.links.includes(column) === true;
  const keys = [namesIn, ({ table }: Read) => [...table!.headings.keys()]].map((columnsOf) =>
    inBoth((read) => columnsOf(read).filter((column) => !isPlace(read, column))),
  );

  const matches = new Map<string, string>();
  for (const headings of keys.filter(({ length }) => length > 0)) {
    const [earlier, later] = reads.map((read) => idsByKey(read, headings));
    for (const [key, id] of earlier)
      if (id !== undefined && later.get(key) !== undefined) matches.set(id, later.get(key)!);
  }
  return (id) => matches.get(id);
}

/** By the cells under the headings: the id of the row that has them, or undefined if several do. */
function idsByKey({ table, request }: Read, headings: string[]): Map<string, string | undefined> {
  const columns = headings.map((heading) => table!.headings.indexOf(heading));
  const idColumn = table!.naming?.id;
  const ids = new Map<string, string | undefined>();
  table!.rows.forEach(({ cells, item }, line) => {
    const key = JSON.stringify(columns.map((column) => cells[column] ?? ''));
    const id = item !== undefined ? request!.items[item].id : idColumn === undefined ? line + 1 : cells[idColumn];
    ids.set(key, ids.has(key) || id === undefined ? undefined : `${id}`);
  });
  return ids;
}

/** The same between two steps of one plan, where a changed cell leaves each row in its place, whatever its id has become. */
export function followerOf(before: Read, after: Read): (id: string) => string | undefined {
  if (before.source === after.source) return (id) => id;
  const [earlier, later] = [before, after].map(({ table, request }) =>
    table!.rows.flatMap(({ item, done }) =>
      item !== undefined ? `${request!.items[item].id}` : done ? [undefined] : [],
    ),
  );
  const isEdit =
    before.source.name === after.source.name && [before, after].some(({ source }) => source.type === 'cells');
  const known = new Set(earlier);
  const areInPlace =
    earlier.length === later.length && later.every((id, line) => id === earlier[line] || !known.has(id));
  if (!isEdit || !areInPlace) return matcherOf(before, after);
  const ids = new Map(earlier.map((id, line) => [id, later[line]]));
  return (id) => ids.get(id);
}
