import assert from 'node:assert/strict';
import t from 'tap';
import { assertSound, enumerate } from '../support/oracle.js';
import { range, seeded } from '../support/random.js';
import { alone, solveWith } from '../support/solver.js';

/** Each adds terms to some decisions, whose ids come first. */
const KINDS = {
  'bonuses and penalties for groups': ({ items, graph, rules }, groups, { int, chance }) => {
    for (const group of groups) {
      const id = items.length;
      const isBonus = chance(0.7);
      items.push({ id, size: 0, profit: isBonus ? int(1, 20) : -int(0, 20) });
      if (isBonus) graph.edges.push(...group.map((member) => [id, member]));
      else rules.push({ if: group, of: [id], atLeast: 1 });
    }
  },
  'a union of sets': ({ items, graph }, groups, { int }) => {
    for (const group of groups) {
      graph.edges.push(...group.map((member) => [member, items.length]));
      items.push({ id: items.length, size: int(0, 6), profit: -int(0, 2) });
    }
    items[0].size = 0;
  },
  coverage: (request, groups, { int }) => {
    for (const group of groups) {
      request.graph.edges.push(...group.map((member) => [request.items.length, member]));
      request.items.push({ id: request.items.length, size: 0, profit: int(1, 20) });
    }
    request.constraint = 'one-neighbor';
  },
};

/** With no proof to end it, the technique must find the optimum by itself most of the time. */
async function shareFound(requests, name) {
  let [turns, found] = [0, 0];
  for (const request of requests) {
    const optimum = enumerate(request).at(-1).profit;
    const answer = await solveWith({ ...request, options: { statistics: true } }, alone(0, name));
    assertSound(request, answer, optimum);
    const own = answer.statistics.find(({ technique }) => technique === name);
    turns += Number(own?.selections > 0);
    found += Number(own?.selections > 0 && answer.profit === optimum);
  }
  assert.ok(turns >= requests.length / 4, `it gained on only ${turns}`);
  return found / turns;
}

for (const [title, addTerms] of Object.entries(KINDS)) {
  t.test(`tabu search on ${title} is sound, and mostly optimal`, async (t) => {
    const requests = range(60).map((seed) => {
      const random = seeded(seed);
      const items = range(6).map((id) => ({ id, size: random.int(1, 9), profit: random.int(1, 9) }));
      const request = { capacity: random.int(8, 25), items, graph: { edges: [] }, rules: [] };
      addTerms(
        request,
        range(7).map(() => random.shuffle(range(6)).slice(0, random.int(2, 4))),
        random,
      );
      return request;
    });
    t.ok((await shareFound(requests, 'tabu search')) > 0.85);
  });
}

t.test('ejection chains under several limits are sound, and mostly optimal', async (t) => {
  const requests = range(60).map((seed) => {
    const { int } = seeded(seed);
    const names = [...'abcd'];
    const uses = () => Object.fromEntries(names.map((name) => [name, int(-2, 20)]));
    return {
      items: range(13).map((id) => ({ id, size: 0, profit: int(10, 20), uses: uses() })),
      budgets: Object.fromEntries(names.map((name) => [name, { atMost: int(40, 60) }])),
    };
  });
  t.ok((await shareFound(requests, 'ejection chains')) > 0.85);
});
