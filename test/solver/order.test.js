import assert from 'node:assert/strict';
import t from 'tap';
import { composed, SHAPES, smallRequests } from '../support/instances.js';
import { range, seeded } from '../support/random.js';
import { property, solve } from '../support/solver.js';

/** An item may come before what it needs only where a cycle leaves no choice. */
async function assertOrdered(request, edges) {
  const { selected } = await solve({ ...request, options: { order: 'needs-first' } });
  assert.deepEqual(new Set(selected), new Set((await solve(request)).selected));
  const needsOf = (id) => edges.filter(([tail, head]) => tail === id && selected.includes(head)).map((edge) => edge[1]);
  const reachedFrom = (id) => {
    const reached = new Set([id]);
    for (const item of reached) for (const need of needsOf(item)) reached.add(need);
    return [...reached];
  };
  selected.forEach((id, place) => {
    const isLater = (item) => selected.indexOf(item) >= place;
    const isOnCycle = (item) => reachedFrom(item).includes(id);
    if (request.constraint === 'all-neighbors') assert.ok(needsOf(id).filter(isLater).every(isOnCycle));
    else if (needsOf(id).every(isLater)) assert.ok(reachedFrom(id).every((item) => isLater(item) && isOnCycle(item)));
  });
}

t.test(
  'an item follows what it needs',
  property(smallRequests(SHAPES, 500, { counts: [1, 25] }), (request) => assertOrdered(request, request.graph.edges)),
);

t.test(
  'the same holds for expressions',
  property(smallRequests({ edgeless: SHAPES.edgeless }, 500, { counts: [1, 14] }), (request, seed) => {
    const random = seeded(seed);
    const operators = random.pick([[...'++>>*'], [...'|;']]);
    const { text, edges } = composed(random.shuffle(range(request.items.length)), random, () => random.pick(operators));
    const directed = random.chance(0.7);
    const arcs = directed ? edges : [...edges, ...edges.map((edge) => edge.toReversed())];
    return assertOrdered({ ...request, graph: { expression: text, directed } }, arcs);
  }),
);
