import assert from 'node:assert/strict';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parse } from 'csv-parse/sync';
import { strFromU8, unzipSync } from 'fflate';
import { readXlsx, writeXlsx } from 'hucre/xlsx';
import t from 'tap';
import { echo } from '../../dist/input/echo.js';
import { DEFAULT_LIMITS } from '../../dist/instance/instance.js';
import { Board } from '../../dist/pool/board.js';
import { perform } from '../../dist/pool/perform.js';
import { findProgram, knapgraph, ROOT, run, scratchFolder, startService } from '../support/processes.js';
import { range, seeded } from '../support/random.js';
import { property } from '../support/solver.js';
import { lines, WORKBOOK_TYPE } from '../support/tables.js';

const uploadOf = (body, parameters, format = 'csv') => ({ body: Buffer.from(body), format, parameters });
const requestIn = async (...upload) =>
  JSON.parse(JSON.stringify((await echo(uploadOf(...upload), DEFAULT_LIMITS)).request));
const sheetsIn = async (workbook) => (await readXlsx(new Uint8Array(workbook))).sheets.map(({ rows }) => rows);

async function workbookOf(...upload) {
  const task = { operation: 'solve', upload: uploadOf(...upload), limits: DEFAULT_LIMITS, output: 'xlsx' };
  return (await perform({ task }, new Board())).document;
}

async function assertReadsBack(body, parameters) {
  const workbook = await workbookOf(body, parameters);
  assert.deepEqual(await requestIn(workbook, parameters), await requestIn(body, parameters));
  assert.deepEqual((await sheetsIn(await workbookOf(workbook, parameters)))[0], (await sheetsIn(workbook))[0]);
  for (const part of Object.values(unzipSync(workbook))) assert.doesNotMatch(strFromU8(part), /<f[ >/]/);
}

const TEXTS = [
  '=1+1',
  '@SUM(A1)',
  '-2+A1',
  '007',
  '1.10',
  '1e3',
  '12',
  'TRUE',
  '_x0041_',
  '_x005F_',
  '<a>&amp;',
  'é\n€',
  '2027-02-28',
  '2027-02-30',
  'a\u0001b',
  'a\ufffe\uffffb',
];
const NOTATIONS = [
  (number) => `${number}`,
  (number) => `${number}.25`,
  (number) => `$${number}k`,
  (number) => `${number} €`,
  (number) => `${number}%`,
  (number) => `${number} days`,
  (number) => `${number}:20`,
  (number) => `${number} m`,
];

t.test(
  'it reads back as the same instance, with no formula in it',
  property(range(80), (seed) => {
    const { pick, int, shuffle, chance } = seeded(seed);
    const ids = shuffle([...TEXTS])
      .slice(1, 6)
      .filter((id) => !id.includes('\n'));
    const [size, profit] = [pick(NOTATIONS), pick(NOTATIONS)];
    const rows = ids.map((id, row) => [
      id,
      pick(TEXTS),
      size(int(1, 9)),
      profit(int(1, 9)),
      row > 0 && chance(0.5) ? ids[row - 1] : '',
      pick(['1.0', '02', '3']),
    ]);
    const table = [
      ...(chance(0.5) ? [['Our plan'], []] : []),
      ['id', 'Title', 'Cost', 'Value', 'Needs', 'Wave'],
      ...rows,
    ];
    const body = lines(...table.map((cells) => cells.map((cell) => `"${cell}"`)));
    const parameters = pick([
      {},
      { doneWhere: 'Wave:1.0', limit: 'at most 1 item per [Wave]' },
      { column: ['Value:[Value]*2', 'Row:ROW()'], limit: 'at most 20 [Row]' },
      { periods: '2', discount: '10%', column: 'Late:[Wave]="02"', excludeWhere: 'Late:TRUE' },
    ]);
    return assertReadsBack(body, { capacity: size(12), ...parameters });
  }),
);

t.test('so do the examples, grouped rows, and numbers that a format shows in millions', async (t) => {
  const names = readdirSync(join(ROOT, 'examples')).filter((name) =>
    /^(backlog\.[cx]|capital-budget|release|roadmap\.csv)/.test(name),
  );
  for (const name of names) await assertReadsBack(readFileSync(join(ROOT, 'examples', name)), { capacity: '14' });
  const rows = [
    ['Task', 'Cost', 'Value'],
    ['Phase', 3.5, 9],
    ['One', 1.5, 4],
    ['Two', 2, 5],
    ['Other', 1, 1],
  ];
  const cells = new Map(
    rows.slice(1).map(([, value], row) => [`${row + 1},1`, { value, style: { numFmt: '"$"0.0"M"' } }]),
  );
  const rowDefs = new Map([2, 3].map((row) => [row, { outlineLevel: 1 }]));
  const grouped = await writeXlsx({ sheets: [{ name: 'Works', rows, cells, rowDefs }] });
  await assertReadsBack(grouped, { capacity: '4', sheet: 'Works' });
  t.has(await requestIn(grouped, { capacity: '4' }), { capacity: 4e6, items: [{ size: 0 }, { size: 1.5e6 }] });
  t.equal(names.length, 5);
});

t.test('the service and the command give the table with its flips, and then the totals and the limits', async (t) => {
  const service = await startService();
  t.teardown(() => service.stop());
  const body = lines('id,Team,Cost,Value,Needs', 'a,Web,$3k,1,', 'b,Web,$4k,9,a', '=c,App,$2k,4,', 'Total,,$9k,14,');
  const query = new URLSearchParams({ period: 'Q1:$8k', limit: 'at most 2 items per [Team]' });
  const response = await fetch(`${service.url}/v1/explain?${query}`, {
    method: 'POST',
    headers: { 'content-type': 'text/csv', accept: WORKBOOK_TYPE },
    body,
  });
  t.strictSame(
    ['content-type', 'knapgraph-status'].map((name) => response.headers.get(name)),
    [WORKBOOK_TYPE, 'optimal'],
  );
  const [table, totals] = await sheetsIn(await response.arrayBuffer());
  t.strictSame(table, [
    ['id', 'Team', 'Cost', 'Value', 'Needs', 'selected', 'period', 'loss if reversed', 'if reversed'],
    ['a', 'Web', 3000, 1, null, 1, 'Q1', 6, 'It costs 6 in profit. It brings in =c, and it displaces b.'],
    ['b', 'Web', 4000, 9, 'a', 1, 'Q1', 5, 'It costs 5 in profit and brings in =c.'],
    ['=c', 'App', 2000, 4, null, 0, null, 5, 'It costs 5 in profit and displaces b.'],
    ['Total', null, 9000, 14, null, null, null, null, null],
  ]);
  const rowOf = (name) => totals.find(([first]) => first === name).slice(1);
  t.strictSame(['Status', 'Value', 'Capacity', 'items (Team: Web)'].map(rowOf), [
    ['Proven best', null, null, null],
    [10, null, null, null],
    [7000, null, 8000, 'Q1'],
    [2, null, 2, null],
  ]);

  const file = join(scratchFolder(), 'plan.xlsx');
  const input = JSON.stringify({
    capacity: 2,
    items: [{ id: 1 }, { id: 2 }],
    graph: { edges: [[1, 2]], reversed: true },
  });
  t.equal((await knapgraph(['solve', '--output', file], { input })).code, 0);
  t.has(await requestIn(readFileSync(file), {}), { graph: { edges: [['2', '1']] } });
});

t.test('what no workbook can hold is refused', async (t) => {
  await t.rejects(
    workbookOf(lines('id,size,profit,Notes', `a,1,1,${'x'.repeat(40_000)}`), { capacity: '1' }),
    /Row 2 has a cell past/,
  );
  const items = range(2000).map((id) => ({ id, uses: { [id]: 1 } }));
  const budgets = Object.fromEntries(items.map(({ id }) => [id, { atMost: 1 }]));
  await t.rejects(workbookOf(JSON.stringify({ items, budgets }), {}, 'json'), /limit of 1000000. Ask for CSV or JSON/);
});

t.test('the limit on its cells follows the memory', async (t) => {
  const table = (count, note = '') => lines('id,size,profit,Note', ...range(count).map((id) => `${id},1,1,${note}`));
  const limits = { ...DEFAULT_LIMITS, memoryBytes: 2 ** 24 };
  const write = (body) =>
    perform(
      { task: { operation: 'solve', upload: uploadOf(body, { capacity: '1' }), limits, output: 'xlsx' } },
      new Board(),
    );
  t.ok((await write(table(5000))).document);
  await t.rejects(write(table(6000)), /limit of 20971\. Ask for CSV or JSON, or raise KNAPGRAPH_SOLVE_MEMORY_BYTES/);
  await t.rejects(write(table(100, 'x'.repeat(30_000))), /raise KNAPGRAPH_SOLVE_MEMORY_BYTES/);
});

t.test('a group keeps its button at its summary, and a header far down freezes nothing', async (t) => {
  const sheetOf = async (body) =>
    strFromU8(unzipSync(await workbookOf(body, { capacity: '9' }))['xl/worksheets/sheet1.xml']);
  const grouped = (rows, grouping, summaryBelow) =>
    writeXlsx({
      sheets: [
        {
          name: 'Works',
          rows: [['id', 'Cost', 'Value'], ...rows],
          rowDefs: new Map(grouping.map((row) => [row, { outlineLevel: 1 }])),
          outlineProperties: { summaryBelow },
        },
      ],
    });
  const parts = [
    ['one', 3, 4],
    ['two', 4, 5],
  ];
  t.match(await sheetOf(await grouped([['phase', 7, 9], ...parts], [2, 3], false)), 'summaryBelow="0"');
  t.match(await sheetOf(await grouped([...parts, ['Total', 7, 9]], [1, 2], true)), 'summaryBelow="1"');

  const low = lines(...range(40).map((row) => `Note ${row}`), 'id,Cost,Value', 'a,1,1');
  t.notMatch(await sheetOf(low), 'ySplit');
  t.equal((await sheetOf(low)).match(/hidden="1"/g).length, 40);
  t.match(await sheetOf(lines('Plan', 'id,Cost,Value', 'a,1,1')), 'ySplit="2"');
  await assertReadsBack(low, { capacity: '9' });
});

t.test(
  'LibreOffice reads every text that was written',
  { skip: !findProgram('soffice') && 'LibreOffice is not installed' },
  async (t) => {
    const folder = scratchFolder();
    const body = lines('id,Cost,Value,Note', ...TEXTS.map((text, id) => `r${id},1,1,"${text}"`));
    writeFileSync(join(folder, 'plan.xlsx'), await workbookOf(body, { capacity: '99' }));
    const profile = `-env:UserInstallation=${pathToFileURL(join(folder, 'profile'))}`;
    await run(
      'soffice',
      [profile, '--headless', '--convert-to', 'csv:Text - txt - csv (StarCalc):44,34,76', 'plan.xlsx'],
      { cwd: folder },
    );
    const [, ...rows] = parse(readFileSync(join(folder, 'plan.csv')));
    const printable = (text) => text.replace(/[^\n -\ufffc]/g, '');
    t.strictSame(
      rows.map(([, , , note, selected]) => [printable(note), selected]),
      TEXTS.map((text) => [printable(text), '1']),
    );
  },
);
