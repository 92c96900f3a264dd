import assert from 'node:assert/strict';
import t from 'tap';
import { checkInstance } from '../../dist/instance/check.js';
import { DEFAULT_LIMITS } from '../../dist/instance/instance.js';
import { solve as solveInstance } from '../../dist/solver/solve.js';
import { now } from '../../dist/support/clock.js';
import { CONSTRAINTS, generate, SHAPES, smallRequests, withOddBudgets, withOddRules } from '../support/instances.js';
import { assertSound, enumerate, evaluator } from '../support/oracle.js';
import { range, seeded } from '../support/random.js';
import { PLAN } from '../support/samples.js';
import { explain, property, solve } from '../support/solver.js';

function* mixed(total, most = 12) {
  const constraints = [...CONSTRAINTS, ...CONSTRAINTS, 'forcing', 'conflict'];
  let seed = 0;
  for (const plain of smallRequests(SHAPES, total, { counts: [1, 8], constraints, most })) {
    const random = seeded(++seed);
    yield random.pick([plain, { ...plain, include: [0] }, withOddRules(plain, random), withOddBudgets(plain, random)]);
  }
}

function reversing(request, { selected }, id) {
  const list = selected.includes(id) ? 'exclude' : 'include';
  return { ...request, [list]: [...(request[list] ?? []), id] };
}

/** A flip as an answer of its own. */
function applied(answer, flip) {
  const selected = [...answer.selected.filter((id) => !flip.drop.includes(id)), ...flip.add];
  const copiesOf = (id) =>
    flip.copies?.find((one) => one.id === id)?.quantity ?? answer.quantities?.[answer.selected.indexOf(id)] ?? 1;
  return { ...flip, selected, quantities: selected.map(copiesOf) };
}

function assertFlip(request, answer, flip, optimum) {
  if (flip.status === 'infeasible') assert.ok(optimum === undefined && flip.reason);
  else if (flip.status === 'unknown') assert.ok(!(flip.bound < optimum));
  else assertSound(reversing(request, answer, flip.id), applied(answer, flip), optimum);
}

/** The best profit of each set of items, in falling order. */
function profitsOfSets({ items, ...rest }) {
  const judge = evaluator({ items, ...rest });
  const copies = items.reduce(
    (lists, { quantity = 1 }) => lists.flatMap((list) => range(quantity + 1).map((count) => [...list, count])),
    [[]],
  );
  const best = new Map();
  for (const list of copies) {
    const [key, profit] = [list.map(Math.sign).join(''), judge((item) => list[item])?.profit];
    if (profit !== undefined) best.set(key, Math.max(profit, best.get(key) ?? -Infinity));
  }
  return [...best.values()].sort((a, b) => b - a);
}

for (const most of [12, 2 ** 44]) {
  t.test(
    `every flip agrees with enumeration, on numbers up to ${most}`,
    property(mixed(400, most), async (request) => {
      const answer = await explain(request);
      assert.deepEqual(
        answer.flips.map(({ id }) => id),
        answer.selected ? request.items.map(({ id }) => id) : [],
      );
      for (const flip of answer.flips) {
        assert.match(flip.status, /optimal|infeasible/);
        assertFlip(request, answer, flip, enumerate(reversing(request, answer, flip.id)).at(-1)?.profit);
      }
    }),
  );

  t.test(
    `so do the alternatives, on numbers up to ${most}`,
    property(mixed(400, most), async (request, index) => {
      const count = 1 + (index % 30);
      const answer = await solve({ ...request, options: { alternatives: count } });
      const all = answer.selected ? [answer, ...answer.alternatives] : [];
      assert.deepEqual(
        all.map(({ status, profit }) => [status, profit]),
        profitsOfSets(request)
          .slice(0, count + 1)
          .map((profit) => ['optimal', profit]),
      );
      assert.equal(new Set(all.map(({ selected }) => `${selected}`)).size, all.length);
      for (const one of all) assertSound(request, { ...one, bound: one.profit });
    }),
  );
}

t.test(
  'beyond enumeration, and at whatever moment they are stopped, both claim only what holds',
  property(range(20), async (seed) => {
    const shape = ['tree', 'cograph', 'msp', 'dag', 'deep-in-tree'][seed % 5];
    const request = generate({
      shape,
      count: 150,
      seed,
      constraint: CONSTRAINTS[seed & 1],
      values: seed < 10 ? 'uncorrelated' : 'strong',
    });
    const asked = { ...request, about: range(12), options: { alternatives: 5 } };
    const whole = await explain(asked);
    for (const flip of whole.flips) assert.equal(flip.profit, (await solve(reversing(request, whole, flip.id))).profit);
    for (const [checks, epsilon] of [
      [1, 0],
      [4, 0],
      [12, 0],
      [40, 0],
      [120, 0],
      [Infinity, 0.01],
    ]) {
      let left = checks;
      const instance = checkInstance({ ...asked, options: { alternatives: 5, epsilon } }, 'explain', DEFAULT_LIMITS);
      const answer = await solveInstance(instance, {
        startedAt: now(),
        memoryBytes: 2 ** 30,
        isCancelled: () => --left < 0,
      });
      for (const flip of answer.flips)
        assertFlip(request, answer, flip, (await solve(reversing(request, answer, flip.id))).profit);
      const ranking = [whole, ...whole.alternatives].map(({ profit }) => profit);
      answer.alternatives.forEach(({ status, profit }, place) => {
        assert.ok(profit <= ranking[place] && (status !== 'optimal' || profit >= ranking[place + 1]));
      });
    }
  }),
);

t.test(
  'flips that share the branches on a large fractional component agree with a solve each',
  property(range(24), async (seed) => {
    const shape = ['deep-in-tree', 'tree', 'msp', 'path'][seed % 4];
    const plain = generate({ shape, count: 300, seed, constraint: CONSTRAINTS[(seed >> 2) & 1] });
    const request = { ...plain, exclude: seed % 3 ? [] : [299] };
    const answer = await explain({ ...request, about: seeded(seed).shuffle(range(300)).slice(0, 40) });
    for (const flip of answer.flips) {
      const { profit } = await solve(reversing(request, answer, flip.id));
      assert.equal(flip.status, profit === undefined ? 'infeasible' : 'optimal');
      assertFlip(request, answer, flip, profit);
    }
  }),
);

t.test('a flip says what it adds and drops, or why it cannot be', async (t) => {
  const items = [...PLAN.items, { id: 'mainframe', size: 37, profit: 99 }];
  const graph = { edges: [...PLAN.graph.edges, ['mainframe', 'login']] };
  t.strictSame((await explain({ ...PLAN, items, graph, about: ['themes', 'mainframe'] })).flips, [
    { id: 'themes', status: 'optimal', profit: 5, size: 5, add: ['themes'], drop: ['billing'], bound: 5 },
    { id: 'mainframe', status: 'infeasible', reason: 'With what it needs, its size is 40, and the capacity is 8.' },
  ]);
  await t.rejects(explain({ ...PLAN, about: ['none'] }), { detail: /about\/0.*No item/ });
  await t.rejects(explain(generate({ shape: 'edgeless', count: 1001 })), { detail: /At most 1000/ });
  await t.rejects(solve({ ...PLAN, options: { alternatives: 101 } }), { code: 'invalid-instance' });
});
