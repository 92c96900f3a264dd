import { CsvError, parse } from 'csv-parse/sync';
import { KnapgraphError } from '../../support/errors.js';
import { unreadable } from '../text.js';

const MOST_COLUMNS = 1024;
const LONGEST_ROW_BYTES = 2 ** 24;

/** Calls `visit` with the trimmed cells of each row, and its number as a spreadsheet shows it. Skips blank lines. */
export function forEachRow(text: string, delimiter: string, visit: (cells: string[], row: number) => void): void {
  try {
    parse(text, {
      delimiter,
      record_delimiter: ['\r\n', '\n', '\r'],
      relax_column_count: true,
      relax_quotes: true,
      skip_empty_lines: true,
      trim: true,
      max_record_size: LONGEST_ROW_BYTES,
      ignore_last_delimiters: MOST_COLUMNS,
      on_record(record: string[], { records, empty_lines }) {
        const row = records + empty_lines;
        if (record.length >= MOST_COLUMNS) {
          throw new KnapgraphError(
            'limit-exceeded',
            `Row ${row} reaches the limit of ${MOST_COLUMNS} columns. Remove those that are not needed.`,
          );
        }
        visit(
          record.map((cell) => cell.trim()),
          row,
        );
        return null;
      },
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const row = Number(error.records) + Number(error.empty_lines) + 1;
    if (error.code === 'CSV_MAX_RECORD_SIZE') {
      throw new KnapgraphError(
        'limit-exceeded',
        `Row ${row} is past the limit of ${LONGEST_ROW_BYTES} bytes. Check its quotes, or send JSON.`,
      );
    }
    throw unreadable(
      `The quotes in row ${row} do not pair up. Enclose a cell in ", and write "" for a quote within it.`,
    );
  }
}

/** An error in one cell or row. `pointer` names the place in the instance that the table stands for. */
export function badCell(pointer: string, row: number, column: string | undefined, detail: string): KnapgraphError {
  const place = `In row ${row}${column === undefined ? '' : `, column ${JSON.stringify(column.slice(0, 60))}`}`;
  return new KnapgraphError('invalid-instance', `${place}: ${detail}`, [{ pointer, detail, row, column }]);
}
