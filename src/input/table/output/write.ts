// The table, given back with its plan.
import type { Id, Naming, SolveAnswer } from '../../../generated/types.js';
import type { Instance } from '../../../instance/instance.js';
import { entriesOf } from '../../../support/indexed.js';
import { withPlan, writeCsv, type MarkedRow } from './csv.js';
import type { Column } from '../cells/column.js';
import type { Header } from '../extent/header.js';
import { DONE, SKIPPED } from '../extent/rows.js';
import type { Summaries } from '../extent/summaries.js';
import type { Convention } from '../values/notation.js';

/** Where an instance was read from. */
export interface Source {
  readonly header: Header;
  /** Of the links, if they came in a table of their own. */
  readonly linkHeader: Header | undefined;
  /** By line: its row's number, and what became of it. */
  readonly rows: number[];
  readonly fate: Uint8Array;
  readonly naming: Naming;
  readonly computed: Column[];
  readonly summaries: Summaries | undefined;
  readonly convention: Convention | undefined;
  /** By index: the columns that were read as numbers, and those whose spelling matters. A column can be both. */
  readonly numeric: ReadonlySet<number>;
  readonly textual: ReadonlySet<number>;
}

/**
 * The header and the rows below it, with a column `selected`, and `period` if there are periods. They are empty in totals,
 * and everywhere if there is no selection. An instance from JSON gets a table of its items. Linear.
 */
export function writeTable(
  instance: Instance,
  source: Source | undefined,
  { selected, quantities, placed }: SolveAnswer,
): string {
  const { ids, labels, given } = instance;
  const copies = new Map(selected?.map((id, place) => [id, quantities?.[place] ?? 1]));
  const periodOf = new Map(selected?.map((id, place) => [id, placed?.[place]]));
  const marksOf = (id?: Id): Pick<MarkedRow, 'mark' | 'period'> => ({
    mark: selected ? `${copies.get(id!) ?? 0}` : '',
    period: `${periodOf.get(id!) ?? ''}`,
  });
  const hasPeriods = instance.timeline !== undefined;
  const rows: MarkedRow[] = [];
  if (!source) {
    entriesOf(ids).forEach((id, item) => {
      const cells = [id, ...(labels ? [labels.at(item)] : []), given.size[item], given.profit[item]];
      rows.push({ cells: cells.map(String), ...marksOf(id) });
    });
    return writeCsv(withPlan(['id', ...(labels ? ['label'] : []), 'size', 'profit'], rows, hasPeriods), ',');
  }
  const { sheet, headings } = source.header;
  let item = 0;
  sheet.forEachRow(({ number, cells }) => {
    if (number !== source.rows[rows.length]) return;
    const fate = source.fate[rows.length];
    const marks = fate === SKIPPED ? { mark: '' } : marksOf(fate === DONE ? undefined : ids.at(item++));
    rows.push({ cells: entriesOf(cells), ...marks, level: source.summaries?.isGrouping ? sheet.levelOf!(number) : 0 });
  });
  return writeCsv(withPlan(headings, rows, hasPeriods), sheet.delimiter ?? ',');
}
