// Writes CSV that is safe to open in a spreadsheet. The page uses this too.
import { normalize } from '../roles/headings.js';
import { notationOf } from '../values/notation.js';

/** A spreadsheet would run such a cell, unless it is a negative number or a lone dash. */
function isFormula(cell: string): boolean {
  return /^[=+@\-＝＋－＠]/.test(cell) && !/^-+$/.test(cell) && !notationOf(cell);
}

function writeCell(cell: string, delimiter: string): string {
  // A spreadsheet that expects another delimiter would start a new cell there.
  const text = (isFormula(cell) ? `'${cell}` : cell).replace(/(?<=[,;\t])(?=[=@]|[+-][^\d\s])/g, "'");
  return text.includes(delimiter) || /["\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function writeCsv(rows: string[][], delimiter: string): string {
  const text = rows.map((cells) => `${cells.map((cell) => writeCell(cell, delimiter)).join(delimiter)}\r\n`).join('');
  // Excel reads UTF-8 only after a byte order mark.
  return /\P{ASCII}/u.test(text) ? `\ufeff${text}` : text;
}

/** A table with each row's mark in a last column `selected`, which replaces that of an earlier plan. */
export function withPlan(headings: string[], rows: [cells: string[], mark: string][]): string[][] {
  const kept = [...headings.keys()].filter((index) => normalize(headings[index]) !== 'selected');
  const all: typeof rows = [[headings, 'selected'], ...rows];
  return all.map(([cells, mark]) => [...kept.map((index) => cells[index] ?? ''), mark]);
}
