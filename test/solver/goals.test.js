import assert from 'node:assert/strict';
import t from 'tap';
import { exportModel } from '../../dist/index.js';
import { allowedPlans, bestsAmong, changesIn, eased, goalsOf, totalOf, withGoals } from '../support/goals.js';
import { generate, SHAPES, smallRequests, withOddBudgets, withOddRules } from '../support/instances.js';
import { feasibleSelections } from '../support/oracle.js';
import { train } from '../support/plans.js';
import { range, seeded } from '../support/random.js';
import { explain, frontier, property, solve, solveWith } from '../support/solver.js';
import { assertSoundWays, flexibleTrain, planOf, smallWays } from '../support/ways.js';

const withGoalsEach = (count, seed) =>
  [...smallWays(count, seed)].map((request, place) => withGoals(request, seeded(place + seed)));
const fieldOf = ({ goals }, field) => goals.map((goal) => goal[field]);

function assertStatedTruly(request, answer) {
  assertSoundWays(request, answer);
  const own = { plan: planOf(request, answer), profit: answer.profit };
  assert.deepEqual(
    fieldOf(answer, 'value'),
    goalsOf(request).map((goal) => totalOf(request, goal, own) + 0),
  );
  assert.deepEqual(
    answer.changes?.map(({ id }) => id),
    request.baseline && changesIn(request, own.plan),
  );
  assert.equal('bound' in answer, !request.goals);
}

t.test(
  'each goal gets the best of enumeration',
  property(withGoalsEach(900, 1), async (request) => {
    const [answer, plans] = [await solve(request), allowedPlans(request)];
    assert.equal(answer.status, plans.length > 0 ? 'optimal' : 'infeasible', JSON.stringify(request));
    if (plans.length === 0) return;
    assertStatedTruly(request, answer);
    const bests = bestsAmong(request, plans);
    assert.deepEqual([fieldOf(answer, 'best'), fieldOf(answer, 'bound')], [bests, bests], JSON.stringify(request));
  }),
);

t.test('cut short at random, no bound is beaten, and a baseline that holds is never lost', async (t) => {
  let unprovenCount = 0;
  for (const [seed, request] of withGoalsEach(600, 2).entries()) {
    let checksLeft = seeded(seed).int(0, 3);
    const answer = await solveWith(request, {}, { isCancelled: () => checksLeft-- <= 0 });
    const plans = allowedPlans(request);
    const kept =
      request.baseline &&
      plans.find(
        ({ plan }) =>
          changesIn(request, plan).length === 0 && plan.filter(Boolean).length === request.baseline.selected.length,
      );
    assert.ok(answer.selected || !kept, JSON.stringify(request));
    if (!answer.selected) continue;
    assertStatedTruly(request, answer);
    const [goals, bests] = [goalsOf(request), bestsAmong(request, plans, fieldOf(answer, 'best'))];
    const signs = goals.map(({ maximize }) => (maximize ? 1 : -1));
    answer.goals.forEach(({ bound }, place) =>
      assert.ok(signs[place] * (bound - bests[place]) >= 0, JSON.stringify(request)),
    );
    if (kept) assert.ok(signs[0] * (answer.goals[0].best - totalOf(request, goals[0], kept)) >= 0);
    unprovenCount += Number(answer.status === 'feasible');
  }
  t.ok(unprovenCount > 50, `${unprovenCount} were cut short`);
});

t.test('with little time on a large plan, the goals are still taken in order', async (t) => {
  for (const timeLimitMs of [1, 20, 80, 300]) {
    const request = train({ count: 120, teamCount: 5, periodCount: 6 });
    const { selected, placed, profit } = await solve({ ...request, options: { epsilon: 0.03 } });
    const again = {
      ...request,
      items: request.items.toReversed(),
      baseline: { selected, placed },
      options: { timeLimitMs },
    };
    const steady = await solve(again);
    t.ok(steady.profit > profit || (steady.profit === profit && steady.changes.length === 0));
    const { goals } = await solve({
      ...again,
      goals: [{ maximize: 'profit', within: 0.02 }, { minimize: 'size' }, { minimize: 'changes' }],
    });
    t.ok(goals[0].best >= profit && goals[0].value >= 0.98 * goals[0].best && goals[1].value <= goals[1].best);
  }
});

t.test(
  'goals count copies, and a baseline with copies is a start',
  property(smallRequests(SHAPES, 200, { counts: [2, 6] }), async (plain, seed) => {
    const request = withOddBudgets(withOddRules(plain, seeded(seed)), seeded(seed));
    const [best] = feasibleSelections(request).sort((a, b) => b.profit - a.profit || a.size - b.size);
    const { profit, size, selected, quantities } = await solve({
      ...request,
      goals: [{ maximize: 'profit' }, { minimize: 'size' }],
    });
    assert.deepEqual([profit, size], [best?.profit, best?.size], JSON.stringify(request));
    if (best)
      assert.equal(
        (await solveWith({ ...request, baseline: { selected, quantities } }, {}, { isCancelled: () => true })).profit,
        profit,
      );
  }),
);

t.test('the fewest changes to a large plan, and then the most profit, are proven with little work', async (t) => {
  const request = flexibleTrain({ count: 120, teamCount: 5, periodCount: 6 });
  const { selected, placed, modes } = await solve({ ...request, options: { workLimit: 20 } });
  const grow = ({ name, size }) => ({ name, size: size + 6, uses: { [name]: size + 6 } });
  const answer = await solve({
    ...request,
    items: request.items.map((item) => (item.id % 12 === 0 ? { ...item, modes: item.modes.map(grow) } : item)),
    baseline: { selected, placed, modes },
    goals: [{ minimize: 'changes' }, { maximize: 'profit' }],
    options: { workLimit: 400 },
  });
  t.equal(answer.status, 'optimal');
  t.ok(answer.changes.length > 3);
});

t.test('a tie-breaker leaves a tree to the engine, and a broken baseline is mended', async (t) => {
  const request = generate({ shape: 'tree', count: 2000 });
  const { selected } = await solve(request);
  const answer = await solve({
    ...request,
    capacity: request.capacity - 500,
    baseline: { selected },
    options: { statistics: true },
  });
  t.has(answer, { status: 'optimal', profit: (await solve({ ...request, capacity: request.capacity - 500 })).profit });
  t.ok(answer.statistics.find(({ technique }) => technique === 'mending').profitGained > 0.99 * answer.profit);
});

t.test(
  'flips under goals agree with enumeration',
  property(withGoalsEach(200, 3), async (request) => {
    const [answer, plans] = [await explain(request), allowedPlans(request)];
    for (const flip of answer.flips) {
      const others = plans.filter(({ plan }) => Boolean(plan[flip.id]) !== answer.selected.includes(flip.id));
      const [ours, bests] = request.goals
        ? [flip.goals && fieldOf(flip, 'best'), bestsAmong(request, others)]
        : [flip.profit, others[0]?.profit];
      assert.deepEqual(ours, others.length > 0 ? bests : undefined, JSON.stringify(request));
    }
  }),
);

t.test('margins and shortfalls agree with enumeration', async (t) => {
  let shortfallCount = 0;
  for (const [seed, request] of [...smallWays(500, 5)].entries()) {
    const { int, pick } = seeded(seed);
    const periods = [undefined, ...(request.periods ?? []).map(({ name }) => name)];
    const margins = range(2).map(() => ({
      budget: pick([undefined, 'crew', 'lab']),
      period: pick(periods),
      by: int(-3, 6) / 2,
    }));
    const answer = await explain({ ...request, margins, about: [] });
    const profitWith = (margin) => allowedPlans(eased(request, margin))[0]?.profit;
    assert.deepEqual(
      answer.margins.map(({ profit }) => profit),
      margins.map(profitWith),
      JSON.stringify({ request, margins }),
    );
    if (answer.selected) continue;
    const limits = answer.clash
      .filter(({ pointer }) => /capacity|budgets/.test(pointer))
      .map(({ name, period }) => ({ budget: name, period }));
    const menders = limits.filter((limit) => profitWith({ ...limit, by: 1000 }) !== undefined);
    assert.deepEqual(
      answer.shortfalls.map(({ budget, period }) => ({ budget, period })),
      menders,
      JSON.stringify(request),
    );
    for (const shortfall of answer.shortfalls) {
      const holds = [1e-6, -1e-3].map((more) => profitWith({ ...shortfall, by: shortfall.by + more }) !== undefined);
      assert.deepEqual([shortfall.status, ...holds], ['optimal', true, false], JSON.stringify(request));
      assert.equal(
        (
          await explain({
            ...request,
            margins: [shortfall].map(({ budget, period, by }) => ({ budget, period, by })),
            about: [],
          })
        ).margins[0].status,
        'optimal',
      );
      shortfallCount++;
    }
  }
  t.ok(shortfallCount > 30, `${shortfallCount} shortfalls`);
});

const items = [
  { id: 'epic', size: 24, profit: 1 },
  { id: 'launch', size: 1, profit: 9 },
  { id: 'tweak', size: 2, profit: 1 },
];
const SPRINTS = {
  items,
  graph: { edges: [['launch', 'epic']] },
  periods: ['S1', 'S2'].map((name) => ({ name, capacity: 10 })),
};

t.test('an item that cannot be planned is told its cause', async (t) => {
  const { flips } = await explain({ ...SPRINTS, about: ['launch'] });
  t.equal(flips[0].reason, 'It needs "epic", which fits no period: its size is 24, and "S1" has room for 10.');
});

t.test('what is gone from a baseline is told', async (t) => {
  const answer = await solve({
    ...SPRINTS,
    baseline: { selected: ['old', 'tweak', 'epic'], placed: ['S1', 'S0', 'S2'] },
  });
  t.strictSame(answer.changes, [
    { id: 'tweak', from: { period: 'S0' }, to: { period: 'S1' } },
    { id: 'epic', from: { period: 'S2' } },
  ]);
  t.match(answer.warnings, [/passed over: "old"/, /"S0"/]);
});

t.test('each fault has a pointer and a remedy', async (t) => {
  const goals = [{ maximize: 'profit' }];
  const cases = [
    [solve, { goals: [] }, '/goals', /from 1 to 5/],
    [solve, { goals: [{}] }, '/goals/0', /just one/],
    [solve, { goals: [{ maximize: 'proffit' }] }, '/goals/0/maximize', /Did you mean `profit`/],
    [solve, { goals: [{ minimize: 'uses.risk' }] }, '/goals/0/minimize', /No item has "risk"/],
    [solve, { goals: [{ minimize: 'changes' }] }, '/goals/0/minimize', /Add `baseline`/],
    [solve, { goals, options: { alternatives: 1 } }, '/options/alternatives', /Remove one/],
    [frontier, { goals, periods: undefined }, '/goals', /solve instead/],
    [exportModel, { goals }, '/goals', /Remove this/],
    [solve, { baseline: { selected: ['epic'], placed: [] } }, '/baseline/placed', /one for each id/],
    [solve, { baseline: { selected: ['epic', 'epic'] } }, '/baseline/selected/1', /Keep one/],
    [explain, { margins: [{ budget: 'risk', by: 1 }] }, '/margins/0/budget', /no budget "risk"/],
    [explain, { margins: [{ period: 'S3', by: 1 }] }, '/margins/0/period', /Use one of/],
    [explain, { margins: range(201).map((by) => ({ by })) }, '/margins', /at most 200/],
  ];
  for (const [compute, fields, pointer, detail] of cases)
    await t.rejects(compute({ ...SPRINTS, ...fields }), { errors: [{ pointer, detail }] });
});
