import assert from 'node:assert/strict';
import t from 'tap';
import { verify } from '../../dist/index.js';
import { checkInstance } from '../../dist/instance/check.js';
import { DEFAULT_LIMITS } from '../../dist/instance/instance.js';
import {
  CONSTRAINTS,
  generate,
  SHAPES,
  smallRequests,
  withExtras,
  withOddBudgets,
  withOddRules,
} from '../support/instances.js';
import { assertExact, assertSound, enumerate, evaluator } from '../support/oracle.js';
import { knapgraph, ROOT } from '../support/processes.js';
import { range, seeded } from '../support/random.js';
import { alone, assertForcedGained, frontier, only, property, solve, solveWith } from '../support/solver.js';
import { read } from '../support/tables.js';

function* budgeted(total, most = 8) {
  const random = seeded(total);
  const constraints = [...CONSTRAINTS, ...CONSTRAINTS, 'forcing', 'conflict'];
  for (const request of smallRequests(SHAPES, total, { counts: [2, 11], most, constraints })) {
    yield withOddBudgets(random.chance(0.3) ? withOddRules(request, random) : request, random, most);
  }
}

const PATHS = {
  everything: [{}, 600],
  listing: [only(14), 700],
  'prices and branching': [only(0), 400],
  cores: [only(2, 'probing', 'cores'), 300],
  heuristics: [only(1, 'ejection chains'), 40],
  'branch and cut': [alone(0, 'branch and cut'), 600],
  HiGHS: [only(0, 'HiGHS'), 100],
};

// Up to 17 copies of 2⁴⁸ come within a bit of 2⁵³. The oracle adds uses as BigInt.
for (const [name, [techniques, total]] of Object.entries(PATHS)) {
  for (const most of [8, 2 ** 48]) {
    t.test(`budgets by ${name} agree with enumeration on numbers up to ${most}`, async (t) => {
      let infeasible = 0;
      for (const request of budgeted(total, most)) {
        const optimum = enumerate(request).at(-1)?.profit ?? -Infinity;
        const onProgress = ({ bound }) => assert.ok(bound >= optimum);
        assertExact(request, await solveWith(request, techniques, { onProgress }));
        infeasible += optimum === -Infinity;
      }
      assertForcedGained();
      t.ok(infeasible > 0 && infeasible < 0.8 * total, `${infeasible} of ${total} were infeasible`);
    });
  }
}

t.test(
  'selections that differ by one unit near 53 bits are told apart',
  property(range(300), async (seed) => {
    const random = seeded(seed);
    const near = () => 2 ** 49 + random.int(0, 3);
    const items = range(12).map((id) => ({
      id,
      size: near(),
      profit: near(),
      uses: { a: near(), b: random.pick([1, -1]) * near() },
    }));
    const limit = () => 5 * 2 ** 49 + random.int(3, 9);
    const request = {
      capacity: limit(),
      items,
      budgets: { a: { atMost: limit() }, b: { atLeast: 2 ** 49 + random.int(0, 3) } },
    };
    assertExact(request, await solveWith(request, only(14)));
  }),
);

t.test(
  'long rules, with and without a condition, agree with enumeration',
  property(smallRequests(SHAPES, 200, { counts: [12, 13] }), async (plain, seed) => {
    const random = seeded(seed);
    const rules = range(2).map(() => {
      const of = random.shuffle(range(12));
      return {
        if: of.splice(0, random.int(0, 2)),
        of,
        ...random.pick([{ atMost: 4 }, { atLeast: 5 }, { atLeast: 4, atMost: 5 }]),
      };
    });
    assertExact({ ...plain, rules }, await solve({ ...plain, rules }));
  }),
);

t.test(
  'the frontier and verify agree with the definitions',
  property(budgeted(300), async (request, seed) => {
    assert.deepEqual((await frontier(request)).points, enumerate(request));
    const random = seeded(seed);
    const selected = range(request.items.length).filter(() => random.chance(0.4));
    const { feasible } = await verify({ ...request, selected });
    assert.equal(feasible, evaluator(request)((item) => Number(selected.includes(item))) !== undefined);
  }),
);

t.test(
  'on larger instances, listing and HiGHS agree',
  property(range(15), async (seed) => {
    const spec = {
      shape: ['tree', 'msp', 'cograph', 'hubs', 'edgeless'][seed % 5],
      count: 40,
      seed,
      constraint: CONSTRAINTS[seed & 1],
    };
    const request = withExtras(
      generate(spec),
      [['two-budgets', 'floor'], ['teams'], ['quotas', 'conflicts']][seed % 3],
      seed,
    );
    const [ours, theirs] = [await solveWith(request, only(14, 'cores')), await solveWith(request, only(0, 'HiGHS'))];
    assert.deepEqual([ours.status, ours.profit], [theirs.status, theirs.profit]);
    if (ours.selected) assertSound(request, ours);
  }),
);

t.test('each budget has its own scale and tolerance', async (t) => {
  const items = range(4).map((id) => ({ id, uses: { exact: 0.1, thirds: 1 / 3, huge: 5e18 } }));
  const budgets = { exact: { atMost: 0.4 }, thirds: { atLeast: 1, atMost: 1 }, huge: { atMost: 1e30 } };
  const answer = await solve({ items, budgets });
  t.hasStrict(answer, { profit: 3, used: { exact: 0.3, huge: 1.5e19 } });
  t.strictSame(Object.keys(answer.tolerance.used), ['thirds']);
  t.ok(Math.abs(answer.used.thirds - 1) <= answer.tolerance.used.thirds);
  await t.rejects(solve({ items, budgets, options: { exact: true } }), { detail: /uses of "thirds"/ });
});

t.test('what clashes, or is broken, or is wrong, is named', async (t) => {
  const items = [
    { id: 'a', uses: { jobs: 4, cost: 9 } },
    { id: 'b', uses: { jobs: 2, risk: 1 } },
  ];
  const budgets = { risk: { atMost: 1 }, cost: { atMost: 5 }, jobs: { atLeast: 3 } };
  t.strictSame(
    (await solve({ items, budgets })).clash.map(({ pointer }) => pointer),
    ['/budgets/cost', '/budgets/jobs'],
  );
  t.match((await verify({ items, budgets, selected: ['a'] })).violations, [
    { kind: 'budget', name: 'cost', detail: /at most 5, but 9/ },
  ]);
  const refusal = (change, expected) => t.rejects(solve({ items, budgets: { ...budgets, ...change } }), expected);
  await refusal({ risk: {} }, { errors: [{ pointer: '/budgets/risk' }] });
  await refusal({ risk: { atLeast: 2, atMost: 1 } }, { detail: /above/ });
  await refusal(Object.fromEntries(range(10_000).map((name) => [name, { atMost: 1 }])), {
    status: 413,
    detail: /limit of 10000/,
  });
  await t.rejects(solve({ items, budgets: { job: { atMost: 1 } } }), {
    detail: /no budget "jobs". Did you mean `job`/,
  });
});

t.test('budgets take memory for the uses that are not 0, however many they are', async (t) => {
  const items = range(6000).map((id) => ({ id, profit: 1 + (id % 3), uses: { [`supplier ${id >> 1}`]: 2, spare: 0 } }));
  const budgets = Object.fromEntries(range(3000).map((pair) => [`supplier ${pair}`, { atMost: 2 }]));
  const request = { items, budgets: { ...budgets, spare: { atMost: 0 } } };
  const check = (memoryBytes) => checkInstance(request, 'solve', { ...DEFAULT_LIMITS, memoryBytes });
  t.equal(check(40 * 6000).budgets.length, 3001);
  t.throws(() => check(40 * 5999), { status: 413, detail: /uses of budgets.*5999/ });
  t.has(await solve(request), { status: 'optimal', profit: 1000 * (2 + 3 + 3), used: { 'supplier 2999': 2 } });
});

t.test('any column of a table can have a budget', async (t) => {
  const body = 'Project,NPV,Cost (1),Cost (2)\na,1,$1k,-\nb,1,,($5)\nTotal,2,$1k,-$5';
  const limits = { capacity: undefined, atMost: ['Cost (1):$2k', 'cost(2):0'], atLeast: 'Cost (2):-9' };
  t.hasStrict((await read(body, limits)).instance.budgets, [
    { name: 'Cost (1)', given: { atMost: 2000 }, scale: { whole: Float64Array.of(1000) } },
    { name: 'Cost (2)', given: { atLeast: -9, atMost: 0 }, scale: { whole: Float64Array.of(-5) } },
  ]);
  await t.rejects(read(body.replace('($5)', 'TBD'), limits), { errors: [{ row: 3, column: 'Cost (2)' }] });
  const words = ['solve', 'examples/capital-years.csv', '--at-most', '2027:$1M', '--at-least', 'Jobs:10'];
  t.match((await knapgraph(words, { cwd: ROOT })).stdout, /2027: 1000000 of at most 1000000 \(100 %\)/);
});
