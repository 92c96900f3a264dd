import assert from 'node:assert/strict';
import { parse } from 'csv-parse/sync';
import t from 'tap';
import { writeCsv } from '../../dist/input/table/output/csv.js';
import { range, seeded } from '../support/random.js';
import { property } from '../support/solver.js';

const SEPARATORS = [',', ';', '\t', '|'];
const PIECES = [...SEPARATORS, '\n', '\r', '"', ' ', 'x', '=1+1', '-2', '+3', '-2+A1', '@SUM(1)', '5+A1', '-', '＝1'];
const FORMULA = /^(?:[=@＝]|[+-].*[A-Z(+])/s;

t.test(
  'no formula comes out, whichever separator a spreadsheet splits by, and whether or not it minds quotes',
  property(range(5000), (seed) => {
    const random = seeded(seed);
    const cell = () =>
      range(random.int(0, 4))
        .map(() => random.pick(PIECES))
        .join('')
        .trim();
    const [rows, own] = [range(2).map(() => range(3).map(cell)), random.pick(SEPARATORS)];
    const text = writeCsv(rows, own).replace(/^\ufeff/, '');
    for (const delimiter of SEPARATORS) {
      const blind = text
        .split(/[\r\n]/)
        .flatMap((line) => line.split(delimiter).map((piece) => piece.replaceAll('"', '').trim()));
      const cells = delimiter === own ? parse(text, { delimiter }).flat() : blind;
      assert.deepEqual(
        cells.filter((piece) => FORMULA.test(piece)),
        [],
        JSON.stringify({ text, delimiter }),
      );
    }
    assert.deepEqual(parse(text.replaceAll("'", ''), { delimiter: own }), rows);
  }),
);

t.test('numbers stay numbers, and a file that starts with ID is not taken for SYLK', async (t) => {
  t.equal(
    writeCsv(
      [
        ['ID', 'ID'],
        ['-2', '-1,5 €'],
        ['ID', '-A$1'],
      ],
      ';',
    ),
    '\ufeff"ID";ID\r\n\'-2;-1,5 €\r\nID;\'-A$1\r\n',
  );
  t.equal(writeCsv([['-2', '3']], ','), '-2,3\r\n');
});
