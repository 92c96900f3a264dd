// Goals and a baseline, from tables and back.
import t from 'tap';
import { writeTable } from '../../dist/input/table/output/write.js';
import { lines, plan, read } from '../support/tables.js';

const BACKLOG = lines(
  'id,Cost,Value,Risk,Priority',
  'a,4,1,2,Must',
  'b,4,2,,Must',
  'c,4,3,5,Must',
  'd,4,20,1,Could',
  'e,1,1,,Could',
);

t.test('a goal in words becomes a total', async (t) => {
  const goal = [
    'most items where [Priority]="Must" within 50%',
    'least [Risk]',
    'MOST [Value]',
    'least [Cost] where [Risk]>1',
    'least [Cost]',
  ];
  const { request } = await read(BACKLOG, { goal });
  t.same(JSON.parse(JSON.stringify(request.goals)), [
    { maximize: 'uses.items where [Priority]="Must"', within: 0.5 },
    { minimize: 'uses.Risk' },
    { maximize: 'profit' },
    { minimize: 'uses.Cost where [Risk]>1' },
    { minimize: 'size' },
  ]);
  t.strictSame((await plan(BACKLOG, { capacity: '9', goal })).selected, ['b', 'e']);
  t.has(await plan(BACKLOG, { limit: 'at least 22 [Value]', goal: 'least [Cost]' }), { size: 8 });
  t.match((await read(BACKLOG, { goal: 'most items where [Priority]="Mist"' })).warnings[0], /matches no row/);
});

t.test('the table that comes back is next week’s baseline, and says what has changed', async (t) => {
  const parameters = {
    capacity: undefined,
    period: ['S1', 'S2'],
    discount: '10%',
    modeColumn: 'Team',
    limit: 'at most 5 [size] per [Team] in each period',
  };
  const writeOut = async (body, more) => {
    const { instance, source } = await read(body, { ...parameters, ...more });
    return writeTable(instance, source, await plan(body, { ...parameters, ...more }));
  };
  const first = await writeOut(lines('id,size,profit,Team', 'a,5,9,Web', 'b,5,8,Web or App', 'c,5,7,Web', 'd,5,1,App'));
  const steady = { baselineColumn: 'period', baselineModeColumn: 'mode', goal: ['fewest changes', 'most [profit]'] };
  const second = await writeOut(first.replace('a,5,9', 'a,6,9').replace('d,5,1', 'd,5,99'), steady);
  t.strictSame(second.split('\r\n'), [
    'id,size,profit,Team,selected,period,mode,change',
    'a,6,9,Web,0,,,"dropped from S1, Web"',
    'b,5,8,Web or App,1,S1,App,',
    'c,5,7,Web,1,S2,Web,',
    'd,5,99,App,1,S2,App,',
    '',
  ]);
  t.match(
    await writeOut(second, { ...steady, goal: undefined, maxChanges: '1' }),
    /c,5,7,Web,1,S1,Web,"moved from S2, Web"/,
  );
});

t.test('without periods, a cell says whether its row is chosen', async (t) => {
  const { request } = await read(lines('id,size,Now', 'a,1,yes', 'b,1,0', 'c,1,', 'd,1,2'), { baselineColumn: 'Now' });
  t.strictSame(request.baseline, { selected: ['a', 'd'], quantities: [1, 2] });
});

t.test('each fault names its row or its parameter', async (t) => {
  const cases = [
    [{ goal: 'best [Value]' }, /`goal`|"goal".*It is no goal/],
    [{ goal: 'most [Worth]' }, /Worth/],
    [{ goal: 'most [Value] per [Priority]' }, /was not understood/],
    [{ goal: 'fewest changes' }, /baselineColumn/],
    [{ maxChanges: '2' }, /needs `baselineColumn`/],
    [{ baselineColumn: 'Priority' }, /row 2.*does not say whether/i],
  ];
  for (const [parameters, detail] of cases) await t.rejects(read(BACKLOG, parameters), { detail });
});
