// The table, given back with its plan.
import type { Naming, SolveAnswer, StatedLimit } from '../../../generated/types.js';
import { givenByItem } from '../../../instance/describe.js';
import type { Instance } from '../../../instance/instance.js';
import { entriesOf } from '../../../support/indexed.js';
import type { Column } from '../cells/column.js';
import type { Header } from '../extent/header.js';
import { SKIPPED } from '../extent/rows.js';
import type { Summaries } from '../extent/summaries.js';
import type { Convention } from '../values/notation.js';
import { withPlan, writeCsv, type MarkedRow } from './csv.js';
import { markerFor, PLAN_HEADINGS, type Placement } from './marks.js';

/** Where an instance was read from. */
export interface Source {
  readonly header: Header;
  /** Of the links, if they came in a table of their own. */
  readonly linkHeader: Header | undefined;
  /** By line: its row's number, and what became of it. */
  readonly rows: number[];
  readonly fate: Uint8Array;
  /** Its item, or −1, and the modes of that which it stands for. */
  readonly items: Int32Array;
  readonly modesAt: (line: number) => string[];
  readonly naming: Naming;
  readonly computed: Column[];
  /** By limit sentence: the budgets or the rules that it became. */
  readonly groups: StatedLimit['groups'][];
  readonly summaries: Summaries | undefined;
  readonly convention: Convention | undefined;
  /** By index: the columns that were read as numbers, and those whose spelling matters. A column can be both. */
  readonly numeric: ReadonlySet<number>;
  readonly textual: ReadonlySet<number>;
}

/**
 * The header and the rows below it, with a column `selected` and those that the plan calls for. They are empty in totals, and
 * everywhere if there is no selection. An instance from JSON gets a table of its items. Linear.
 */
export function writeTable(instance: Instance, source: Source | undefined, answer: SolveAnswer): string {
  const { ids, labels, timeline, modes } = instance;
  const markOf = markerFor(answer);
  const markAt = (item: number, own?: string[]): Placement | undefined =>
    markOf(item < 0 ? undefined : ids.at(item), own);
  const wanted = { period: timeline, finished: modes?.parts, mode: modes?.names, change: instance.baseline };
  const planHeadings = PLAN_HEADINGS.filter((heading) => wanted[heading]);
  const rows: MarkedRow[] = [];
  if (!source) {
    const { size, profit } = givenByItem(instance, answer);
    entriesOf(ids).forEach((id, item) => {
      const cells = [id, ...(labels ? [labels.at(item)] : []), size[item], profit[item]];
      rows.push({ cells: cells.map(String), mark: markAt(item) });
    });
    return writeCsv(withPlan(['id', ...(labels ? ['label'] : []), 'size', 'profit'], rows, planHeadings), ',');
  }
  const { sheet, headings } = source.header;
  sheet.forEachRow(({ number, cells }) => {
    const line = rows.length;
    if (number !== source.rows[line]) return;
    const mark = source.fate[line] === SKIPPED ? undefined : markAt(source.items[line], source.modesAt(line));
    rows.push({ cells: entriesOf(cells), mark, level: source.summaries?.isGrouping ? sheet.levelOf!(number) : 0 });
  });
  return writeCsv(withPlan(headings, rows, planHeadings), sheet.delimiter ?? ',');
}
