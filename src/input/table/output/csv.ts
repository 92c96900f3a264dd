// Writes CSV that is safe to open in a spreadsheet. The page uses this too.
import { normalize } from '../roles/headings.js';
import { notationOf } from '../values/notation.js';
import { PLAN_HEADINGS, type Placement, type PlanHeading } from './marks.js';

/** A sign that some spreadsheet would end a cell or a row at, where a formula follows. It may pass over blanks and quotes. */
const BEFORE_FORMULA = /[,;|\t\r\n][ "]*(?=[=+@\-＝＋－＠])/g;

/** The `'` that keeps a spreadsheet from running what follows, and what stands before it. */
const GUARD = /(^|[,;|\t\r\n][ "]*)'(?=['\s"]{0,99}[=+@\-＝＋－＠])/g;

/** A cell of a written table, as it was before. */
export function unguarded(cell: string): string {
  return cell.replace(GUARD, '$1');
}

/** Whether a text seems to be a table with its plan, in which some cell has a guard. */
export function hasGuards(text: string): boolean {
  return /[,;|\t]"?selected"?[,;|\t\r\n]/.test(text.slice(0, 1 << 16)) && /'['\s"]{0,99}[=+@\-＝＋－＠]/.test(text);
}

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
    // What already looks like a guard gets one too, so that reading it back takes off just that.
    return `${needsGuard ? "'" : ''}${cell.replace(GUARD, "$&'")}`.replace(BEFORE_FORMULA, "$&'");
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

/** Whether a column is from an earlier plan. One such as `period` is only if it follows `selected`, among none but a plan's. */
export function isPlanColumn(headings: string[], heading: string): boolean {
  const last = headings
    .slice(headings.lastIndexOf('selected'))
    .filter((other) => other && !FLIP_HEADINGS.includes(other));
  const isAfterMarks = last[0] === 'selected' && last.includes(heading) && last.slice(1).every(isPlanHeading);
  return normalize(heading) === 'selected' || isAfterMarks || FLIP_HEADINGS.includes(heading);
}

function isPlanHeading(heading: string): heading is PlanHeading {
  return PLAN_HEADINGS.some((own) => own === heading);
}

/**
 * The columns that stay when a plan takes the place of an earlier one. The last `computedCount` are computed, and one of
 * those that takes the place of another goes, since it would be applied twice on reading back.
 */
export function keptColumns(headings: string[], planHeadings: PlanHeading[], computedCount = 0): number[] {
  const ofFile = headings.slice(0, headings.length - computedCount);
  const isEarlier = (heading: string, index: number): boolean =>
    isPlanColumn(ofFile, heading) &&
    (!isPlanHeading(heading) || (planHeadings.includes(heading) && index === ofFile.lastIndexOf(heading)));
  const isNew = (heading: string, index: number): boolean =>
    headings.findIndex((other) => normalize(other) === normalize(heading)) === index;
  return [...headings.keys()].filter((index) =>
    index < ofFile.length ? !isEarlier(headings[index], index) : isNew(headings[index], index),
  );
}

export interface MarkedRow {
  readonly cells: string[];
  readonly mark: Placement | undefined;
  /** How deep a workbook groups it, where that makes summaries. */
  readonly level?: number;
}

/**
 * A table with each row's copies in a column `selected`, and the rest of its mark under `planHeadings`, in place of an earlier
 * plan's. Text cannot group rows, so a column before those has their levels.
 */
export function withPlan(
  headings: string[],
  rows: MarkedRow[],
  planHeadings: PlanHeading[] = [],
  computedCount = 0,
): string[][] {
  const kept = keptColumns(headings, planHeadings, computedCount);
  const isGrouped = rows.some(({ level }) => level);
  const rowOf = (cells: string[], level: string, ...marks: string[]): string[] => [
    ...kept.map((index) => cells[index] ?? ''),
    ...(isGrouped ? [level] : []),
    ...marks,
  ];
  return [
    rowOf(headings, 'Outline Level', 'selected', ...planHeadings),
    ...rows.map(({ cells, level = 0, mark }) =>
      rowOf(cells, `${level + 1}`, `${mark?.copies ?? ''}`, ...planHeadings.map((heading) => mark?.[heading] ?? '')),
    ),
  ];
}
