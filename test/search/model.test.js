// The model's one check and its views, against the definitions.
import assert from 'node:assert/strict';
import t from 'tap';
import { faultOf } from '../../dist/model/check.js';
import { reduce } from '../../dist/model/reduce.js';
import { inLayers } from '../../dist/model/time/expansion.js';
import { Meter } from '../../dist/support/meter.js';
import { CONSTRAINTS, OTHER_SHAPES, SHAPES, smallRequests, withOddBudgets } from '../support/instances.js';
import { smallNetworks } from '../support/networks.js';
import { evaluator } from '../support/oracle.js';
import { planEvaluator, smallPlans } from '../support/plans.js';
import { range, seeded } from '../support/random.js';
import { modelOf, property } from '../support/solver.js';

const subsetsOf = (count) => range(2 ** count).map((code) => range(count).filter((item) => (code >> item) & 1));
const selectionsOf = (model) => subsetsOf(model.size.length).filter((ways) => faultOf(model, ways) === undefined);
const profitOf = ({ profit }, ways) => ways.reduce((sum, way) => sum + profit[way], 0);
/** Rules and quantities may bring helpers, which the definitions do not know. */
const bare = ({ items, ...request }) => ({
  ...request,
  rules: [],
  items: items.map((item) => ({ ...item, quantity: undefined })),
});

/** Every way to give each item a period or none, with the ways that this takes. */
function placementsOf({ items, periods }) {
  const base = periods.length + 1;
  return range(base ** items.length).map((code) => {
    const when = items.map((_, item) => (Math.floor(code / base ** item) % base) - 1);
    return { when, ways: when.flatMap((period, item) => (period < 0 ? [] : [period * items.length + item])) };
  });
}

t.test(
  'the check passes just the selections that the definition allows',
  property(
    [
      ...smallRequests(SHAPES, 200, { counts: [2, 7], constraints: [...CONSTRAINTS, 'forcing', 'conflict'] }),
      ...smallNetworks(100),
    ],
    (plain, seed) => {
      const request = bare(withOddBudgets(plain, seeded(seed)));
      const [model, evaluate] = [modelOf(request), evaluator(request)];
      for (const ways of subsetsOf(request.items.length))
        assert.equal(faultOf(model, ways) === undefined, evaluate((item) => Number(ways.includes(item))) !== undefined);
    },
  ),
);

t.test(
  'and just the plans, at their profit',
  property([...smallPlans(200)].map(bare), (request) => {
    const [model, evaluate] = [modelOf(request), planEvaluator(request)];
    for (const { when, ways } of placementsOf(request)) {
      const profit = faultOf(model, ways) === undefined ? profitOf(model, ways) : undefined;
      assert.equal(profit, evaluate(when), JSON.stringify({ request, when }));
    }
  }),
);

t.test('a broken limit is named by its place in the request', (t) => {
  const model = modelOf({
    items: [
      { id: 0, size: 5, profit: 1 },
      { id: 1, size: 0, profit: 1, uses: { 'design/ux': 3 } },
      { id: 2, size: 0, profit: 1, uses: { risk: 9 } },
    ],
    budgets: { risk: { atMost: 8 } },
    periods: [
      { name: 'Q1', capacity: 5, budgets: { 'design/ux': { atMost: 2 } } },
      { name: 'Q2', capacity: 4 },
    ],
  });
  t.strictSame(
    [[0], [3], [1], [4], [5]].map((ways) => faultOf(model, ways)),
    [undefined, '/periods/1/capacity', '/periods/0/budgets/design~1ux', undefined, '/budgets/risk'],
  );
  t.end();
});

/** Lifting and projecting match the selections of both sides, and keep their profits. */
function assertSameSelections(view, originals) {
  const { original, model, offset } = view;
  const lifted = selectionsOf(model).map((ways) => {
    const own = view.lift(ways);
    assert.equal(profitOf(original, own), offset + profitOf(model, ways));
    assert.deepEqual([...view.project(own)].sort(), ways.toSorted());
    return own;
  });
  const keysOf = (list) => list.map((ways) => `${ways.toSorted()}`).sort();
  assert.deepEqual(keysOf(lifted), keysOf(originals));
}

t.test(
  'a reduction has the selections of its model',
  property(smallRequests(OTHER_SHAPES, 150, { counts: [4, 8], constraints: ['all-neighbors'] }), (request) => {
    const model = modelOf(request);
    const view = reduce(model, model.graph, Int32Array.from(range(request.items.length)), new Meter());
    assertSameSelections(view, selectionsOf(model));
  }),
);

t.test(
  'and so have the layers of a plan',
  property([...smallPlans(300, 2)].map(bare), (request) => {
    const model = modelOf(request);
    if (!model.time || request.items.length * request.periods.length > 12) return;
    const plans = placementsOf(request).flatMap(({ ways }) => (faultOf(model, ways) === undefined ? [ways] : []));
    const view = inLayers(model, {}, new Meter());
    if (view) assertSameSelections(view, plans);
    else assert.deepEqual(plans, []);
  }),
);
