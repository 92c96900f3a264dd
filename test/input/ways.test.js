// Modes, durations, stages and timed needs, from tables and back.
import t from 'tap';
import { echo, echoOf } from '../../dist/input/echo.js';
import { Warnings } from '../../dist/input/warnings.js';
import { writeWorkbook } from '../../dist/input/table/output/workbook.js';
import { writeTable } from '../../dist/input/table/output/write.js';
import { DEFAULT_LIMITS } from '../../dist/instance/instance.js';
import { solve } from '../support/solver.js';
import { lines, plan, read } from '../support/tables.js';

const TEAMS = lines(
  'id,Points,Value,Team',
  'login,5,10,Web',
  'search,5,9,Web; App',
  'sync,5,8,App or Web',
  'docs,1,1,',
);
const BY_TEAM = { modeColumn: 'Team', limit: 'at most 5 [Points] per [Team]' };
const OPTIONS = lines('id,Option,Cost,Value,Needs', 'bridge,Patch,2,3,', 'road,Pave,3,7,bridge', 'bridge,Rebuild,6,9,');
const TERMS = { periods: '3', periodCapacity: '10', discount: '0%' };

async function requestOf(body, parameters) {
  const { request, problem } = await echo({ body: Buffer.from(body), format: 'csv', parameters }, DEFAULT_LIMITS);
  return JSON.parse(JSON.stringify(request ?? problem));
}

t.test('a cell with several words gives a mode for each, which limits and formulas see by itself', async (t) => {
  t.has(await plan(TEAMS, BY_TEAM), { profit: 20, selected: ['login', 'search', 'docs'], modes: ['Web', 'App', null] });
  const slower = {
    ...BY_TEAM,
    column: 'Days:IF([Team]="App",1.25,1)*[Points]',
    sizeColumn: 'Days',
    limit: 'at most 9 [Days] per [Team]',
  };
  t.strictSame((await requestOf(TEAMS, slower)).items[2].modes, [
    { name: 'App', size: 6.25, profit: 8, uses: { 'Days (Team: App)': 6.25 } },
    { name: 'Web', size: 5, profit: 8, uses: { 'Days (Team: Web)': 5 } },
  ]);
  t.has(await plan(TEAMS, { ...BY_TEAM, limit: 'at most 1 item per [Team]' }), { profit: 20 }, 'a count goes by mode');
  t.has(
    await plan(TEAMS, { ...BY_TEAM, limit: 'at most 40% of all [Points]' }),
    { size: 6 },
    'a total has each item once',
  );
  t.has(await plan(TEAMS, { ...BY_TEAM, excludeWhere: 'Team:App' }), { profit: 11 }, 'a mode can be excluded');
});

t.test('rows with one id are one item, wherever they stand', async (t) => {
  const planWith = (parameters) => plan(OPTIONS, { modeColumn: 'Option', capacity: '9', ...parameters });
  t.has(await planWith(), { profit: 16, modes: ['Rebuild', 'Pave'] });
  t.has(await planWith({ includeWhere: 'Option:Patch' }), { profit: 10, modes: ['Patch', 'Pave'] });
  t.strictSame((await planWith({ doneWhere: 'Option:Rebuild' })).selected, ['road']);
  const uneven = lines('id,Option,Cost,Value,Needs', 'a,,1,1,', 'b,x,1,1,', 'b,y,1,1,a');
  t.match((await read(uneven, { modeColumn: 'Option' })).warnings[0], /differ in their links.*"b"/);
});

t.test('summaries, labels, numbered rows and totals count a row once', async (t) => {
  const epics = lines(
    'Key,Summary,Parent,Points,Value,Team,Needs',
    'E,Shop,,8,20,Web or App,',
    'A,Cart,E,3,1,Web or App,',
    'B,Pay,E,5,1,App,Cart',
  );
  t.has(await plan(epics, { ...BY_TEAM, parentColumn: 'Parent' }), { profit: 22, size: 8 });
  const numbered = lines('Cost,Value,Team,Needs', '5,1,Web or App,', '5,9,App,1', '10,10,Total,');
  t.has(await plan(numbered, { modeColumn: 'Team', limit: 'at most 5 [Cost] per [Team]' }), {
    selected: ['1', '2'],
    modes: ['Web', 'App'],
  });
});

t.test('durations, stages and spreading', async (t) => {
  const long = lines('id,Terms,size,profit', 'a,3,10,5', 'b,3,20,4', 'c,,1,1');
  t.has(await plan(long, { ...TERMS, durationColumn: 'Terms' }), { profit: 9, finished: ['3', '3'] });
  t.has(await plan(long, { ...TERMS, durationColumn: 'Terms', limit: 'at most 1 item in each period' }), { profit: 5 });

  const years = lines('id,Y1,Y2,Y3,NPV,Staff', 'dam,$6M,,$2M,9,4', 'shop,$3M,,,4,');
  const { items, periods } = await requestOf(years, {
    period: ['2027:$8M', '2028:$8M'],
    stageColumn: ['Y1', 'Y2', 'Y3'],
    atMost: 'Staff:3',
  });
  t.strictSame(
    items[0].stages,
    [6, 0, 2].map((size) => ({ size: 1e6 * size, uses: { Staff: size / 2 } })),
  );
  t.strictSame([items[1].stages.length, periods[0].capacity], [1, 8e6]);

  const epic = lines('id,size,profit,Team', 'epic,24,100,Web', 'story,9,1,App', 'whale,99,1,App');
  const durationsOf = async (more) =>
    (await requestOf(epic, { ...TERMS, spread: 'true', ...more })).items.map(({ duration }) => duration);
  t.strictSame(await durationsOf(), [3, undefined, undefined]);
  t.strictSame(await durationsOf({ limit: 'at most 8 [size] per [Team] in each period' }), [3, 2, undefined]);
});

t.test('alternatives keep the lag, corequisites have none, and starts can be listed', async (t) => {
  const courses = lines(
    'id,size,profit,Prerequisites,Corequisites,Offered',
    'stats,4,1,,,',
    'logic,4,1,,,2; 3',
    'mining,4,9,stats or logic,lab,',
    'lab,1,0,,,3',
  );
  const parameters = { ...TERMS, lag: '1', startsInColumn: 'Offered' };
  const { rules, items } = await requestOf(courses, parameters);
  t.match(rules, [
    { if: ['mining'], of: ['stats', 'logic'], atLeast: 1, lag: 1 },
    { if: ['mining'], of: ['lab'], atLeast: 1, lag: 0 },
  ]);
  t.strictSame(
    items.map(({ startsIn }) => startsIn),
    [undefined, ['2', '3'], undefined, ['3']],
  );
  t.has(await plan(courses, parameters), { placed: ['1', '2', '3', '3'] });
});

t.test('each fault names its row or its parameter', async (t) => {
  const cases = [
    [lines('id,Option,size', 'a,x,1', 'a,X,2'), { modeColumn: 'Option' }, /row 3.*already has the mode "X"/i],
    [lines('id,Option,size', 'a,x,1', 'a,,2'), { modeColumn: 'Option' }, /row 3.*each needs a mode/i],
    [lines('id,size', 'a,1', 'a,2'), {}, /set `modeColumn`/],
    [
      lines('id,Option,size,Due', 'a,x,1,1', 'a,y,2,2'),
      { ...TERMS, modeColumn: 'Option', latestColumn: 'Due' },
      /row 3.*same dates/i,
    ],
    [lines('id,size,Terms', 'a,1,1.5'), { ...TERMS, durationColumn: 'Terms' }, /row 2.*no number of periods/i],
    [lines('id,size,Terms', 'a,1,2'), { durationColumn: 'Terms' }, /durationColumn.*no periods/],
    [lines('id,size,From', 'a,1,1; 7'), { ...TERMS, startsInColumn: 'From' }, /row 2.*"7" is no period/i],
    [lines('id,Y1,Y2', 'a,1,soon'), { ...TERMS, stageColumn: ['Y1', 'Y2'] }, /row 2.*Y2.*soon/i],
    [lines('id,Y1,Y2', 'a,,', 'b,1,1'), { ...TERMS, stageColumn: ['Y1', 'Y2'] }, /row 2.*No stage has a number/i],
    [lines('id,Y1', 'a,1'), { ...TERMS, stageColumn: ['Y1', 'Y2'] }, /no column "Y2"/],
    [lines('id,Y1,size', 'a,1,1'), { ...TERMS, stageColumn: 'Y1', sizeColumn: 'size' }, /in place of `sizeColumn`/],
    [lines('id,size,Corequisites', 'a,1,b', 'b,1,z'), {}, /row 3.*No item has the id "z"/i],
  ];
  for (const [body, parameters, message] of cases) await t.rejects(read(body, parameters), { detail: message });
});

t.test('the table comes back with its modes and last periods, and reads back as the same plan', async (t) => {
  const body = lines(
    'id,Option,Terms,size,profit',
    'bridge,Patch,,2,3',
    'bridge,Rebuild,3,30,9',
    'signs,Web or App,,11,1',
  );
  const parameters = { ...TERMS, capacity: undefined, modeColumn: 'Option', durationColumn: 'Terms' };
  const received = await read(body, parameters);
  const answer = await plan(body, parameters);
  const text = writeTable(received.instance, received.source, answer);
  t.strictSame(text.split('\r\n'), [
    'id,Option,Terms,size,profit,selected,period,finished,mode',
    'bridge,Patch,,2,3,0,,,',
    'bridge,Rebuild,3,30,9,1,1,3,Rebuild',
    'signs,Web or App,,11,1,0,,,',
    '',
  ]);
  const echoed = echoOf({ ...received, warnings: new Warnings() }, DEFAULT_LIMITS);
  t.has(await solve(echoed.request), { profit: 9, modes: ['Rebuild'] });
  for (const written of [text, await writeWorkbook(echoed, answer)]) {
    const again = await read(written, parameters);
    t.equal(writeTable(again.instance, again.source, await plan(written, parameters)), text);
  }
});
