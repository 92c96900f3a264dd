import { CsvError, parse } from 'csv-parse/sync';
import type { TableParameters } from '../../generated/types.js';
import { smallNumberIn } from '../../instance/ids.js';
import { invalid, KnapgraphError } from '../../support/errors.js';
import { SEPARATORS } from '../parameters.js';
import { unreadable } from '../text.js';
import { MOST_COLUMNS, tooWide, type Row, type Sheet } from './sheet.js';

const DELIMITERS = [',', ';', '\t', '|'];
const LONGEST_ROW_BYTES = 2 ** 24;
const PREVIEW_CHARACTERS = 1 << 16;
const SHARED_NUMBERS = 10_000;
const [NEWLINE, RETURN] = [10, 13];

/** The text under each delimiter that it may have. */
export function delimitedSheets(text: string, parameters: TableParameters): Sheet[] {
  if (!/[\r\n]/.test(text.trim()) && /[,;\t|]\s*-?\d[\d.]*\s*[,;\t|]/.test(text)) {
    const detail =
      'The table is one line, so it has no rows. `curl -d` drops the line ends of a file: use `--data-binary`.';
    throw invalid('/items', detail, '');
  }
  return (parameters.delimiter ? [SEPARATORS[parameters.delimiter]] : DELIMITERS).map((delimiter) => ({
    delimiter,
    forEachRow: (visit, isPreview) =>
      forEachRow(isPreview ? text.slice(0, PREVIEW_CHARACTERS) : text, delimiter, visit),
  }));
}

/** Tab-separated text often has no quoting at all. A cell that goes on after its closing quote gives that away. */
function hasBareQuotes(text: string): boolean {
  for (let open = text.indexOf('"'); open >= 0; open = text.indexOf('"', open + 1)) {
    if (open > 0 && !'\t\r\n'.includes(text[open - 1])) continue;
    do open = text.indexOf('"', open + 1);
    while (open >= 0 && text[open + 1] === '"' && ++open);
    if (open < 0) return false;
    if (!/^ *(?:[\t\r\n]|$)/.test(text.slice(open + 1, open + 20))) return true;
  }
  return false;
}

/** Text with no quotes is only split, which is several times faster than parsing it. */
function forEachPlainRow(text: string, delimiter: string, visit: (row: Row) => void): void {
  const separator = delimiter.charCodeAt(0);
  // Short numbers repeat, so each gets one string.
  const numbers = new Array<string | undefined>(SHARED_NUMBERS);
  let cells: string[] = [];
  for (let at = 0, start = 0, rowStart = 0, number = 1; at <= text.length; at++) {
    const code = at < text.length ? text.charCodeAt(at) : NEWLINE;
    if (code !== separator && code !== NEWLINE && code !== RETURN) continue;
    const value = smallNumberIn(text, start, at);
    cells.push(value >= 0 && value < SHARED_NUMBERS ? (numbers[value] ??= `${value}`) : text.slice(start, at).trim());
    if (code === RETURN && text.charCodeAt(at + 1) === NEWLINE) at++;
    start = at + 1;
    if (cells.length >= MOST_COLUMNS) throw tooWide(number);
    if (at - rowStart > LONGEST_ROW_BYTES) throw tooLong(number);
    if (code === separator) continue;
    if (cells.length > 1 || cells[0]) visit({ number, cells });
    cells = [];
    rowStart = start;
    number++;
  }
}

function tooLong(row: number): KnapgraphError {
  const detail = `Row ${row} is past the limit of ${LONGEST_ROW_BYTES} bytes. Check its quotes, or send JSON.`;
  return new KnapgraphError('limit-exceeded', detail);
}

function forEachRow(text: string, delimiter: string, visit: (row: Row) => void): void {
  if (!text.includes('"')) return forEachPlainRow(text, delimiter, visit);
  try {
    parse(text, {
      delimiter,
      quote: delimiter === '\t' && hasBareQuotes(text) ? false : '"',
      record_delimiter: ['\r\n', '\n', '\r'],
      relax_column_count: true,
      relax_quotes: true,
      skip_empty_lines: true,
      trim: true,
      max_record_size: LONGEST_ROW_BYTES,
      ignore_last_delimiters: MOST_COLUMNS,
      on_record(record: string[], { records, empty_lines }) {
        const number = records + empty_lines;
        if (record.length >= MOST_COLUMNS) throw tooWide(number);
        visit({ number, cells: record.map((cell) => cell.trim()) });
        return null;
      },
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const row = Number(error.records) + Number(error.empty_lines) + 1;
    if (error.code === 'CSV_MAX_RECORD_SIZE') throw tooLong(row);
    throw unreadable(
      `The quotes in row ${row} do not pair up. Enclose a cell in ", and write "" for a quote within it.`,
    );
  }
}
