// Changing the table. A file cannot be changed in place, so its cells are taken out of it at the first change.
import type { EditedSource } from '../../src/generated/saved-plan.js';
import type { ReadAnswer, SourceTable } from '../../src/generated/types.js';
import { Complaint, type Settings, type Source } from './plan.js';

type Row = SourceTable['rows'][number];
export type Rows = EditedSource['rows'];

/** A source as the service has read it. A JSON request has a table of its items. */
export interface Read extends ReadAnswer {
  readonly source: Source;
  readonly parameters: Settings;
}

/** How many columns are the table's own. The rest are computed. */
export function ownColumnCount({ table, reading }: Read): number {
  return table!.headings.length - (reading?.computed?.length ?? 0);
}

/** Totals and notes go, where they are known: a total that no longer adds up could be taken for an item. */
function keptRows({ table, request }: Read): Row[] {
  return table!.rows.filter(({ item, done }) => !request || item !== undefined || done);
}

export function cellsOf(read: Read): EditedSource {
  const { source, table, request } = read;
  if (source.type === 'cells') return source;
  const width = ownColumnCount(read);
  return {
    name: source.name,
    type: 'cells',
    rows: [
      table!.headings.slice(0, width),
      ...keptRows(read).map(({ cells }) => (request ? cells.slice(0, width) : cells)),
    ],
    delimiter: table!.delimiter as EditedSource['delimiter'],
    ...(table!.sheets && { decimalSeparator: 'point' }),
    hasOnlyItems: request !== undefined,
  };
}

/** Where the rows stand among those of `cellsOf`, if they are among them. The header is at 0. */
export function placesOf(read: Read): Map<Row, number> {
  if (read.source.type === 'cells') return new Map(read.table!.rows.map((row) => [row, row.row - 1]));
  return new Map(keptRows(read).map((row, index) => [row, index + 1]));
}

/** Throws unless the cells alone, which gave `again`, mean what the file does. */
export function checkSameMeaning({ request, table }: Read, again: ReadAnswer): void {
  const { rows, naming } = table!;
  // An empty row may count where links are the numbers of rows.
  const hasGaps =
    naming?.id === undefined && naming?.links.length && rows.some(({ row }, line) => row > rows[0].row + line);
  if (
    request ? JSON.stringify(request) === JSON.stringify(again.request) : !hasGaps && !rows.some(({ level }) => level)
  )
    return;
  throw new Complaint(
    'This file says more than its cells do, as with grouped rows or a number format, so changing it here would change its meaning. Change it in your spreadsheet, and use “Replace the file”.',
  );
}
