import assert from 'node:assert/strict';
import t from 'tap';
import {
  CONSTRAINTS,
  composed,
  generate,
  SHAPES,
  smallRequests,
  withOddBudgets,
  withOddRules,
} from '../support/instances.js';
import { assertSound, enumerate } from '../support/oracle.js';
import { rooted } from '../support/networks.js';
import { assertSoundPlan, feasiblePlans, roadmap, smallPlans } from '../support/plans.js';
import { range, seeded } from '../support/random.js';
import { property, solveWith } from '../support/solver.js';

const withNoTime = (request) => solveWith(request, {}, { isCancelled: () => true });

t.test(
  'with no time at all, the selection is feasible and the bound holds',
  property(
    smallRequests(SHAPES, 1500, { constraints: [...CONSTRAINTS, 'conflict'], counts: [2, 8] }),
    async (plain, seed) => {
      const random = seeded(seed);
      const operators = random.pick(['+>*', '|;']);
      const request = random.pick([
        () => plain,
        () => withOddRules(plain, random),
        () => withOddBudgets(plain, random),
        () => ({ ...plain, exclude: [0] }),
        () => ({ ...plain, ...composed(range(plain.items.length), random, () => random.pick(operators)) }),
      ])();
      const { text, edges, constraint, capacity, items } = request;
      const answer = await withNoTime(text ? { constraint, capacity, items, graph: { expression: text } } : request);
      const judged = text ? { ...plain, graph: { edges } } : request;
      const optimum = enumerate(judged).at(-1)?.profit;
      if (answer.selected) assertSound(judged, answer, optimum);
      else assert.ok(optimum === undefined || answer.bound >= optimum);
    },
  ),
);

t.test(
  'and they are not far off',
  property(
    ['tree', 'cograph', 'msp', 'dag'].flatMap((shape) =>
      CONSTRAINTS.map((constraint) => generate({ shape, constraint, count: 3000 })),
    ),
    async (request) => {
      const [quick, { profit }] = [await withNoTime(request), await solveWith(request)];
      assertSound(request, quick, profit);
      assert.ok(
        quick.profit > 0.8 * profit && quick.bound < 1.5 * profit,
        `${quick.profit} to ${quick.bound} for ${profit}`,
      );
    },
  ),
);

t.test('the same holds for a plan over periods', async (t) => {
  let filledCount = 0;
  for (const [seed, plain] of [...smallPlans(1500)].entries()) {
    const request = seed % 5 ? plain : rooted(plain, seeded(seed));
    const [answer, optimum] = [await withNoTime(request), feasiblePlans(request)[0]?.profit];
    assert.ok(optimum === undefined || answer.bound >= optimum, JSON.stringify(request));
    if (answer.selected) assertSoundPlan(request, answer);
    filledCount += Number(answer.profit > 0);
  }
  t.ok(filledCount > 300, `${filledCount} plans have something in them`);
});

t.test(
  'and a large plan is not far off either',
  property(
    [{}, { lag: 1 }, { carryOver: true }, { dated: 0.2 }, { constraint: 'one-neighbor' }, { extras: ['two-budgets'] }],
    async (traits) => {
      const request = roadmap({ shape: 'hubs', count: 3000, periodCount: 8, worth: 'discount', ...traits });
      const quick = await withNoTime(request);
      assertSoundPlan(request, quick);
      assert.ok(quick.profit > 0.5 * quick.bound, `${quick.profit} to ${quick.bound} for ${JSON.stringify(traits)}`);
    },
  ),
);
