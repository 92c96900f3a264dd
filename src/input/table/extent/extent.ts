// Which rows of a sheet belong to the table under a header.
import { quote, quoteAll } from '../../../support/errors.js';
import { entriesOf } from '../../../support/indexed.js';
import type { Warnings } from '../../warnings.js';
import { copyOf, visitWhile, type Row } from '../cells/sheet.js';
import type { Texts } from '../cells/texts.js';
import { normalize, rankOf, RANKS } from '../roles/headings.js';
import { isBlank } from '../values/numbers.js';
import { ESTIMATES, ROLES } from '../vocabulary.js';
import type { Header } from './header.js';

const FENCE = /^(?:```|~~~)+\w*$/;
/** The line under the header of a Markdown table, or around that of a database's printout. */
const RULE = /^[-=+:]{3,}$/;

/**
 * Visits the rows below the header, each with the index of its last cell that is not empty, or −1. It leaves out
 * repeated headers with their titles. It ends at a code fence, or where a title or a gap and then another header begin
 * another table. With `takesBlanks`, an item may have nothing but its id, and so look like a title. Linear.
 */
export function forEachTableRow(
  header: Header,
  takesBlanks: boolean,
  warnings: Warnings,
  visit: (row: Row, last: number) => void,
): void {
  const { sheet, headings, ranks } = header;
  const numeric = [...headings.keys()].filter((index) => Math.min(ranks.size[index], ranks.profit[index]) < RANKS.none);
  const titles: string[] = [];
  /** A row of one cell waits until the next row shows whether it is a title. So do the empty rows after it. */
  let waiting: Row[] = [];
  let isSetOff = false;
  let previous = header.lastRow;
  /** The columns of numbers, as the table's first row shows them. */
  let counted: number[] | undefined;
  const release = (): void => {
    for (const row of waiting) visit(row, row.cells.lastFilled());
    waiting = [];
  };

  visitWhile(sheet, (row) => {
    const { number, cells } = row;
    const last = cells.lastFilled();
    if (number <= header.lastRow) {
      if (last >= 0 && number < header.row && !isDecoration(cells)) titles.push(textOf(row));
      return true;
    }
    if (last < 0) {
      if (waiting.length === 1) waiting.push(copyOf(row));
      else visit(row, last);
      return true;
    }
    const isAlone = cells.lastFilled(last) < 0;
    const followsGap = number > previous + 1;
    previous = number;
    if ((isAlone || !counted) && isDecoration(cells)) return !FENCE.test(cells.at(last));
    const mayBegin = followsGap || waiting.length > 0;
    const isRepeated = (heading: string, index: number): boolean =>
      cells.matches(index, heading) || (mayBegin && normalize(cells.at(index)) === normalize(heading));
    if (last > 0 && headings.every(isRepeated)) {
      if (waiting.length > 0 && (isSetOff || !takesBlanks)) titles.push(textOf(waiting.shift()!));
      else if (waiting.length > 0)
        warnings.stress(
          'rows',
          `Row ${waiting[0].number}, ${quote(textOf(waiting[0]))}, was read as an item. If it is a title, put an empty row above it.`,
        );
      release();
      return true;
    }
    if (mayBegin && !isAlone && counted && isOtherHeader(cells, counted, waiting.length > 0, headings)) {
      const [start] = [...waiting, row];
      warnings.stress(
        'rows',
        `The table was read up to row ${start.number}, where another begins with ${quote(textOf(start))}.`,
      );
      waiting = [];
      return false;
    }
    if (waiting.length > 0) release();
    if (isAlone && numeric.length > 0 && headings.length > 1) [waiting, isSetOff] = [[copyOf(row)], followsGap];
    else {
      counted ??= numeric.filter((index) => /\d/.test(cells.at(index)));
      visit(row, last);
    }
    return true;
  });
  release();
  if (titles.length > 0) warnings.note('rows', `Skipped above the header: ${quoteAll([...new Set(titles)], 8)}.`);
}

function textOf({ cells }: Row): string {
  return entriesOf(cells).filter(Boolean).join(' ');
}

function isDecoration(cells: Texts): boolean {
  return entriesOf(cells).every((cell) => cell === '' || RULE.test(cell) || FENCE.test(cell));
}

/**
 * Whether a row has different words and no number, even where the table has its numbers. After a mere gap it could be an
 * item whose estimate is "large". So it must then be wider than the header, or have no such word, and either a known
 * heading or words in several columns of numbers.
 */
function isOtherHeader(cells: Texts, counted: number[], hasTitle: boolean, headings: string[]): boolean {
  const texts = entriesOf(cells);
  if (texts.some((cell) => /^[^\p{L}]*\d/u.test(cell))) return false;
  const last = cells.lastFilled();
  if (new Set(texts.filter(Boolean)).size <= last) return false;
  const under = counted.filter((index) => index <= last).map((index) => texts[index]);
  if (under.some((cell) => isBlank(cell) || cell.startsWith('#'))) return false;
  if (under.length > 0 && (hasTitle || last >= headings.length)) return true;
  if (
    under.some((cell) =>
      cell
        .toLowerCase()
        .split(/[\s-]/)
        .some((word) => ESTIMATES.has(word)),
    )
  )
    return false;
  const isKnown = (cell: string): boolean => ROLES.some((role) => rankOf(cell, role) < RANKS.none);
  return under.length > 1 || under.some((cell) => isKnown(cell) || /^capacit|^kapazit|^avail|^limit/i.test(cell));
}
