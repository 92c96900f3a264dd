import assert from 'node:assert/strict';
import t from 'tap';
import { itemsChosen } from '../../dist/circuit/circuit.js';
import { Kernel } from '../../dist/search/circuit/dp/kernel.js';
import { bestOfLists } from '../../dist/search/circuit/dp/lists.js';
import { CompletionBounds } from '../../dist/search/circuit/dp/completion-bounds.js';
import { bestOfTables } from '../../dist/search/circuit/dp/tables.js';
import { thread } from '../../dist/search/circuit/dp/threading.js';
import { valueInGroup } from '../../dist/search/circuit/group.js';
import { Incumbent } from '../../dist/search/incumbent.js';
import { relax } from '../../dist/search/circuit/break-solution.js';
import { boundByRounding } from '../../dist/search/circuit/rounding.js';
import { STEPS } from '../../dist/search/circuit/schedule.js';
import { searchCircuit } from '../../dist/search/circuit/search.js';
import { Subproblem } from '../../dist/search/circuit/subproblem.js';
import { tighten } from '../../dist/search/circuit/tighten.js';
import { TUNING } from '../../dist/search/tuning.js';
import { Meter } from '../../dist/support/meter.js';
import { orderOf } from '../../dist/support/order.js';
import {
  CLASS_SHAPES,
  CONSTRAINTS,
  endless,
  generate,
  HARD_VALUES,
  SHAPES,
  smallRequests,
} from '../support/instances.js';
import { assertSound, enumerate, evaluator, pareto } from '../support/oracle.js';
import { circuitOf, leastSizes, plainOptimum } from '../support/plain-dp.js';
import { range, seeded } from '../support/random.js';
import { frontier, property, solve, solveWith, tuned } from '../support/solver.js';

const means = () => ({ meter: new Meter(), tuning: TUNING });

function* mediumRequests(count, most, kinds = ['uncorrelated', 'weak', 'strong', 'subset-sum', 'uniform', 'zeros']) {
  let seed = 0;
  for (const shape of Object.keys(CLASS_SHAPES)) {
    for (const constraint of CONSTRAINTS) {
      for (const values of kinds)
        yield generate({
          shape,
          constraint,
          values,
          count,
          most,
          seed: ++seed,
          fill: 0.1 + 0.7 * seeded(seed).fraction(),
        });
    }
  }
}

t.test(
  'the engine agrees with the plain dynamic program beyond the reach of enumeration',
  property([...mediumRequests(60, 100), ...mediumRequests(250, 20)], async (request) => {
    const answer = await solve(request);
    assert.deepEqual([answer.status, answer.profit], ['optimal', plainOptimum(request)]);
    assertSound(request, answer);
  }),
);

/** By lists with no bound, for numbers of any size and sign. */
function unprunedOptimum(request) {
  const circuit = circuitOf(request);
  const trellis = thread(circuit, [circuit.root], [], request.capacity, means());
  return bestOfLists(
    trellis,
    new CompletionBounds(trellis, request.capacity, -Infinity, [], new Meter()),
    false,
    means(),
  ).profit;
}

/** With every technique at work from the first round, on circuits of any size. */
const EAGER = tuned({
  engine: { firstCoreWidth: 2, manyChoices: 0, lateRound: 0, fewestChoicesToShrink: 12, fractionalFactor: 2 },
});

t.test(
  'so it does on the hard kinds, with every technique at work',
  property(
    mediumRequests(40, 200, ['strong', 'points', 'signed', 'subset-sum', ...Object.keys(HARD_VALUES)]),
    async (request) => {
      const optimum = unprunedOptimum(request);
      const onProgress = ({ bound }) => assert.ok(bound >= optimum);
      for (const answer of [await solve(request), await solveWith(request, { tuning: EAGER }, { onProgress })]) {
        assert.deepEqual([answer.status, answer.profit], ['optimal', optimum]);
        assertSound(request, answer);
      }
    },
  ),
);

t.test(
  'no technique loses the optimum, even when the incumbent is one short of it',
  property(smallRequests(CLASS_SHAPES, 1200, { counts: [8, 30], most: 9 }), (request, index) => {
    const optimum = unprunedOptimum(request);
    const incumbent = new Incumbent(1e6).seek(optimum);
    const meter = new Meter();
    const lower = (task, bound) => (task.bound = Math.min(task.bound, bound)) >= incumbent.target;
    let parts;
    const searcher = {
      incumbent,
      meter,
      tuning: TUNING,
      lower,
      split: (_, divide) => (parts = divide()),
      options: { usesCardinality: true },
      search: (part, best, options) => searchCircuit(part, { incumbent: best, meter, tuning: TUNING }, options),
    };
    const subproblem = new Subproblem(circuitOf(request), request.capacity);
    const task = {
      subproblem,
      bound: 1e6,
      round: index % 5,
      width: 3,
      allowance: 1e5,
      spent: 1e6,
      depth: 0,
      isCardinalityTight: index % 2 === 0,
    };
    tighten(task, searcher);
    if (task.bound >= incumbent.target) STEPS[index % STEPS.length].step(task, searcher);
    for (const part of task.bound >= incumbent.target ? (parts ?? [task.subproblem]) : [])
      searchCircuit(part, { incumbent, meter, tuning: TUNING }, { isWhole: false });
    assert.equal(incumbent.profit, optimum);
    assert.equal(evaluator(request)((item) => incumbent.ways.includes(item)).profit, optimum);
  }),
);

t.test(
  'a relaxation has the totals of its choices, and no selection is better at its price',
  property(smallRequests(CLASS_SHAPES, 900), (request) => {
    const circuit = circuitOf(request);
    const { price, under, over = under } = relax(circuit, request.capacity, new Meter());
    const valueOf = ({ size, profit }) => profit - price * size;
    const unlimited = { ...request, capacity: 1e9 };
    const best = Math.max(...enumerate(unlimited).map(valueOf));
    assert.ok(under.size <= request.capacity && (over === under || over.size > request.capacity));
    for (const end of [under, over]) {
      const items = itemsChosen(circuit, end.choices);
      const { size, profit } = evaluator(unlimited)((item) => items.includes(item));
      assert.deepEqual([size, profit], [end.size + 0, end.profit + 0]);
      assert.ok(valueOf(end) > best - 1e-9);
    }
  }),
);

t.test(
  'the group relaxation bounds every selection, and every one that switches a gate, for any base and component',
  property(smallRequests(CLASS_SHAPES, 900), (request, seed) => {
    const random = seeded(seed);
    const circuit = circuitOf(request);
    const base = Uint8Array.from(circuit.isOr, (isOr) => isOr & random.int(0, 1));
    const component = { size: random.int(1, 40), profit: random.int(0, 40) };
    const { bound, reducedCost } = valueInGroup(circuit, request.capacity, base, component, new Meter());
    const selectionsOf = (node) => {
      if (node < circuit.leafCount) return [{ size: circuit.size[node], profit: circuit.profit[node], cost: 0 }];
      const [left, right] = [circuit.left[node], circuit.right[node]].map(selectionsOf);
      const [kept, other] = base[node] ? [right, left] : [left, right];
      if (circuit.isOr[node])
        return [...kept, ...other.map((own) => ({ ...own, cost: Math.max(own.cost, reducedCost[node]) }))];
      return kept.flatMap((a) =>
        other.map((b) => ({ size: a.size + b.size, profit: a.profit + b.profit, cost: Math.max(a.cost, b.cost) })),
      );
    };
    for (const { size, profit, cost } of selectionsOf(circuit.root))
      assert.ok(size > request.capacity || profit <= bound - cost);
  }),
);

t.test('the group relaxation knows that the fractional item is whole', async (t) => {
  const items = [6, 6, 6, 9].map((size, id) => ({ id, size, profit: [12, 12, 11, 10][id] }));
  const circuit = circuitOf({ constraint: 'all-neighbors', capacity: 16, items });
  const { under } = relax(circuit, 16, new Meter());
  t.equal(valueInGroup(circuit, 16, under.choices, { size: 6, profit: 11 }, new Meter()).bound, 24);
  t.equal(valueInGroup(circuit, 16, under.choices, { size: 6, profit: 2 ** 30 }, new Meter()), undefined);
});

t.test(
  'keys of any spread are put in order, and equal ones stay in theirs',
  property(range(300), (seed) => {
    const random = seeded(seed);
    const draw = random.pick([
      () => random.int(-3, 3),
      () => 2 ** random.int(0, 52),
      () => 2 ** 53 - random.int(1, 99),
    ]);
    const keys = Float64Array.from(range(random.int(0, 300)), () => draw() * random.pick([1, 1, -1]));
    assert.deepEqual(
      [...orderOf(keys)],
      range(keys.length).sort((a, b) => keys[a] - keys[b]),
    );
  }),
);

t.test('tables that outgrow their first memory keep their cells, and detach no buffer', async (t) => {
  const kernel = new Kernel(new Meter(Infinity, 2 ** 26));
  const { cells } = kernel;
  const at = kernel.allocate(2 ** 20).address / 4 + 1000;
  cells[at] = 77;
  kernel.allocate(2 ** 24);
  t.not(kernel.cells, cells);
  t.strictSame([kernel.cells[at], cells[at]], [77, 77]);
  t.throws(() => kernel.allocate(2 ** 26), { stop: 'memory' });
});

t.test(
  'the frontier agrees with the plain dynamic program',
  property(mediumRequests(80, 60), async (request) => {
    const points = Array.from(leastSizes(circuitOf(request)), (size, profit) => ({ size, profit }));
    assert.deepEqual((await frontier(request)).points, pareto(points.filter(({ size }) => size <= request.capacity)));
  }),
);

t.test(
  'vector tables and bitsets agree with scalar lists, also when traceback must be computed again',
  property(mediumRequests(120, 100, ['uncorrelated', 'subset-sum', 'signed']), (request, index) => {
    const circuit = circuitOf(request);
    const trellis = thread(circuit, [circuit.root], [], request.capacity, means());
    const completionBounds = new CompletionBounds(trellis, request.capacity, -Infinity, [], new Meter());
    const byLists = bestOfLists(trellis, completionBounds, false, means());
    // Tables size their traceback by the free memory, and this budget understates that.
    const cramped = Object.defineProperty(Object.assign(new Meter(), { ensure() {} }), 'freeBytes', { value: 8000 });
    const byTables = bestOfTables(trellis, completionBounds, index % 2 ? cramped : new Meter());
    const items = new Set(byTables.leaves.filter(Boolean).map((leaf) => circuit.item[leaf]));
    assert.equal(byTables.profit, byLists.profit);
    assert.equal(evaluator(request)((item) => items.has(item)).profit, byLists.profit);
  }),
);

t.test(
  'epsilon is kept, on any graph and with profits of any sign',
  property(smallRequests(SHAPES, 600, { counts: [8, 12], most: 1e9 }), async (request, index) => {
    const epsilon = [0.5, 0.1, 0.01][index % 3];
    const answer = await solve({ ...request, options: { epsilon } });
    const optimum = enumerate(request).at(-1).profit;
    assertSound(request, answer, optimum);
    assert.ok(answer.profit >= (1 - epsilon) * answer.bound && ['proof', 'epsilon'].includes(answer.stoppedBy));
  }),
);

t.test(
  'rounding alone reaches epsilon, and its bounds hold',
  property(smallRequests(CLASS_SHAPES, 400, { counts: [6, 12], most: 1e12 }), (request) => {
    const subproblem = new Subproblem(circuitOf(request), request.capacity);
    const optimum = enumerate(request).at(-1).profit;
    const incumbent = new Incumbent(2e13, 0.05);
    for (let round = 0; round < 50 && !incumbent.isSettled; round++) {
      incumbent.prove(boundByRounding(subproblem, incumbent.bound, { incumbent, ...means() }));
      assert.ok(incumbent.bound >= optimum);
    }
    assert.ok(incumbent.profit >= 0.95 * optimum);
  }),
);

t.test(
  'an answer is sound at whatever moment the search is stopped',
  property(mediumRequests(400, 1000, ['strong', 'signed']), async (request) => {
    const { profit: optimum } = await solve(request);
    for (let checks = 1; checks < 300; checks *= 3) {
      let left = checks;
      const onProgress = ({ profit, bound }) => assert.ok(profit <= optimum && optimum <= bound);
      assertSound(request, await solveWith(request, {}, { isCancelled: () => --left < 0, onProgress }), optimum);
    }
  }),
);

t.test('a circuit large enough to be searched on a fraction first has the optimum of the whole table', async (t) => {
  const request = generate({ shape: 'tree', count: 50_000, most: 30, fill: 0.002 });
  const { points } = await frontier({ ...request, options: { timeLimitMs: 200_000 } });
  t.has(await solveWith(request), { status: 'optimal', profit: points.at(-1).profit });
});

t.test('running out of memory keeps the answer', async (t) => {
  const request = endless(200_000);
  const answer = await solveWith(request, {}, { memoryBytes: 2 ** 18 });
  assertSound(request, answer);
  t.has(answer, { status: 'feasible', stoppedBy: 'memory' });
  t.ok(answer.gap < 1e-3);
});

/** Groups of nearly equal items, each a little over a half, a quarter or an eighth of the capacity. */
function inGroups(count, random) {
  const items = range(count).map((id) => {
    const base = id % 4 === 3 ? 0 : 1e8 / 2 ** (1 + (id % 4)) + 1e6;
    return { id, size: base + random.int(1, 300), profit: base + random.int(1, 300) };
  });
  return { constraint: 'all-neighbors', capacity: 1e8, items };
}

t.test(
  'a full memory changes the method, and tables that turn sparse give way to lists',
  property(range(6), async (seed) => {
    const request = inGroups(seed < 3 ? 44 : 400, seeded(seed));
    const answer = await solveWith(request, {}, seed < 3 ? { memoryBytes: 2 ** 18 } : {});
    assert.deepEqual([answer.status, answer.profit], ['optimal', unprunedOptimum(request)]);
  }),
);

t.test('an optimal answer is the same selection on every run', async (t) => {
  const request = generate({ shape: 'msp', count: 800, values: 'subset-sum', constraint: 'one-neighbor' });
  const first = await solve(request);
  await solve(generate({ shape: 'tree', count: 500, values: 'strong' }));
  t.strictSame((await solve(request)).selected, first.selected);
});
