import assert from 'node:assert/strict';
import t from 'tap';
import { findDominators } from '../../dist/graph/dominators.js';
import { digraphOf } from '../../dist/graph/digraph.js';
import { verify } from '../../dist/index.js';
import { once } from '../../dist/search/context.js';
import { recentPoints } from '../../dist/search/linear/neighborhoods.js';
import { network, reserve, rooted, smallNetworks } from '../support/networks.js';
import {
  assertExact,
  assertExplained,
  assertSound,
  enumerate,
  evaluator,
  needsOf,
  reaching,
} from '../support/oracle.js';
import { assertSoundPlan, feasiblePlans, planEvaluator, smallPlans, whenOf } from '../support/plans.js';
import { range, seeded } from '../support/random.js';
import { aloneAbovePlain, explain, frontier, namesFor, property, solve, solveWith } from '../support/solver.js';

const best = (list) => list.reduce((most, { profit }) => Math.max(most, profit), -Infinity);

/** Following `via` from any chosen item leads along arcs to a root, and each step comes earlier in the list. */
function assertCertificate(request, { selected, via }) {
  const needs = needsOf(request);
  via.forEach((next, place) => {
    assert.equal(next === null, request.roots.includes(selected[place]));
    if (next !== null) assert.ok(needs[selected[place]].includes(next) && selected.slice(0, place).includes(next));
  });
  assert.equal(via.length, selected.length);
}

t.test('the search gives the optimum of enumeration, with its certificate', async (t) => {
  const seen = { cyclic: 0, acyclic: 0, infeasible: 0, rootless: 0, 'held back': 0 };
  for (const request of smallNetworks(1500)) {
    const answer = await solve({ ...request, options: { order: 'needs-first' } });
    assertExact(request, answer);
    if (answer.selected) assertCertificate(request, answer);
    seen[answer.selected ? (answer.structure.general ? 'cyclic' : 'acyclic') : 'infeasible']++;
    seen.rootless += Number(
      answer.selected?.length > 0 && !request.roots.every((root) => answer.selected.includes(root)),
    );
    seen['held back'] += Number(enumerate({ ...request, constraint: 'one-neighbor' }).at(-1)?.profit > answer.profit);
  }
  t.ok(
    Object.values(seen).every((count) => count > 50),
    JSON.stringify(seen),
  );
});

/** Stands in for branch and cut, which would end these small searches before its points could guide anything. */
const GUESS = {
  name: 'guess',
  kind: 'connected',
  begin: once((context) => {
    const { int } = seeded(1);
    context.shared(recentPoints).push(Float64Array.from(range(200), () => int(0, 4) / 4));
  }),
};

for (const name of namesFor('connected')) {
  const strategy = aloneAbovePlain(name);
  if (name === 'guided forests') strategy.schedule.unshift({ technique: GUESS, share: 1 });
  t.test(
    `${name} alone never cuts off every optimum`,
    property(smallNetworks(name === 'HiGHS' ? 150 : 500, name.length), async (request) => {
      const optimum = enumerate(request).at(-1)?.profit;
      const answer = await solveWith(request, strategy);
      if (name === 'branch and cut') assertExact(request, answer);
      else if (answer.selected) assertSound(request, answer, optimum);
      else assert.ok(optimum === undefined || answer.bound >= optimum, JSON.stringify(request));
    }),
  );
}

t.test(
  'on large numbers too, branch and cut is exact and dual ascent is a bound',
  property(smallNetworks(200, 7), async (request, seed) => {
    const { int } = seeded(seed);
    const items = request.items.map((item) => ({
      ...item,
      size: item.size * 1e11 + int(0, 3),
      profit: item.profit * 1e12 + int(0, 3),
    }));
    const large = { ...request, items, capacity: request.capacity && request.capacity * 1e11 + 9 };
    assertExact(large, await solveWith(large, aloneAbovePlain('dual ascent', 'branch and cut')));
  }),
);

t.test(
  'where enumeration cannot go, the techniques agree with one another',
  property(range(20), async (seed) => {
    const { pick } = seeded(seed);
    const kind = {
      layout: pick(['parcels', 'streets', 'rings', 'tangle']),
      values: pick(['sparse', 'points', 'signed']),
    };
    const request = network({ ...kind, count: 45, rootCount: pick([1, 3]), fill: 0.3, seed });
    const { status, profit } = await solveWith(request, aloneAbovePlain('branch and cut'));
    assert.deepEqual([status, profit], ['optimal', (await solve(request)).profit]);
    const quick = await solveWith(request, aloneAbovePlain('reach', 'forests', 'dual ascent'));
    assertSound(request, quick, profit);
    assert.ok(
      quick.profit >= 0.85 * profit && quick.bound <= 1.3 * profit,
      JSON.stringify([profit, quick.profit, quick.bound]),
    );
  }),
);

t.test(
  'the cheapest reserve agrees with enumeration',
  property(range(40), async (seed) => {
    const request = reserve({ count: 12, speciesCount: 1 + (seed % 3), seed });
    assertExact(request, await solve(request));
  }),
);

t.test(
  'forests meet the floors of a reserve, and dual ascent bounds it by more than its root',
  property(range(5), async (seed) => {
    const request = reserve({ count: 49, speciesCount: 2, seed });
    const { profit } = await solve(request);
    const quick = await solveWith(request, aloneAbovePlain('dual ascent', 'forests'));
    assertSound(request, quick, profit);
    assert.ok(quick.profit >= 1.3 * profit && quick.bound <= 0.5 * profit, JSON.stringify([profit, quick]));
  }),
);

t.test(
  'verify, the frontier, flips and alternatives agree with enumeration',
  property(smallNetworks(300, 3), async (request, seed) => {
    const random = seeded(seed);
    const guess = request.items.filter(() => random.chance(0.6)).map(({ id }) => id);
    const isFeasible = evaluator(request)((item) => Number(guess.includes(item))) !== undefined;
    assert.equal((await verify({ ...request, selected: guess })).feasible, isFeasible);
    assert.deepEqual((await frontier(request)).points, enumerate(request));

    assertExplained(request, await explain({ ...request, options: { alternatives: 4 } }), 4);
  }),
);

t.test('over periods, what is placed by the end of each is connected', async (t) => {
  const random = seeded(1);
  let count = 0;
  for (const given of smallPlans(700)) {
    const request = rooted(given, random);
    const plans = feasiblePlans(request);
    const answer = await explain({ ...request, options: { order: 'needs-first', alternatives: 1 } });
    assert.equal(answer.profit ?? -Infinity, best(plans), JSON.stringify(request));
    assert.equal(answer.stoppedBy, 'proof');
    if (!answer.selected) continue;
    assertSoundPlan(request, answer);
    assertCertificate(request, answer);
    const when = whenOf(request, answer);
    for (const item of answer.selected)
      for (const earlier of range(when[item]))
        assert.notEqual(planEvaluator(request)(when.with(item, earlier)), answer.profit);
    const isOther = (item) => (plan) => plan.when[item] >= 0 !== when[item] >= 0;
    for (const { id, profit = -Infinity } of answer.flips) assert.equal(profit, best(plans.filter(isOther(id))));
    assert.equal(
      answer.alternatives[0]?.profit ?? -Infinity,
      best(plans.filter((plan) => when.some((_, item) => isOther(item)(plan)))),
    );
    count += Number(answer.structure.general > 0);
  }
  t.ok(count > 100, `${count} have cycles`);
});

t.test(
  'a vertex dominates those that lose their way to the roots without it',
  property(range(400), (seed) => {
    const { int } = seeded(seed);
    const count = int(2, 16);
    const edges = range(int(count, 3 * count)).map(() => [int(0, count - 1), int(0, count - 1)]);
    const [roots, barred] = [[...new Set([0, int(0, 2) % count])], int(1, 2 * count)];
    const needs = needsOf({ items: range(count).map((id) => ({ id })), graph: { edges } });
    const graph = digraphOf(
      count,
      edges.map(([tail]) => tail),
      edges.map(([, head]) => head),
    );
    const dominators = findDominators(
      graph,
      roots,
      Uint8Array.from(range(count), (vertex) => vertex === barred),
    );
    const reached = reaching(needs, roots, (vertex) => vertex !== barred);
    for (const vertex of range(count)) assert.equal(dominators.reaches(vertex), reached.has(vertex));
    for (const vertex of reached) {
      const without = reaching(needs, roots, (other) => other !== barred && other !== vertex);
      for (const other of reached) assert.equal(dominators.dominates(vertex, other), !without.has(other));
    }
  }),
);

const STREET = {
  constraint: 'connected',
  roots: ['exchange'],
  capacity: 6,
  items: [
    ['exchange', 1, 0],
    ['street', 5, 0],
    ['left', 1, 4],
    ['right', 1, 4],
    ['island', 1, 9],
  ].map(([id, size, profit]) => ({ id, size, profit })),
  graph: {
    edges: [
      ['street', 'exchange'],
      ['left', 'street'],
      ['right', 'street'],
      ['left', 'right'],
    ],
    directed: false,
  },
};

t.test('what is cut off is named, by verify and by a clash', async (t) => {
  const { violations } = await verify({ ...STREET, selected: ['exchange', 'left', 'right'] });
  t.strictSame(
    violations.map(({ kind, item }) => `${kind} ${item}`),
    ['connected left', 'connected right'],
  );
  t.has(await solve({ ...STREET, include: ['island'] }), {
    reason: '"island" is included, but has no path to a root.',
    clash: [{ pointer: '/include', item: 'island' }],
  });
  t.has(await solve({ ...STREET, include: ['left'] }), {
    reason: '"left" is included, but its shortest path to a root has size 7, which is over the capacity 6.',
    clash: [{ pointer: '/capacity' }, { item: 'left' }],
  });
});

t.test('bad roots get a pointer and a remedy', async (t) => {
  for (const [change, pointer, remedy] of [
    [{ roots: ['exchange', 'exchang'] }, '/roots/1', /exchang/],
    [{ roots: [] }, '/roots', /Name at least one/],
    [{ roots: undefined }, '/roots', /Name at least one/],
    [{ constraint: 'one-neighbor' }, '/roots', /Set `constraint` to connected/],
    [{ periods: [{ name: 1 }], graph: { lag: 1 } }, '/graph/lag', /Remove the lag/],
  ])
    t.match(await solve({ ...STREET, ...change }).catch(({ errors }) => errors), [{ pointer, detail: remedy }]);
});

t.test('an expression is the same as its edges', async (t) => {
  const items = [...'abcde'].map((id, place) => ({ id, size: 1 + place, profit: place ** 2 }));
  const request = {
    constraint: 'connected',
    roots: ['a'],
    capacity: 12,
    items,
    graph: { expression: '((d * e) > b) + (c * a)' },
  };
  t.has(await solve(request), { profit: 4, selected: ['a', 'c'], via: [null, 'a'] });
  t.has(await solve({ ...request, graph: { expression: '((d * e) + c) > (b * a)' } }), {
    profit: 26,
    via: [null, 'a', 'a', 'a'],
  });
});

t.test('a long street is a tree, a long ring is not, and neither recurses', async (t) => {
  const items = range(100_000).map((id) => ({ id, size: 1, profit: id % 7 }));
  const edges = range(items.length - 1).map((id) => [id, id + 1]);
  const request = { constraint: 'connected', roots: [0], capacity: 70_000, items, graph: { edges, directed: false } };
  t.has(await solve(request), { status: 'optimal', profit: 210_000, structure: { directedTree: 1 } });
  const ring = { ...request, graph: { edges: [...edges, [0, items.length - 1]], directed: false } };
  const answer = await solveWith(ring, {}, { isCancelled: () => true });
  t.has(answer, { structure: { general: 1 } });
  assertSound(ring, answer);
});
