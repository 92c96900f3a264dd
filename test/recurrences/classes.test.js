import assert from 'node:assert/strict';
import t from 'tap';
import { verify } from '../../dist/index.js';
import { CLASS_SHAPES, composed, CONSTRAINTS, generate, SHAPES, smallRequests } from '../support/instances.js';
import { assertExact, enumerate, evaluator } from '../support/oracle.js';
import { range, seeded } from '../support/random.js';
import { frontier, property, solve } from '../support/solver.js';

const constraints = [...CONSTRAINTS, 'forcing'];

function* withVariations(requests) {
  const random = seeded(5);
  for (const request of requests) {
    const some = () => request.items.filter(() => random.chance(0.12)).map(({ id }) => id);
    const graph = { ...request.graph, directed: random.chance(0.7), reversed: random.chance(0.3) };
    const varied = { ...request, graph, include: some(), exclude: some() };
    yield random.chance(0.2)
      ? { ...varied, objective: 'size', items: request.items.map(({ id, size }) => ({ id, size })) }
      : varied;
  }
}

t.test(
  'every class and constraint agrees with enumeration, by a recurrence',
  property(smallRequests(CLASS_SHAPES, 3000, { constraints }), async (request) => {
    const answer = await solve(request);
    assertExact(request, answer);
    assert.ok(!answer.structure.general && !answer.structure.lowTreewidth);
  }),
);

t.test(
  'include, exclude, subset sum, and undirected and reversed graphs agree with enumeration',
  property(withVariations(smallRequests(SHAPES, 3000, { constraints })), async (request) =>
    assertExact(request, await solve(request)),
  ),
);

t.test(
  'an expression is solved and verified like its arcs',
  property(withVariations(smallRequests({ edgeless: true }, 2000, { constraints })), async (request, seed) => {
    const random = seeded(seed);
    const operators = seed % 2 ? ['+', '>', '*'] : ['|', ';'];
    const { text, edges } = composed(range(random.int(1, request.items.length)), random, () => random.pick(operators));
    const byArcs = { ...request, graph: { ...request.graph, edges } };
    const byExpression = { ...request, graph: { ...request.graph, edges: undefined, expression: text } };
    assertExact(byArcs, await solve(byExpression));
    const selected = range(request.items.length).filter(() => random.chance(0.7));
    const isFeasible = evaluator(byArcs)((item) => selected.includes(item)) !== undefined;
    for (const form of [byArcs, byExpression]) assert.equal((await verify({ ...form, selected })).feasible, isFeasible);
  }),
);

t.test(
  'the frontier is the curve that enumeration finds',
  property(withVariations(smallRequests(SHAPES, 1500, { constraints })), async (request) => {
    const points = enumerate(request);
    assert.deepEqual(await frontier(request), {
      status: points.length > 0 ? 'optimal' : 'infeasible',
      stoppedBy: 'proof',
      points,
    });
  }),
);

t.test(
  'rounding prunes no optimum at the 53-bit limit, where selections differ by one',
  property(smallRequests(SHAPES, 1500, { counts: [4, 10], most: 4, constraints }), async (request, seed) => {
    const random = seeded(seed);
    const unit = Math.floor(
      (2 ** 53 - 100) / request.items.reduce((sum, item) => sum + Math.max(item.size, Math.abs(item.profit)), 1),
    );
    const items = request.items.map(({ id, size, profit }) => ({
      id,
      size: size * unit + random.int(0, 3),
      profit: profit * unit + random.int(-3, 3),
    }));
    const wide = { ...request, items, capacity: request.capacity * unit + random.int(0, 9) };
    assertExact(wide, await solve(wide));
  }),
);

t.test('components of different classes share the one capacity', async (t) => {
  const edges = [
    [0, 1],
    [2, 3],
    [3, 4],
    [2, 4],
    [5, 6],
    [5, 7],
    [6, 8],
    [7, 8],
    [8, 9],
  ];
  const request = { ...generate({ shape: 'edgeless', count: 11, constraint: 'one-neighbor' }), graph: { edges } };
  const answer = await solve(request);
  assertExact(request, answer);
  t.strictSame(answer.structure, { directedTree: 1, isolated: 1, directedCograph: 1, mspDigraph: 1 });
});

t.test('a long frontier is thinned, and keeps both ends', async (t) => {
  const request = generate({ shape: 'tree', count: 100 });
  const whole = await frontier(request);
  const thinned = await frontier({ ...request, options: { maxPoints: 20 } });
  t.strictSame([whole.thinned, thinned.thinned, thinned.points.length], [undefined, true, 20]);
  t.strictSame([thinned.points[0], thinned.points.at(-1)], [whole.points[0], whole.points.at(-1)]);
  t.ok(
    thinned.points.every((point) =>
      whole.points.some(({ size, profit }) => size === point.size && profit === point.profit),
    ),
  );
});

t.test('an infeasible answer names a plain cause', async (t) => {
  const base = {
    constraint: 'all-neighbors',
    capacity: 2,
    items: [{ id: 'a' }, { id: 'b' }, { id: 'c' }],
    graph: {
      edges: [
        ['a', 'b'],
        ['b', 'c'],
      ],
    },
  };
  t.match(
    (await solve({ ...base, include: ['a'], exclude: ['c'] })).reason,
    /"a" is included, but needs "c", which is excluded/,
  );
  t.match((await solve({ ...base, include: ['a'] })).reason, /have size 3, which is over the capacity 2/);
  t.match((await solve({ ...base, include: ['c'], exclude: ['c'] })).reason, /both included and excluded/);
});
