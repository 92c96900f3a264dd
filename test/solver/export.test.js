import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import t from 'tap';
import { exportModel, recognize } from '../../dist/index.js';
import { CONSTRAINTS, SHAPES, smallRequests, withOddBudgets, withOddRules } from '../support/instances.js';
import { rooted, smallNetworks } from '../support/networks.js';
import { smallPlans } from '../support/plans.js';
import { findProgram, knapgraph, run, scratchFolder, startService } from '../support/processes.js';
import { range, seeded } from '../support/random.js';
import { PLAN, PLAN_TABLE } from '../support/samples.js';
import { solve } from '../support/solver.js';
import { smallWays } from '../support/ways.js';

const highs = await createRequire(import.meta.url)('highs')();

function optimumOf(model) {
  const { Status, ObjectiveValue } = highs.solve(model, { mip_rel_gap: 0, output_flag: false });
  return Status === 'Optimal' ? Number(ObjectiveValue.toFixed(4)) + 0 : Status;
}

t.test('HiGHS on the exported model reaches our optimum, under every constraint and kind of rule', async (t) => {
  const random = seeded(1);
  const seen = { expressions: 0, infeasible: 0 };
  for (let request of smallRequests(SHAPES, 500, {
    counts: [2, 11],
    most: 9,
    constraints: [...CONSTRAINTS, 'forcing', 'conflict'],
  })) {
    if (random.chance(0.5)) request = withOddRules(request, random);
    if (random.chance(0.4)) request = withOddBudgets(request, random, 9);
    const { directedCograph, mspDigraph } = await recognize({
      items: request.items.map(({ id }) => ({ id })),
      graph: request.graph,
    });
    const { expression } = random.pick([directedCograph, mspDigraph]);
    if (expression)
      request = { ...request, graph: { expression, reversed: random.chance(0.2), directed: random.chance(0.8) } };
    const { profit = 'Infeasible' } = await solve(request);
    assert.equal(optimumOf(await exportModel(request)), profit, JSON.stringify(request));
    seen.expressions += Number(Boolean(expression));
    seen.infeasible += Number(profit === 'Infeasible');
  }
  t.ok(seen.expressions > 100 && seen.infeasible > 10 && seen.infeasible < 250, JSON.stringify(seen));
});

t.test('the same holds over periods', async (t) => {
  let planCount = 0;
  for (const request of smallPlans(300)) {
    const { profit = 'Infeasible' } = await solve(request);
    assert.equal(optimumOf(await exportModel(request)), profit, JSON.stringify(request));
    planCount += Number(profit > 0);
  }
  t.ok(planCount > 100);
});

t.test('and with modes, stages and rules with a lag', async (t) => {
  let planCount = 0;
  for (const request of smallWays(400)) {
    const { profit = 'Infeasible' } = await solve(request);
    assert.equal(optimumOf(await exportModel(request)), profit, JSON.stringify(request));
    planCount += Number(profit > 0);
  }
  t.ok(planCount > 100);
});

t.test('and for connected selections, by a flow', async (t) => {
  let selectionCount = 0;
  for (const request of [
    ...smallNetworks(200),
    ...[...smallPlans(100)].map((plan, seed) => rooted(plan, seeded(seed))),
  ]) {
    const { profit = 'Infeasible' } = await solve(request);
    assert.equal(optimumOf(await exportModel(request)), profit, JSON.stringify(request));
    selectionCount += Number(profit > 0);
  }
  t.ok(selectionCount > 100);
});

t.test('ids, labels and names stay in their comments, and numbers in their units', async (t) => {
  const hostile = ['a\nEnd\n', 'b\r x0 = 0', '*\\ c\u2028', 'd'.repeat(1000)];
  const items = hostile.map((id) => ({ id, label: id, size: 0.1, profit: 1e-3 * 1500, uses: { [hostile[0]]: 1e-7 } }));
  const model = await exportModel({
    items,
    capacity: 0.3,
    budgets: { [hostile[0]]: { atLeast: 0 } },
    rules: [{ name: hostile[1], of: hostile, atLeast: 1 }],
  });
  t.equal(optimumOf(model), 4.5);
  t.match(model, /^(?:[ -)+-~]{1,255}\n)+$/);
  t.equal(model.match(/^End/gm).length, 1);
  t.equal(optimumOf(await exportModel({ items: [], capacity: 1 })), 0);
});

t.test('rows of very small or very large numbers are scaled, so that tolerances change no optimum', async (t) => {
  const { int } = seeded(2);
  for (const power of [-12, -8, 15, 22]) {
    const scaled = (number) => Number(`${number}e${power}`);
    const items = range(12).map((id) => ({
      id,
      size: scaled(int(1, 99)),
      profit: int(1, 99),
      uses: { a: scaled(int(1, 99)) },
    }));
    const request = { items, capacity: scaled(200), budgets: { a: { atMost: scaled(170) } } };
    t.equal(optimumOf(await exportModel(request)), (await solve(request)).profit);
  }
});

t.test('CBC reads a model of 200,000 items', { skip: !findProgram('cbc') && 'cbc is not installed' }, async (t) => {
  const [model, solution] = ['model.lp', 'solution.txt'].map((name) => join(scratchFolder(), name));
  writeFileSync(model, await exportModel({ capacity: 2e5, items: range(2e5).map((id) => ({ id })) }));
  t.has(await run('cbc', [model, 'initialSolve', 'solution', solution]), { code: 0 });
  t.match(readFileSync(solution, 'utf8').split('\n')[0], /^Optimal - objective value -?200000/);
});

t.test('the model of an expression grows with its text, not with its arcs', async (t) => {
  const lengthAt = async (count) =>
    (
      await exportModel({
        capacity: 1,
        items: range(count).map((id) => ({ id })),
        graph: { expression: range(count).join(' > ') },
      })
    ).length;
  t.ok((await lengthAt(4000)) < 5 * (await lengthAt(1000)));
});

t.test('the route and the command give the same model, of a table too', async (t) => {
  const service = await startService();
  t.teardown(() => service.stop());
  const { body, headers } = await service.post('/v1/export?capacity=8', PLAN_TABLE, { 'content-type': 'text/csv' });
  t.match(headers['content-type'], /^text\/plain/);
  t.equal(optimumOf(body), 10);
  t.equal((await knapgraph(['export'], { input: JSON.stringify(PLAN) })).stdout, body);
  t.has(await service.post('/v1/export', { items: [] }), { status: 422 });
});
