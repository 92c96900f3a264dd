import { LONGEST_ROW_BYTES, MOST_COLUMNS, tooLong, tooWide, type Row } from './sheet.js';
import { Texts } from './texts.js';

const [NEWLINE, RETURN, SPACE, QUOTE] = Array.from('\n\r "', (sign) => sign.charCodeAt(0));
const IRREGULAR = -1;

/** Where a row starts in its text, and how many rows come before it. */
export interface Place {
  readonly offset: number;
  readonly rowCount: number;
}

/**
 * Cuts a text into rows of cells, which are ranges of it. That is many times faster than a parser that builds strings.
 * It knows only quotes that enclose a whole cell, and stops before a row that starts a cell with any other. Linear.
 */
export class Splitter {
  private readonly cells: Texts;
  private readonly separator: number;

  constructor(
    private readonly text: string,
    delimiter: string,
    private readonly isQuoted: boolean,
  ) {
    this.cells = new Texts(text);
    this.separator = delimiter.charCodeAt(0);
  }

  /** Gives the place at which it stopped, if that is before the end. */
  forEachRow(visit: (row: Row) => void): Place | undefined {
    const { text, cells, separator } = this;
    const row = { number: 1, cells };
    for (let at = 0, offset = 0; at <= text.length; at++) {
      at = this.readCell(at);
      if (at === IRREGULAR) return { offset, rowCount: row.number - 1 };
      if (cells.length >= MOST_COLUMNS) throw tooWide(row.number);
      if (at - offset > LONGEST_ROW_BYTES) throw tooLong(row.number);
      const code = this.codeAt(at);
      if (code === separator) continue;
      if (code === RETURN && this.codeAt(at + 1) === NEWLINE) at++;
      if (cells.length > 1 || !cells.isEmpty(0)) visit(row);
      cells.clear();
      for (; at + 1 < text.length && text.charCodeAt(at + 1) === NEWLINE; at++) row.number++;
      offset = at + 1;
      row.number++;
    }
    return undefined;
  }

  private codeAt(at: number): number {
    return at < this.text.length ? this.text.charCodeAt(at) : NEWLINE;
  }

  private endsCell(at: number): boolean {
    const code = this.codeAt(at);
    return code === this.separator || code === NEWLINE || code === RETURN;
  }

  /** Adds the cell that starts here, and gives its end. */
  private readCell(start: number): number {
    const { cells, isQuoted } = this;
    let at = start;
    while (this.codeAt(at) === SPACE) at++;
    if (isQuoted && this.codeAt(at) === QUOTE) return this.readQuoted(at + 1);
    while (!this.endsCell(at)) at++;
    cells.addRange(start, at);
    const last = cells.length - 1;
    return isQuoted && !cells.isEmpty(last) && this.codeAt(cells.startOf(last)) === QUOTE ? IRREGULAR : at;
  }

  private readQuoted(start: number): number {
    const { text, cells } = this;
    const firstQuote = text.indexOf('"', start);
    let end = firstQuote;
    while (end >= 0 && this.codeAt(end + 1) === QUOTE) end = text.indexOf('"', end + 2);
    if (end < 0 || end - start > LONGEST_ROW_BYTES) return IRREGULAR;
    if (end === firstQuote) cells.addRange(start, end);
    else cells.addString(text.slice(start, end).replaceAll('""', '"').trim());
    do end++;
    while (this.codeAt(end) === SPACE);
    return this.endsCell(end) ? end : IRREGULAR;
  }
}
