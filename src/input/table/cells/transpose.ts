import { KnapgraphError } from '../../../support/errors.js';
import { copyOf, MOST_COLUMNS, type Row, type Sheet } from './sheet.js';
import { Texts } from './texts.js';

/** The sheet with its columns as rows. Its empty rows are left out. O(rows × columns). */
export function transposed(sheet: Sheet): Sheet {
  const { name, delimiter, warnings } = sheet;
  return {
    name,
    delimiter,
    warnings,
    forEachRow(visit) {
      const rows: Row[] = [];
      sheet.forEachRow((row) => {
        if (row.cells.lastFilled() >= 0 && rows.push(copyOf(row)) >= MOST_COLUMNS) throw tooTall();
      });
      const width = Math.max(...rows.map(({ cells }) => cells.length));
      for (let column = 0; column < width; column++) {
        const cells = Texts.of(rows.map((row) => row.cells.at(column)));
        visit({ number: column + 1, cells, values: rows[0].values && rows.map(({ values }) => values![column]) });
      }
    },
  };
}

function tooTall(): KnapgraphError {
  const detail = `With \`transpose\`, the rows reach the limit of ${MOST_COLUMNS} columns. Remove those that are not needed.`;
  return new KnapgraphError('limit-exceeded', detail);
}
