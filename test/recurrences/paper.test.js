import t from 'tap';
import { recognize, verify } from '../../dist/index.js';
import { range } from '../support/random.js';
import { solve } from '../support/solver.js';

const uniform = (...ids) => ids.map((id) => ({ id }));
const arcs = (text) => text.split(' ').map((arc) => arc.split('>'));
const item = (id, size, profit) => ({ id, size, profit });

t.test('Example 1 has the feasible solutions that the paper lists', async (t) => {
  const ids = ['a1', 'a2', 'a3', 'a4', 'a5'];
  const feasible = async (constraint) => {
    const request = {
      constraint,
      capacity: 3,
      items: uniform(...ids),
      graph: { edges: arcs('a1>a2 a2>a3 a1>a4 a4>a5') },
    };
    const selections = range(31).map((mask) => ids.filter((_, place) => ((mask + 1) >> place) & 1));
    const verdicts = await Promise.all(selections.map((selected) => verify({ ...request, selected })));
    return selections
      .filter((_, index) => verdicts[index].feasible)
      .map((selected) => selected.join(''))
      .sort();
  };
  const forAll = ['a3', 'a5', 'a3a5', 'a2a3', 'a4a5', 'a2a3a5', 'a3a4a5'];
  t.strictSame(await feasible('all-neighbors'), forAll.toSorted());
  t.strictSame(await feasible('one-neighbor'), [...forAll, 'a1a2a3', 'a1a4a5'].sort());
});

t.test('Example 2 is a co-graph, in which v2 and v4 come first and together', async (t) => {
  const items = uniform('v1', 'v2', 'v3', 'v4');
  const graph = { edges: arcs('v1>v2 v1>v4 v3>v2 v3>v4 v2>v4 v4>v2') };
  t.has(await recognize({ items, graph }), {
    directedTree: { member: false },
    directedCograph: { member: true },
    mspDigraph: { member: false },
  });
  const request = { constraint: 'all-neighbors', items, graph: { expression: '(v1 ⊕ v3) ⊘ (v2 ⊗ v4)' } };
  t.strictSame((await solve({ ...request, capacity: 1 })).selected, []);
  t.strictSame((await solve({ ...request, capacity: 2 })).selected, ['v2', 'v4']);
});

t.test('Example 3 is an msp-digraph, in which v1 needs only its short branch under one-neighbor', async (t) => {
  const items = range(6).map((index) => item(`v${index + 1}`, 1, index === 0 ? 10 : 1));
  const request = { capacity: 3, items, graph: { expression: '(v1 × ((v2 × (v3 × v4)) ∪ v5)) × v6' } };
  t.equal((await recognize(request)).mspDigraph.expression, 'v1 ; ((v2 ; v3 ; v4) | v5) ; v6');
  t.strictSame((await solve({ ...request, constraint: 'one-neighbor' })).selected, ['v1', 'v5', 'v6']);
  t.equal((await solve({ ...request, constraint: 'all-neighbors' })).profit, 3);
});

t.test('a part with no profit can supply the source, which Theorem 4 as printed misses', async (t) => {
  const items = [item('x', 1, 10), item('z', 0, 0), item('a', 2, 1), item('b', 1, 3)];
  t.equal(
    (await solve({ constraint: 'one-neighbor', capacity: 2, items, graph: { expression: 'x ; (z | (a ; b))' } }))
      .profit,
    13,
  );
});

t.test('an oriented bipartite graph that is not complete is in neither class', async (t) => {
  const answer = await recognize({ items: uniform(...'abcd'), graph: { edges: arcs('a>c b>c b>d') } });
  t.has(answer, { directedTree: { member: true }, directedCograph: { member: false }, mspDigraph: { member: false } });
});
