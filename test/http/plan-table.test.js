import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { ROOT, startService, until } from '../support/processes.js';
import { PLAN } from '../support/samples.js';
import { WORKBOOK_TYPE } from '../support/tables.js';

const service = await startService();
t.teardown(() => service.stop());

const planOf = (body, query = '', type = 'text/csv') =>
  service.post(`/v1/solve?capacity=5${query}`, body, { 'content-type': type, accept: 'text/csv' });
const lines = (...rows) => rows.map((row) => `${row}\r\n`).join('');

t.test('the table comes back in its own notation, with its plan', async (t) => {
  const table = lines('id;size;profit;Status', 'a;1,5;-2;Done', '', '"b;c";4,5;7;Öffen', 'd;2;1;', 'Total;8;6;');
  const expected = lines(
    '\ufeffid;size;profit;Status;selected',
    'a;1,5;-2;Done;0',
    '"b;c";4,5;7;Öffen;1',
    'd;2;1;;0',
    'Total;8;6;;',
  );
  const { body, headers } = await planOf(`Draft\n${table}`, '&doneWhere=Status:Done');
  t.equal(body, expected);
  t.match(headers, { 'content-type': /^text\/csv/, 'knapgraph-status': 'optimal' });
  t.match(JSON.parse(headers['knapgraph-warnings']), [/"Draft"/, /totals/]);
  t.equal((await planOf(body, '&doneWhere=Status:Done')).body, expected, 'a second plan replaces the first');
});

t.test('text stays text, in the cells and in the header', async (t) => {
  const { body, headers } = await planOf('id,size,profit,"=名\n"\n=1+1,1,-$5,-\n@a,1,1,x;=cmd\n-2+3,9,1,');
  t.equal(body, lines("\ufeffid,size,profit,'=名,selected", "'=1+1,1,-$5,-,0", "'@a,1,1,x;'=cmd,1", "'-2+3,9,1,,0"));
  t.match(JSON.parse(headers['knapgraph-warnings']), [/=名/]);
});

t.test('JSON gets a table too, and no selection marks no row', async (t) => {
  const { body, headers } = await planOf({ ...PLAN, include: ['billing'] }, '', 'application/json');
  t.equal(body, lines('id,size,profit,selected', 'login,3,1,', 'billing,4,9,', 'themes,2,4,'));
  t.equal(headers['knapgraph-status'], 'infeasible');
});

t.test('every route takes a workbook, and says how it was read', async (t) => {
  const post = async (route) =>
    (await service.post(route, readFileSync(join(ROOT, 'examples/backlog.xlsx')), { 'content-type': WORKBOOK_TYPE }))
      .body;
  const reading = { sheet: 'Backlog', columns: { id: 'Issue key', label: 'Summary' }, items: 10, edges: 8 };
  for (const route of ['solve?capacity=14', 'frontier', 'recognize'])
    t.hasStrict(await post(`/v1/${route}`), { reading });
  const { violations } = await post('/v1/verify?capacity=14&selected=SHOP-2');
  t.match(violations, [{ detail: '"SHOP-2" (Card payments) needs "SHOP-1" (Customer accounts)' }]);
  const { id } = await post('/v1/jobs?capacity=14');
  t.hasStrict(await until(async () => (await service.get(`/v1/jobs/${id}`)).body.result), { profit: 27, reading });
});
