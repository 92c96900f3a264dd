// What an answer says of itself: when it may stop, what it has checked, and what it has not proven.
import assert from 'node:assert/strict';
import t from 'tap';
import { describeFlips } from '../../dist/cli/explanations.js';
import { checkInstance } from '../../dist/instance/check.js';
import { DEFAULT_LIMITS } from '../../dist/instance/instance.js';
import { Board } from '../../dist/pool/board.js';
import { perform } from '../../dist/pool/perform.js';
import { drawCurve } from '../../dist/render/curve.js';
import { Incumbent } from '../../dist/search/incumbent.js';
import { frontier as traceFrontier } from '../../dist/solver/frontier.js';
import { describeRunnersUp } from '../../dist/analysis/runners-up.js';
import { now } from '../../dist/support/clock.js';
import { generate, SHAPES, smallRequests } from '../support/instances.js';
import { assertSound, enumerate } from '../support/oracle.js';
import { range, seeded } from '../support/random.js';
import { frontier, property, runWith, solve, solveWith, unhurried } from '../support/solver.js';

const traced = (request, run, strategy) =>
  traceFrontier(checkInstance(unhurried(request), 'frontier', DEFAULT_LIMITS), runWith(strategy, run));

t.test('epsilon goes by the gap, whatever the sign of the profit', async (t) => {
  for (const [profit, highest] of [
    [900, 999],
    [-1000, -901],
    [0, 0],
  ]) {
    const incumbent = new Incumbent(highest, 0.1);
    incumbent.promise(profit, []);
    t.strictSame([incumbent.isSettled, incumbent.target], [true, highest + 1]);
  }

  const { int } = seeded(1);
  const names = range(15).map((name) => `need ${name}`);
  const items = range(1500).map((id) => ({
    id,
    profit: -int(50, 500),
    uses: Object.fromEntries(names.map((name) => [name, int(0, 100)])),
  }));
  const budgets = Object.fromEntries(names.map((name) => [name, { atLeast: 25_000 }]));
  const { stoppedBy, gap } = await solve({ items, budgets, options: { epsilon: 0.05 } });
  t.strictSame([stoppedBy, gap <= 0.05], ['epsilon', true]);
});

t.test(
  'a search for the least cost keeps its epsilon and its bound',
  property(smallRequests(SHAPES, 300, { counts: [6, 11], most: 1e6 }), async (plain) => {
    const items = plain.items.map((item) => ({ ...item, profit: -item.size, uses: { worth: Math.abs(item.profit) } }));
    const atLeast = Math.floor(items.reduce((sum, { uses }) => sum + uses.worth, 0) / 4);
    const request = { ...plain, items, budgets: { worth: { atLeast } } };
    const [answer, optimum] = [
      await solve({ ...request, options: { epsilon: 0.3 } }),
      enumerate(request).at(-1)?.profit,
    ];
    if (optimum === undefined) return assert.equal(answer.status, 'infeasible');
    assertSound(request, answer, optimum);
    assert.ok(answer.gap <= 0.3);
  }),
);

t.test('a technique that offers what is not feasible gets no point into a frontier', async (t) => {
  const lie = ({ incumbent }) => {
    incumbent.promise(100, [0, 1]);
    incumbent.prove(100);
  };
  const schedule = [{ technique: { name: 'lie', begin: () => lie }, share: 1 }];
  const items = range(4).map((id) => ({ id, size: 1, profit: 50, uses: { staff: 2 } }));
  const run = traced({ items, budgets: { staff: { atMost: 3 } } }, {}, { schedule });
  await t.rejects(run, /failed its verification/);
});

t.test(
  'the points of a dense curve are traced back with little memory too, and a part of them is spread',
  async (t) => {
    const request = { ...generate({ shape: 'tree', count: 600 }), options: { maxPoints: 300 } };
    const whole = await frontier(request);
    t.has(whole, { status: 'optimal', thinned: true });
    t.strictSame(await traced(request, { memoryBytes: 2 ** 24 }), whole);

    let checks = 0;
    await traced(request, { isCancelled: () => !++checks });
    checks -= 280;
    const { status, points } = await traced(request, { isCancelled: () => --checks < 0 });
    t.strictSame([status, points.at(-1)], ['feasible', whole.points.at(-1)]);
    t.ok(points.length < 40 && points.some(({ size }) => size > 0 && size < request.capacity / 4));
  },
);

t.test('alternatives that repeat a set do not leave', async (t) => {
  const analysis = { first: { selection: { items: [0, 2] } } };
  const listOf = (...sets) =>
    describeRunnersUp(
      analysis,
      sets.map((items) => ({ items })),
      () => true,
    );
  t.equal(listOf([0], [0, 1]).length, 2);
  t.throws(() => listOf([0, 2]), /repeats/);
  t.throws(() => listOf([1], [0], [1]), /repeats/);
});

t.test('a clash names its limits first, and says whether it was cut short', async (t) => {
  const items = range(40).map((id) => ({ id, uses: { staff: id < 2 ? 5 : 0 } }));
  const request = { items, include: range(40), budgets: { staff: { atMost: 9 } } };
  const whole = await solve(request);
  t.strictSame(
    [whole.clashIsMinimal, whole.reason],
    [true, 'No selection meets all of these: the budget "staff" wants at most 9; 0 is included; 1 is included.'],
  );
  const answers = [];
  for (const limit of range(6)) {
    let checks = limit;
    answers.push(await solveWith(request, {}, { isCancelled: () => --checks < 0 }));
  }
  const cut = answers.find(({ status }) => status === 'infeasible');
  t.equal(cut.clashIsMinimal, false);
  t.match(cut.reason, /^No selection meets all of these: [^;]*(?:; )?the budget "staff".*was cut short/);
});

t.test('what another thread has spent counts, but not the time until this one has read the task', async (t) => {
  const body = Buffer.from(
    JSON.stringify({ ...generate({ shape: 'dag', count: 7 }), options: { timeLimitMs: 200_000 } }),
  );
  const task = {
    operation: 'solve',
    upload: { body, format: 'json', parameters: {} },
    limits: DEFAULT_LIMITS,
    startedAt: now() - 1e6,
  };
  const { status, elapsedMs } = JSON.parse((await perform({ task, spentMs: 700 }, new Board())).json);
  t.strictSame([status, elapsedMs >= 700 && elapsedMs < 200_000], ['optimal', true]);
});

t.test('a cost that is not proven is a range', async (t) => {
  const flip = { id: 'a', status: 'feasible', profit: 70, bound: 99, add: ['a'], drop: ['b'] };
  const said = (answer, own) => describeFlips({ selected: ['b'], ...answer, flips: [{ ...flip, ...own }] }, String)[0];
  t.match(said({ profit: 100, bound: 100 }), 'Putting it in costs between 1 and 30 in profit. The best way found');
  t.match(said({ profit: 100, bound: 104 }, { status: 'optimal', bound: 70 }), 'costs between 30 and 34 in profit');
  t.match(said({ profit: 100, bound: 100 }, { status: 'unknown', profit: undefined }), 'costs at least 1 in profit');
  t.equal(
    said({ profit: 100, bound: 100 }, { status: 'optimal', bound: 70 }),
    'a is out. Putting it in costs 30 in profit and displaces b.',
  );
});

t.test('with periods, sizes are exact to 52 bits, and the refusal says so', async (t) => {
  const request = (size) => ({
    periods: [{ name: 1, capacity: size }],
    items: [{ id: 1, size }],
    options: { exact: true },
  });
  t.has(await solve(request(2 ** 52 - 1)), { status: 'optimal', size: 2 ** 52 - 1 });
  await t.rejects(solve(request(2 ** 52 + 1)), /sizes cannot be added exactly in 52 bits/);
});

t.test('a curve with no sizes says that it counts items, and any curve has a height', async (t) => {
  const counted = await frontier({ items: [{ id: 1, profit: 3 }] });
  t.match(counted.warnings, [/sizes of the curve are numbers of items/]);
  t.match(JSON.stringify(drawCurve(counted, Infinity, false)), 'Number of items');
  t.notOk((await frontier({ items: [{ id: 1, size: 1 }] })).warnings);
  const extremes = [0, 5e-324, 1e-300, 1, 1e306, 1.7e308];
  for (const size of extremes) {
    for (const profit of extremes.flatMap((own) => [own, -own])) {
      const picture = drawCurve({ status: 'optimal', points: [{ size, profit }] }, 1.5 * size);
      assert.doesNotMatch(JSON.stringify(picture), /NaN|Infinity|null/, `${size}, ${profit}`);
    }
  }
});

t.test('an item that fits no period gets a warning with its cause', async (t) => {
  const periods = [10, 12, 30].map((capacity, name) => ({ name, capacity, budgets: { web: { atMost: 5 } } }));
  const warningsOf = async (item, more) =>
    (await solve({ periods, items: [{ id: 'epic', ...item }], ...more })).warnings;
  t.match(await warningsOf({ size: 24, latest: 1 }), [/^"epic" fits no period.*its size is 24, and 1 has room for 12/]);
  t.match(await warningsOf({ size: 1, uses: { web: 6 } }), [/it uses 6 of "web", and 2 allows 5/]);
  t.notOk(await warningsOf({ size: 24 }));
  t.notOk(await warningsOf({ size: 50 }, { carryOver: true }));
  t.notOk(await warningsOf({ size: 50 }, { exclude: ['epic'] }));
});
