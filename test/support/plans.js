// Seeded requests with periods, and their definition written as plainly as possible.
import assert from 'node:assert/strict';
import { CONSTRAINTS, generate, SHAPES, smallRequests, withExtras, withOddBudgets, withOddRules } from './instances.js';
import { evaluator, needsOf } from './oracle.js';
import { range, seeded } from './random.js';

/**
 * A roadmap whose capacity and budgets are shared evenly among its periods. `worth` is how the factors fall, `linked` the
 * share of the shape's edges that it keeps, and `dated` the share of its items that have an earliest or a latest period.
 */
export function roadmap({
  periodCount,
  worth = 'linear',
  linked = 1,
  dated = 0,
  lag,
  carryOver,
  extras = [],
  ...spec
}) {
  const random = seeded(spec.seed ?? 1);
  const {
    capacity,
    budgets = {},
    items,
    graph,
    ...rest
  } = withExtras(generate({ fill: 0.6, ...spec }), extras, spec.seed);
  const factorOf = {
    linear: (period) => periodCount - period,
    discount: (period) => Math.round(1000 * 0.91 ** period),
    level: () => 1,
  }[worth];
  // The extras' budgets are made for a plan that takes half as much.
  const shares = Object.entries(budgets).map(([name, { atMost }]) => [
    name,
    { atMost: Math.floor((2 * atMost) / periodCount) },
  ]);
  return {
    ...rest,
    items: items.map((item) =>
      random.chance(dated) ? { ...item, [random.pick(['earliest', 'latest'])]: random.int(1, periodCount) } : item,
    ),
    graph: { edges: graph.edges.filter(() => random.chance(linked)), lag },
    carryOver,
    periods: range(periodCount).map((period) => ({
      name: period + 1,
      capacity: Math.floor(capacity / periodCount),
      factor: factorOf(period),
      budgets: Object.fromEntries(shares),
    })),
  };
}

/** Teams in sprints. Each story has its team and its points, and may need some stories shortly before it. About 60 % fit. */
export function train({ count, teamCount, periodCount, lag = 0, seed = 1 }) {
  const { int, pick, chance } = seeded(seed);
  const items = range(count).map((id) => {
    const size = pick([1, 2, 3, 3, 5, 5, 8, 13]);
    const profit = Math.ceil((Math.sqrt(size) * int(10, 100)) / 10);
    return { id, size, profit, uses: { [`team ${int(1, teamCount)}`]: size } };
  });
  const edges = items.slice(1).flatMap(({ id }) => {
    const needs = range(pick([0, 0, 0, 1, 1, 2])).map(() => int(Math.max(0, id - 15), id - 1));
    return [...new Set(needs)].map((need) => [id, need]);
  });
  const evenShare = items.reduce((sum, { size }) => sum + size, 0) / (teamCount * periodCount);
  const velocities = range(teamCount).map(() => (evenShare * int(50, 70)) / 100);
  const periods = range(periodCount).map((period) => {
    const budgets = velocities.map((velocity, team) => [
      `team ${team + 1}`,
      { atMost: Math.round(chance(0.15) ? 0.6 * velocity : velocity) },
    ]);
    return { name: period + 1, factor: Math.round(100 * 0.95 ** period), budgets: Object.fromEntries(budgets) };
  });
  return { constraint: 'all-neighbors', items, graph: { edges, lag }, periods };
}

/** Up to six items in up to three periods, with anything in them: rising factors, floors, cycles under a lag, no plan at all. */
export function* smallPlans(total, seed = total) {
  const random = seeded(seed);
  const constraints = [...CONSTRAINTS, ...CONSTRAINTS, 'conflict', 'forcing'];
  for (let request of smallRequests(SHAPES, total, { counts: [2, 6], most: 9, constraints })) {
    if (random.chance(0.3)) request = withOddRules(request, random);
    if (random.chance(0.3)) request = withOddBudgets(request, random);
    const count = random.pick([1, 2, 3, 3]);
    const [isLevel, carryOver, hasCrew] = [0.2, 0.2, 0.4].map((share) => random.chance(share));
    const crewOf = () =>
      random.pick([{ atMost: random.int(0, 6) }, { atMost: random.int(3, 9) }, { atLeast: random.int(-2, 2) }]);
    const periods = range(count).map((period) => ({
      name: `P${period}`,
      ...((carryOver || random.chance(0.85)) && { capacity: random.int(0, 14) }),
      ...(!isLevel && { factor: random.chance(0.6) ? count - period : random.int(0, 4) }),
      ...(hasCrew && (period === 0 || random.chance(0.7)) && { budgets: { crew: crewOf() } }),
    }));
    const items = request.items.map((item) => {
      const [earliest, latest] = range(2)
        .map(() => `P${random.int(0, count - 1)}`)
        .sort();
      return {
        ...item,
        quantity: undefined,
        ...(hasCrew && { uses: { ...item.uses, crew: random.int(-1, 4) } }),
        ...(random.chance(0.15) && { earliest }),
        ...(random.chance(0.15) && { latest }),
      };
    });
    yield {
      ...request,
      items,
      periods,
      carryOver,
      capacity: random.chance(0.3) ? request.capacity : undefined,
      graph: { ...request.graph, lag: CONSTRAINTS.includes(request.constraint) ? random.pick([0, 0, 1, 2]) : 0 },
      include: random.chance(0.25) ? [random.pick(items).id] : [],
      exclude: random.chance(0.15) ? [random.pick(items).id] : [],
    };
  }
}

/** A function from each item's period, or −1, to the plan's profit, or to undefined if it is not feasible. */
export function planEvaluator(request) {
  const { items, periods, carryOver, constraint = 'all-neighbors', graph: { lag = 0 } = {} } = request;
  const [asWhole, needs] = [evaluator(request), needsOf(request)];
  const indexOf = (name, otherwise) =>
    name === undefined ? otherwise : periods.findIndex((period) => period.name === name);
  const alone = periods.map(({ budgets }) => evaluator({ items, budgets }));
  const isJoined = request.roots
    ? evaluator({ items, constraint, roots: request.roots, graph: request.graph })
    : () => true;
  return (when) => {
    if (!asWhole((item) => Number(when[item] >= 0))) return undefined;
    for (const [item, { earliest, latest }] of items.entries()) {
      if (when[item] < 0) continue;
      if (when[item] < indexOf(earliest, 0) || when[item] > indexOf(latest, Infinity)) return undefined;
      const inTime = needs[item].filter((need) => when[need] >= 0 && when[need] + lag <= when[item]).length;
      const wanted = { 'all-neighbors': needs[item].length, 'one-neighbor': Math.min(1, needs[item].length) }[
        constraint
      ];
      if (inTime < wanted) return undefined;
    }
    let [profit, room] = [0, 0];
    for (const [period, { capacity = Infinity, factor = 1 }] of periods.entries()) {
      if (!isJoined((item) => Number(when[item] >= 0 && when[item] <= period))) return undefined;
      const totals = alone[period]((item) => Number(when[item] === period));
      room = (carryOver ? room : 0) + capacity - totals?.size;
      if (!(room >= 0)) return undefined;
      profit += factor * totals.profit;
    }
    return profit;
  };
}

/** Every feasible plan, the best first. */
export function feasiblePlans(request) {
  const evaluate = planEvaluator(request);
  const base = request.periods.length + 1;
  return range(base ** request.items.length)
    .map((code) => request.items.map((_, item) => (Math.floor(code / base ** item) % base) - 1))
    .map((when) => ({ when, profit: evaluate(when) }))
    .filter(({ profit }) => profit !== undefined)
    .sort((a, b) => b.profit - a.profit);
}

export function whenOf({ items, periods }, { selected, placed }) {
  const periodOf = new Map(selected.map((id, place) => [id, periods.findIndex(({ name }) => name === placed[place])]));
  return items.map(({ id }) => periodOf.get(id) ?? -1);
}

/** Asserts that the plan is feasible, with the profit that it states. */
export function assertSoundPlan(request, answer) {
  assert.equal(planEvaluator(request)(whenOf(request, answer)), answer.profit, JSON.stringify(request));
}
