import assert from 'node:assert/strict';
import t from 'tap';
import { recognize, solve } from '../../dist/index.js';
import { CLASS_SHAPES, composed, generate, smallRequests } from '../support/instances.js';
import { arcsOf, DEFINITIONS } from '../support/oracle.js';
import { range, seeded } from '../support/random.js';
import { property } from '../support/solver.js';

const itemsOf = (count) => range(count).map((id) => ({ id }));

async function assertJudged(count, edges, graph = { edges }) {
  const arcs = new Set(edges.map(String));
  const hasArc = (tail, head) => arcs.has(`${tail},${head}`);
  const answer = await recognize({ items: itemsOf(count), graph });
  const context = JSON.stringify({ graph, answer });
  for (const [name, isMember] of Object.entries(DEFINITIONS)) {
    const { member, expression, witness, reason } = answer[name];
    assert.equal(member, isMember(range(count), hasArc), context);
    if (expression) assert.deepEqual(arcsOf(expression), [...arcs].sort(), context);
    if (member) continue;
    assert.ok(reason && new Set(witness).size === witness.length && witness.every((id) => id < count), context);
    if (name === 'directedCograph') assert.ok(witness.length <= 4, context);
    if (name !== 'mspDigraph') assert.ok(!isMember(witness, hasArc), context);
  }
}

t.test(
  'every digraph on four vertices is judged by the definitions',
  property(range(2 ** 12), (mask) => {
    const pairs = range(4).flatMap((tail) => range(4).flatMap((head) => (tail === head ? [] : [[tail, head]])));
    return assertJudged(
      4,
      pairs.filter((_, place) => (mask >> place) & 1),
    );
  }),
);

t.test(
  'so are members, and members with one arc switched',
  property(smallRequests(CLASS_SHAPES, 1200, { counts: [5, 7] }), async ({ items, graph: { edges } }, seed) => {
    await assertJudged(items.length, edges);
    const arc = seeded(seed).shuffle(range(items.length)).slice(0, 2);
    const others = edges.filter((edge) => `${edge}` !== `${arc}`);
    await assertJudged(items.length, others.length < edges.length ? others : [...edges, arc]);
  }),
);

t.test(
  'so are expressions, in both classes',
  property(range(1200), (seed) => {
    const random = seeded(seed);
    const count = random.int(1, 7);
    const { text, edges } = composed(range(count), random, () => random.pick(seed % 2 ? ['+', '>', '*'] : ['|', ';']));
    return seed % 5 > 0
      ? assertJudged(count, edges, { expression: text })
      : assertJudged(count, [...edges, ...edges.map((edge) => edge.toReversed())], {
          expression: text,
          directed: false,
        });
  }),
);

t.test('large members get an expression that defines them', async (t) => {
  for (const [shape, name] of [
    ['cograph', 'directedCograph'],
    ['msp', 'mspDigraph'],
  ]) {
    const request = generate({ shape, count: 1500 });
    t.strictSame(arcsOf((await recognize(request))[name].expression), request.graph.edges.map(String).sort());
  }
});

t.test('ids of any kind survive the way into an expression and back', async (t) => {
  const items = ['a b', '"', '⊕', -5, '007', '__proto__', '(', 'ü'].map((id) => ({ id }));
  const { expression } = (
    await recognize({ items, graph: { edges: items.slice(1).map(({ id }) => [items[0].id, id]) } })
  ).mspDigraph;
  t.equal((await recognize({ items, graph: { expression } })).mspDigraph.expression, expression);
});

t.test('a path of a million items is recognized and solved', async (t) => {
  const count = 1_000_000;
  const request = { items: itemsOf(count), graph: { edges: range(count - 1).map((id) => [id, id + 1]) } };
  t.has(await recognize(request), {
    directedTree: { member: true },
    directedCograph: { member: false },
    mspDigraph: { member: true },
  });
  t.has(await solve({ ...request, constraint: 'one-neighbor', capacity: 600_001, options: { timeLimitMs: 200_000 } }), {
    status: 'optimal',
    profit: 600_001,
  });
});

t.test('so is an expression nested 100,000 deep', async (t) => {
  const count = 100_001;
  for (const [operators, name] of [
    ['+>', 'directedCograph'],
    ['|;', 'mspDigraph'],
  ]) {
    const expression =
      range(count - 1)
        .map((id) => `(${id} ${operators[id % 2]} `)
        .join('') +
      (count - 1) +
      ')'.repeat(count - 1);
    const request = { items: itemsOf(count), graph: { expression } };
    t.ok((await recognize(request))[name].member);
    t.has(await solve({ ...request, constraint: 'all-neighbors', capacity: 777, options: { timeLimitMs: 200_000 } }), {
      status: 'optimal',
      profit: 777,
    });
  }
});
