import assert from 'node:assert/strict';
import t from 'tap';
import { frontier, solve, verify } from '../../dist/index.js';
import { range } from '../support/random.js';
import { ROADMAP } from '../support/samples.js';

const withItem = (change) => ({ ...ROADMAP, items: ROADMAP.items.with(0, { ...ROADMAP.items[0], ...change }) });
const withPeriod = (change) => ({ ...ROADMAP, periods: ROADMAP.periods.with(1, { ...ROADMAP.periods[1], ...change }) });
const plain = { capacity: 1, items: [{ id: 'a' }] };

t.test("the answer has each item's period, and each period's totals", async (t) => {
  const { profit, selected, placed, periods, used } = await solve(ROADMAP);
  t.strictSame([profit, selected, placed, used], [19, ['login', 'billing', 'themes'], ['Q1', 'Q2', 'Q1'], undefined]);
  t.strictSame(periods, [
    { name: 'Q1', profit: 10, size: 5 },
    { name: 'Q2', profit: 9, size: 4, used: { design: 2 } },
  ]);
  t.has(await solve({ ...ROADMAP, graph: { expression: 'billing > login' } }), { profit, placed });
});

t.test('capacities that are carried over add up as on paper', async (t) => {
  const periods = [0.1, 0.7].map((capacity, name) => ({ name, capacity }));
  t.has(await solve({ items: [{ id: 'a', size: 0.8 }], periods, carryOver: true, options: { exact: true } }), {
    placed: [1],
  });
});

t.test('bad periods get a pointer and a remedy', async (t) => {
  const cases = [
    [solve, withItem({ latest: 'Q9' }), '/items/0/latest', /no period "Q9". Use one of: "Q1", "Q2"/],
    [solve, withItem({ earliest: 'Q2', latest: 'Q1' }), '/items/0/earliest', /comes after/],
    [solve, withItem({ quantity: 2 }), '/items/0/quantity', /an item of its own/],
    [solve, withItem({ uses: { desing: 1 } }), '/items/0/uses/desing', /Did you mean `design`/],
    [solve, withPeriod({ name: 'Q1' }), '/periods/1/name', /its own name/],
    [solve, withPeriod({ factor: -1 }), '/periods/1/factor', /at least 0/],
    [solve, withPeriod({ factor: 1e308 }), '/periods', /smaller factors/],
    [solve, withPeriod({ budgets: { design: {} } }), '/periods/1/budgets/design', /no limit/],
    [solve, { ...withPeriod({ capacity: undefined }), carryOver: true }, '/periods/1/capacity', /Give "Q2" one/],
    [solve, { ...ROADMAP, periods: [] }, '/periods', /from 1 to 100/],
    [solve, { ...ROADMAP, periods: range(101).map((name) => ({ name })) }, '/periods', /from 1 to 100/],
    [solve, { ...ROADMAP, constraint: 'conflict', graph: { lag: 1 } }, '/graph/lag', /Remove the lag/],
    [solve, { ...plain, carryOver: true }, '/carryOver', /Add `periods`/],
    [solve, { ...plain, graph: { lag: 1 } }, '/graph/lag', /Add `periods`/],
    [solve, { ...plain, items: [{ id: 'a', earliest: 'Q1' }] }, '/items/0/earliest', /Add `periods`/],
    [frontier, ROADMAP, '/periods', /solve instead/],
    [verify, { ...ROADMAP, selected: ['login'] }, '/placed', /one period for each/],
    [verify, { ...ROADMAP, selected: ['login'], placed: ['Q3'] }, '/placed/0', /no period "Q3"/],
    [verify, { ...plain, selected: ['a'], placed: ['Q1'] }, '/placed', /Add `periods`/],
  ];
  for (const [call, request, pointer, detail] of cases) {
    const { errors } = await call(request).then(assert.fail, (error) => error);
    t.match(errors[0], { pointer, detail }, pointer);
  }
});

t.test('too many items times periods are refused', async (t) => {
  const request = { items: range(50_001).map((id) => ({ id })), periods: range(100).map((name) => ({ name })) };
  await t.rejects(solve(request), { code: 'limit-exceeded', detail: /limit of 5000000/ });
});

t.test('a clash names the period', async (t) => {
  const periods = ['Q1', 'Q2', 'Q3'].map((name) => ({ name, capacity: 5 }));
  const items = [{ id: 'a', latest: 'Q2' }, { id: 'b' }, { id: 'c' }];
  const edges = [
    ['a', 'b'],
    ['b', 'c'],
  ];
  const late = await solve({ items, periods, graph: { edges, lag: 1 }, include: ['a'] });
  t.strictSame(
    late.clash.map(({ pointer }) => pointer),
    ['/graph/lag', '/items/0/latest', '/include'],
  );
  t.match(late.reason, /needs come at least 1 period earlier.*; "a" goes in "Q2" at the latest/);
  const full = await solve({ ...withItem({ size: 4, latest: 'Q1' }), include: ['login', 'themes'] });
  t.has(full.clash[0], { pointer: '/periods/0/capacity', period: 'Q1', detail: 'the capacity of "Q1" is 5' });
});
