// Made-up requests of many kinds, on which a thread warms up.
import type { Constraint, Id, Item, Rule, SolveRequest } from '../generated/types.js';
import type { Random } from '../support/random.js';

/** Code that is compiled before it has met every kind of request is thrown away again, so small ones come first. */
const SMALL_ROUNDS = 60;
const SMALL_ITEM_COUNT = 100;

/** Each gives the edges between an item and earlier ones: a bushy tree, a deep one, co-graphs, msp-digraphs and hubs. */
const SHAPES: ((id: number, random: Random) => number[][])[] = [
  (id, random) => [random.below(2) ? [id, random.below(id)] : [random.below(id), id]],
  (id, random) => [[id, id - 1 - random.below(Math.min(id, 5))]],
  (id) => (id % 3 ? Array.from({ length: id % 12 }, (_, back) => [id, id - 1 - back]) : []),
  (id) => (id % 40 > 1 ? [1, 2].map((back) => [id, id - (id % 2) - back]) : []),
  (id, random) => Array.from({ length: id % 4 }, () => [id, Math.floor(id * random.fraction() ** 3)]),
];
const CONSTRAINTS: Constraint[] = ['all-neighbors', 'one-neighbor', 'all-neighbors', 'one-neighbor', 'conflict'];

/** What each team may use, for each item of the request. */
const TEAMS = [18, 21, 24, 27, 30, 33];
/** One round in so many is a planner's model, which has few items and takes other techniques. */
const PLANNER_STRIDE = 3;

/** Conflicts, groups and alternatives. */
function rulesFor(itemCount: number, random: Random): Rule[] {
  return Array.from({ length: itemCount / 6 }, (_, index) => {
    const of = [...new Set([0, 1, 2, 3].map(() => random.below(itemCount)))];
    if (index % 3 === 2 && of.length > 2) return { if: of.splice(0, 1), of, atLeast: 1 };
    return { of: of.slice(0, 2 + 2 * (index % 3)), atMost: 1 };
  });
}

function requestFor(round: number, itemCount: number, random: Random): SolveRequest {
  const shape = SHAPES[round % SHAPES.length];
  const extra = random.below(round < SMALL_ROUNDS ? 7 : 10);
  const kind = shape === SHAPES.at(-1) || extra < 4 ? 0 : [0, 1, 1, 2][random.below(4)];
  const items = Array.from({ length: itemCount }, (_, id): Item => {
    const size = 1 + random.below(1000);
    const profit = [1 + random.below(1000), size + 100, size][kind];
    if (extra === 3) return { id, size, profit, uses: { staff: random.below(1000) } };
    return extra === 2 ? { id, size, profit, quantity: 1 + (id % 4) ** 2 } : { id, size, profit };
  });
  return {
    constraint: CONSTRAINTS[random.below(CONSTRAINTS.length)],
    capacity: 150 * itemCount,
    items,
    graph: { edges: extra === 4 ? [] : items.slice(1).flatMap((_, before) => shape(before + 1, random)) },
    rules: extra < 2 ? rulesFor(itemCount, random) : undefined,
    budgets: extra === 3 ? { staff: { atMost: 120 * itemCount } } : undefined,
    options: { timeLimitMs: 30 },
  };
}

/** The same graph and rules, with a budget for each team, and at times a floor. */
function withTeams({ items, graph, rules, capacity, options }: SolveRequest, random: Random): SolveRequest {
  const [isCorrelated, isShared, hasFloor] = [0, 1, 2].map(() => random.below(2) === 0);
  const budgets = Object.fromEntries(TEAMS.map((share, team) => [`team ${team}`, { atMost: share * items.length }]));
  return {
    capacity,
    items: items.map(({ id, size = 0, profit }) => {
      const uses = { upkeep: random.below(3) ? 0 : random.below(100), [`team ${random.below(TEAMS.length)}`]: size };
      if (isShared) uses[`team ${random.below(TEAMS.length)}`] = random.below(size);
      return { id, size, profit: isCorrelated ? Math.max(1, size + random.below(200) - 100) : profit, uses };
    }),
    graph: random.below(3) ? graph : undefined,
    rules: rules ?? (hasFloor ? rulesFor(items.length, random) : undefined),
    budgets: { ...budgets, upkeep: { atLeast: hasFloor ? 6 * items.length : 0 } },
    options,
  };
}

/** Streets in rows of ten, of which some are missing. */
function asNetwork({ items, options }: SolveRequest, random: Random): SolveRequest {
  const edges = items.flatMap((_, id) =>
    [1, 10].flatMap((back) => (id >= back && random.below(4) > 0 ? [[id, id - back]] : [])),
  );
  return {
    constraint: 'connected',
    roots: [0],
    capacity: 75 * items.length,
    items: items.map(({ id, size }) => ({ id, size, profit: random.below(5) > 0 ? 0 : random.below(10_000) })),
    graph: { edges, directed: false },
    options,
  };
}

/** The same graph, with three teams in four sprints. */
function asTrain({ items, graph, options }: SolveRequest, random: Random): SolveRequest {
  const teams = [0, 1, 2].map((team) => `team ${team}`);
  const budgets = Object.fromEntries(teams.map((team) => [team, { atMost: Math.round(0.3 * items.length) }]));
  return {
    items: items.map(({ id }) => {
      const size = 1 + random.below(10);
      return { id, size, profit: 1 + random.below(30), uses: { [teams[random.below(teams.length)]]: size } };
    }),
    graph: { edges: graph!.edges!.filter(() => random.below(2)), lag: random.below(2) },
    periods: [20, 19, 18, 17].map((factor) => ({ name: factor, factor, budgets })),
    options,
  };
}

/** A train that starts from a plan which no longer holds, and is to keep most of it. */
function asReplan(train: SolveRequest, random: Random): SolveRequest {
  const selected = train.items.filter(() => random.below(2)).map(({ id }) => id);
  return {
    ...train,
    graph: { edges: train.graph!.edges!.filter(() => random.below(4) === 0) },
    baseline: { selected, placed: selected.map(() => train.periods![random.below(4)].name) },
    goals: [{ maximize: 'profit', within: 0.1 }, { minimize: 'changes' }],
  };
}

/** A network, a release train, a model with teams, or a roadmap with its capacity shared among four periods. */
function plannerOf(plain: SolveRequest, random: Random): SolveRequest {
  // Cuts and neighborhoods begin only after some work.
  const request = { ...plain, options: { timeLimitMs: 70 } };
  const kind = random.below(12);
  if (kind === 0) return asNetwork(request, random);
  if (kind === 1) return asReplan(asTrain(request, random), random);
  if (kind <= 3) return asTrain(request, random);
  if (kind <= 9) return withTeams(request, random);
  const { capacity = 0, items, graph, rules, options } = request;
  return {
    items: items.map(({ id, size, profit }) => ({ id, size, profit })),
    graph: { ...graph, lag: Number(random.below(4) === 0) },
    periods: [4, 3, 2, 1].map((factor) => ({ name: factor, factor, capacity: capacity / 2 })),
    rules,
    options,
  };
}

function withTextIds({ items, graph, ...rest }: SolveRequest): SolveRequest {
  const nameOf = (id: Id): string => `item number ${id}`;
  return {
    ...rest,
    items: items.map((item) => ({ ...item, id: nameOf(item.id) })),
    graph: { edges: graph!.edges!.map((ends) => ends.map(nameOf)) },
    rules: undefined,
  };
}

export function exerciseFor(round: number, itemCount: number, random: Random): SolveRequest {
  const isPlanner = round % PLANNER_STRIDE === 0;
  const count = isPlanner || round < SMALL_ROUNDS ? Math.min(itemCount, SMALL_ITEM_COUNT) : itemCount;
  const plain = requestFor(round, count, random);
  return isPlanner ? plannerOf(plain, random) : round % 7 === 3 ? withTextIds(plain) : plain;
}
