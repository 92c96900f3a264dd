import assert from 'node:assert/strict';
import t from 'tap';
import { verify } from '../../dist/index.js';
import { pareto } from '../support/oracle.js';
import { range, seeded } from '../support/random.js';
import { aloneAbovePlain, explain, frontier, property, solve, solveWith, tuned } from '../support/solver.js';
import {
  amountOf,
  assertSoundWays,
  feasibleWays,
  fieldsOf,
  flexibleTrain,
  planOf,
  smallWays,
  wayEvaluator,
  waysOf,
} from '../support/ways.js';

const bestOf = (plans) => plans[0]?.profit;
const setOf = ({ plan }) => `${plan.map(Boolean)}`;

t.test('the best plan agrees with enumeration', async (t) => {
  const seen = { infeasible: 0, long: 0, 'second mode': 0, connected: 0 };
  for (const request of smallWays(1000)) {
    const [answer, optimum] = [await solve(request), bestOf(feasibleWays(request))];
    assert.deepEqual([answer.stoppedBy, answer.profit], ['proof', optimum], JSON.stringify(request));
    seen.infeasible += Number(optimum === undefined);
    if (optimum === undefined) continue;
    assertSoundWays(request, answer);
    seen.long += Number(answer.finished?.some((name, place) => name !== answer.placed[place]) === true);
    seen['second mode'] += Number(answer.modes?.includes(1) === true);
    seen.connected += Number(answer.via?.length > 1);
  }
  t.ok(
    Object.values(seen).every((count) => count > 20),
    JSON.stringify(seen),
  );
});

/** Each with what it needs before it can do anything. */
const TECHNIQUES = [
  ['windows'],
  ['layers'],
  ['branch and cut'],
  ['whole knapsacks'],
  ['whole knapsacks', 'ejection chains'],
  ['whole knapsacks', 'neighborhoods'],
  ['HiGHS'],
];

for (const names of TECHNIQUES) {
  t.test(
    `${names.at(-1)} alone never cuts off every best plan`,
    property(smallWays(200, names.join().length), async (request) => {
      if (!request.items.some(({ modes }) => modes)) return;
      const answer = await solveWith(request, aloneAbovePlain(...names));
      const { profit = -Infinity, bound = -Infinity } = answer;
      const optimum = bestOf(feasibleWays(request)) ?? -Infinity;
      assert.ok(profit <= optimum && optimum <= bound, JSON.stringify(request));
      if (answer.selected) assertSoundWays(request, answer);
    }),
  );
}

t.test(
  'neighborhoods that take losses from the start still give sound plans',
  property(range(6), async (seed) => {
    const request = flexibleTrain({ count: 14, teamCount: 2, periodCount: 3, lag: seed % 2, seed });
    const tuning = tuned({ neighborhoods: { patience: 0, heat: 3, firstCount: 4 } });
    const answer = await solveWith(request, { ...aloneAbovePlain('whole knapsacks', 'neighborhoods'), tuning });
    assertSoundWays(request, answer);
    assert.ok(answer.profit <= (await solve(request)).profit);
  }),
);

t.test(
  'verify agrees with the definition',
  property(smallWays(1500, 2), async (request, seed) => {
    const { pick, chance } = seeded(seed);
    const plan = request.items.map((item) => (chance(0.6) ? pick(waysOf(request, item)) : undefined));
    const [verdict, profit] = [await verify({ ...request, ...fieldsOf(request, plan) }), wayEvaluator(request)(plan)];
    assert.deepEqual([verdict.feasible, verdict.size], [profit !== undefined, amountOf(plan)], JSON.stringify(request));
    if (verdict.feasible) assert.equal(verdict.profit, profit);
  }),
);

t.test(
  'flips, their moves and alternatives agree with enumeration',
  property(smallWays(300, 3), async (request) => {
    const plans = feasibleWays(request);
    const answer = await explain({ ...request, options: { alternatives: 3 } });
    if (plans.length === 0) return assert.ok(answer.clashIsMinimal, JSON.stringify(request));
    const own = planOf(request, answer);
    for (const { id, profit, drop, moves } of answer.flips) {
      assert.equal(profit, bestOf(plans.filter(({ plan }) => !plan[id] !== !own[id])), JSON.stringify(request));
      if (!moves) continue;
      const moved = planOf(request, {
        selected: moves.map((move) => move.id),
        placed: moves.map(({ to }) => to),
        modes: moves.map(({ mode }) => mode),
      });
      assert.equal(
        wayEvaluator(request)(own.map((way, item) => (drop.includes(item) ? undefined : (moved[item] ?? way)))),
        profit,
      );
    }
    const bySet = plans.filter((one, place) => plans.findIndex((other) => setOf(other) === setOf(one)) === place);
    for (const alternative of answer.alternatives) assertSoundWays(request, alternative);
    assert.deepEqual(
      [answer, ...answer.alternatives].map(({ profit }) => profit),
      bySet.slice(0, 4).map(({ profit }) => profit),
      JSON.stringify(request),
    );
  }),
);

t.test(
  'so does the frontier of a request with modes',
  property(
    [...smallWays(1000, 4)].filter(({ periods }) => !periods),
    async (request) => {
      const points = feasibleWays(request).map(({ plan, profit }) => ({ size: amountOf(plan), profit }));
      assert.deepEqual((await frontier(request)).points, pareto(points), JSON.stringify(request));
    },
  ),
);

t.test(
  'a train with modes and long stories gets the optimum that HiGHS finds',
  property(range(8), async (seed) => {
    const request = flexibleTrain({
      seed,
      count: 20,
      teamCount: 3,
      periodCount: 1 + (seed % 4),
      lag: Number(seed > 5),
    });
    const [ours, theirs] = [await solve(request), await solveWith(request, aloneAbovePlain('HiGHS'))];
    assertSoundWays(request, ours);
    assert.deepEqual([ours.status, theirs.status, ours.profit], ['optimal', 'optimal', theirs.profit]);
  }),
);
