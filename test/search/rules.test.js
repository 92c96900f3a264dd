import assert from 'node:assert/strict';
import t from 'tap';
import { verify } from '../../dist/index.js';
import { checkInstance } from '../../dist/instance/check.js';
import { DEFAULT_LIMITS } from '../../dist/instance/instance.js';
import { translate } from '../../dist/model/translate.js';
import {
  CLASS_SHAPES,
  composed,
  CONSTRAINTS,
  generate,
  SHAPES,
  smallRequests,
  withExtras,
  withOddRules,
} from '../support/instances.js';
import { assertExact, assertSound, enumerate, evaluator } from '../support/oracle.js';
import { range, seeded } from '../support/random.js';
import { alone, frontier, only, property, solve, solveWith } from '../support/solver.js';

const EVERY_CONSTRAINT = [...CONSTRAINTS, ...CONSTRAINTS, 'forcing', 'conflict'];

function* ruled(total, most = 12) {
  const random = seeded(total);
  for (const request of smallRequests(SHAPES, total, { counts: [2, 10], most, constraints: EVERY_CONSTRAINT })) {
    const some = () => (random.chance(0.15) ? [random.int(0, 1)] : []);
    yield { ...withOddRules(request, random), include: some(), exclude: some() };
  }
}

const PATHS = {
  everything: [{}, 600],
  'tree decompositions': [only(14), 600],
  'clause prices and branching': [only(0), 600],
  probing: [only(0, 'probing'), 400],
  diving: [only(0, 'diving'), 300],
  'cores and narrow decompositions': [only(2, 'cores'), 400],
  heuristics: [only(1, 'swaps', 'ejection chains'), 60],
  'branch and cut': [alone(0, 'branch and cut'), 600],
  HiGHS: [only(0, 'HiGHS'), 100],
};

for (const [name, [techniques, total]] of Object.entries(PATHS)) {
  for (const most of [12, 2 ** 47]) {
    t.test(
      `rules and quantities by ${name} agree with enumeration on numbers up to ${most}`,
      property(ruled(total, most), async (request) => assertExact(request, await solveWith(request, techniques))),
    );
  }
}

t.test(
  'conflicts have a circuit on each class, whichever way their edges point',
  property(smallRequests(CLASS_SHAPES, 500, { constraints: ['conflict'] }), async (request, seed) => {
    const answer = await solve(request);
    assertExact(request, answer);
    assert.deepEqual([answer.structure.general, answer.structure.lowTreewidth], [undefined, undefined]);
    const edges = request.graph.edges.map((edge) => seeded(seed + edge[0]).shuffle([...edge]));
    assert.equal((await solve({ ...request, graph: { edges } })).profit, answer.profit);
  }),
);

t.test(
  'rules hold beside an expression',
  property(ruled(500), async (request, seed) => {
    const random = seeded(seed);
    const operators = random.pick([[...'++>*'], [...'|;']]);
    const { text, edges } = composed(range(request.items.length), random, () => random.pick(operators));
    const directed = random.chance(0.8);
    const answer = await solveWith(
      { ...request, graph: { expression: text, directed } },
      seed % 2 ? {} : only(0, 'cores'),
    );
    assertExact({ ...request, graph: { edges, directed } }, answer);
  }),
);

t.test(
  'the frontier and verify agree with the definitions',
  property(ruled(400), async (request, seed) => {
    assert.deepEqual((await frontier(request)).points, enumerate(request));
    const random = seeded(seed);
    const copies = request.items.map(() => random.pick([0, 0, 0, 1, 1, 1, 1, 2]));
    const selected = range(copies.length).filter((item) => copies[item] > 0);
    const { feasible } = await verify({ ...request, selected, quantities: selected.map((item) => copies[item]) });
    assert.equal(feasible, evaluator(request)((item) => copies[item]) !== undefined);
  }),
);

t.test('an infeasible answer names demands that clash, and none that is spare', async (t) => {
  let count = 0;
  for (const request of ruled(500)) {
    const { clash } = await solve(request);
    if (!clash) continue;
    const isFeasible = (demands) => {
      const at = (pointer) => demands.filter((demand) => demand.pointer === pointer);
      const [include, exclude] = ['/include', '/exclude'].map((pointer) => at(pointer).map(({ item }) => item));
      const rules = request.rules.filter((_, index) => at(`/rules/${index}`).length > 0);
      return (
        enumerate({ ...request, include, exclude, rules, capacity: at('/capacity')[0] && request.capacity }).length > 0
      );
    };
    assert.ok(!isFeasible(clash) && clash.every((_, index) => isFeasible(clash.toSpliced(index, 1))));
    count++;
  }
  t.ok(count > 50, `${count} were infeasible`);
});

t.test('messages name rules and labels', async (t) => {
  const items = [{ id: 'a', label: 'Pool' }, { id: 'b' }, { id: 'c' }];
  const request = {
    capacity: 9,
    items,
    rules: [
      { of: ['c'], atMost: 1 },
      { name: 'site', of: ['a', 'b'], atMost: 1 },
    ],
  };
  t.equal(
    (await solve({ ...request, include: ['c', 'a', 'b'] })).reason,
    'No selection meets all of these: the rule "site" wants at most 1 of "a" (Pool), "b"; "a" (Pool) is included; "b" is included.',
  );
  t.match((await verify({ ...request, selected: ['a', 'b'] })).violations, [
    { kind: 'rule', pointer: '/rules/1', name: 'site' },
  ]);
});

t.test(
  'on larger instances, our search and HiGHS agree',
  property(range(24), async (seed) => {
    const spec = {
      shape: ['tree', 'msp', 'cograph', 'hubs'][seed % 4],
      count: 90,
      seed,
      constraint: CONSTRAINTS[(seed >> 2) & 1],
    };
    const request = withExtras(
      generate(spec),
      ['conflicts', 'groups', 'alternatives', 'quantities'].slice(0, 3 + (seed % 3 === 0)),
      seed,
    );
    const [ours, theirs] = [
      await solveWith(request, only(4, 'probing', 'cores')),
      await solveWith(request, only(0, 'HiGHS')),
    ];
    assert.deepEqual([ours.status, ours.profit], ['optimal', theirs.profit]);
    assertSound(request, ours);
  }),
);

t.test('a long rule and a large quantity cost no more than their text', async (t) => {
  const plain = generate({ shape: 'edgeless', count: 20_000 });
  const [first, ...of] = range(20_000);
  const items = plain.items.with(0, { id: 0, size: 0, profit: 1, quantity: 1e9 });
  const request = { ...plain, items, rules: [{ if: [first], of, atMost: 3 }] };
  const { model } = translate(checkInstance(request, 'solve', DEFAULT_LIMITS));
  t.ok(model.size.length < 41_000 && model.clauses.entries.length < 170_000);
  t.hasStrict(await solveWith(request), { status: 'optimal', profit: 1e9 + 3000 });
});

t.test('diving alone comes near the bound on a deep graph with many rules', async (t) => {
  const request = withExtras(generate({ shape: 'msp', values: 'weak', count: 3000 }), [
    'conflicts',
    'groups',
    'alternatives',
  ]);
  const answer = await solveWith(request, alone(0, 'diving'));
  assertSound(request, answer);
  t.ok(answer.gap < 0.01, `the gap is ${answer.gap}`);
  t.ok((await solveWith(request, alone(0))).profit < 0.95 * answer.profit, 'the first pass is far behind');
});

t.test('so it does where large groups exclude each other', async (t) => {
  const deep = generate({ shape: 'msp', values: 'weak', count: 10_000, seed: 2 });
  const request = withExtras(deep, ['conflicts', 'groups', 'alternatives']);
  const answer = await solveWith(request, alone(0, 'probing', 'diving'));
  assertSound(request, answer);
  t.ok(answer.gap < 0.005, `the gap is ${answer.gap}`);
});
