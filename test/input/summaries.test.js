import assert from 'node:assert/strict';
import { writeXlsx } from 'hucre/xlsx';
import t from 'tap';
import { range, seeded } from '../support/random.js';
import { property } from '../support/solver.js';
import { lines, plan, read } from '../support/tables.js';

t.test('every kind of outline gives the same summaries', async (t) => {
  const cells = ['Build,5,7', 'Walls,2,3', 'Roof,3,4', 'Hedge,1,1'];
  const marked = (heading, ...marks) =>
    lines(`Name,size,profit,${heading}`, ...cells.map((row, line) => `${row},${marks[line]}`));
  const rows = marked('', '', '', '', '')
    .split('\n')
    .map((row) => row.split(','));
  const tables = [
    [marked('Outline Level', 1, 2, 2, 1)],
    [marked('Depth', 0, 1, 1, 0)],
    [marked('WBS', '1.0', '1.1', '1.2', '2.0')],
    [marked('WBS', '１', '"1,1"', '1.2.', '2')],
    [marked('Title 1,Title 2', 'B,', ',W', ',R', 'H,')],
    [marked('Epic', '', 'Build', 'build', 'Elsewhere'), { parentColumn: 'Epic' }],
    [marked('Serial,Epic', '1001,', '1002,1001', '1003,1001', '1004,'), { parentColumn: 'Epic' }],
    [
      await writeXlsx({
        sheets: [{ name: 'Plan', rows, rowDefs: new Map([2, 3].map((row) => [row, { outlineLevel: 1 }])) }],
      }),
    ],
  ];
  for (const [body, parameters] of tables) {
    const { items, reading } = await read(body, parameters);
    t.strictSame([items, reading.summaries], [['Build 0 0 Walls Roof', 'Walls 2 3', 'Roof 3 4', 'Hedge 1 1'], 1]);
    t.equal((await read(body, { ...parameters, summaries: 'false' })).items[0], 'Build 5 7');
  }
});

t.test('dotted ids and levels that do not add up are plain items', async (t) => {
  const tables = [
    lines('id,size,profit', '1,5,1', '1.1,3,1', '1.2,4,1'),
    lines('id,size,profit', '1,3,1', '1.1,3,9'),
    lines('id,size,profit', '1,3,0', '1.1,3,9'),
    lines('id,size,profit', '1,7,1', '1.1,3,1', '1.2,4,1', 'Total,14,3'),
    lines('id,size,profit,needs', '1,7,2,', '1.1,3,1,1', '1.2,4,1,1'),
    lines('id,size,profit,Priority', 'a,5,9,1', 'b,2,1,2', 'c,3,1,2'),
  ];
  for (const body of tables) t.equal((await read(body)).reading.summaries, undefined, body);
});

t.test('what may be counted twice is pointed out', async (t) => {
  const warningOf = async (...rows) => (await read(lines(...rows))).warnings[0];
  t.match(await warningOf('id,size,Outline Level', 'a,4,1', 'b,4,2', 'c,3,2'), /"size".*not the sum.*"a"/);
  t.match(await warningOf('id,size', '1,3', '1.1,1', '1.2,2', '2,9', '2.1,1', '2.2,2'), /plain items: "2"/);
  t.match(await warningOf('id,size,profit', '1,3,9', '1.1,1,1', '1.2,2,1'), /"1".*`summaries`/);
  t.match(await warningOf('id,size', 'x,3', 'a,1', 'b,2', 'y,9', 'c,4', 'd,5'), /row 2, row 5.*`excludeWhere`/);
  t.equal(await warningOf('id,size', 'x,3', 'a,1', 'b,2', 'y,9', 'c,4', 'd,4'), undefined);
});

t.test('a summary counts once, in a total, in a count and where each item is 1', async (t) => {
  const body = lines('id,size,Outline Level', 'x,10.0,1', 'a,3.3,2', 'b,3.3,2', 'c,3.3,2', 'Total,9.9,');
  t.strictSame((await read(body)).items, ['x 0 0 a b c', 'a 3.3 1', 'b 3.3 1', 'c 3.3 1']);
  t.strictSame((await read(body, { limit: 'exactly 3 items' })).request.rules[0].of, ['a', 'b', 'c']);
});

t.test('parents in a circle, or nested past the limit, are refused', async (t) => {
  await t.rejects(read(lines('id,Of', 'a,b', 'b,a'), { parentColumn: 'Of' }), {
    status: 422,
    detail: /part of itself/,
  });
  await t.rejects(read(lines('id,Of', ...range(200).map((id) => `${id},${id + 1}`)), { parentColumn: 'Of' }), {
    detail: /100 levels/,
  });
});

t.test(
  'a plan with summaries is the best by their definition',
  property(range(300), async (seed) => {
    const random = seeded(seed);
    const constraint = random.pick(['all-neighbors', 'one-neighbor']);
    const rows = range(random.int(3, 8)).map((id) => ({
      id,
      parent: id > 0 && random.chance(0.6) ? random.int(0, id - 1) : undefined,
    }));
    const partsOf = (row) => rows.filter(({ parent }) => parent === row.id);
    const above = (row) => (row ? [row, ...above(rows[row.parent])] : []);
    const unrelated = (row, chance) =>
      rows.filter((other) => !above(other).includes(row) && !above(row).includes(other) && random.chance(chance));
    for (const row of rows.toReversed()) {
      Object.assign(row, { needs: unrelated(row, 0.2), conflicts: unrelated(row, 0.05), own: {}, shown: {} });
      for (const field of ['size', 'profit']) {
        const sum = partsOf(row).reduce((total, part) => total + (part.shown[field] ?? part.sum[field]), 0);
        const kind = partsOf(row).length > 0 ? random.pick(['own', 'sum', 'empty']) : 'own';
        row.sum = { ...row.sum, [field]: sum };
        row.own[field] = kind === 'own' ? (sum > 0 ? Math.floor(sum / 2) || 7 : random.int(1, 9)) : 0;
        row.shown[field] = { own: row.own[field], sum, empty: undefined }[kind];
      }
    }
    const capacity = random.int(3, 25);
    let best = 0;
    for (let set = 0; set < 2 ** rows.length; set++) {
      const isIn = ({ id }) => (set >> id) & 1;
      const chosen = rows.filter(isIn);
      const isServed = ({ needs }) =>
        constraint === 'all-neighbors' || needs.length === 0 ? needs.every(isIn) : needs.some(isIn);
      const clashes = ({ conflicts }) => conflicts.some((other) => chosen.some((row) => above(row).includes(other)));
      const total = (field) => chosen.reduce((sum, { own }) => sum + own[field], 0);
      const isValid = chosen.every(
        (row) => partsOf(row).every(isIn) && above(row).every(isServed) && !above(row).some(clashes),
      );
      if (isValid && total('size') <= capacity) best = Math.max(best, total('profit'));
    }
    const list = (some) => some.map(({ id }) => `r${id}`).join(';');
    const body = lines(
      'id,size,profit,needs,conflicts,Epic',
      ...rows.map((row) =>
        [
          list([row]),
          row.shown.size,
          row.shown.profit,
          list(row.needs),
          list(row.conflicts),
          list(above(row).slice(1, 2)),
        ].join(),
      ),
    );
    assert.equal((await plan(body, { capacity: `${capacity}`, constraint, parentColumn: 'Epic' })).profit, best, body);
  }),
);
