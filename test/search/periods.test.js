import assert from 'node:assert/strict';
import t from 'tap';
import { verify } from '../../dist/index.js';
import { generate } from '../support/instances.js';
import { assertSoundPlan, feasiblePlans, planEvaluator, roadmap, smallPlans, train, whenOf } from '../support/plans.js';
import { range, seeded } from '../support/random.js';
import { aloneAbovePlain, explain, namesFor, property, solve, solveWith } from '../support/solver.js';

const bestOf = (plans) => plans[0]?.profit;

t.test('the best plan agrees with enumeration, and no item in it could come earlier at no loss', async (t) => {
  const seen = { infeasible: 0, spread: 0 };
  for (const request of smallPlans(900)) {
    const [answer, optimum] = [await solve(request), bestOf(feasiblePlans(request))];
    const expected = [optimum === undefined ? 'infeasible' : 'optimal', optimum];
    assert.deepEqual([answer.status, answer.profit], expected, JSON.stringify(request));
    seen.infeasible += Number(optimum === undefined);
    if (optimum === undefined) continue;
    assertSoundPlan(request, answer);
    const [when, evaluate] = [whenOf(request, answer), planEvaluator(request)];
    for (const [item, period] of when.entries())
      for (const earlier of range(Math.max(0, period))) assert.notEqual(evaluate(when.with(item, earlier)), optimum);
    seen.spread += Number(new Set(answer.placed).size > 1);
  }
  t.ok(seen.infeasible > 100 && seen.spread > 100, JSON.stringify(seen));
});

/** What a technique needs before it can do anything. */
const FIRST = {
  'guided fill': ['layer bounds'],
  packing: ['layer bounds'],
  'layer branching': ['layer bounds'],
  'neighboring periods': ['forward fill'],
};
const EXACT = ['layer branching', 'layers', 'branch and cut'];

for (const name of namesFor('time')) {
  t.test(
    `${name} alone never cuts off every best plan${EXACT.includes(name) ? ', and proves one' : ''}`,
    property(smallPlans(150, name.length), async (request) => {
      const answer = await solveWith(
        { ...request, options: { statistics: true } },
        aloneAbovePlain(...(FIRST[name] ?? []), name),
      );
      const { profit = -Infinity, bound = -Infinity, stoppedBy } = answer;
      const optimum = bestOf(feasiblePlans(request)) ?? -Infinity;
      assert.ok(profit <= optimum && optimum <= bound, JSON.stringify(request));
      const hasRun = answer.statistics.some(({ technique }) => technique === name);
      if (EXACT.includes(name) && hasRun) assert.equal(stoppedBy, 'proof', JSON.stringify(request));
    }),
  );
}

t.test(
  'on larger roadmaps, the exact techniques agree with HiGHS',
  property(range(24), async (seed) => {
    const request = roadmap({
      seed,
      count: 13,
      periodCount: 3,
      most: 30,
      shape: ['tree', 'hubs', 'edgeless'][seed % 3],
      constraint: seed % 4 ? 'all-neighbors' : 'one-neighbor',
      worth: ['linear', 'discount'][seed % 2],
      dated: seed % 5 ? 0 : 0.3,
      extras: seed % 7 ? [] : ['two-budgets', 'conflicts'],
    });
    const { profit } = await solveWith(request, aloneAbovePlain('HiGHS'));
    for (const name of EXACT) {
      const answer = await solveWith(request, aloneAbovePlain('windows', ...(FIRST[name] ?? []), name));
      assert.deepEqual([name, answer.status, answer.profit], [name, 'optimal', profit]);
    }
  }),
);

t.test(
  'a release train gets the optimum that HiGHS finds, with or without a lag',
  property(range(8), async (seed) => {
    const request = train({ seed, count: 24, teamCount: 3, periodCount: 3, lag: seed % 2 });
    const [ours, theirs] = [await solve(request), await solveWith(request, aloneAbovePlain('HiGHS'))];
    assertSoundPlan(request, ours);
    assert.deepEqual([ours.status, theirs.status, ours.profit], ['optimal', 'optimal', theirs.profit]);
  }),
);

t.test(
  'with an epsilon, the profit is within that of the optimum and the bound is not below it',
  property(smallPlans(200), async (request) => {
    const { profit, bound } = await solve({ ...request, options: { epsilon: 0.3 } });
    const optimum = bestOf(feasiblePlans(request));
    assert.ok(
      optimum === undefined ? profit === undefined : bound >= optimum && profit >= Math.min(optimum, 0.7 * optimum),
    );
  }),
);

t.test(
  'flips, their moves and alternatives agree with enumeration',
  property(smallPlans(200, 5), async (request) => {
    const plans = feasiblePlans(request);
    if (plans.length === 0) return;
    const answer = await explain({ ...request, options: { alternatives: 3 } });
    const when = whenOf(request, answer);
    for (const { id, profit, drop, moves } of answer.flips) {
      assert.equal(profit, bestOf(plans.filter((plan) => plan.when[id] < 0 !== when[id] < 0)), JSON.stringify(request));
      if (profit === undefined) continue;
      const moved = when.map((period, item) => (drop.includes(item) ? -1 : period));
      for (const move of moves) moved[move.id] = Number(move.to.slice(1));
      assert.equal(planEvaluator(request)(moved), profit);
    }
    const bySet = new Map(plans.toReversed().map((plan) => [`${plan.when.map((period) => period < 0)}`, plan.profit]));
    const listed = [answer, ...answer.alternatives];
    assert.deepEqual(
      listed.map(({ profit }) => profit),
      [...bySet.values()].sort((a, b) => b - a).slice(0, 4),
    );
    for (const plan of listed) assertSoundPlan(request, plan);
  }),
);

t.test('verify judges a plan as the definition does', async (t) => {
  const random = seeded(3);
  const kinds = new Set();
  for (const request of smallPlans(600)) {
    const when = request.items.map(() => (random.chance(0.4) ? -1 : random.int(0, request.periods.length - 1)));
    const selected = range(when.length).filter((item) => when[item] >= 0);
    const verdict = await verify({ ...request, selected, placed: selected.map((item) => `P${when[item]}`) });
    assert.equal(verdict.feasible ? verdict.profit : undefined, planEvaluator(request)(when), JSON.stringify(request));
    for (const { kind } of verdict.violations) kinds.add(kind);
  }
  t.ok(['capacity', 'budget', 'earliest', 'latest', 'one-neighbor'].every((kind) => kinds.has(kind)));
});

t.test('factors that must be rounded give the best plan within the stated tolerance', async (t) => {
  let roundedCount = 0;
  for (const [index, whole] of [...smallPlans(200, 9)].entries()) {
    const periods = whole.periods.map((period, place) => ({ ...period, factor: 1 / 1.08 ** (place + 1) }));
    const items = whole.items.map((item) => ({ ...item, profit: item.profit * [1, 1e7, Math.PI][index % 3] }));
    const request = { ...whole, periods, items };
    const [answer, optimum] = [await solve(request), bestOf(feasiblePlans(request))];
    if (optimum === undefined || !answer.tolerance) continue;
    const total = items.reduce((sum, { profit }) => sum + Math.abs(profit), 0);
    assert.ok(Math.abs(answer.profit - optimum) <= answer.tolerance.profit && answer.tolerance.profit <= 1e-8 * total);
    assert.ok(answer.bound >= optimum - 1e-14 * total);
    await assert.rejects(solve({ ...request, options: { exact: true } }), /exact/);
    roundedCount++;
  }
  t.ok(roundedCount > 80);
});

t.test('one period gives the answer of the same request without periods', async (t) => {
  const { capacity, ...request } = generate({ shape: 'tree', count: 500, values: 'weak' });
  const { selected, profit, structure } = await solve({ ...request, capacity });
  t.has(await solve({ ...request, periods: [{ name: 'now', capacity }] }), {
    status: 'optimal',
    selected,
    profit,
    structure,
  });
});

t.test(
  'three dozen jobs that only just fit three people are all placed',
  property(range(12), async (seed) => {
    const random = seeded(seed);
    const loads = range(3).map(() => range(12).map(() => random.int(1, 10 ** (2 + (seed % 3)))));
    const capacity = Math.max(...loads.map((sizes) => sizes.reduce((sum, size) => sum + size)));
    const sizes = loads.flatMap((own) =>
      own.with(
        0,
        own.reduce((left, size) => left - size, capacity + own[0]),
      ),
    );
    const { status, selected } = await solve({
      items: random.shuffle(sizes).map((size, id) => ({ id, size })),
      periods: range(3).map((name) => ({ name, capacity })),
      options: { timeLimitMs: 100_000 },
    });
    assert.deepEqual([status, selected.length], ['optimal', 36]);
  }),
);

t.test('plans get near their bound where the best items should not come first', async (t) => {
  const request = roadmap({ shape: 'band', linked: 0.3, count: 150, periodCount: 4, values: 'points' });
  const items = request.items.map((item) => ({ ...item, uses: { upkeep: item.profit < 3 ? item.size : 0 } }));
  const cases = {
    'rising factors': { ...request, periods: request.periods.map((period) => ({ ...period, factor: period.name })) },
    'a floor on the whole': { ...request, items, budgets: { upkeep: { atLeast: 80 } } },
  };
  for (const [name, own] of Object.entries(cases)) {
    const answer = await solve({ ...own, options: { epsilon: 0.01, timeLimitMs: 100_000 } });
    assertSoundPlan(own, answer);
    t.ok(answer.gap <= 0.01, name);
  }
});

t.test('a large roadmap with included items is planned, in the order of its needs', async (t) => {
  const request = roadmap({ shape: 'hubs', count: 300, periodCount: 5, values: 'points', dated: 0.1 });
  const include = request.items.filter(({ id, latest }) => id % 7 === 0 && !latest).map(({ id }) => id);
  const open = request.items.map((item) => ({ ...item, latest: undefined }));
  const whole = {
    ...request,
    items: open,
    include,
    options: { epsilon: 0.02, order: 'needs-first', timeLimitMs: 100_000 },
  };
  const answer = await solve(whole);
  assertSoundPlan(whole, answer);
  t.ok(answer.gap <= 0.02);
  t.strictSame(answer.placed, answer.placed.toSorted());
  const placeOf = (id) => answer.selected.indexOf(id);
  t.ok(request.graph.edges.every(([item, need]) => placeOf(item) < 0 || placeOf(need) < placeOf(item)));
});
