// Seeded requests under the constraint `connected`.
import { SHAPES, smallRequests, VALUES, withOddBudgets, withOddRules } from './instances.js';
import { range, seeded } from './random.js';

function gridOf(count) {
  const width = Math.ceil(Math.sqrt(count));
  return range(count).flatMap((id) => [
    ...(id % width > 0 ? [[id, id - 1]] : []),
    ...(id >= width ? [[id, id - width]] : []),
  ]);
}

/** Each gives links, which run both ways in all but `one-way`. */
const LAYOUTS = {
  parcels: gridOf,
  streets: (count, random) => gridOf(count).filter(() => random.chance(0.7)),
  /** Rings of five, each joined to one or two of those just before it. */
  rings: (count, random) =>
    range(count).flatMap((id) => [
      ...(id % 5 > 0 ? [[id, id - 1]] : []),
      ...(id % 5 === 4 ? [[id, id - 4]] : []),
      ...(id > 4 && (id % 5 === 0 || random.chance(0.12)) ? [[id, random.int(Math.max(0, id - 30), id - 1)]] : []),
    ]),
  tangle: (count, random) =>
    range(count).flatMap((id) => range(id > 0 ? random.int(1, 2) : 0).map(() => [id, random.int(0, id - 1)])),
  'one-way': (count, random) =>
    range(2 * count)
      .map((arc) => [arc % count, random.int(0, count - 1)])
      .filter(([tail, head]) => tail !== head),
};

const WORTHS = {
  /** A few items are worth much, and the rest are the way to them. */
  sparse: (random) => [random.int(100, 1000), random.chance(0.2) ? random.int(1000, 10_000) : random.int(0, 100)],
  points: (random) => [1, random.pick([0, 0, 1, 2, 3, 5, 10, 20])],
  signed: (random) => [random.int(0, 1000), random.int(-500, 1000)],
  uncorrelated: (random) => VALUES.uncorrelated(random.int(1, 1000), 1000, random),
  weak: (random) => VALUES.weak(random.int(1, 1000), 1000, random),
};

/** Its capacity is `fill` of the sizes, and its roots are the best linked of a few items. */
export function network({ layout, values, count, rootCount = 1, fill = 0.15, seed = 1 }) {
  const random = seeded(seed);
  const links = LAYOUTS[layout](count, random);
  const edges = layout === 'one-way' ? links : links.flatMap((ends) => [ends, ends.toReversed()]);
  const items = range(count).map((id) => {
    const [size, profit] = WORTHS[values](random);
    return { id, size, profit };
  });
  const degrees = items.map(() => 0);
  for (const [, head] of edges) degrees[head]++;
  const pickRoot = () =>
    range(5)
      .map(() => random.int(0, count - 1))
      .sort((a, b) => degrees[b] - degrees[a])[0];
  return {
    constraint: 'connected',
    roots: [...new Set(range(rootCount).map(pickRoot))],
    capacity: Math.floor(fill * items.reduce((sum, { size }) => sum + size, 0)),
    items,
    graph: { edges },
  };
}

/** The cheapest connected parcels that hold 30 % of each species, which thins out with the distance from its home. */
export function reserve({ count, speciesCount, seed = 1 }) {
  const { int } = seeded(seed);
  const width = Math.ceil(Math.sqrt(count));
  const items = range(count).map((id) => ({ id, size: 0, profit: -int(5, 50), uses: {} }));
  const budgets = {};
  for (const name of range(speciesCount).map((species) => `species ${species + 1}`)) {
    const [home, reach] = [int(0, count - 1), 1 + (width * int(15, 35)) / 100];
    for (const { id, uses } of items) {
      const distance = Math.hypot((id % width) - (home % width), Math.floor(id / width) - Math.floor(home / width));
      if (distance < reach) uses[name] = Math.ceil(int(5, 20) * (1 - distance / reach));
    }
    budgets[name] = { atLeast: Math.ceil(0.3 * items.reduce((sum, { uses }) => sum + (uses[name] ?? 0), 0)) };
  }
  const roots = [int(0, count - 1)];
  const edges = gridOf(count).flatMap((ends) => [ends, ends.toReversed()]);
  return { constraint: 'connected', roots, include: roots, items, graph: { edges }, budgets };
}

/** The request with some of its items as roots, and most often with other links, which may run both ways. */
export function rooted(request, random) {
  const roots = range(random.pick([1, 1, 2, 3])).map(() => random.pick(request.items).id);
  const layout = random.pick([undefined, ...Object.values(LAYOUTS)]);
  const edges = layout?.(request.items.length, random) ?? request.graph.edges;
  return { ...request, constraint: 'connected', roots, graph: { edges, directed: random.chance(0.35) } };
}

/** Up to ten items with anything beside them: cycles far from every root, losses, roots that do not pay, rules, no selection at all. */
export function* smallNetworks(total, seed = total) {
  const random = seeded(seed);
  for (const given of smallRequests(SHAPES, total, { counts: [2, 10], most: 9 })) {
    let request = rooted(given, random);
    if (random.chance(0.3)) request = withOddRules(request, random);
    if (random.chance(0.3)) request = withOddBudgets(request, random);
    const some = (odds) => (random.chance(odds) ? [random.pick(request.items).id] : []);
    yield { ...request, include: [...some(0.3), ...some(0.1)], exclude: some(0.2) };
  }
}
