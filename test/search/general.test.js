import assert from 'node:assert/strict';
import t from 'tap';
import { checkInstance } from '../../dist/instance/check.js';
import { DEFAULT_LIMITS } from '../../dist/instance/instance.js';
import { runHighs } from '../../dist/search/linear/highs/run.js';
import { trustedTolerance } from '../../dist/search/linear/highs/trust.js';
import { frontier } from '../../dist/solver/frontier.js';
import { sparseOf } from '../../dist/support/sparse.js';
import { Meter } from '../../dist/support/meter.js';
import { CONSTRAINTS, coverage, generate, OTHER_SHAPES, smallRequests } from '../support/instances.js';
import { assertExact, assertSound, enumerate } from '../support/oracle.js';
import { range, seeded } from '../support/random.js';
import { alone, assertForcedGained, only, property, runWith, solve, solveWith, unhurried } from '../support/solver.js';

const instanceOf = (request) => checkInstance(unhurried(request), 'solve', DEFAULT_LIMITS);

function* awkward(total, most = 12) {
  const random = seeded(total);
  for (const request of smallRequests(OTHER_SHAPES, total, {
    counts: [7, 12],
    most,
    constraints: [...CONSTRAINTS, ...CONSTRAINTS, 'forcing', 'conflict'],
  })) {
    const some = () => (random.chance(0.25) ? [random.int(0, 6)] : []);
    yield { ...request, graph: { ...request.graph, directed: random.chance(0.85) }, include: some(), exclude: some() };
  }
}

const PATHS = {
  'tree decompositions': [only(12), 'lowTreewidth', 800],
  'cuts, clause prices and branching': [only(0), 'general', 800],
  'branching down to narrow decompositions': [only(2), 'general', 500],
  counting: [only(0, 'cardinality'), 'general', 400],
  cores: [only(2, 'cores'), 'general', 500],
  'local search': [only(1, 'swaps', 'ejection chains'), 'general', 100],
  'branch and cut': [alone(0, 'branch and cut'), 'general', 500],
  HiGHS: [only(0, 'HiGHS'), 'milp', 200],
};

for (const [name, [techniques, mark, total]] of Object.entries(PATHS)) {
  for (const most of [12, 2 ** 48]) {
    t.test(`${name}, forced, agree with enumeration on numbers up to ${most}`, async (t) => {
      let marked = 0;
      for (const request of awkward(total, most)) {
        const answer = await solveWith(request, techniques);
        assertExact(request, answer);
        if (answer.structure[mark] || answer.method === mark) marked++;
      }
      assertForcedGained();
      t.ok(marked > total / 10, `${marked} of ${total} took this path`);
    });
  }
}

t.test(
  'maximum coverage agrees with enumeration',
  property(range(600), async (seed) => {
    const request = coverage(seed, 5, 6, seed % 3 ? 9 : 2 ** 48);
    assertExact(request, await solveWith(request, alone(0, 'branch and cut')));
  }),
);

t.test('under strong correlation, counting the items lowers the bound', async (t) => {
  const request = generate({ shape: 'dag', count: 300, values: 'strong' });
  const [counted, priced] = [await solveWith(request, alone(0, 'cardinality')), await solveWith(request, alone(0))];
  t.ok(
    counted.bound < priced.bound && (counted.bound - request.capacity) % 100 === 0,
    `${counted.bound} is a whole number of bonuses`,
  );
});

t.test(
  'the frontier of a graph with no circuit agrees with enumeration',
  property(awkward(200), async (request) => {
    const techniques = only(0, 'cores', 'HiGHS');
    assert.deepEqual((await frontier(instanceOf(request), runWith(techniques))).points, enumerate(request));
  }),
);

t.test(
  'on larger graphs, the cuts and HiGHS agree, and every progress report holds',
  property(range(24), async (seed) => {
    const request = generate({
      shape: Object.keys(OTHER_SHAPES)[seed % 4],
      count: 70,
      seed,
      constraint: CONSTRAINTS[(seed >> 2) & 1],
    });
    const byHighs = await solveWith(request, only(0, 'HiGHS'));
    const onProgress = ({ profit, bound }) => assert.ok(profit <= byHighs.profit && byHighs.profit <= bound);
    const ours = await solveWith(request, only(3, 'cores', 'ejection chains'), { onProgress });
    assert.deepEqual([ours.status, ours.profit], ['optimal', byHighs.profit]);
    assertSound(request, ours);
  }),
);

for (const [name, constraints] of Object.entries({ 'ejection chains': CONSTRAINTS, swaps: ['conflict'] })) {
  t.test(`${name} alone most often finds the optimum`, async (t) => {
    let hits = 0;
    for (const request of smallRequests(OTHER_SHAPES, 100, { counts: [8, 12], constraints })) {
      const answer = await solveWith(request, alone(0, name));
      assertSound(request, answer);
      if (answer.profit === enumerate(request).at(-1).profit) hits++;
    }
    t.ok(hits >= 95, `${hits} of 100`);
  });
}

t.test('a large cluster that is narrow is not taken for a wide one', async (t) => {
  const edges = range(1000).flatMap((id) => [id + 1, id + 4].filter((head) => head < 1000).map((head) => [id, head]));
  const request = { ...generate({ shape: 'edgeless', count: 1000, constraint: 'one-neighbor' }), graph: { edges } };
  t.hasStrict(await solveWith(request), { status: 'optimal', structure: { lowTreewidth: 1 } });
});

t.test('a large graph that is stopped before its relaxation is done has a good selection', async (t) => {
  const request = generate({ shape: 'dense-dag', count: 20_000, constraint: 'one-neighbor' });
  const answer = await solveWith(request, {}, { isCancelled: () => true });
  assertSound(request, answer);
  t.ok(answer.gap < 0.2, `the gap is ${answer.gap}`);
});

t.test('reductions bring graphs into a class', async (t) => {
  const structureOf = async (graph, count, capacity = 3) =>
    (await solve({ constraint: 'all-neighbors', capacity, items: range(count).map((id) => ({ id })), graph }))
      .structure;
  const ring = range(5).map((id) => [id, (id + 1) % 5]);
  t.strictSame(await structureOf({ edges: ring }, 5, 5), { isolated: 1 }, 'a cycle is one item');
  t.strictSame(await structureOf({ edges: [...ring, [5, 6]], directed: false }, 7, 5), {
    isolated: 1,
    directedTree: 1,
  });
  t.strictSame(
    await structureOf(
      {
        edges: [
          [0, 1],
          [1, 2],
          [2, 3],
          [3, 4],
          [0, 2],
          [1, 4],
        ],
      },
      5,
      5,
    ),
    { directedTree: 1 },
    'transitive arcs go',
  );
});

t.test('HiGHS is believed only on small numbers', async (t) => {
  const boundsFor = async (most) => {
    const { items, capacity } = generate({ shape: 'edgeless', count: 12, most });
    const [profit, amounts] = ['profit', 'size'].map((field) => Float64Array.from(items, (item) => item[field]));
    const program = {
      profit,
      rows: [{ amounts: sparseOf(amounts), most: capacity }],
      memoryBytes: 2 ** 30,
    };
    const bounds = [];
    const listener = { onSelection() {}, onBound: (bound) => bounds.push(bound), isSatisfied: () => false };
    await runHighs(program, listener, new Meter());
    return bounds;
  };
  t.ok((await boundsFor(100)).length > 0);
  t.strictSame(await boundsFor(1e9), []);

  const toleranceFor = (profit, ...rows) =>
    trustedTolerance({
      profit: Float64Array.from(profit),
      rows: rows.map((row) => ({ amounts: sparseOf(Float64Array.from(row)) })),
    });
  t.equal(toleranceFor([5, -5], [1, 1]), 1e-6);
  t.equal(toleranceFor([5, -5], [1, 1], [5e5, -499_999]), 0.1 / 1e6, 'a budget counts, by its absolute total');
  t.equal(
    toleranceFor(
      range(200).map(() => 1e5),
      range(200),
    ),
    undefined,
    'many small profits add up',
  );
});

const tough = generate({ shape: 'dense-dag', count: 800, values: 'fixed-return', constraint: 'forcing', fill: 0.8 });

t.test('stopping HiGHS keeps the best answer that it had', async (t) => {
  let isFound = false;
  const onProgress = ({ profit }) => (isFound ||= profit !== undefined);
  const answer = await solveWith(tough, only(0, 'HiGHS'), { onProgress, isCancelled: () => isFound });
  assertSound(tough, answer);
  t.has(answer, { stoppedBy: 'cancel', method: 'milp' });
});

t.test('with no memory for HiGHS, the answer stands', async (t) => {
  const request = { ...tough, options: { timeLimitMs: 3000 } };
  const answer = await solveWith(request, only(0, 'HiGHS'), { memoryBytes: 2 ** 24 });
  assertSound(tough, answer);
  t.equal(answer.method, 'dp');
});
