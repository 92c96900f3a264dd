// The table, given back with its plan.
import type { Id, SolveAnswer } from '../../generated/types.js';
import type { Instance } from '../../instance/instance.js';
import type { Header } from './header.js';
import { normalize } from './headings.js';
import { notationOf } from './notation.js';
import { DONE, TOTAL } from './rows.js';

/** Where an instance was read from. */
export interface Source {
  readonly header: Header;
  /** By line: its row's number, and what became of it. */
  readonly rows: number[];
  readonly fate: Uint8Array;
}

/** A spreadsheet would run such a cell, unless it is a negative number or a lone dash. */
function isFormula(cell: string): boolean {
  return /^[=+@\-＝＋－＠]/.test(cell) && !/^-+$/.test(cell) && !notationOf(cell);
}

function writeRow(cells: string[], delimiter: string): string {
  const written = cells.map((cell) => {
    // A spreadsheet that expects another delimiter would start a new cell there.
    const text = (isFormula(cell) ? `'${cell}` : cell).replace(/(?<=[,;\t])(?=[=@]|[+-][^\d\s])/g, "'");
    return text.includes(delimiter) || /["\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  });
  return `${written.join(delimiter)}\r\n`;
}

/**
 * The header and the rows below it, with a last column `selected`, which replaces that of an earlier plan. It is empty
 * in totals, and everywhere if there is no selection. An instance from JSON gets a table of its items. Linear.
 */
export function writeTable(
  instance: Instance,
  source: Source | undefined,
  { selected, quantities }: SolveAnswer,
): string {
  const { ids, labels, given } = instance;
  const copies = new Map(selected?.map((id, place) => [id, quantities?.[place] ?? 1]));
  const mark = (id?: Id): string => (selected ? `${copies.get(id!) ?? 0}` : '');
  const lines: string[] = [];
  if (source) {
    const { sheet, row, headings } = source.header;
    const kept = [...headings.keys()].filter((index) => normalize(headings[index]) !== 'selected');
    const add = (cells: string[], last: string): number =>
      lines.push(writeRow([...kept.map((index) => cells[index] ?? ''), last], sheet.delimiter ?? ','));
    let [line, item] = [0, 0];
    sheet.forEachRow(({ number, cells }) => {
      if (number === row) add(cells, 'selected');
      if (number !== source.rows[line]) return;
      const fate = source.fate[line++];
      add(cells, fate === TOTAL ? '' : mark(fate === DONE ? undefined : ids[item++]));
    });
  } else {
    lines.push(writeRow(['id', ...(labels ? ['label'] : []), 'size', 'profit', 'selected'], ','));
    ids.forEach((id, item) => {
      const cells = [id, ...(labels ? [labels[item]] : []), given.size[item], given.profit[item], mark(id)];
      lines.push(writeRow(cells.map(String), ','));
    });
  }
  const text = lines.join('');
  // Excel reads UTF-8 only after a byte order mark.
  return /\P{ASCII}/u.test(text) ? `\ufeff${text}` : text;
}
