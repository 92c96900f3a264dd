import assert from 'node:assert/strict';
import t from 'tap';
import { solve } from '../../dist/index.js';
import { echo } from '../../dist/input/echo.js';
import { DEFAULT_LIMITS } from '../../dist/instance/instance.js';
import { range, seeded } from '../support/random.js';
import { lines, plan, read } from '../support/tables.js';

const TEAMS = lines('id,Cost,Value,Team', 'a,$3k,5,Web', 'b,$4k,6,web', 'c,$5k,9,App', 'd,$1k,1,');
const shown = (body, parameters) => echo({ body: Buffer.from(body), format: 'csv', parameters }, DEFAULT_LIMITS);

t.test('budgets and rules are named so that an answer reads well', async (t) => {
  const limit = [
    'at most $5k [Cost] per [Team]',
    'At least 1 item where [Double]>10',
    'at least $1k [cost] per [team]',
  ];
  const { reading, table, request } = await shown(TEAMS, { limit, column: 'Double:2*[Value]' });
  t.strictSame(reading.limits, [
    { sentence: limit[0], budgets: 2, names: ['Cost (Team: Web)', 'Cost (Team: App)'] },
    { sentence: limit[1], rules: 1, names: ['items where [Double]>10'] },
    { sentence: limit[2], budgets: 2, names: ['Cost (Team: Web) (2)', 'Cost (Team: App) (2)'] },
  ]);
  t.strictSame([table.headings.at(-1), table.rows[2].cells.at(-1)], ['Double', '18']);
  t.has(await solve(request), { profit: 16, used: { 'Cost (Team: Web)': 4000, 'Cost (Team: App)': 5000 } });
  t.match((await plan(TEAMS, { capacity: '$4k', limit: 'exactly 1 item per [Team]' })).reason, /"items \(Team: App\)"/);
});

t.test('a group is one however its letters are typed, and a near miss is pointed out', async (t) => {
  const grouped = (team) => read(TEAMS.replace('web', team), { capacity: '$9k', limit: 'at most 1 item per [Team]' });
  t.hasStrict(await grouped('ＷＥＢ'), { reading: { rules: 2 }, warnings: [] });
  t.match((await grouped('Web.')).warnings, [/"Web" and "Web\."/]);
});

t.test('what a blank size stands for counts in its limits too', async (t) => {
  const body = lines('id,size,profit,Team', 'a,,5,x', 'b,2,4,x');
  for (const limit of [{ limit: 'at most 4 [size] per [Team]' }, { atMost: 'size:4' }])
    t.has(await plan(body, { capacity: '9', blankSize: '3', ...limit }), { selected: ['a'] });
  t.match((await read(body, { sizeColumn: 'none', column: 'Days:[size]/8', limit: 'at most 1 [Days]' })).warnings, [
    /"Days" is empty/,
  ]);
});

t.test('a sentence that is wrong is quoted, with its remedy', async (t) => {
  const cases = {
    'about five': /at most, at least or exactly/,
    'at most 5 [Kost]': /Did you mean "Cost"/,
    'at most 5 [Cost] for [Team]': /"for \[Team\]" was not understood/,
    'at most 5 [Cost] where [Value]>1 per [Team]': /per first/,
    'at most 5 [Cost] where [Team]': /neither true nor false/,
    'at most 5 [Cost] in each period': /no periods/,
    'at most 1.5 items': /no count/,
    'at most 30% of [Cost]': /whose share/,
    'at most 130% of [Cost] per [Team]': /no share/,
    'at least 1 item where [Team]="Wbe"': /matches no row/,
  };
  for (const [limit, detail] of Object.entries(cases)) {
    const error = await read(TEAMS, { limit }).catch((error) => error);
    t.match(error, { status: 422, detail });
    t.ok(error.detail.includes(limit), limit);
  }
  t.match((await read(TEAMS, { capacity: '$9k', limit: 'at most 1 item where [Team]="Wbe"' })).warnings, [
    /matches no row/,
  ]);
  await t.rejects(read(TEAMS, { limit: 'at most 5 days [Cost]' }), { detail: /"days".*"\$"/ });
});

t.test('a count takes any number of groups, and a sum names the sentence that goes past its limit', async (t) => {
  const body = `id,size,profit,Supplier\n${range(24_000)
    .map((id) => `${id},1,${1 + (id % 2)},s${id >> 1}`)
    .join('\n')}`;
  t.has(await plan(body, { limit: 'at most 1 item per [Supplier]' }), { status: 'optimal', profit: 24_000 });
  await t.rejects(read(body, { limit: 'at most 1 [size] per [Supplier]' }), {
    status: 413,
    detail: /per \[Supplier\].*10000/,
  });
  await t.rejects(
    read(body, { limit: 'at most 1% of [size] per [Supplier]' }, { ...DEFAULT_LIMITS, memoryBytes: 1e7 }),
    { status: 413, detail: /1% of.*uses/ },
  );
  t.equal(
    (await read(body, { limit: 'at most 1 [size] per [Supplier] where [id]<4000' })).instance.budgets.length,
    2000,
  );
});

function randomSentence(random, rows) {
  const side = random.pick(['at most', 'at most', 'at least', 'exactly']);
  const per = random.shuffle(['Team', 'Kind']).slice(0, random.pick([0, 0, 1, 1, 2]));
  const [where, test] = random.pick([
    ['', () => true],
    [' where [Team]="RED"', (row) => row.Team === 'red'],
    [' where OR([size]>2.5,[Kind]<>"x")', (row) => row.size > 25 || row.Kind !== 'x'],
  ]);
  const measure = random.pick(['items', 'size', 'Risk']);
  const isShare = (where || per.length > 0) && random.chance(0.3);
  const amount = isShare
    ? random.pick([0, 12.5, 33, 50, 100])
    : measure === 'items'
      ? random.int(0, 3)
      : random.int(0, 60);
  const total = (some) => some.reduce((sum, row) => sum + (measure === 'items' ? 1 : row[measure]), 0);
  const members = rows.filter((row) => test(row) && per.every((column) => row[column]));
  const groups = members.map((member) =>
    members.filter((row) => per.every((column) => row[column] === member[column])),
  );
  const holds = (chosen) =>
    groups.every((group) => {
      const excess =
        100 * total(group.filter((row) => chosen.includes(row))) - amount * (isShare ? total(chosen) : 100);
      return side === 'at most' ? excess <= 0 : side === 'at least' ? excess >= 0 : excess === 0;
    });
  const written = isShare ? `${amount}% of` : measure === 'items' ? amount : amount / 10;
  const text = `${side} ${written} ${measure === 'items' ? measure : `[${measure}]`}${per.map((column) => ` per [${column}]`).join('')}${where}`;
  return groups.length > 0 ? { text, holds } : randomSentence(random, rows);
}

t.test('random sentences agree with enumeration, as a table and as the request that it stands for', async (t) => {
  let feasible = 0;
  for (const seed of range(400)) {
    const random = seeded(seed);
    // Sizes and risks are in tenths.
    const rows = range(random.int(2, 8)).map(() => ({
      size: random.int(0, 50),
      profit: random.int(-3, 20),
      Risk: random.int(-10, 30),
      Team: random.pick(['red', 'blue', '']),
      Kind: random.pick(['x', 'y']),
    }));
    const sentences = range(random.int(1, 2)).map(() => randomSentence(random, rows));
    const capacity = random.chance(0.5) ? random.int(20, 150) : Infinity;
    const profits = range(2 ** rows.length)
      .map((set) => rows.filter((_, id) => (set >> id) & 1))
      .filter(
        (chosen) =>
          chosen.reduce((sum, { size }) => sum + size, 0) <= capacity && sentences.every(({ holds }) => holds(chosen)),
      )
      .map((chosen) => chosen.reduce((sum, { profit }) => sum + profit, 0));
    const body = lines(
      'id,size,profit,Risk,Team,Kind',
      ...rows.map((row, id) => [`r${id}`, row.size / 10, row.profit, row.Risk / 10, row.Team, row.Kind].join()),
    );
    const parameters = {
      limit: sentences.map(({ text }) => text),
      capacity: capacity < Infinity ? `${capacity / 10}` : undefined,
      summaries: 'false',
    };
    const expected = profits.length > 0 ? ['optimal', Math.max(...profits)] : ['infeasible', undefined];
    for (const { status, profit } of [
      await plan(body, parameters),
      await solve((await shown(body, parameters)).request),
    ])
      assert.deepEqual([status, profit], expected, `${body}${JSON.stringify(parameters)}`);
    feasible += Math.sign(profits.length);
  }
  t.ok(feasible > 150, `${feasible} were feasible`);
});
