import t from 'tap';
import { readUpload } from '../dist/input/upload.js';
import { DEFAULT_LIMITS } from '../dist/instance/instance.js';
import { listOf } from '../dist/graph/digraph.js';

/** Each item as "id size profit needs…", and the warnings. */
async function read(body, parameters = {}) {
  const upload = {
    body: Buffer.from(body),
    format: 'csv',
    parameters: { constraint: 'all-neighbors', capacity: '5', ...parameters },
  };
  const { instance, warnings } = await readUpload(upload, 'solve', DEFAULT_LIMITS);
  const { ids, given, graph } = instance;
  const needsOf = (item) => Array.from(listOf(graph.successors, item), (other) => ids[other]);
  return {
    items: ids.map((id, item) => [id, given.size[item], given.profit[item], ...needsOf(item)].join(' ')),
    warnings,
  };
}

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
    warnings: [/"owner" was ignored/, /`decimalSeparator`/],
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
    ['id,name,size,profit\n1,a,2,3', { idColumn: 'Name' }, ['a 2 3']],
    ['id,effort,profit\na,2,3', { sizeColumn: 'effort' }, ['a 2 3']],
    ['id,size,notes\na,2,x', { profitColumn: 'none' }, ['a 2 1']],
    ['task,size,profit\na,2,3', { idColumn: 'task' }, ['a 2 3']],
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
    ['b,1,9007199254740993,', 'Value', /53 bits/],
    ['b,1,1,x', 'Requires', /No item has the id "x"/],
    ['b,1,1,b', 'Requires', /needs itself/],
    [',1,2,', 'Key', /empty/],
    ['b,1,1,x,y', undefined, /more cells/],
  ];
  for (const [line, column, detail] of cases)
    await t.rejects(read(start + line), { status: 422, detail, errors: [{ row: 6, column }] });
  await t.rejects(read(`${start}"b,1,1`), { status: 400, detail: /quotes in row 6/ });
  await t.rejects(read(CLEAN, { capacity: undefined }), { detail: /parameter "capacity".*required/ });
  await t.rejects(read(CLEAN, { capasity: '1' }), { detail: /Did you mean `capacity`/ });
  await t.rejects(read(`${CLEAN}${','.repeat(5000)}`), { status: 413 });
});
