import assert from 'node:assert/strict';
import t from 'tap';
import { limitCardinality } from '../../dist/search/circuit/plain/cardinality.js';
import { ExpandingCore } from '../../dist/search/circuit/plain/expanding-core.js';
import { NONE, Ranking } from '../../dist/search/circuit/plain/ranking.js';
import { Incumbent } from '../../dist/search/incumbent.js';
import { TUNING } from '../../dist/search/tuning.js';
import { Meter } from '../../dist/support/meter.js';
import { generate, HARD_VALUES, SHAPES, smallRequests, VALUES } from '../support/instances.js';
import { assertExact, assertSound, enumerate } from '../support/oracle.js';
import { range, seeded } from '../support/random.js';
import { property, solve, solveWith } from '../support/solver.js';

const KINDS = Object.keys({ ...VALUES, ...HARD_VALUES });

function* requests(total, counts, mosts) {
  for (const seed of range(total)) {
    const random = seeded(seed);
    const spec = { count: random.int(...counts), most: random.pick(mosts), fill: random.fraction() };
    yield generate({ shape: 'edgeless', values: KINDS[seed % KINDS.length], seed, ...spec });
  }
}

const knapsackOf = ({ items, capacity }) => ({
  size: Float64Array.from(items, ({ size }) => size),
  profit: Float64Array.from(items, ({ profit }) => profit),
  capacity,
});

const byEngine = async (request) => (await solveWith(request, {}, { without: ['expanding core'] })).profit;

t.test(
  'a ranking gives the items in the order of a full sort, outwards from the break',
  property(requests(300, [1, 200], [5, 1000]), (request) => {
    const { size, profit, capacity } = knapsackOf(request);
    const efficiencyOf = (item) => profit[item] / size[item];
    const ranking = new Ranking({ size, profit, capacity }, new Meter());
    const drain = (isTaken) => {
      const items = [];
      for (let item; (item = ranking.next(isTaken, () => true)) !== NONE;) items.push(item);
      return items;
    };
    const [before, after] = [drain(true).reverse(), drain(false)];
    const useful = range(size.length).filter((item) => profit[item] > 0 && size[item] <= capacity);
    assert.deepEqual(new Set([...before, ...after]), new Set(useful));
    assert.deepEqual(
      [...before, ...after].map(efficiencyOf),
      useful.map(efficiencyOf).sort((a, b) => b - a),
    );
    assert.deepEqual(new Set(before), new Set(ranking.taken));
    assert.equal(ranking.breakItem, after[0] ?? NONE);
    assert.ok(ranking.size <= capacity && !(ranking.size + size[after[0]] <= capacity));
  }),
);

t.test(
  'a plain knapsack gets the optimum of enumeration, with no circuit',
  property(smallRequests({ edgeless: SHAPES.edgeless }, 1000), async (request) => {
    const answer = await solve({ ...request, options: { statistics: true } });
    assertExact(request, answer);
    assert.deepEqual(answer.structure, { isolated: request.items.length });
    assert.deepEqual(
      answer.statistics.map(({ technique }) => technique),
      ['expanding core'],
    );
  }),
);

t.test(
  'it does so where efficiencies differ by less than a double can tell',
  property(range(500), async (seed) => {
    const random = seeded(seed);
    const [unit, rate] = [2 ** random.int(44, 47), random.pick([1, 2, 3])];
    const items = range(10).map((id) => {
      const size = unit * random.int(1, 2) + random.int(0, 5);
      return { id, size, profit: rate * size + random.int(-2, 2) };
    });
    const request = { items, capacity: unit * random.int(2, 9) + random.int(0, 15) };
    assertExact({ constraint: 'all-neighbors', ...request }, await solve(request));
  }),
);

t.test(
  'the expanding core agrees with the engine on hundreds of items, and keeps the promise of an epsilon',
  property(requests(400, [30, 300], [20, 300]), async (request, index) => {
    const optimum = await byEngine(request);
    const incumbent = new Incumbent(Infinity, index % 3 ? 0 : 0.001);
    new ExpandingCore(knapsackOf(request), { incumbent, meter: new Meter(), tuning: TUNING }).expand(Infinity);
    assert.ok(incumbent.isSettled && incumbent.bound >= optimum);
    assert.ok(incumbent.profit >= (1 - incumbent.epsilon) * optimum);
    assertSound(request, await solve(request), optimum);
  }),
);

t.test('the cardinality bound is never below the optimum, however little it may work', async (t) => {
  let lowered = 0;
  for (const [index, request] of [...requests(1500, [2, 11], [12, 100, 1000])].entries()) {
    const [knapsack, meter, incumbent] = [knapsackOf(request), new Meter(), new Incumbent(Infinity)];
    new ExpandingCore(knapsack, { incumbent, meter, tuning: TUNING });
    const { bound } = incumbent;
    limitCardinality(knapsack, index % 2 ? 0 : Infinity, { incumbent, meter, tuning: TUNING });
    const optimum = enumerate(request).at(-1).profit;
    assert.ok(incumbent.profit <= optimum && optimum <= incumbent.bound, JSON.stringify(request));
    lowered += Number(incumbent.bound < bound);
  }
  t.ok(lowered > 300, `it lowered ${lowered} bounds`);
});

t.test('strongly correlated items, and their inverse, need no circuit either', async (t) => {
  for (const values of ['strong', 'inverse']) {
    const request = generate({ shape: 'edgeless', values, count: 3000, most: 10_000 });
    const { profit, status, statistics } = await solve({ ...request, options: { statistics: true } });
    t.same([status, profit, statistics.length], ['optimal', await byEngine(request), 1], values);
  }
});
