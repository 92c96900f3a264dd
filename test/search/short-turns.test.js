// With turns this short, no technique finishes a small problem in its first, so the rare paths get theirs too.
import assert from 'node:assert/strict';
import t from 'tap';
import { TUNING } from '../../dist/search/tuning.js';
import { CONSTRAINTS, SHAPES, smallRequests, withOddBudgets, withOddRules } from '../support/instances.js';
import { smallNetworks } from '../support/networks.js';
import { assertExact, assertExplained, enumerate } from '../support/oracle.js';
import { assertSoundPlan, feasiblePlans, smallPlans } from '../support/plans.js';
import { range, seeded } from '../support/random.js';
import { explain, frontier, property, solve } from '../support/solver.js';
import { assertSoundWays, feasibleWays, smallWays } from '../support/ways.js';

function* models(total, seed) {
  const random = seeded(seed);
  const constraints = [...CONSTRAINTS, 'forcing', 'conflict'];
  for (const request of smallRequests(SHAPES, total, { counts: [5, 9], constraints }))
    yield withOddBudgets(random.chance(0.6) ? withOddRules(request, random) : request, random);
}

/** Networks with several budgets, whose forests and alternatives are models of their own on the same items. */
function* tangles(total, seed) {
  const { int, chance } = seeded(seed);
  for (let count = 0; count < total; count++) {
    const ids = range(9);
    yield {
      constraint: 'connected',
      roots: [0],
      capacity: int(1500, 3500),
      items: ids.map((id) => ({
        id,
        size: int(1, 1000),
        profit: int(-300, 1000),
        uses: { a: int(-400, 1000), b: int(-400, 1000) },
      })),
      graph: {
        directed: false,
        edges: ids.flatMap((id) => range(id).flatMap((other) => (chance(0.35) ? [[id, other]] : []))),
      },
      budgets: { a: { atMost: int(800, 2000) }, b: { atMost: int(800, 2000) } },
    };
  }
}

async function assertAllAnswers(request) {
  const answer = await explain({ ...request, options: { alternatives: 3 } });
  assertExact(request, answer);
  assert.deepEqual((await frontier(request)).points, enumerate(request), JSON.stringify(request));
  assertExplained(request, answer, 3);
}

for (const firstUnit of [1, 3000]) {
  t.test(`with turns that start at a work of ${firstUnit}`, async (t) => {
    // The library's functions take no strategy, so this changes the usual one for the whole of this file.
    Object.assign(TUNING.turns, { firstUnit, unitPerEntry: 0 });
    t.test('models agree with enumeration', property(models(150, firstUnit), assertAllAnswers));
    t.test('networks do', property([...smallNetworks(100, firstUnit), ...tangles(60, firstUnit)], assertAllAnswers));
    t.test(
      'and plans do',
      property(smallPlans(200, firstUnit), async (request) => {
        const [answer, optimum] = [await solve(request), feasiblePlans(request)[0]?.profit];
        assert.deepEqual([answer.stoppedBy, answer.profit], ['proof', optimum], JSON.stringify(request));
        if (answer.selected) assertSoundPlan(request, answer);
      }),
    );
    t.test(
      'also with modes and stages',
      property(smallWays(200, firstUnit), async (request) => {
        const [answer, optimum] = [await solve(request), feasibleWays(request)[0]?.profit];
        assert.deepEqual([answer.stoppedBy, answer.profit], ['proof', optimum], JSON.stringify(request));
        if (answer.selected) assertSoundWays(request, answer);
      }),
    );
  });
}
