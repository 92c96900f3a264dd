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
