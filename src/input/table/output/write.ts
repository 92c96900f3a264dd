// The table, given back with its plan.
import type { Id, SolveAnswer } from '../../../generated/types.js';
import type { Instance } from '../../../instance/instance.js';
import { entriesOf } from '../../../support/indexed.js';
import { withPlan, writeCsv } from './csv.js';
import type { Column } from '../cells/column.js';
import type { Header } from '../extent/header.js';
import { DONE, SKIPPED } from '../extent/rows.js';

/** Where an instance was read from. */
export interface Source {
  readonly header: Header;
  /** By line: its row's number, and what became of it. */
  readonly rows: number[];
  readonly fate: Uint8Array;
  readonly computed: Column[];
}

/**
 * The header and the rows below it, with a last column `selected`. It is empty in totals, and everywhere if there is no
 * selection. An instance from JSON gets a table of its items. Linear.
 */
export function writeTable(
  instance: Instance,
  source: Source | undefined,
  { selected, quantities }: SolveAnswer,
): string {
  const { ids, labels, given } = instance;
  const copies = new Map(selected?.map((id, place) => [id, quantities?.[place] ?? 1]));
  const mark = (id?: Id): string => (selected ? `${copies.get(id!) ?? 0}` : '');
  if (!source) {
    const rows = entriesOf(ids).map((id, item) =>
      [id, ...(labels ? [labels.at(item)] : []), given.size[item], given.profit[item], mark(id)].map(String),
    );
    return writeCsv([['id', ...(labels ? ['label'] : []), 'size', 'profit', 'selected'], ...rows], ',');
  }
  const { sheet, headings } = source.header;
  const rows: [string[], string][] = [];
  let item = 0;
  sheet.forEachRow(({ number, cells }) => {
    if (number !== source.rows[rows.length]) return;
    const fate = source.fate[rows.length];
    rows.push([entriesOf(cells), fate === SKIPPED ? '' : mark(fate === DONE ? undefined : ids.at(item++))]);
  });
  return writeCsv(withPlan(headings, rows), sheet.delimiter ?? ',');
}
