import { CsvError, parse } from 'csv-parse/sync';
import type { TableParameters } from '../../../generated/types.js';
import { invalid } from '../../../support/errors.js';
import { entriesOf } from '../../../support/indexed.js';
import { SEPARATORS } from '../../parameters.js';
import { unreadable } from '../../text.js';
import { hasGuards, unguarded } from '../output/csv.js';
import { LONGEST_ROW_BYTES, MOST_COLUMNS, tooLong, tooWide, type Row, type Sheet } from './sheet.js';
import { Splitter, type Place } from './splitter.js';
import { Texts } from './texts.js';

const DELIMITERS = [',', ';', '\t', '|'];
const PREVIEW_CHARACTERS = 1 << 16;

/** The text under each delimiter that it may have. */
export function delimitedSheets(text: string, parameters: TableParameters): Sheet[] {
  if (!/[\r\n]/.test(text.trim()) && /[,;\t|]\s*-?\d[\d.]*\s*[,;\t|]/.test(text)) {
    const detail =
      'The table is one line, so it has no rows. `curl -d` drops the line ends of a file: use `--data-binary`.';
    throw invalid('/items', detail, '');
  }
  const isGuarded = hasGuards(text);
  const restoring = (visit: (row: Row) => void) => (row: Row) =>
    visit({ ...row, cells: Texts.of(entriesOf(row.cells).map(unguarded)) });
  return (parameters.delimiter ? [SEPARATORS[parameters.delimiter]] : DELIMITERS).map((delimiter) => ({
    delimiter,
    text,
    forEachRow: (visit, isPreview) =>
      forEachRow(isPreview ? text.slice(0, PREVIEW_CHARACTERS) : text, delimiter, isGuarded ? restoring(visit) : visit),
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

function forEachRow(text: string, delimiter: string, visit: (row: Row) => void): void {
  const isQuoted = text.includes('"') && !(delimiter === '\t' && hasBareQuotes(text));
  const rest = new Splitter(text, delimiter, isQuoted).forEachRow(visit);
  if (rest) parseRows(text, delimiter, rest, visit);
}

/** The rows from a place on, with whatever quotes they have. */
export function parseRows(text: string, delimiter: string, from: Place, visit: (row: Row) => void): void {
  try {
    parse(text.slice(from.offset), {
      delimiter,
      record_delimiter: ['\r\n', '\n', '\r'],
      relax_column_count: true,
      relax_quotes: true,
      skip_empty_lines: true,
      trim: true,
      max_record_size: LONGEST_ROW_BYTES,
      ignore_last_delimiters: MOST_COLUMNS,
      on_record(record: string[], { records, empty_lines }) {
        const number = from.rowCount + records + empty_lines;
        if (record.length >= MOST_COLUMNS) throw tooWide(number);
        const cells = record.map((cell) => cell.trim());
        if (cells.length > 1 || cells[0]) visit({ number, cells: Texts.of(cells) });
        return null;
      },
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const row = from.rowCount + Number(error.records) + Number(error.empty_lines) + 1;
    if (error.code === 'CSV_MAX_RECORD_SIZE') throw tooLong(row);
    throw unreadable(
      `The quotes in row ${row} do not pair up. Enclose a cell in ", and write "" for a quote within it.`,
    );
  }
}
