// Tables that come close to what a guard looks for, and others that must not set it off.
import { writeXlsx } from 'hucre/xlsx';
import t from 'tap';
import { range } from '../support/random.js';
import { lines, plan, read } from '../support/tables.js';

const warningsOf = async (body, parameters) => (await read(body, parameters)).warnings.join('\n');
const chosen = async (body, parameters) => `${(await plan(body, parameters)).selected}`;

t.test('a second column of links is pointed out where the ids are numbers, but a sprint is not', async (t) => {
  const table = (heading, ...cells) =>
    lines(
      `id,Cost,Value,Needs,${heading}`,
      ...cells.map((cell, row) => `${row + 1},1,1,${row === 1 ? 1 : ''},${cell}`),
    );
  for (const [heading, ...cells] of [
    ['Taken together', '', '', '2', ''],
    ['Only with', '', '', '2', '"1,3"'],
    ['Soft dependency', '', '', '1', '99'],
    ['Blocked by', '', '', '2', ''],
  ])
    t.match(await warningsOf(table(heading, ...cells)), `named under "${heading}"`);
  for (const [heading, ...cells] of [
    ['Sprint', '2', '', '1', '1'],
    ['Required hours', '2', '', '1', '1'],
    ['Floor', '2', '1', '1', '3'],
  ])
    t.notMatch(await warningsOf(table(heading, ...cells)), 'named under');
});

t.test('phases whose estimates do not add up are pointed out, however they are marked', async (t) => {
  const hours = [9, 5, 3, 7, 4, 4];
  const table = (headings, cellsAt) =>
    lines(`${headings},Hours,Value`, ...hours.map((own, row) => `${cellsAt(row)},${own},1`));
  const isHead = (row) => row % 3 === 0;
  for (const [body, pattern] of [
    [table('id,Kind', (row) => `t${row},${isHead(row) ? 'Epic' : 'Story'}`), /"Epic" under "Kind".*"Kind:Epic"/],
    [
      table('Task', (row) => (isHead(row) ? `Phase ${1 + row / 3}: Works` : `Job ${row}`)),
      /"Phase 1: Works".*plain items/,
    ],
    [
      table('id', (row) => `${1 + Math.floor(row / 3)}${isHead(row) ? '' : `.${row % 3}`}`),
      /not the sums of those: "1", "2"/,
    ],
    [table('id,Level', (row) => `t${row},${isHead(row) ? 1 : 2}`), /not the sums of those: "t0", "t3"/],
  ]) {
    t.match(await warningsOf(body), pattern);
    t.notMatch(await warningsOf(body, { summaries: 'false' }), 'plain items');
  }
  const rows = [['id', 'Hours', 'Value'], ...hours.map((own, row) => [`t${row}`, own, 1])];
  const rowDefs = new Map([2, 3, 5, 6].map((row) => [row, { outlineLevel: 1 }]));
  t.match(await warningsOf(await writeXlsx({ sheets: [{ name: 'Works', rows, rowDefs }] })), 'not the sums of those');
  t.notMatch(await warningsOf(table('id,Kind', (row) => `t${row},Epic`)), 'plain items');
  t.notMatch(await warningsOf(table('id,Risk', (row) => `t${row},${isHead(row) ? 1 : 2}`)), 'plain items');
  t.notMatch(await warningsOf(table('Task', (row) => `Phase ${row}`)), 'plain items');
});

t.test('a row with a cell too many is pointed out even if that is empty, unless all rows end so', async (t) => {
  t.match(await warningsOf(lines('id,Cost,Value,Note', 'a,900,1,', 'b,1,200,4,')), /more cells than the header.*row 3/);
  t.match(
    await warningsOf(lines('id;Cost;Value;Note', 'a;1;1;;', 'b;1;2;4;;')),
    /more cells than the header.*: row 3\./,
  );
  t.equal(await warningsOf(lines('id,Cost,Value', 'a,1,1,', 'b,1,4,', ',,,,')), '');
});

t.test('archived rows are pointed out, with a remedy that works', async (t) => {
  const table = (heading, gone, kept = '') => lines(`id,Cost,Value,${heading}`, `a,5,9,${gone}`, `b,5,1,${kept}`);
  for (const cells of [
    ['Archived', '2026-03-02'],
    ['canceledAt', '2026-03-02T10:15:00Z'],
    ['is_archived', 'true', 'false'],
    ['Deleted?', 'x'],
    ['Active', 'No', 'Yes'],
    ['State', 'Archived', 'Open'],
  ]) {
    const warning = await warningsOf(table(...cells));
    const [, column] = /`column` to "(.*?)" and/.exec(warning) ?? [];
    const [, excludeWhere] = /`excludeWhere` to "(.*?)"/.exec(warning);
    t.equal(await chosen(table(...cells), { capacity: '5', column, excludeWhere }), 'b');
    t.notMatch(await warningsOf(table(...cells), { column, excludeWhere }), 'like any other');
  }
  const both = lines('id,Cost,Value,Status,Archived', 'a,1,1,Done,', 'b,1,1,Open,2026-03-02');
  t.match(await warningsOf(both), /"Done" under "Status"[^]*date under "Archived"/);
  t.match(await warningsOf(both, { doneWhere: 'Status:Done' }), 'date under "Archived"');
});

t.test('a cell that lists two teams is pointed out, in groups and in conditions', async (t) => {
  const table = (...teams) => lines('id,Cost,Value,Team', ...teams.map((team, id) => `${id},3,1,"${team}"`));
  const limit = 'at most 3 [Cost] per [Team]';
  for (const both of ['Web; App', 'Web or App', 'web/App', 'App, Web', 'Web & Data', 'Ops | Data'])
    t.match(await warningsOf(table('Web', 'Web', both), { limit }), `groups that it lists: "${both}"`);
  t.match(await warningsOf(table('Web', 'Web+App'), { groupColumn: 'Team' }), 'groups that it lists');
  t.match(
    await warningsOf(table('Web', 'Web; App'), { limit: 'at most 2 [Cost] where [Team]="web"' }),
    /does not equal "web".*CONTAINS/,
  );
  t.notMatch(await warningsOf(table('R&D', 'UI/UX', 'Search and Rescue', '1', '1,5'), { limit }), 'that it lists');
});

t.test('headings are known as programs write them, but give way to those that people write', async (t) => {
  const columnsOf = async (header) => (await read(lines(header, 'a,1,2,,3'))).reading.columns;
  for (const [size, profit, needs] of [
    ['estHours', 'expectedRevenue', 'predecessorTaskIDs'],
    ['totalCostUSD', 'npv_k_eur', 'blocked_by_issue_keys'],
    ['effort.days', 'ValueInEuro', 'dependsOnIds'],
  ])
    t.has(await columnsOf(`id,${size},${profit},${needs},x`), { size, profit, needs });
  t.has(await columnsOf('id,totalCost,Value,Needs,Points'), { size: 'Points' });
  await t.rejects(columnsOf('id,costCenter,Value,Needs,x'), /no size column/);
});

t.test('an amount is read in the scale that a heading names', async (t) => {
  const capacityOf = async (heading, capacity, cell = '300') =>
    (await read(lines(`id,"${heading}",Value`, `a,${cell},1`), { capacity, sizeColumn: heading })).instance.given
      .capacity;
  for (const heading of [
    'cost_k_usd',
    'Cost ($k)',
    'Cost (k$)',
    'Cost in thousands',
    'Cost ($000)',
    "Cost (USD '000s)",
  ])
    for (const capacity of ['$450k', '450k', '0.45M', '$450,000.00', '450'])
      t.equal(await capacityOf(heading, capacity), 450, heading);
  for (const heading of ['Cost (€m)', 'Kosten (Mio. €)', 'cost_meur', 'Cost (M)'])
    t.equal(await capacityOf(heading, '2500k €'), 2.5, heading);
  t.equal(await capacityOf('Kosten (TEUR)', '1,5 Mio €'), 1500);
  t.equal(await capacityOf('Cost ($k)', '$450', '$300'), 450);
  t.equal(await capacityOf('Cost ($k)', '$450k', '$300k'), 450_000);
  t.equal(await capacityOf('Length (m)', '2k'), 2000);
  t.equal(await capacityOf('Load (%)', '80%', '30'), 80);
  await t.rejects(capacityOf('Load (%)', '80%', '0.3'), /Give a plain number/);
  await t.rejects(capacityOf('Cost ($k)', '€450k'), /Give a plain number/);
  const table = lines('id,Cost ($k),Value', 'a,300,2', 'b,1200,3');
  t.equal(await chosen(table, { limit: 'at most 0 items where [Cost]>"1M"' }), 'a');
});

t.test('an empty column is not the ids', async (t) => {
  t.strictSame(
    (await read(lines('Number,Course,Cost,Value', ',Art,1,2', ',Law,3,4'), { labelColumn: 'Course' })).items,
    ['1 1 2', '2 3 4'],
  );
  t.strictSame((await read(lines('ID,Task,Cost,Value,Needs', ',saw,1,2,', ',glue,3,4,saw'))).items, [
    'saw 1 2',
    'glue 3 4 saw',
  ]);
  await t.rejects(read(lines('ID,Task,Cost,Value', ',saw,1,2'), { idColumn: 'ID' }), /cell is empty/);
});

t.test('a second table ends the first with no title, and a title needs no gap before the same header', async (t) => {
  const first = ['id,size,profit', 'a,1,2', 'b,3,4'];
  for (const other of [
    [',,', 'Shift,Hands,Hall', 'Early,4,East'],
    ['', 'Team,Capacity', 'Web,20'],
  ])
    t.match(await read(lines(...first, ...other)), { items: { length: 2 }, warnings: [/read up to row 5/] });
  await t.rejects(read(lines(...first, '', 'c,Large,very high')), /"Large" is not a number/);
  for (const header of ['id,size,profit', 'ID,Size,Profit'])
    t.strictSame((await read(lines(...first, 'Extras,,', header, 'c,5,6'))).items, ['a 1 2', 'b 3 4', 'c 5 6']);
  t.match(
    await warningsOf(lines(...first, 'Extras,,', first[0], 'c,5,6'), { blankSize: '1', blankProfit: '1' }),
    /Row 4, "Extras", was read as an item/,
  );
});

t.test('estimates that are ranges are refused with a way to give them numbers', async (t) => {
  await t.rejects(read(lines('id,Effort,Value', 'a,2–3d,5', 'b,4,1')), /"2–3d" is not a number.*SWITCH/);
});

t.test('a share of all is one of the total over all items', async (t) => {
  const table = lines(
    'id,Cost,Value,Owls,Status',
    'a,5,-5,40,',
    'b,2,-2,30,',
    'c,2,-2,25,',
    'd,9,-9,5,',
    'e,1,-1,900,Done',
  );
  const under = (limit) => chosen(table, { limit, doneWhere: 'Status:Done' });
  t.equal(await under('at least 50% of all [Owls]'), 'b,c');
  t.equal(await under('at least 56 % of ALL [Owls]'), 'a,b');
  t.equal(await under('at least 40% of all [Owls] where [Cost]>2'), 'a');
  t.equal(await under('at least 51% of all items'), 'a,b,c');
  await t.rejects(under('exactly 30% of all items'), /That is 1.2 items/);
  await t.rejects(under('at least 50% of [Owls]'), /% of all/);
});

t.test('a limit that every plan keeps gets a warning', async (t) => {
  const table = lines('id,Cost,Value,Team,Stock', 'a,2,1,Web,9', 'b,3,1,App,1');
  const isIdle = async (parameters) => /every plan keeps/.test(await warningsOf(table, parameters));
  for (const limit of ['at most 5 [Cost]', 'at most 3 [Cost] per [Team]', 'at most 1 item per [Team]'])
    t.ok(await isIdle({ limit }), limit);
  t.ok(await isIdle({ atMost: 'Cost:5' }));
  t.match(await warningsOf(table, { limit: 'at least 50% of [Cost] where [Cost]>0' }), /every plan keeps.*% of all/);
  for (const limit of ['at most 2 [Cost] per [Team]', 'at least 0 [Cost]', 'at least 1 item'])
    t.notOk(await isIdle({ limit }), limit);
  t.notOk(await isIdle({ limit: 'at most 5 [Cost]', quantityColumn: 'Stock' }));
});

t.test('a limit can hold in some periods alone', async (t) => {
  const table = lines('id,Cost,Value,Note', 'a,1,1,in S1', 'b,1,1,');
  const period = ['S1', 'S2', 'May, June', 'Check in'];
  const periodsOf = async (ending) =>
    (await read(table, { period, limit: `at most 1 ${ending}` })).request.periods.flatMap(({ name, budgets }) =>
      budgets ? name : [],
    );
  t.strictSame(await periodsOf('[Cost] in S2'), ['S2']);
  t.strictSame(await periodsOf('items IN s2, S1'), ['S1', 'S2']);
  t.strictSame(await periodsOf('[Cost] where [Note]="in S1" in May, June and Check in'), ['May, June', 'Check in']);
  t.strictSame(await periodsOf('[Cost] where [Note]<>"x in S1"'), []);
  t.strictSame(await periodsOf('[Cost] per [id] in each period'), period);
  await t.rejects(periodsOf('[Cost] in S1, S9'), /no period "S9". Use one of: "S1"/);
  await t.rejects(periodsOf('[Cost] in S1 where [Note]=""'), /Put those last/);
  await t.rejects(read(table, { limit: 'at most 1 [Cost] in S2' }), /no periods.*remove "in S2"/);
  const { placed } = await plan(table, { period: ['S1:5', 'S2:5'], discount: '10%', limit: 'at most 1 [Cost] in S1' });
  t.strictSame(placed.sort(), ['S1', 'S2']);
});

t.test('formulas order letters and take an empty cell as a spreadsheet does, or say that they do not', async (t) => {
  const table = lines('id,Cost,Value,Risk', 'Émile,1,1,', 'Fay,1,1,3', 'eve,1,1,0');
  t.equal(await chosen(table, { limit: 'at most 0 items where [id]<"F"' }), 'Fay');
  t.equal(await chosen(table, { limit: 'at most 0 items where [Risk]<>0' }), 'Émile,eve');
  t.match(await warningsOf(table, { limit: 'at most 0 items where [Risk]<2' }), /Row 2 does not count.*ISBLANK/);
  t.notMatch(await warningsOf(table, { limit: 'at most 0 items where [Risk]>2' }), 'does not count');
});

t.test('prose beside links that were found is no lost link, but a name that a wrong separator hides is', async (t) => {
  const table = (cellAt) =>
    lines('id,Cost,Value,Needs', ...range(12).map((row) => `ART ${100 + row},1,1,"${row ? cellAt(row) : ''}"`));
  const parameters = { unknownNeeds: 'met' };
  t.notMatch(
    await warningsOf(
      table((row) => `ART ${99 + row}, good standing, consent of the chair`),
      parameters,
    ),
    'name no row',
  );
  t.match(
    await warningsOf(
      table((row) => (row > 2 ? `LAW ${row}` : 'ART 100')),
      parameters,
    ),
    '9 of the 11 links name no row',
  );
  t.match(
    await warningsOf(
      table((row) => `${1000 + row}`),
      parameters,
    ),
    '11 of the 11 links name no row',
  );
});
