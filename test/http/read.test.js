import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { knapgraph, ROOT, startService } from '../support/processes.js';
import { PLAN } from '../support/samples.js';

const service = await startService({ KNAPGRAPH_THREADS: 1 });
t.teardown(() => service.stop());
const post = async (path, table) => (await service.post(`/v1/${path}`, table, { 'content-type': 'text/csv' })).body;

t.test('the request that a table stands for has the same answer as the table', async (t) => {
  for (const [name, query] of [
    ['backlog.xlsx', 'capacity=9&doneWhere=Status:In Progress&include=SHOP-8'],
    ['backlog.csv', 'capacity=12&reversed=true&constraint=one-neighbor&groupColumn=Issue Type&groupLimit=3'],
    ['capital-years.csv', 'atMost=2027:$1M&atMost=2028:$1M&atLeast=Jobs:10'],
    ['capital-budget.csv', 'capacity=$2.5M'],
  ]) {
    const table = readFileSync(join(ROOT, 'examples', name));
    const { request, reading } = await post(`read?${query}`, table);
    const { status, profit, selected, labels, used } = (await service.post('/v1/solve', request)).body;
    t.has(await post(`solve?${query}`, table), { status, profit, selected, labels, used, reading }, name);
  }
});

t.test('the cells come back, with their items or beside the problem', async (t) => {
  const table = 'Plan\n\nid;cost;value;state\na;1;2;done\n\nb;x;3;open';
  const { table: source, problem, request } = await post('read', table);
  t.strictSame(source, {
    headings: ['id', 'cost', 'value', 'state'],
    amounts: [{ column: 2, values: [2, 3] }],
    naming: { id: 0, names: [], links: [] },
    headerRow: 3,
    delimiter: ';',
    rows: [
      { row: 4, cells: ['a', '1', '2', 'done'] },
      { row: 6, cells: ['b', 'x', '3', 'open'] },
    ],
  });
  t.has([request, problem], [undefined, { status: 422, errors: [{ row: 6, column: 'cost' }] }]);
  const { rows } = (await post('read?doneWhere=state:done', table.replace('x', '2'))).table;
  t.strictSame(
    rows.map(({ item }) => item),
    [undefined, 0],
  );
  t.has(await post('read?size=cost', table), { status: 422 });
  t.has(await knapgraph(['read'], { input: table }), { code: 2, stdout: '' });
});

t.test('the command prints the request, and explains in words', async (t) => {
  const input = JSON.stringify(PLAN);
  t.strictSame(JSON.parse((await knapgraph(['read'], { input })).stdout), PLAN);
  const { stdout } = await knapgraph(['explain', '--about', 'themes', '--alternatives', '1'], { input });
  t.match(stdout, '2. Profit 5: it costs 5 in profit. It brings in themes, and it displaces billing.\n');
  t.match(stdout, 'themes is out. Putting it in costs 5 in profit and displaces billing.\n');
});
