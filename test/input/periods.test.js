import t from 'tap';
import { solve } from '../../dist/index.js';
import { knapgraph, startService, until } from '../support/processes.js';
import { ROADMAP } from '../support/samples.js';
import { lines, plan, read } from '../support/tables.js';

const TABLE = lines('id,size,profit,needs,Team,Due', 'a,3,1,,Web,', 'b,4,9,a,App,', 'c,2,4,,Web, q 1', 'd,5,3,,App,-');
const QUARTERS = { period: ['Q1:5', 'Q2:5'] };
const CSV = { 'content-type': 'text/csv' };
const periodsOf = async (parameters, table = TABLE) => (await read(table, parameters)).request.periods;

const service = await startService();
t.teardown(() => service.stop());

t.test('the parameters say what periods there are', async (t) => {
  t.strictSame(await periodsOf({ periods: '2', periodCapacity: '7', discount: '25 %' }), [
    { name: '1', capacity: 7, factor: 1 },
    { name: '2', capacity: 7, factor: 0.8 },
  ]);
  t.strictSame(
    await periodsOf({ period: ['Sprint 1: 20', 'Phase: two:8', 'Later', 'At 9:30:'], periodCapacity: '3' }),
    [
      { name: 'Sprint 1', capacity: 20 },
      { name: 'Phase: two', capacity: 8 },
      { name: 'Later', capacity: 3 },
      { name: 'At 9:30', capacity: 3 },
    ],
  );
  const hours = lines('id,size,profit', 'a,1.5h,1');
  t.has(await periodsOf({ period: ['Monday:90 min'] }, hours), [{ capacity: 1.5 }]);
  t.match((await read(TABLE, QUARTERS)).warnings.join(), /time has no value/);
  t.notMatch((await read(TABLE, { ...QUARTERS, discount: '0%' })).warnings.join(), /time has no value/);
});

t.test('deadlines, a lag and limits in each period change the plan', async (t) => {
  const placesOf = async (parameters) => {
    const { selected, placed } = await plan(TABLE, { discount: '10%', ...parameters });
    return selected.map((id, place) => `${id} ${placed[place]}`).join();
  };
  t.equal(await placesOf({ period: ['Q1:7', 'Q2:7'] }), 'a Q1,b Q1,c Q2,d Q2');
  t.equal(await placesOf({ period: ['Q1:7', 'Q2:7'], latestColumn: 'Due' }), 'a Q2,b Q2,c Q1,d Q1');
  t.equal(await placesOf({ period: ['Q1:7', 'Q2:7'], lag: '1' }), 'a Q1,b Q2,c Q1');
  t.equal(await placesOf({ periods: '2', limit: 'at most 1 item in each period' }), 'a 1,b 2');
  t.equal(
    await placesOf({ periods: '2', limit: 'at most 4 [size] per [Team] where [id]<>"a" in each period' }),
    'a 1,b 1,c 1',
  );
  t.equal(await placesOf({ period: ['Q1:2', 'Q2:5'], carryOver: 'true' }), 'a Q2,b Q2');
});

t.test('no part comes before the earliest period of its summary', async (t) => {
  const table = lines('id,size,profit,Epic,From', 'e,,5,,2', 's,1,1,e,');
  const parameters = { periods: '2', periodCapacity: '5', parentColumn: 'Epic', earliestColumn: 'From' };
  t.has(await plan(table, parameters), { placed: ['2', '2'] });
  await t.rejects(plan(table, { ...parameters, lag: '1' }), /"lag".*summary/);
});

t.test('what cannot be read as periods is refused, with its cause', async (t) => {
  const cases = [
    [{ periods: '0' }, /from 1 to 100/],
    [{ periods: '2.5' }, /whole number/],
    [{ periods: '2', period: 'Q1' }, /Keep one/],
    [{ period: ['Q1:5', 'q1:6'] }, /Two periods are named "q1"/],
    [{ period: 'Q1:many' }, /no capacity follows/],
    [{ period: ':5' }, /no name/],
    [{ period: 'Q1:-5' }, /at least 0/],
    [{ periods: '2', discount: '10' }, /like 10%/],
    [{ periods: '2', carryOver: 'true' }, /every period needs a capacity/],
    [{ discount: '10%' }, /"discount".*no periods/],
    [{ latestColumn: 'Due' }, /no periods/],
    [{ lag: '1' }, /"lag".*Add `periods`/],
    [{ limit: 'at most 1 item in each period' }, /no periods/],
    [{ periods: '2', latestColumn: 'Due' }, /[Rr]ow 4.*"q 1" is no period. Enter one of "1", "2"/s],
    [{ ...QUARTERS, latestColumn: 'Deadline' }, /no column "Deadline"/],
  ];
  for (const [parameters, message] of cases)
    await t.rejects(read(TABLE, parameters), message, JSON.stringify(parameters));
});

t.test('/v1/read gives a request with the same plan', async (t) => {
  const query =
    'period=Q1:7&period=Q2:7&period=Q3:7&lag=1&latestColumn=Due&discount=5%25&limit=at most 5 [size] per [Team] in each period';
  const [{ body: solved }, { body: echoed }] = [
    await service.post(`/v1/solve?${query}`, TABLE, CSV),
    await service.post(`/v1/read?${query}`, TABLE, CSV),
  ];
  const { profit, placed, periods } = solved;
  t.hasStrict(await solve(echoed.request), { status: 'optimal', profit, placed, periods });
});

t.test('the table comes back with a column period, which replaces that of an earlier plan', async (t) => {
  const planOf = async (table) =>
    (await service.post('/v1/solve?period==1%2B1:5&period=Q2:5', table, { ...CSV, accept: 'text/csv' })).body;
  const first = await planOf(lines('id,size,profit,needs', 'a,3,1,', 'b,4,9,a', 'c,9,4,'));
  t.equal(first, "id,size,profit,needs,selected,period\r\na,3,1,,1,'=1+1\r\nb,4,9,a,1,Q2\r\nc,9,4,,0,\r\n");
  t.equal(await planOf(first), first);
});

t.test('the command prints period by period, and verifies a plan', async (t) => {
  const input = JSON.stringify(ROADMAP);
  t.equal(
    (await knapgraph(['solve'], { input })).stdout,
    lines(
      'Profit 19 at size 9, proven optimal.',
      'Period Q1: 2 items, with profit 10 at size 5.',
      '  capacity: 5 of at most 5 (100 %)',
      '    login',
      '    themes',
      'Period Q2: 1 item, with profit 9 at size 4.',
      '  capacity: 4 of at most 5 (80 %)',
      '  design: 2 of at most 4 (50 %)',
      '    billing',
    ),
  );
  const { code, stdout } = await knapgraph(['verify', '--selected', 'login,billing', '--placed', 'Q2,Q1'], { input });
  t.match(
    [code, stdout],
    [3, /"billing" is in "Q1", but all that it needs must be placed by then, and "login" is in "Q2"/],
  );
});

t.test('a job has its plan, and a picture is a roadmap whose text stays text', async (t) => {
  const { body: job } = await service.post('/v1/jobs', ROADMAP);
  const { result } = await until(async () => {
    const { body } = await service.get(`/v1/jobs/${job.id}`);
    return body.state === 'done' && body;
  });
  t.has(result, { profit: 19, placed: ['Q1', 'Q2', 'Q1'] });
  const periods = ROADMAP.periods.with(1, { ...ROADMAP.periods[1], name: '<b>' });
  const { body } = await service.post('/v1/solve', { ...ROADMAP, periods }, { accept: 'image/svg+xml' });
  t.match(`${body}`, />Q1<.*>5 of at most 5<.*>&#60;b&#62;<.*>design<.*>Not planned</s);
  t.equal(`${body}`.match(/<polygon/g).length, 1);
});
