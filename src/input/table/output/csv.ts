// Writes CSV that is safe to open in a spreadsheet. The page uses this too.
import { normalize } from '../roles/headings.js';
import { notationOf } from '../values/notation.js';

/** A sign that some spreadsheet would end a cell or a row at, where a formula follows. It may pass over blanks and quotes. */
const BEFORE_FORMULA = /[,;|\t\r\n][ "]*(?=[=+@\-＝＋－＠])/g;

/** A spreadsheet would run such a cell, unless it is a number with a sign or a lone dash. `-A$1` refers to a cell. */
function isFormula(cell: string): boolean {
  return /^[\s"]*[=+@\-＝＋－＠]/.test(cell) && !/^-+$/.test(cell) && (!notationOf(cell) || /[A-Z]\$/.test(cell));
}

/** Under another separator, a row's first cell runs on into the rest, and then even `-2` can begin a sum. */
function guarded(cells: string[], delimiter: string): string[] {
  const canCompute = (own: number): boolean =>
    delimiter === '|' || cells.some((cell, index) => index > own && /[-+*/^&=<>(|!]/.test(cell));
  let isFirst = true;
  return cells.map((cell, index) => {
    const needsGuard = isFormula(cell) || (isFirst && /^[+-]/.test(cell) && canCompute(index));
    // Tabs may be passed over like blanks.
    isFirst = delimiter === '\t' && /[,;|\r\n][\s"]{0,99}$/.test(isFirst ? `,${cell}` : cell);
    return (needsGuard ? `'${cell}` : cell).replace(BEFORE_FORMULA, "$&'");
  });
}

function writeRow(cells: string[], delimiter: string, isHeader: boolean): string {
  // Excel takes a file that starts with ID for one in the SYLK format.
  const needsQuotes = (text: string, index: number): boolean =>
    text.includes(delimiter) || /["\r\n]/.test(text) || (isHeader && index === 0 && text.startsWith('ID'));
  return guarded(cells, delimiter)
    .map((text, index) => (needsQuotes(text, index) ? `"${text.replaceAll('"', '""')}"` : text))
    .join(delimiter);
}

export function writeCsv(rows: string[][], delimiter: string): string {
  const text = rows.map((cells, row) => `${writeRow(cells, delimiter, row === 0)}\r\n`).join('');
  // Excel reads UTF-8 only after a byte order mark.
  return /\P{ASCII}/u.test(text) ? `\ufeff${text}` : text;
}

/** What only a workbook with a plan has. */
export const FLIP_HEADINGS = ['loss if reversed', 'if reversed'];
export const TOTALS_SHEET = 'Totals and limits';

/** Whether a column is from an earlier plan. A column `period` is only if it follows `selected`, and only flips follow it. */
export function isPlanColumn(headings: string[], heading: string): boolean {
  const last = headings.filter((other) => other && !FLIP_HEADINGS.includes(other)).slice(-2);
  const isAfterMarks = heading === 'period' && last.join() === 'selected,period';
  return normalize(heading) === 'selected' || isAfterMarks || FLIP_HEADINGS.includes(heading);
}

/** The columns that stay when a plan takes the place of an earlier one. */
export function keptColumns(headings: string[], hasPeriods: boolean): number[] {
  const isEarlier = (heading: string, index: number): boolean =>
    isPlanColumn(headings, heading) &&
    (heading !== 'period' || (hasPeriods && index === headings.lastIndexOf(heading)));
  return [...headings.keys()].filter((index) => !isEarlier(headings[index], index));
}

/** A table with each row's mark in a column `selected`, and if it `hasPeriods` a column `period`, in place of an earlier plan's. */
export function withPlan(
  headings: string[],
  rows: [cells: string[], mark: string, period?: string][],
  hasPeriods = false,
): string[][] {
  const kept = keptColumns(headings, hasPeriods);
  const all: typeof rows = [[headings, 'selected', 'period'], ...rows];
  return all.map(([cells, mark, period = '']) => [
    ...kept.map((index) => cells[index] ?? ''),
    mark,
    ...(hasPeriods ? [period] : []),
  ]);
}
