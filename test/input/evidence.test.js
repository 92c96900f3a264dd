import t from 'tap';
import { entriesOf } from '../../dist/support/indexed.js';
import { lines, read } from '../support/tables.js';

const itemsOf = async (body, parameters) => (await read(body, parameters)).items;
const advice = ({ warnings }) => warnings.filter((warning) => warning.includes('`'));

t.test('the ids are where the links point', async (t) => {
  const cases = [
    [lines('Pos,Task,Cost,Value,Predecessors', 'A.1,Dig,1,1,', 'A.2,Pour,2,1,A.1'), {}, ['A.1 1 1', 'A.2 2 1 A.1']],
    [lines('name,cost,value,needs,tag', 'Dig,1,1,,X9', 'Pour,2,1,x9,Y3'), {}, ['X9 1 1', 'Y3 2 1 X9']],
    [lines('Pos,Task,Cost,Value,Depends', '4,Dig,1,1,', '7,Pour,2,1,4FS'), {}, ['4 1 1', '7 2 1 4']],
    [lines('Lfd,size,profit,needs', '2,2,3,', '1,1,1,2'), {}, ['2 2 3', '1 1 1 2']],
    [lines('Task,Cost,Value,Predecessors', 'Dig,1,1,', 'Pour,2,1,1'), {}, ['1 1 1', '2 2 1 1']],
    [
      lines('Pos,Name,Cost,Value,Needs', 'P-1,Dig,1,1,', 'P-2,Pour,2,1,P-1;Q-5;Q-6'),
      { unknownNeeds: 'met' },
      ['P-1 1 1', 'P-2 2 1 P-1'],
    ],
    [lines('Task ID,Name,Cost,Value', '8,Check,1,1', '9,Check,2,1'), {}, ['8 1 1', '9 2 1']],
  ];
  for (const [body, parameters, items] of cases) t.strictSame(await itemsOf(body, parameters), items, body);
  t.has((await read(cases[0][0])).reading.columns, { id: 'Pos', label: 'Task' });
});

t.test('a match that may be chance only gets a word', async (t) => {
  const sprints = lines('id,size,profit,needs,Sprint', 'a,1,1,,7', 'b,1,1,7,8');
  t.match(await read(sprints, { unknownNeeds: 'met' }), {
    items: ['a 1 1', 'b 1 1'],
    warnings: [/"Sprint".*`idColumn`/],
  });
  await t.rejects(read(sprints), { detail: /"Sprint".*`idColumn`/ });
  t.strictSame(await itemsOf(lines('Task,size,profit,Waiting on,Owner', 'a,1,1,,Legal', 'b,1,1,Legal,Sales')), [
    'a 1 1',
    'b 1 1',
  ]);
  await t.rejects(read(lines('Pos,Task,size,profit,needs', 'A1,a,1,1,', 'A2,b,1,1,A1'), { idColumn: 'Task' }), {
    detail: /"Pos"/,
  });
  t.strictSame(
    await itemsOf(lines('Task ID,Name,Cost,Value', '8,a,1,1', ',Subtotal,1,1', '9,b,2,1', ',Subtotal,2,1')),
    ['a 1 1', 'b 2 1'],
  );
});

t.test('a reading that loses most links says so first', async (t) => {
  const { warnings } = await read(lines('id,size,profit,needs', 'a,1,1,', 'b,1,1,a+c', 'c,1,1,x;y', 'd,1,1,a;z'), {
    unknownNeeds: 'met',
  });
  t.match(warnings[0], /^4 of the 5 links.*`idColumn`/);
});

t.test('links by row number count the empty rows where the links show that, and say so in any case', async (t) => {
  const withLink = (link) =>
    lines('Task Name,Cost,Value,Predecessors', 'a,1,1,', ',,,', 'b,2,1,', 'c,3,1,', `d,4,1,${link}`);
  t.match(await read(withLink(4)), {
    items: ['1 1 1', '3 2 1', '4 3 1', '5 4 1 4'],
    warnings: [/empty rows were counted/],
  });
  const { items, warnings } = await read(withLink(3));
  t.equal(items[3], '4 4 1 3');
  const [, column] = /not counted.*`column` to "(.*)"/.exec(warnings[0]);
  t.hasStrict(await read(withLink(3), { column }), { items: ['1 1 1', '3 2 1', '4 3 1', '5 4 1 3'], warnings: [] });
  t.strictSame((await read(withLink(1))).warnings, []);
});

t.test('links in words run the way that the words say', async (t) => {
  const body = (heading, cell) => lines(`#,size,profit,${heading}`, '1,1,1,', `2,1,1,"${cell}"`, '3,1,1,', '4,1,1,');
  const cases = {
    'Blocked by #1, Precedes #3': ['1 1 1', '2 1 1 1', '3 1 1 2', '4 1 1'],
    'blocks #1, #3; Related to #4': ['1 1 1 2', '2 1 1', '3 1 1 2', '4 1 1'],
    'Follows (2 days) #1 and #4, Is duplicate of #99': ['1 1 1', '2 1 1 1 4', '3 1 1', '4 1 1'],
  };
  for (const [cell, items] of Object.entries(cases)) {
    t.strictSame(await itemsOf(body('Relations', cell), { needsColumn: 'Relations' }), items, cell);
    t.strictSame(await itemsOf(body('Blocks', cell)), items, cell);
  }
  t.strictSame(await itemsOf(body('Anything', 'Blocked by #1, Precedes #3')), Object.values(cases)[0]);
  t.match((await read(body('Notes', 'Looks easy, but it depends on #4.'))).warnings[0], /"Notes".*`needsColumn`/);
  t.strictSame(advice(await read(body('Notes', 'Starts after 3 weeks; see #4'))), []);
  t.equal((await itemsOf('ID;Kosten;Nutzen;Vorgänger\n1;1;1;\n2;1;1;\n3;1;1;1EA+1,5 Tage,2EA+2,1EA'))[2], '3 1 1 1 2');
});

t.test("a tracker's types of link are merged, and those that are no dependencies raise no alarm", async (t) => {
  const header =
    'Issue key,size,profit,Inward issue link (Blocks),Outward issue link (Depends),Outward issue link (Cloners)';
  const received = await read(lines(header, 'K-1,1,1,,,K-2', 'K-2,1,1,,,', 'K-3,1,1,K-1,K-2,'));
  t.strictSame([received.items[2], advice(received)], ['K-3 1 1 K-1 K-2', []]);
});

t.test('small numbers are pointed out only if they could be links', async (t) => {
  const adviceFor = async (...cells) =>
    advice(await read(lines('id,size,profit,Other', ...cells.map((cell, line) => `${line + 1},1,1,${cell}`))));
  t.match(await adviceFor('', 1, 2, ''), [/"Other"/]);
  for (const cells of [
    [2, 1, 1, 2],
    [1, '', 2, 2],
    ['', 3, 2, 40],
    ['', ...Array(30).fill(1)],
  ])
    t.strictSame(await adviceFor(...cells), []);
});

const ITEMS = ['a 1 2', 'b 3 4'];

t.test('a table ends where its rows stop looking like its rows', async (t) => {
  const tables = {
    'a formula filled down': lines('id,size,profit,Ratio', 'a,1,2,2', 'b,3,4,1.3', ',,0,#DIV/0!', '#N/A,,0,#DIV/0!'),
    'a block beside': lines('id,Effort,NPV,,Setting,Value', 'a,1,2,,Rate,5', 'b,3,4,,Years,6', ',,,,Tax,7'),
    captions: lines('id,Title,size,profit', ',Spring,,', 'a,One,1,2', ',Summer,,', 'b,Two,3,4'),
    sections: lines(
      'SETTINGS',
      'key;value',
      'year;2027',
      'WORK',
      'id;cost;score',
      'a;1;2',
      'b;3;4',
      'PEOPLE',
      'who;born;town;seat',
      'x;1;y;2',
    ),
    'titled pages': lines('id,size,profit', 'a,1,2', '', 'Page 2', 'id,size,profit', 'b,3,4'),
    'code fences': lines(
      'Here is the table:',
      '```csv',
      'id,size,profit',
      'a,1,2',
      'b,3,4',
      '```',
      'Anything else, or is that all?',
    ),
    Markdown: lines('| id | size | profit |', '|:---|---:|:-:|', '| a | 1 | 2 |', '| b | 3 | 4 |'),
    'notes under a total': lines('id,size,profit', 'a,1,2', 'b,3,4', 'Total,4,6', 'Budget,3,', 'As of March,,'),
  };
  for (const [name, body] of Object.entries(tables)) t.strictSame(await itemsOf(body), ITEMS, name);
  t.match((await read(tables.sections)).warnings[0], /up to row 8.*"PEOPLE"/);
  t.match((await read(tables.captions)).warnings, [/row 2, row 4/]);
  await t.rejects(read(lines('id,size,profit', 'a,1,2', '', 'b,large,high')), { detail: /"large"/ });
  await t.rejects(read(lines('id,size,profit', 'a,1,2', 'b,,', 'c,1,2')), { detail: /`blankSize`/ });
});

t.test('a total above notes that does not add up is asked about', async (t) => {
  const body = lines('id,size,profit', 'a,1,2', 'b,3,4', 'Total,1,2', 'Budget,3,');
  await t.rejects(read(body, { blankProfit: 'exclude' }), { detail: /"Total".*`totalsRow`/ });
  t.strictSame(await itemsOf(body, { totalsRow: 'true' }), ITEMS);
});

t.test('items in columns are told, and read', async (t) => {
  const body = lines('Item,a,b', 'Weight,1,3', '', 'Value,2,4');
  await t.rejects(read(body), { detail: /`transpose`/ });
  t.strictSame(await itemsOf(body, { transpose: 'true' }), ITEMS);
  await t.rejects(read(body.replace('3', 'x3'), { transpose: 'true' }), { detail: /row 3.*\n.*transposed/ });
  await t.rejects(read(body + 'more,1\n'.repeat(1100), { transpose: 'true' }), { status: 413 });
  t.equal((await itemsOf(lines('id,size', 'cost,1', 'value,2', 'needs,3'))).length, 3);
});

t.test('a table with nothing to choose says so', async (t) => {
  for (const body of ['id,size,profit', 'id;size;profit\r\n;;\r\n', '```\nid,size\n```'])
    t.match(await read(body), { items: { length: 0 }, warnings: [/no items/] });
  t.match((await read('id,size\na,', { blankSize: 'exclude' })).warnings[0], /Every item is excluded/);
  await t.rejects(read(lines('id,size', 'a,S', 'b,L')), { detail: /only "S", "L".*SWITCH/, errors: { length: 1 } });
});

t.test('units in a column of their own are refused, with the formula that converts them', async (t) => {
  const body = lines('id,weight,in,value', 'a,2,kg,1', 'b,500,grams,1', 'c,1,kilo,1');
  const { detail } = await read(body).catch((error) => error);
  t.strictSame(await itemsOf(body, { column: detail.split('`column` to ')[1] }), ['a 2 1', 'b 0.5 1', 'c 1 1']);
  await t.rejects(read(lines('Currency,id,cost,value', 'EUR,a,2,1', 'ILS,b,5,1')), { detail: /"EUR", "ILS"/ });
  for (const other of [
    ['Unit', 'Sales', 'HR'],
    ['Unit', 'kg', 'Kilo'],
    ['Shirt', 'S', 'G'],
  ])
    t.equal((await itemsOf(lines(`id,cost,${other[0]},value`, `a,2,${other[1]},1`, `b,5,${other[2]},1`))).length, 2);
});

t.test('a capacity is converted where the unit is known, and doubted where it is out of proportion', async (t) => {
  const sized = (heading, cells, capacity) =>
    read(lines(`id,${heading},profit`, ...cells.map((cell, line) => `i${line},${cell},1`)), {
      capacity,
      sizeColumn: heading,
    });
  const conversions = [
    ['Estimate', [7200, 900, 60], '1.5h', 5400],
    ['Effort (days)', [1, 2], '3 days', 3],
    ['Weight (g)', [400, 900], '1.1 kg', 1100],
    ['Time', ['1:30', '0:45'], '90 min', 1.5],
  ];
  for (const [heading, cells, capacity, expected] of conversions)
    t.equal((await sized(heading, cells, capacity)).instance.given.capacity, expected);
  await t.rejects(sized('Cost', [7200, 900], '2h'), { detail: /no unit/ });
  await t.rejects(sized('Estimate', [7200, 900], '2 days'), { detail: /"seconds"/ });
  t.match(advice(await sized('Estimate', [7200, 900], '1000')), [/seconds.*1000h/]);
  t.match(advice(await sized('Cost ($k)', [300, 450], '500000')), [/everything fits.*`sizeColumn`/]);
  t.match(advice(await sized('Cost', [300_000, 450_000], '500')), [/none of those fits/]);
  for (const capacity of ['0', '100', '5000']) t.strictSame(advice(await sized('Cost', [300, 450], capacity)), []);
});

t.test('a date that marks finished work is pointed out, with parameters that work', async (t) => {
  const body = (heading) => lines(`id,size,profit,${heading}`, 'a,1,1,3/Feb/27 9:14 AM', 'b,1,1,');
  for (const heading of ['Completed At', 'closedAt', 'Actual Finish']) {
    const [, column, doneWhere] = /`column` to "(.*)" and `doneWhere` to "(.*)"/.exec(
      (await read(body(heading))).warnings[0],
    );
    const { instance, warnings } = await read(body(heading), { column, doneWhere });
    t.strictSame([entriesOf(instance.ids), warnings], [['b'], []]);
  }
  for (const heading of ['Created', 'Complete by', 'Finish']) t.strictSame(advice(await read(body(heading))), []);
});
