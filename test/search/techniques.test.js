import assert from 'node:assert/strict';
import t from 'tap';
import { checkInstance } from '../../dist/instance/check.js';
import { DEFAULT_LIMITS } from '../../dist/instance/instance.js';
import { once } from '../../dist/search/context.js';
import { DEFAULT_STRATEGY, optionalNames } from '../../dist/search/index.js';
import { solve as solveInstance } from '../../dist/solver/solve.js';
import {
  CONSTRAINTS,
  generate,
  SHAPES,
  smallRequests,
  withExtras,
  withOddBudgets,
  withOddRules,
} from '../support/instances.js';
import { assertExact, enumerate } from '../support/oracle.js';
import { knapgraph } from '../support/processes.js';
import { range, seeded } from '../support/random.js';
import { PLAN } from '../support/samples.js';
import { alone, explain, namesFor, property, runWith, solve, solveWith, unhurried } from '../support/solver.js';

function* mixed(total) {
  const random = seeded(total);
  for (const request of smallRequests(SHAPES, total, {
    counts: [4, 11],
    most: 20,
    constraints: [...CONSTRAINTS, 'conflict'],
  })) {
    const ruled = random.chance(0.5) ? withOddRules(request, random) : request;
    yield random.chance(0.5) ? withOddBudgets(ruled, random, 20) : ruled;
  }
}

const teams = (seed, count, shape = 'edgeless') =>
  withExtras(generate({ shape, count, values: 'weak', seed }), ['teams'], seed);

// Tabu search takes only some models, and is tested on those.
for (const name of [...namesFor('plain')].filter((own) => own !== 'tabu search')) {
  t.test(
    `${name} alone never cuts off every optimum`,
    property(mixed(60), async (request) => {
      const { profit = -Infinity, bound = -Infinity } = await solveWith(request, alone(1, name));
      const optimum = enumerate(request).at(-1)?.profit ?? -Infinity;
      assert.ok(profit <= optimum && optimum <= bound, JSON.stringify(request));
    }),
  );
}

t.test(
  'with any one technique off, the others find the optimum, and that one does not run',
  property(mixed(300), async (request, index) => {
    const name = optionalNames()[index % optionalNames().length];
    const answer = await solveWith({ ...request, options: { statistics: true } }, {}, { without: [name] });
    assertExact(request, answer);
    assert.ok(!answer.statistics.some(({ technique }) => technique === name));
  }),
);

for (const name of [...namesFor('plain')].filter((own) => own !== 'HiGHS')) {
  t.test(
    `${name} stays within the part of a flip or an alternative`,
    property(mixed(20), async (request) => {
      const asked = unhurried({ ...request, options: { alternatives: 3 } });
      const first = DEFAULT_STRATEGY.schedule.find(({ technique }) => technique.name === name).technique;
      const { tuning } = alone(0);
      const run = runWith({ schedule: [{ technique: first, share: 0.2 }, ...DEFAULT_STRATEGY.schedule], tuning });
      const answers = [await solveInstance(checkInstance(asked, 'explain', DEFAULT_LIMITS), run), await explain(asked)];
      const [got, usual] = answers.map(({ flips, alternatives }) =>
        [...flips, ...alternatives].map(({ status, profit }) => [status, status === 'optimal' && profit]),
      );
      // Where two optima tie, the flips are not the same questions.
      const from = `${answers[0].selected}` === `${answers[1].selected}` ? 0 : answers[0].flips.length;
      assert.deepEqual(got.slice(from), usual.slice(from), JSON.stringify(request));
    }),
  );
}

t.test('an unknown name is an error', async (t) => {
  await t.rejects(solveWith(PLAN, {}, { without: ['swapps'] }), /Did you mean `swaps`/);
  t.throws(() => alone(0, 'swapps'), /no technique/);
});

t.test(
  'branch and cut agrees with enumeration on teams with floors and negative uses',
  property(range(300), async (seed) => {
    const random = seeded(seed);
    const items = range(12).map((id) => {
      const size = random.int(1, 30);
      return { id, size, profit: size + random.int(-5, 5), uses: { [id % 3]: random.chance(0.1) ? -size : size } };
    });
    const budgets = Object.fromEntries(
      range(3).map((team) => [team, random.chance(0.8) ? { atMost: random.int(10, 50) } : { atLeast: 10, atMost: 30 }]),
    );
    const request = {
      constraint: 'all-neighbors',
      capacity: random.int(40, 120),
      items,
      budgets,
      graph: { edges: range(random.int(0, 3)).map((id) => [id, random.int(4, 11)]) },
    };
    assertExact(request, await solveWith(request, alone(0, 'branch and cut')));
  }),
);

t.test(
  'on larger problems, branching on the linear relaxation and on circuits agree',
  property(range(20), async (seed) => {
    const request = teams(seed, 26, ['edgeless', 'tree', 'dag'][seed % 3]);
    const [linear, other] = [
      await solveWith(request, alone(14, 'branch and cut')),
      await solveWith(request, alone(14, 'branching')),
    ];
    assert.deepEqual([linear.status, other.status, linear.profit], ['optimal', 'optimal', other.profit]);
  }),
);

t.test(
  'branch and cut restarts soundly where its root has ruled out rich items that cannot fit',
  property(range(400), async (seed) => {
    const random = seeded(seed);
    const items = range(12).map((id) => {
      const size = random.int(1, 40);
      return { id, size, profit: size * random.pick([1, 1, 1, 3]) + random.int(0, 6), uses: { [id % 4]: size } };
    });
    const budgets = Object.fromEntries(range(4).map((team) => [team, { atMost: random.int(15, 45) }]));
    const request = { constraint: 'all-neighbors', capacity: random.int(40, 100), items, budgets };
    assertExact(request, await solveWith(request, alone(0, 'branch and cut')));
  }),
);

t.test('the time limit changes nothing but when the search ends', async (t) => {
  const turnsUnder = async (timeLimitMs) => {
    const { status, statistics } = await solve({ ...teams(3, 40), options: { timeLimitMs, statistics: true } });
    return [status, statistics.map(({ technique, turns, selections }) => [technique, turns, selections])];
  };
  const short = await turnsUnder(20_000);
  t.equal(short[0], 'optimal');
  t.strictSame(await turnsUnder(200_000), short);
});

t.test('the statistics add up to the answer', async (t) => {
  const request = teams(1, 30);
  const { profit, bound, elapsedMs, statistics } = await solve({ ...request, options: { statistics: true } });
  const total = (field) => statistics.reduce((sum, entry) => sum + entry[field], 0);
  const gains = request.items.reduce((sum, item) => sum + Math.max(0, item.profit), 0);
  t.strictSame([total('profitGained'), total('boundLowered')], [profit, gains - bound]);
  t.ok(total('elapsedMs') > 0 && total('elapsedMs') <= elapsedMs + 0.1);
  t.equal((await solve(request)).statistics, undefined);
  t.match(
    (await knapgraph(['solve', '--statistics'], { input: JSON.stringify(PLAN) })).stdout,
    /Techniques:\n {2}recognition .* ms in 1 turn/,
  );
});

t.test('a graph that is given as an expression gets the techniques that work on clauses', async (t) => {
  const request = { ...teams(2, 12), graph: { expression: '(0 + 1 + 2) > (3 + 4) > (5 + 6 + 7 + 8 + 9 + 10 + 11)' } };
  t.has(await solveWith(request, alone(0, 'branch and cut')), {
    status: 'optimal',
    profit: (await solve(request)).profit,
  });
});

t.test('a new technique takes one definition and one line, and serves periods and networks as it stands', async (t) => {
  const ALL_OR_NOTHING = {
    name: 'all or nothing',
    kind: 'plain',
    begin: once(({ residual, incumbent, meter }) => {
      const flat = residual.flatten(meter);
      flat?.offer(incumbent, [...flat.formula.item]);
    }),
  };
  const views = DEFAULT_STRATEGY.schedule.filter(({ technique }) =>
    ['layers', 'without connectivity'].includes(technique.name),
  );
  const plain = {
    items: [3, -1, 4].map((profit, id) => ({ id, profit, uses: { jobs: 1 } })),
    budgets: { jobs: { atLeast: 3 } },
    options: { statistics: true },
  };
  const ring = { edges: range(3).map((id) => [id, (id + 1) % 3]), directed: false };
  const periods = [{ name: 'Q1' }, { name: 'Q2' }];
  for (const request of [
    plain,
    { ...plain, periods },
    { ...plain, constraint: 'connected', roots: [0], graph: ring },
  ]) {
    const { selected, statistics } = await solveWith(request, {
      schedule: [{ technique: ALL_OR_NOTHING, share: 1 }, ...views],
    });
    t.has(
      [selected, statistics.find(({ technique }) => technique === 'all or nothing')],
      [[0, 1, 2], { turns: 1, selections: 1 }],
    );
  }
});
