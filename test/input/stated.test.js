// What /v1/read says as data, so that a caller need not parse sentences and messages again.
import t from 'tap';
import { echo } from '../../dist/input/echo.js';
import { DEFAULT_LIMITS } from '../../dist/instance/instance.js';
import { lines, plan, read } from '../support/tables.js';

const TABLE = lines('id,Team,Cost,Value,Due', 'a,Web,4,9,', 'b,Web,2,5,S1', 'c,App,3,1,');

async function echoed(parameters, table = TABLE) {
  const answer = await echo({ body: Buffer.from(table), format: 'csv', parameters }, DEFAULT_LIMITS);
  return JSON.parse(JSON.stringify(answer));
}

t.test('periods, limits and goals are stated with what they became', async (t) => {
  const limit = ['at most $5 [Cost] per [Team] in each period except Q2', 'at least 1/3 of [Value] where "App"=[Team]'];
  const goal = ['most items where [Cost]>3 within 5%'];
  const { stated } = await echoed({ period: ['Q1: Launch:20', 'Q2'], limit, goal }, TABLE.replace(',4,', ',$4,'));
  t.strictSame(stated.periods, [
    { text: 'Q1: Launch:20', name: 'Q1: Launch', capacity: '20' },
    { text: 'Q2', name: 'Q2' },
  ]);
  t.hasStrict(stated.limits, [
    { amount: '$5', measure: 'Cost', periods: ['Q1: Launch'], except: ['Q2'], groups: [{ words: ['Web'] }] },
    { side: 'at least', amount: '1/3', shareOf: 'plan', scale: 3, where: { column: 'Team', word: 'App' } },
  ]);
  t.strictSame(stated.goals, [{ text: goal[0], direction: 'maximize', where: { formula: '[Cost]>3' }, within: 0.05 }]);
});

t.test('a formula of a plain shape is stated as that, and any other only as text', async (t) => {
  const shapeOf = async (formula) => {
    const { words, sum, product, rowOffset } = (await echoed({ column: [`X:${formula}`] })).stated.columns[0];
    return JSON.stringify(words ?? sum ?? product ?? rowOffset);
  };
  t.equal(await shapeOf('2*[Value]-[Cost]'), '[{"column":"Value","weight":2},{"column":"Cost","weight":-1}]');
  t.equal(await shapeOf('1/[Cost]*[Value]'), '[{"column":"Cost","power":-1},{"column":"Value","power":1}]');
  t.equal(await shapeOf('SWITCH([Team],"Web",-1)'), '{"column":"Team","numbers":[{"word":"Web","number":-1}]}');
  t.equal(await shapeOf('ROW()-1'), '-1');
  for (const formula of ['[Value]+[Value]', '[Value]+1', 'SWITCH([Team],"Web",1,2)'])
    t.equal(await shapeOf(formula), undefined, formula);
});

t.test('an entry that is refused is left out, and its fault names the parameter', async (t) => {
  const { stated, problem } = await echoed({ limit: ['at most 2 items', 'plenty'] });
  t.match(stated.limits, { length: 1, 0: { text: 'at most 2 items' } });
  t.has(problem.errors, [{ parameter: 'limit' }]);
});

t.test('a notice tells the names of parameters from what it quotes, and brings its remedy', async (t) => {
  const { notices, warnings } = await echoed({}, lines('id,Cost,Value,Status', 'a,1,1,Done', '`capacity`,1,1,Open'));
  t.strictSame(
    notices.map(({ detail }) => detail),
    warnings,
  );
  t.has(notices[0], { code: 'finished-rows', remedy: { doneWhere: 'Status:Done' } });
  const marked = (parts) => parts.filter(({ kind }) => kind !== 'words').map(({ kind, text }) => `${kind} ${text}`);
  t.strictSame(marked(notices[0].parts), ['quote Done', 'quote Status', 'name doneWhere', 'quote Status:Done']);
  const { problem } = await echoed({}, lines('id,Cost,Value', 'a,1,1', 'b,`capacity` 1,1'));
  t.strictSame(marked(problem.errors[0].parts), ['quote `capacity` 1', 'name SWITCH']);
});

t.test('a third is exactly a third', async (t) => {
  const profitWith = async (share) =>
    (await plan(TABLE, { limit: [`at least ${share} of [Cost] where [Team]="App"`] })).profit;
  t.strictSame([await profitWith('1/3'), await profitWith('33.34%')], [15, 10]);
  await t.rejects(profitWith('4/3'), /"4\/3" is no share/);
});

t.test('a team with less room in one period is still one budget', async (t) => {
  const limit = ['at most 6 [Cost] per [Team] in each period except S1', 'at most 2 [Cost] per [Team] in S1'];
  const { periods, placed } = await plan(TABLE, { period: ['S1', 'S2'], discount: '10%', limit });
  t.strictSame(placed, ['S2', 'S1', 'S2']);
  t.strictSame(Object.keys(periods[0].used), Object.keys(periods[1].used));
});

t.test('what was due in a period that is over is due in the first, with a warning', async (t) => {
  const parameters = { period: ['S2', 'S3'], latestColumn: 'Due' };
  await t.rejects(read(TABLE, parameters), /S1/);
  const { request, warnings } = await echoed({ ...parameters, periodCapacity: '9', pastPeriod: ['S1'] });
  t.equal(request.items[1].latest, 'S2');
  t.match(warnings[0], /due in a period that is over, and are now due in "S2": row 3/);
});

t.test('a cell that lists modes is no cause for a warning of a limit on one of them', async (t) => {
  const table = lines('id,Team,Cost,Value', 'a,Web or App,4,9', 'b,Web,2,5');
  const limit = ['at most 4 [Cost] where [Team]="Web"'];
  t.equal((await echoed({ limit, modeColumn: 'Team' }, table)).warnings, undefined);
  t.match((await echoed({ limit }, table)).warnings, [/lists several words/]);
});
