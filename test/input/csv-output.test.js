import assert from 'node:assert/strict';
import { parse } from 'csv-parse/sync';
import { writeXlsx } from 'hucre/xlsx';
import t from 'tap';
import { echo } from '../../dist/input/echo.js';
import { unguarded, writeCsv } from '../../dist/input/table/output/csv.js';
import { DEFAULT_LIMITS } from '../../dist/instance/instance.js';
import { Board } from '../../dist/pool/board.js';
import { perform } from '../../dist/pool/perform.js';
import { range, seeded } from '../support/random.js';
import { property } from '../support/solver.js';
import { lines } from '../support/tables.js';

const SEPARATORS = [',', ';', '\t', '|'];
const PIECES = [
  ...SEPARATORS,
  '\n',
  '\r',
  '"',
  ' ',
  'x',
  '=1+1',
  '-2',
  '+3',
  '-2+A1',
  '@SUM(1)',
  '5+A1',
  '-',
  '＝1',
  "'",
];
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
    assert.deepEqual(
      parse(text, { delimiter: own }).map((cells) => cells.map(unguarded)),
      rows,
    );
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

t.test('the table reads back as the same instance, with names that have a sign and with grouped rows', async (t) => {
  const rows = [
    ['Task', 'Cost', 'Value'],
    ['Phase', 7, 9],
    ['One', 3, 4],
    ['Two', 4, 5],
    ['Other', 1, 1],
  ];
  const rowDefs = new Map([2, 3].map((row) => [row, { outlineLevel: 1 }]));
  for (const [body, more] of [
    [
      lines(
        'id,Cost,Value,Needs,@Team',
        '+plus,1,1,,-web',
        '-minus,1,1,,-web',
        '@at,1,1,+plus; -minus,',
        "'=quote,1,1,,",
      ),
      { include: '@at', limit: 'at most 1 item where [@Team]="-web"' },
    ],
    [await writeXlsx({ sheets: [{ name: 'Works', rows, rowDefs }] }), {}],
  ]) {
    const uploadOf = (own) => ({ body: Buffer.from(own), format: 'csv', parameters: { capacity: '7', ...more } });
    const requestIn = async (own) => (await echo(uploadOf(own), DEFAULT_LIMITS)).request;
    const tableFor = async (own) =>
      (
        await perform(
          { task: { operation: 'solve', upload: uploadOf(own), limits: DEFAULT_LIMITS, output: 'csv' } },
          new Board(),
        )
      ).document;
    const table = await tableFor(body);
    t.strictSame(await requestIn(table), await requestIn(body));
    t.strictSame(await tableFor(table), table);
  }
});
