import assert from 'node:assert/strict';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import t from 'tap';
import { echo } from '../../dist/input/echo.js';
import { DEFAULT_LIMITS } from '../../dist/instance/instance.js';
import { ROOT, scratchFolder } from '../support/processes.js';
import { range, seeded } from '../support/random.js';
import { property } from '../support/solver.js';
import { lines } from '../support/tables.js';

const outfile = join(scratchFolder(), 'state.mjs');
buildSync({ entryPoints: [join(ROOT, 'page/state/index.ts')], bundle: true, format: 'esm', outfile });
const state = await import(outfile);
const { History, planOf, sourceOf, setting, pinning, requestOf } = state;

const SOURCE = sourceOf('a.csv', 'id,size\na,1\n');

async function readOf(source, given) {
  const { body, parameters } = state.uploadOf(source, given);
  const upload = { body: new Uint8Array(await body.arrayBuffer()), format: 'csv', parameters };
  return { ...(await echo(upload, DEFAULT_LIMITS)), source, parameters: given };
}

t.test(
  'undo and redo move along a plain list of the plans, and every plan is valid as a file and as a link',
  property(range(40), async (seed) => {
    const { pick, int } = seeded(seed);
    const history = new History();
    history.open(planOf(SOURCE));
    let [plans, place] = [[history.plan], 0];
    for (let step = 0; step < 40; step++) {
      const change = pick([
        setting({ capacity: pick(['', '1', '2']), limit: pick([[], ['é "x"']]) }),
        pinning({ id: pick(['a', '__proto__']), side: pick(['in', 'out']) }),
        state.unpinning('a'),
        state.keeping(pick(['one', 'two'])),
        state.showing({ selected: ['a', 7], placed: [1, 1], modes: [null, 'x'] }),
        state.committing(pick([undefined, { selected: ['a'], quantities: [2] }])),
        state.easing({ budget: 'b', by: 1 }),
        state.withPeriods(undefined, [{ name: '2' }], new Map([['1', '2']])),
        state.replacing(sourceOf('b.json', '{}')),
        state.renaming((id) => (id === 'a' ? 'b' : undefined)),
        'undo',
        'redo',
      ]);
      if (change === 'undo' || change === 'redo') {
        history[change]();
        place = Math.max(0, Math.min(plans.length - 1, place + (change === 'undo' ? -1 : 1)));
      } else {
        const changed = change(plans[place]);
        history.apply(change);
        if (changed !== plans[place]) plans = [...plans.slice(0, ++place), changed];
      }
      assert.deepEqual(history.plan, plans[place]);
    }
    const plan = plans[int(0, plans.length - 1)];
    assert.deepEqual(await state.planInFragment(await state.fragmentOf(plan)), plan);
    assert.deepEqual(await state.planInFile(new File([JSON.stringify(plan)], 'any name')), plan);
  }),
);

t.test('a pin narrows what the table allows, and never overrides it', async (t) => {
  const given = {
    items: [{ id: 1, earliest: 2028 }, { id: 2 }, { id: 3 }, { id: 4 }, { id: 5, latest: 2027 }],
    periods: [{ name: 2027 }, { name: 2028 }],
    include: [3],
    exclude: [4],
  };
  const pin = (id, side, period) => ({ id: `${id}`, side, period });
  const idle = [
    pin(1, 'in', '2027'),
    pin(3, 'out'),
    pin(4, 'in'),
    pin(5, 'in', '2028'),
    pin(6, 'out'),
    pin(2, 'in', 'Q1'),
    { ...pin(2, 'in'), mode: 'Web' },
  ];
  t.strictSame(requestOf({ request: given }, { pins: idle, scale: 100 }), given);
  t.equal(state.idlePinsOf(given, idle).length, idle.length);
  const request = requestOf(
    { request: given },
    { pins: [pin(1, 'in', '2028'), pin(2, 'out'), pin(3, 'in')], scale: 100 },
  );
  t.strictSame(
    [request.items[0], request.include, request.exclude],
    [{ id: 1, earliest: 2028, startsIn: ['2028'] }, [1, 3], [4, 2]],
  );
});

t.test('the scale is on capacities, and on no floor, count or share', async (t) => {
  const limit = [
    'at most 30 [Cost] in each period',
    'at least 5 [Value]',
    'at most 3 items in each period',
    'at most 50% of [Cost] per [id]',
  ];
  const read = await readOf(sourceOf('a.csv', 'id,Cost,Value\na,4,9\n'), {
    period: ['Q1:11'],
    capacity: '3',
    limit,
  });
  const { capacity, budgets, periods } = requestOf(read, { pins: [], scale: 70 });
  t.strictSame([capacity, budgets], [2.1, read.request.budgets]);
  t.strictSame(periods, [{ name: 'Q1', capacity: 7.7, budgets: { Cost: { atMost: 21 }, items: { atMost: 3 } } }]);
  const named = await readOf(sourceOf('a.csv', 'id,items\na,4\n'), { limit: ['at most 10 [items]'] });
  t.strictSame(
    requestOf(named, { pins: [], scale: 70 }).budgets,
    { items: { atMost: 7 } },
    'a column may be called items',
  );
});

t.test('the cells of a file mean what the file does, or it is not changed here', async (t) => {
  const table = lines('Our plan', '', 'id;Cost;Value;Needs', 'a;1,5;2;', '"b;""x""";2;3;a', ';3,5;5;');
  const read = await readOf(sourceOf('a.csv', table), { totalsRow: 'true', column: ['Twice:2*[Value]'] });
  const cells = state.cellsOf(read);
  t.strictSame(cells.rows, [
    ['id', 'Cost', 'Value', 'Needs'],
    ['a', '1,5', '2', ''],
    ['b;"x"', '2', '3', 'a'],
  ]);
  t.strictSame(
    read.table.rows.map((row) => state.placesOf(read).get(row)),
    [1, 2, undefined],
  );
  state.checkSameMeaning(read, await readOf(cells, read.parameters));

  const numbered = await readOf(sourceOf('a.csv', table), { column: ['Place:ROW()'], profitColumn: 'Place' });
  const again = await readOf(state.cellsOf(numbered), numbered.parameters);
  t.throws(() => state.checkSameMeaning(numbered, again), /would change its meaning/);
});

t.test('limits, pins and plans follow a period that is renamed, or over', async (t) => {
  const limit = [
    'at most 5 [Cost] in each period except S1',
    'at most 2 [Cost] in S1',
    'at least 1/3 of [Cost] per [id] in S1, S2',
  ];
  const before = planOf(sourceOf('a.csv', 'id,Cost,Value\na,4,9\n'), { period: ['S1', 'S2:20'], limit });
  const plan = state.showing({ selected: ['a'], placed: ['S1'] })(
    pinning({ id: 'a', side: 'in', period: 'S1' })(before),
  );
  const { stated } = await readOf(plan.source, plan.question.parameters);
  const periods = state.periodsIn(stated, plan.question.parameters).with(0, { name: 'Q1: Launch' });
  const renamed = state.withPeriods(stated, periods, new Map([['S1', 'Q1: Launch']]))(plan);
  const { request } = await readOf(plan.source, renamed.question.parameters);
  t.has(request.periods, [
    { name: 'Q1: Launch', budgets: { Cost: { atMost: 2 } } },
    { name: 'S2', capacity: 20 },
  ]);
  t.strictSame([renamed.question.pins[0].period, renamed.shown.placed], ['Q1: Launch', ['Q1: Launch']]);
  t.has(state.closingPeriods(stated, 1)(plan).question, {
    parameters: {
      period: ['S2:20'],
      pastPeriod: ['S1'],
      limit: ['at most 5 [Cost] in each period', 'at least 1/3 of [Cost] per [id] in S2'],
    },
    pins: [{ id: 'a', side: 'in' }],
  });
});

t.test('what the controls write is read by the service as it was meant', async (t) => {
  const words = ['R&D, "core"', 'a) or (b', 'in each period'];
  const numbers = words.map((word, place) => [word, `${place - 0.5}`]);
  const limits = words.map((word) => ({
    side: 'at most',
    amount: '2',
    measure: 'Cost [EUR]',
    where: state.askingFor('Team', word),
  }));
  const rows = [['id', 'Team', 'Cost [EUR]'], ...words.map((word, place) => [`${place}`, word, '1'])];
  const { request, stated } = await readOf(
    { name: 'a', type: 'cells', rows, delimiter: ',', hasOnlyItems: true },
    {
      column: state.withComputed(undefined, {}, 'Value', state.switchOf('Team', numbers)),
      limit: limits.map(state.sentenceOf),
    },
  );
  t.has(stated.limits, limits);
  t.strictSame(
    stated.columns[0].words.numbers.map(({ word, number }) => [word, `${number}`]),
    numbers,
  );
  t.strictSame(
    request.items.map(({ profit, uses }) => [profit, Object.values(uses)]),
    [
      [-0.5, [1]],
      [0.5, [1]],
      [1.5, [1]],
    ],
  );
});

/** The links and the pins of a plan, each by the notes of its rows, which no edit here changes. */
async function tiesOf({ source, question }) {
  const { request, table, problem } = await readOf(source, question.parameters);
  assert.equal(problem, undefined, JSON.stringify(source.rows));
  const noteOf = (id) =>
    table.rows.find(({ item }) => request.items[item].id === id).cells[table.headings.indexOf('Note')];
  return {
    links: request.graph.edges.map((ends) => `${ends.map(noteOf)}`).sort(),
    pins: question.pins.map(({ id }) => noteOf(id)),
  };
}

async function edited(plan, editOf) {
  const read = await readOf(plan.source, plan.question.parameters);
  return editOf(read)(state.cellsOf(read))(plan);
}

const SPELLINGS = [
  (ids) => ids.join('; '),
  (ids) => ids.join(','),
  (ids) => ids.map((id) => `${id}FS+2 days`).join(','),
  (ids) => ids.map((id) => `${id}EA+1,5 Tage`).join(';'),
  (ids) => ids.map((id, place) => `${place ? '' : 'Blocked by '}#${id}`).join(', '),
  (ids) => (ids.length ? `['${ids.join("', '")}']` : ''),
];

t.test(
  'links and pins follow their rows when a row with no id is removed, and when an id is changed',
  property(range(240), async (seed) => {
    const { pick, int, chance } = seeded(seed);
    const kind = ['numbered', 'computed', 'numbers', 'words'][seed % 4];
    const words = ['Log', 'Log in', 'Blog', 'log-out', 'C++', 'a (b)'];
    const ids = range(6).map((row) => (kind === 'words' ? words[row] : `${row + 1}`));
    const spell = kind === 'words' ? SPELLINGS[0] : pick(SPELLINGS);
    const hasIds = seed % 4 > 1;
    const rows = ids.map((id, row) => [
      ...(hasIds ? [id] : []),
      1,
      1,
      `"${spell(ids.slice(0, row).filter(() => chance(0.5)))}"`,
      `note ${row}`,
    ]);
    const parameters = kind === 'computed' ? { column: ['ID:ROW()-1'] } : {};
    const table = lines(`${hasIds ? 'id,' : ''}Cost,Value,Needs,Note`, ...rows);
    const plan = pinning(...ids.map((id) => ({ id, side: 'in' })))(planOf(sourceOf('a.csv', table), parameters));
    const [row, before] = [int(0, 5), await tiesOf(plan)];
    const after = await edited(plan, (read) =>
      hasIds ? state.changingCell(read, row + 1, 0, pick(['N-7', '77'])) : state.removingRow(read, row + 1, () => {}),
    );
    const kept = (ties) => ties.filter((tie) => hasIds || !tie.includes(`note ${row}`));
    assert.deepEqual(await tiesOf(after), { links: kept(before.links), pins: kept(before.pins) }, table);
  }),
);

t.test('links by label follow a new label, and an id that is taken is not given twice', async (t) => {
  const plan = planOf(sourceOf('a.csv', lines('id,Title,Cost,Value,Needs,Note', 'a,Saw,1,1,,x', 'b,Glue,1,1,saw,y')));
  t.strictSame((await tiesOf(await edited(plan, (read) => state.changingCell(read, 1, 1, 'Cut')))).links, ['y,x']);
  await t.rejects(
    edited(plan, (read) => state.changingCell(read, 1, 0, 'b')),
    /Another row has the id “b”/,
  );
});
