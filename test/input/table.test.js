import t from 'tap';
import { read } from '../support/tables.js';

const CLEAN = 'id,size,profit,needs\n007,1.5,1200,\nCafé €,2,-3.25,007\nc,1,4,"007;Café €"\n';
const ITEMS = ['007 1.5 1200', 'Café € 2 -3.25 007', 'c 1 4 007 Café €'];
const wide = Buffer.from(`\ufeff${CLEAN}`, 'utf16le');

const SAVED = {
  clean: CLEAN,
  'a byte order mark': `\ufeff${CLEAN}`,
  'UTF-16': wide,
  'UTF-16 with no mark': wide.subarray(2),
  'big-endian UTF-16': Buffer.from(wide).swap16(),
  'Windows-1252': Buffer.from(CLEAN.replaceAll('€', '\x80'), 'latin1'),
  'Windows line ends': CLEAN.replaceAll('\n', '\r\n'),
  'old Mac line ends, and none at the end': CLEAN.trim().replaceAll('\n', '\r'),
  tabs: CLEAN.replaceAll(',', '\t'),
  'spaces everywhere': CLEAN.replaceAll(',', ' , '),
  'other headings': CLEAN.replace(/.*/, ' Name ,COST,Value,Depends On'),
  'a title and empty rows': `Plan, third draft\n\n,,,\n${CLEAN.replace('\nc', '\n,,,\n\nc')},,,\n`,
  "Excel's delimiter line": `sep=,\n${CLEAN}`,
  'decimal commas': 'id;size;profit;needs\n007;1,5;1.200;\nCafé €;2;-3,25;007\nc;1;4;007,Café €\n',
  'thousands and currency': CLEAN.replace('1200', '"$1,200.00"').replace('-3.25', '($3.25)'),
  'spaces between thousands': 'id;size;profit;needs\n007;1,5;1\u202f200 €\nCafé €;2;−3,25 €;007\nc;1;4 €;007|Café €\n',
  'a totals row': `${CLEAN}Total:,4.5,1200.75,\n`,
  'a totals row with no label': `${CLEAN},4.5,,\n`,
  subtotals: `${CLEAN.replace('\nc', '\nSubtotal,3.5,1196.75\nc')}Subtotal,1,4\nGrand total,4.5,1200.75\n`,
  'a totals row on top': CLEAN.replace('\n', '\nSumme,4.5,1200.75\n'),
};

t.test('a table reads the same however it was saved', async (t) => {
  for (const [name, body] of Object.entries(SAVED)) t.strictSame((await read(body)).items, ITEMS, name);
});

t.test('whatever is left out or guessed is told', async (t) => {
  t.strictSame((await read(CLEAN)).warnings, []);
  t.match((await read(SAVED['a totals row'])).warnings, [/totals: row 5/]);
  t.match((await read(SAVED['a title and empty rows'])).warnings, [/above the header: "Plan third draft"/]);
  t.match((await read(SAVED['Windows-1252'])).warnings, [/`encoding`/]);
  t.match(await read('id,size,profit,owner\na,1.234,2,me'), {
    items: ['a 1.234 2'],
    warnings: [/`decimalSeparator`/, /"owner" was ignored/],
  });
  t.match((await read('id,size,profit\na,1,2\nb,2,3\nc,3,4\nAlles,6,9')).warnings, [/`totalsRow`/]);
});

t.test('a stray zero byte does not make a table UTF-16', async (t) => {
  t.strictSame((await read('id,size,profit\na\0b,1,2')).items, ['a\0b 1 2']);
});

t.test('items are not taken for totals', async (t) => {
  t.equal((await read('id,size,profit\na,1,1\nb,1,1\nc,2,2')).items.length, 3);
  t.equal((await read('id,size,profit\na,1,1\ntotal-war,1,1\nTotal rewrite,9,9')).items.length, 3);
  t.equal((await read('id,size,profit,needs\na,1,1\nb,1,1\nsum,2,2,a')).items.length, 3);
});

t.test('an ambiguous table names the parameter that settles it', async (t) => {
  const cases = [
    ['id,size,profit\na,1,"1,234"', { decimalSeparator: 'comma' }, ['a 1 1.234']],
    ['id;size;profit\na;1;1.234', { decimalSeparator: ',' }, ['a 1 1234']],
    ['id,key,size,profit\n1,a,2,3', { idColumn: 'Key' }, ['a 2 3']],
    ['id,effort,estimate,profit\na,2,9,3', { sizeColumn: 'effort' }, ['a 2 3']],
    ['id,size,notes\na,2,x', { profitColumn: 'none' }, ['a 2 1']],
    ['task,project,size,profit\na,p,2,3', { idColumn: 'task' }, ['a 2 3']],
    ['Lfd,size,profit,needs\n2,2,3,\n1,1,1,\n3,1,1,2', { idColumn: 'Lfd' }, ['2 2 3', '1 1 1', '3 1 1 2']],
    ['id,size,profit,Depends,Blocked by\na,1,1\nb,1,1,a,a', { needsColumn: 'Depends' }, ['a 1 1', 'b 1 1 a']],
    ['id,size\na,\nb,TBD', { blankSize: '2' }, ['a 2 1', 'b 2 1']],
    ['id,needs\na,x', { unknownNeeds: 'met' }, ['a 1 1']],
    ['id,size,profit\na,2,3\nTotal,7,7', { totalsRow: 'true' }, ['a 2 3']],
    ['id,size,profit\na,2,3\nTotal,7,7', { totalsRow: 'false' }, ['a 2 3', 'Total 7 7']],
    ['id;needs\na\nb\na,b\nc;a,b', { needsSeparator: 'pipe' }, ['a 1 1', 'b 1 1', 'a,b 1 1', 'c 1 1 a,b']],
  ];
  for (const [body, parameters, items] of cases) {
    await t.rejects(read(body), { status: 422, detail: new RegExp(Object.keys(parameters)[0]) });
    t.strictSame((await read(body, parameters)).items, items);
  }
});

t.test('an error gives the row and the column, as the spreadsheet shows them', async (t) => {
  const start = 'Title\n\nKey,Cost,Value,Requires\n"two\nlines",1.5,1,\n\n';
  const cases = [
    ['b,three,1,', 'Cost', /not a number/],
    ['b,,1,', 'Cost', /empty/],
    ['b,-1,1,', 'Cost', /at least 0/],
    ['b,1,"2,5",', 'Value', /decimal point/],
    ['b,1,#N/A,', 'Value', /not a number/],
    ['b,1,1,#REF!', 'Requires', /formula/],
    ['b,1,1,x', 'Requires', /No item has the id "x"/],
    ['b,1,1,b', 'Requires', /needs itself/],
    [',1,2,', 'Key', /empty/],
    ['b,1,1,x,y', undefined, /more cells/],
  ];
  for (const [line, column, detail] of cases)
    await t.rejects(read(start + line), { status: 422, detail, errors: [{ row: 6, column }] });
  await t.rejects(read(`${start}b,1,9007199254740993,`, { exact: 'true' }), {
    detail: /53 bits/,
    errors: [{ row: 6, column: 'Value' }],
  });
  await t.rejects(read(CLEAN.replaceAll('\n', '')), { detail: /--data-binary/ });
  await t.rejects(read(`${start}"b,1,1`), { status: 400, detail: /quotes in row 6/ });
  await t.rejects(read(CLEAN, { capacity: undefined }), { detail: /parameter "capacity".*required/ });
  await t.rejects(read(CLEAN, { capasity: '1' }), { detail: /Did you mean `capacity`/ });
  await t.rejects(read(`${CLEAN}${','.repeat(5000)}`), { status: 413 });
});

t.test('all faults come in one error, and no column hides the others', async (t) => {
  const error = await read(`id,size,profit,needs\n${'a,,1,\n'.repeat(100)}b,1,much,zz`).catch((error) => error);
  t.strictSame([...new Set(error.errors.map(({ column }) => column))].sort(), ['id', 'needs', 'profit', 'size']);
  t.match(error.detail, /191 more faults/);
});

t.test('a first choice keeps its role, and a guess gives way to the cells', async (t) => {
  const cases = [
    ['id,size,Effort,Cost ($),profit,Score\na,1,2,3,4,5', {}, ['a 1 4']],
    ['Task ID,Name,Cost,Value,Predecessors\n1,dig,1,1,\n2,pour,1,1,1', {}, ['dig 1 1', 'pour 1 1 dig']],
    ['id,Story points,Estimate,value\na,,2,3', {}, ['a 2 3']],
    ['Project,Task,size,profit\np,a,1,1\np,b,1,1', {}, ['a 1 1', 'b 1 1']],
    ['id,size,Score\na,2,3', { objective: 'size' }, ['a 2 2']],
    ['id,size,profit,Blocks\na,1,1,b\nb,1,1', { needsColumn: 'none' }, ['a 1 1', 'b 1 1']],
    ['id,size,profit,Blocked by\na,1,1,the lawyers', {}, ['a 1 1']],
    ['id,size,profit,Title,Summary\na,1,1,x,y', {}, ['a 1 1']],
    ['weight,value,needs\n6,30,\n5,20,1', {}, ['1 6 30', '2 5 20 1']],
  ];
  for (const [body, parameters, items] of cases) t.strictSame((await read(body, parameters)).items, items, body);
});

t.test('a column that looks as if it mattered is pointed out first', async (t) => {
  const firstWarning = async (heading, cell, parameters) =>
    (await read(`id,size,profit,needs,Owner,${heading}\na,1,1,,me,\nb,1,1,,me,${cell}`, parameters)).warnings[0];
  t.match(await firstWarning('Kommt nach', 'a'), /"Kommt nach".*`needsColumn`/);
  t.match(await firstWarning('Blocked by', 'a'), /"Blocked by".*"needs 2"/);
  t.match(await firstWarning('Blocks', 'the launch'), /"Blocks" names no item/);
  t.match(await firstWarning('Stand', 'Erledigt'), /`doneWhere` to "Stand:Erledigt"/);
  t.match(await firstWarning('Done?', 'x'), /`doneWhere`/);
  t.match(await firstWarning('State', "Won't do"), /`excludeWhere`/);
  t.match(await firstWarning('State', 'Done', { doneWhere: 'State:Dnoe' }), /`doneWhere` to "State:Done"/);
  t.match(await firstWarning('State', 'Live', { doneWhere: 'State:Lvie' }), /`doneWhere` matches no row/);
  t.equal(await firstWarning('Team', 'red'), 'The columns "Owner", "Team" were ignored.');
});

t.test('a second word for done or dropped is pointed out, in the column that was named', async (t) => {
  const warningsOf = async (state, parameters) =>
    (await read(`id,size,profit,Status,Review\na,1,1,Done,\nb,1,1,No,Finished\nc,1,1,${state},`, parameters)).warnings;
  const parameters = { doneWhere: 'Status:Done', excludeWhere: 'Status:No' };
  const ignored = ['The column "Review" was ignored.'];
  t.match((await warningsOf('Closed', parameters))[0], /also set `doneWhere` to "Status:Closed"/);
  t.match((await warningsOf('Duplicate', parameters))[0], /also set `excludeWhere` to "Status:Duplicate"/);
  t.strictSame(await warningsOf('Open', parameters), ignored);
  t.strictSame(
    (await warningsOf('Closed', { ...parameters, doneWhere: ['Status:Done', 'Status:Closed'] })).slice(1),
    ignored,
  );
});

t.test('done rows are no items, and meet the needs on them', async (t) => {
  const body = 'id,size,profit,needs,Status\na,?,,gone,Done\nb,1,1,,Open\nc,1,1,a;b,Must\nd,,1,gone,No';
  const parameters = { doneWhere: 'status:done', includeWhere: 'Status:Must', excludeWhere: 'Status:No' };
  t.hasStrict(await read(body, parameters), {
    items: ['b 1 1', 'c 1 1 b', 'd 0 1'],
    instance: { include: [1], exclude: [2] },
    warnings: [],
  });
  t.equal((await read(body, { ...parameters, constraint: 'one-neighbor' })).items[1], 'c 1 1');
  await t.rejects(read(body, { doneWhere: 'State:Done' }), { detail: /"doneWhere".*"Status"/ });
});

t.test('a column has one unit, and the capacity may use its notation', async (t) => {
  const sized = (sizes, capacity = '5') =>
    read(`id;size\n${sizes.map((size, line) => `i${line};${size}`).join('\n')}`, { capacity });
  const cases = [
    [['$300k', '$1.2m', '$ -'], '$2M', [300_000, 1_200_000, 0, 2_000_000]],
    [['5 m', '3m'], '8m', [5, 3, 8]],
    [['7%', '40 %'], '100%', [0.07, 0.4, 1]],
    [['1 day', '3 days?', '2d'], '4 days', [1, 3, 2, 4]],
    [['1,5 Mio €', '900 EUR'], '2.500,50', [1_500_000, 900, 2500.5]],
    [['１２'], '1 000', [12, 1000]],
  ];
  for (const [sizes, capacity, expected] of cases) {
    const { given } = (await sized(sizes, capacity)).instance;
    t.strictSame([...given.size, given.capacity], expected);
  }
  for (const sizes of [
    ['3 days', '2 weeks'],
    ['$1', '€1'],
    ['40%', '50'],
    ['1 MB', '1 Mb'],
  ]) {
    await t.rejects(sized(sizes), { detail: /mixes/ });
  }
  for (const size of ['1w 2d', '3-5', '2026-03-01', '5 or so'])
    await t.rejects(sized([size]), { detail: /not a number/ });
  await t.rejects(sized(['3 days'], '2 weeks'), { detail: /"weeks".*"days"/ });
  await t.rejects(sized(['3'], '1,500'), { detail: /ambiguous/ });
  t.match((await sized(['1.200,50'], '2.500')).warnings, [/If it means 2500/]);
  t.match((await sized(['40%'], '100')).warnings, [/"40%" was read as 0.4/]);
  t.match((await sized(['3 days', '4'])).warnings, [/bare number/]);
});

t.test('averages and totals of rounded rows are skipped, and a total that is far off is told', async (t) => {
  const start = 'id,size,profit\na,3.3,5\nb,3.3,6\nc,3.3,7\n';
  t.equal((await read(`${start}Average,3.3,6\nTotal,10.0,18`)).items.length, 3);
  t.match((await read(`${start}Q1 total,11,18\nd,1,1`)).warnings, [/"Q1 total", does not sum up/]);
  t.equal((await read('Title,size,profit\na,1,2\nb,2,3\nTotal,3,5')).items.length, 2);
});

t.test('tab-separated text may hold bare quotes', async (t) => {
  t.strictSame((await read('id\tsize\n"Big" box\t3\n5" pipe\t4')).items, ['"Big" box 3 1', '5" pipe 4 1']);
  t.strictSame((await read('id\tsize\n"a ""b""\tc"\t3')).items, ['a "b"\tc 3 1']);
});

t.test('alternatives, conflicts, groups and quantities become rules', async (t) => {
  const body = `id,size,profit,needs,Excludes,Site,Stock,State
gin,1,1,,,north,4,
lime,1,1,,lemon,North,,
lemon,1,1,,lime; salt,south,0,
this or that,1,1,,,,,
salt,1,1,,,,,Done
sour,1,1,gin; lime or lemon; this or that; lime or salt,,,,`;
  const { instance, items, reading } = await read(body, {
    groupColumn: 'Site',
    quantityColumn: 'Stock',
    doneWhere: 'State:Done',
  });
  t.equal(items.at(-1), 'sour 1 1 gin this or that');
  t.hasStrict(instance, { exclude: [2], quantity: Float64Array.of(4, 1, 1, 1, 1) });
  t.equal(reading.rules, 3);
  t.hasStrict(instance.rules, [
    { when: [4], of: [1, 2], atLeast: 1 },
    { of: [2, 1], atMost: 1 },
    { name: 'north', of: [0, 1], atMost: 1 },
  ]);
  const needing = (cell, parameters) => read(`id,needs\na\nb\nc\nd,"${cell}"`, parameters);
  t.match((await needing('a; b | c')).warnings, [/"b or c"/]);
  t.match((await needing('a, b or c')).warnings, [/comma was read as "and"/]);
  t.equal((await needing('a or b', { constraint: 'one-neighbor' })).items[3], 'd 1 1 a b');
  t.hasStrict((await needing('a or x', { unknownNeeds: 'exclude' })).instance, { exclude: [], rules: [{ of: [0] }] });
  await t.rejects(needing('a or x'), { detail: /"x".*unknownNeeds/ });
  await t.rejects(needing('a or b', { reversed: 'true' }), { detail: /"or" can only/ });
});
