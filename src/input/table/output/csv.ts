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

/** Whether a column is from an earlier plan. A column `period` is only if it is the last, and follows `selected`. */
export function isPlanColumn(headings: string[], heading: string): boolean {
  const isAfterMarks = heading === 'period' && headings.slice(-2).join() === 'selected,period';
  return normalize(heading) === 'selected' || isAfterMarks;
}

/** A table with each row's mark in a column `selected`, and if it `hasPeriods` a column `period`, in place of an earlier plan's. */
export function withPlan(
  headings: string[],
  rows: [cells: string[], mark: string, period?: string][],
  hasPeriods = false,
): string[][] {
  const isEarlier = (index: number): boolean =>
    isPlanColumn(headings, headings[index]) &&
    (headings[index] !== 'period' || (hasPeriods && index === headings.length - 1));
  const kept = [...headings.keys()].filter((index) => !isEarlier(index));
  const all: typeof rows = [[headings, 'selected', 'period'], ...rows];
  return all.map(([cells, mark, period = '']) => [
    ...kept.map((index) => cells[index] ?? ''),
    mark,
    ...(hasPeriods ? [period] : []),
  ]);
}
