import assert from 'node:assert/strict';
import t from 'tap';
import { frontier, solve, verify } from '../../dist/index.js';
import { readUpload } from '../../dist/input/upload.js';
import { DEFAULT_LIMITS } from '../../dist/instance/instance.js';
import { SHAPES, smallRequests } from '../support/instances.js';
import { enumerate, evaluator } from '../support/oracle.js';
import { range, seeded } from '../support/random.js';
import { property } from '../support/solver.js';

const itemsOf = (...pairs) => pairs.map(([size, profit], id) => ({ id, size, profit }));

/** The request in another unit. */
function converted(request, sizeOf, profitOf) {
  const items = request.items.map(({ id, size, profit }) => ({ id, size: sizeOf(size), profit: profitOf(profit) }));
  return { ...request, items, capacity: sizeOf(request.capacity) };
}

t.test(
  'any power of ten is exact',
  property(smallRequests(SHAPES, 300), async (request, seed) => {
    const random = seeded(seed);
    const [sizeOf, profitOf] = range(2)
      .map(() => random.pick([random.int(-25, 25), random.int(-290, 290)]))
      .map((exponent) => (amount) => Number(`${amount}e${exponent}`));
    const answer = await solve({ ...converted(request, sizeOf, profitOf), options: { exact: true } });
    const totals = evaluator(request)((id) => answer.selected.includes(id));
    assert.equal(totals.profit, enumerate(request).at(-1).profit);
    assert.deepEqual(
      [answer.size, answer.profit, answer.tolerance],
      [sizeOf(totals.size), profitOf(totals.profit), undefined],
    );
  }),
);

t.test(
  'what fits on paper fits after rounding, and solve, verify and frontier agree',
  property(smallRequests(SHAPES, 600, { counts: [4, 11] }), async (paper, seed) => {
    const random = seeded(seed);
    const [sizeUnit, profitUnit] = range(2).map(() => random.pick([1.1, 1 / 3, 1 / 7, Math.PI * 1e17, 1e-9 / 1.08]));
    // The last item never fits, and has too many digits for a power of ten.
    paper.items.push({ id: paper.items.length, size: paper.capacity + 13 + Math.SQRT2, profit: 100 * Math.E });
    const request = converted(
      paper,
      (size) => size * sizeUnit,
      (profit) => profit * profitUnit,
    );
    const answer = await solve(request);
    const { tolerance = { size: 0, profit: 0 } } = answer;
    const totals = evaluator(paper)((id) => answer.selected.includes(id));
    assert.equal(totals.profit, enumerate(paper).at(-1).profit);
    for (const [field, unit] of Object.entries({ size: sizeUnit, profit: profitUnit })) {
      const total = request.items.reduce((sum, item) => sum + Math.abs(item[field]), 0);
      assert.ok(Math.abs(answer[field] - totals[field] * unit) <= tolerance[field] + 1e-15 * total);
      assert.ok(tolerance[field] <= 1e-8 * total);
    }
    const checked = await verify({ ...request, selected: answer.selected });
    assert.deepEqual([checked.feasible, checked.size, checked.profit], [true, answer.size, answer.profit]);
    assert.equal((await frontier(request)).points.at(-1).profit, answer.profit);
  }),
);

t.test('rounding is stated, and refused on request', async (t) => {
  const thirds = { capacity: 10 / 3, items: itemsOf(...range(11).map(() => [1 / 3, 1])) };
  const answer = await solve(thirds);
  t.equal(answer.profit, 10);
  t.ok(answer.tolerance.size > 0 && answer.tolerance.profit === 0);
  await t.rejects(solve({ ...thirds, options: { exact: true } }), { status: 422, errors: [{ pointer: '/items' }] });
  t.has(await solve({ capacity: 3.3, items: itemsOf([1.1 * 3, 0.1 + 0.2]) }), { size: 3.3, profit: 0.3 });
});

t.test('a capacity needs no rounding of exact sizes', async (t) => {
  const items = itemsOf([1, 1], [2, 1], [9, 1]);
  t.hasStrict(await solve({ capacity: 10 / 3, items }), { size: 3, tolerance: undefined });
  t.hasStrict(await solve({ capacity: 1e300, items }), { size: 12, tolerance: undefined });
  t.has(await solve({ capacity: 2.9999999, items }), { profit: 1 });
  t.match(await solve({ capacity: 0.3 / 0.1, items }), { size: 3, tolerance: { size: Number } });
  t.has(await solve({ capacity: 0.3 / 0.1, items, options: { exact: true } }), { profit: 1 });
  t.strictSame((await frontier({ items })).points.at(-1), { size: 12, profit: 3 });
});

t.test('an item that is far too large does not blur the others', async (t) => {
  const items = itemsOf([1, 1], [2, 2], [3, 4], [1e30, 9]);
  t.hasStrict(await solve({ capacity: 4, items }), { selected: [0, 2], tolerance: undefined });
  t.hasStrict(await solve({ capacity: 0, items }), { selected: [] });
  t.has(await verify({ capacity: 4, items, selected: [3] }), { feasible: false, size: 1e30 });
});

t.test('a number with more digits than a double holds counts as rounded', async (t) => {
  const body = Buffer.from('{"capacity":1,"items":[{"id":"a","profit":1000000000000000001}]}');
  const { instance } = await readUpload({ body, format: 'json', parameters: {} }, 'solve', DEFAULT_LIMITS);
  t.ok(instance.tolerance.profit >= 1);
});
