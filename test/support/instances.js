// Seeded instances, for the tests and the benchmarks.
import { range, seeded } from './random.js';

const pairs = (tails, heads) => tails.flatMap((tail) => heads.map((head) => [tail, head]));

function tree(count, random, parentOf, directions) {
  return range(count - 1).flatMap((index) => {
    const [child, parent] = [index + 1, parentOf(index + 1)];
    return {
      up: [[child, parent]],
      down: [[parent, child]],
      both: [
        [child, parent],
        [parent, child],
      ],
    }[random.pick(directions)];
  });
}

/** Splits the vertices at random. `operatorFor` is given the two sides, so that it can keep large graphs sparse. */
export function composed(vertices, random, operatorFor, edges = []) {
  if (vertices.length === 1) return { text: `${vertices[0]}`, vertices, sources: vertices, sinks: vertices, edges };
  const cut = random.int(1, vertices.length - 1);
  const [left, right] = [vertices.slice(0, cut), vertices.slice(cut)].map((side) =>
    composed(side, random, operatorFor, edges),
  );
  const operator = operatorFor(left, right);
  const arcs = {
    '>': () => pairs(left.vertices, right.vertices),
    '*': () => [...pairs(left.vertices, right.vertices), ...pairs(right.vertices, left.vertices)],
    ';': () => pairs(left.sinks, right.sources),
  };
  for (const arc of arcs[operator]?.() ?? []) edges.push(arc);
  return {
    text: `(${left.text} ${operator} ${right.text})`,
    vertices,
    sources: operator === ';' ? left.sources : left.sources.concat(right.sources),
    sinks: operator === ';' ? right.sinks : left.sinks.concat(right.sinks),
    edges,
  };
}

function scattered(count, edgeCount, random, headOf) {
  return range(count > 1 ? edgeCount : 0).map(() => {
    const tail = random.int(1, count - 1);
    return headOf(tail);
  });
}

const ANY_WAY = ['up', 'down', 'up', 'down', 'both'];

export const CLASS_SHAPES = {
  edgeless: () => [],
  tree: (count, random) => tree(count, random, (child) => random.int(0, child - 1), ANY_WAY),
  'in-tree': (count, random) => tree(count, random, (child) => random.int(0, child - 1), ['up']),
  'deep-tree': (count, random) =>
    tree(count, random, (child) => random.int(Math.max(0, child - 5), child - 1), ANY_WAY),
  'deep-in-tree': (count, random) =>
    tree(count, random, (child) => random.int(Math.max(0, child - 5), child - 1), ['up']),
  'out-tree': (count, random) => tree(count, random, (child) => random.int(0, child - 1), ['down']),
  path: (count, random) => tree(count, random, (child) => child - 1, ['down']),
  cograph: (count, random) =>
    composed(range(count), random, (left, right) =>
      left.vertices.length * right.vertices.length > 150 ? '+' : random.pick(['+', '+', '>', '>', '*']),
    ).edges,
  msp: (count, random) =>
    composed(range(count), random, (left, right) =>
      left.sinks.length * right.sources.length > 40 ? '|' : random.pick(['|', ';']),
    ).edges,
};

export const OTHER_SHAPES = {
  band: (count, random) =>
    scattered(count, 2 * count, random, (tail) => [tail, random.int(Math.max(0, tail - 6), tail - 1)]),
  dag: (count, random) => scattered(count, 2 * count, random, (tail) => [tail, random.int(0, tail - 1)]),
  digraph: (count, random) =>
    scattered(count, 2 * count, random, (tail) => random.shuffle([tail, random.int(0, tail - 1)])),
  /** A few items are needed by many, as with software packages. */
  hubs: (count, random) =>
    scattered(count, 2 * count, random, (tail) => [tail, Math.floor(tail * random.fraction() ** 3)]),
  'dense-dag': (count, random) => scattered(count, 5 * count, random, (tail) => [tail, random.int(0, tail - 1)]),
};

export const SHAPES = { ...CLASS_SHAPES, ...OTHER_SHAPES };

/** From a size, and the largest size, to a size and a profit. */
export const VALUES = {
  uncorrelated: (size, most, random) => [size, random.int(1, most)],
  weak: (size, most, random) => [size, Math.max(1, size + random.int(-Math.ceil(most / 10), Math.ceil(most / 10)))],
  strong: (size, most) => [size, size + Math.ceil(most / 10)],
  'subset-sum': (size) => [size, size],
  points: (size, most, random) => [
    random.pick([1, 2, 3, 5, 8, 13]),
    random.int(1, Math.max(10, Math.floor(most / 100))),
  ],
  uniform: () => [1, 1],
  zeros: (size, most, random) => [random.chance(0.3) ? 0 : size, random.chance(0.3) ? 0 : random.int(1, most)],
  signed: (size, most, random) => [size - 1, random.int(-most, most)],
};

/** Further kinds from Pisinger's "Where are the hard knapsack problems?", and a fixed rate of return. */
export const HARD_VALUES = {
  inverse: (size, most) => [size + Math.ceil(most / 10), size],
  'almost-strong': (size, most, random) => [
    size,
    size + Math.ceil(most / 10) + random.int(-Math.ceil(most / 500), Math.ceil(most / 500)),
  ],
  similar: (size, most, random) => [100 * most + random.int(0, Math.ceil(most / 10)), size],
  spanner(size, most, random) {
    const unit = Math.ceil(most / random.pick([7.7, 19]));
    return [unit, unit + Math.ceil(most / 50)].map((amount) => amount * (1 + (size % 10)));
  },
  'multiple-strong': (size, most) => [size, size + Math.ceil(most / 10) * (size % 6 === 0 ? 3 : 2)],
  ceiling: (size) => [size, size + 2 - ((size + 2) % 3)],
  circle: (size, most) => [size, Math.floor((2 * Math.sqrt(size * (4 * most - size))) / 3)],
  'fixed-return': (size, most, random) => [size, Math.round((size * random.pick([104, 112, 125])) / 100)],
};

export const CONSTRAINTS = ['all-neighbors', 'one-neighbor'];

/** A request in which item i has the id i. Vertices and edges are shuffled, so that no order gives the structure away. */
export function generate({
  shape,
  count,
  seed = 1,
  constraint = 'all-neighbors',
  values = 'uncorrelated',
  most = 1000,
  fill = 0.3,
}) {
  const random = seeded(seed);
  const names = random.shuffle(range(count));
  const edges = random.shuffle(SHAPES[shape](count, random).map(([tail, head]) => [names[tail], names[head]]));
  const items = range(count).map((id) => {
    const [size, profit] = (VALUES[values] ?? HARD_VALUES[values])(random.int(1, most), most, random);
    return { id, size, profit };
  });
  return {
    constraint,
    capacity: Math.floor(fill * items.reduce((sum, { size }) => sum + size, 0)),
    items,
    graph: { edges },
  };
}

/** Requests that enumeration can solve, cycling through the shapes, the constraints and the kinds of value. */
export function* smallRequests(shapes, total, { constraints = CONSTRAINTS, counts = [1, 11], most = 12 } = {}) {
  for (let seed = 1; seed <= total; seed++) {
    const random = seeded(seed);
    const shape = Object.keys(shapes)[seed % Object.keys(shapes).length];
    const spec = { shape, seed, most, count: random.int(...counts), fill: random.fraction() };
    yield generate({ ...spec, constraint: random.pick(constraints), values: random.pick(Object.keys(VALUES)) });
  }
}

/** Nearly subset sum, on numbers of 45 bits: a small body that no method proves soon. */
export function endless(timeLimitMs) {
  const random = seeded(7);
  const items = range(120).map((id) => {
    const size = random.int(2 ** 44, 2 ** 45);
    return { id, size, profit: size + random.int(0, 1) };
  });
  return { constraint: 'all-neighbors', capacity: 45 * 2 ** 45, items, options: { timeLimitMs } };
}

function distinctItems(count, wanted, random) {
  const items = new Set();
  while (items.size < Math.min(count, wanted)) items.add(random.int(0, count - 1));
  return [...items];
}

/** Adds budgets, each with a function from an item to its use, and one from the total use to the limits. */
function withBudgets(request, entries) {
  const usesOf = (item) => Object.fromEntries(entries.map(([name, useOf]) => [name, useOf(item)]));
  const items = request.items.map((item) => ({ ...item, uses: { ...item.uses, ...usesOf(item) } }));
  const totalOf = (name) => items.reduce((sum, { uses }) => sum + uses[name], 0);
  const added = entries.map(([name, , limitsOf]) => [name, limitsOf(totalOf(name))]);
  return { items, budgets: { ...request.budgets, ...Object.fromEntries(added) } };
}

const resources = (count, share) => (request, random) =>
  withBudgets(
    request,
    range(count).map((index) => [
      `resource${index}`,
      () => random.int(0, 1000),
      (total) => ({ atMost: Math.floor(share * total) }),
    ]),
  );

/** What plans add to their graph. Each gives the fields that it changes. */
export const EXTRAS = {
  conflicts: ({ items, rules = [] }, random) => ({
    rules: [
      ...rules,
      ...range(Math.ceil(items.length / 10)).map(() => ({ of: distinctItems(items.length, 2, random), atMost: 1 })),
    ],
  }),
  groups: ({ items, rules = [] }, random) => ({
    rules: [
      ...rules,
      ...range(Math.floor(items.length / 20)).map(() => ({
        of: distinctItems(items.length, random.int(3, 6), random),
        atMost: 1,
      })),
    ],
  }),
  alternatives: ({ items, rules = [] }, random) => ({
    rules: [
      ...rules,
      ...range(Math.ceil(items.length / 10)).map(() => {
        const of = distinctItems(items.length, random.int(3, 4), random);
        return { if: of.splice(0, 1), of, atLeast: 1 };
      }),
    ],
  }),
  'two-budgets': resources(1, 0.24),
  'five-budgets': resources(4, 0.24),
  'loose-budget': resources(1, 0.9),
  floor: (request, random) =>
    withBudgets(request, [
      [
        'upkeep',
        () => (random.chance(0.3) ? random.int(1, 1000) : 0),
        (total) => ({ atLeast: Math.floor(0.48 * total) }),
      ],
    ]),
  teams: (request) =>
    withBudgets(
      request,
      range(6).map((team) => [
        `team${team}`,
        ({ id, size }) => (id % 6 === team ? size : 0),
        (total) => ({ atMost: Math.floor((0.21 + 0.045 * team) * total) }),
      ]),
    ),
  quotas: ({ items, rules = [] }) => ({
    rules: [
      ...rules,
      ...range(4).map((part) => ({
        of: range(items.length).filter((id) => id % 4 === part),
        atMost: Math.ceil((items.length * (3 + part)) / 53),
      })),
    ],
  }),
  quantities: ({ items }, random) => ({
    items: items.map((item) => ({ ...item, quantity: random.pick([1, 1, 3, 10, 250]) })),
  }),
};

export function withExtras(request, names, seed = 1) {
  const random = seeded(seed);
  return names.reduce((whole, name) => ({ ...whole, ...EXTRAS[name](whole, random) }), request);
}

/** A small request with rules of every form, which overlap and may be impossible, and at times with quantities. */
export function withOddRules(request, random) {
  const count = request.items.length;
  const rules = range(random.int(1, 5)).map(() => {
    const of = distinctItems(count, random.int(2, 8), random);
    const when = of.splice(0, Math.min(of.length - 1, random.pick([0, 0, 1, 2, 3])));
    const [low, high] = [random.int(0, 3), random.int(0, 4)].sort();
    const limits = random.pick([
      { atMost: 1 },
      { atMost: 1 },
      { atLeast: 1 },
      { atMost: high },
      { atLeast: low },
      { atLeast: low, atMost: high },
    ]);
    return { if: when, of, ...limits };
  });
  const counted = random.chance(0.3) ? 2 : 0;
  const items = request.items.map((item, index) => (index < counted ? { ...item, quantity: random.int(1, 4) } : item));
  return { ...request, items, rules };
}

/** A small request with budgets of every form: either limit, both, an equality, and uses of either sign up to `most`. */
export function withOddBudgets(request, random, most = 8) {
  const least = random.chance(0.4) ? -most / 2 : 0;
  const names = ['staff', '__proto__', 'risk', 'time'].slice(0, random.int(1, 4));
  const items = request.items.map((item) => ({
    ...item,
    uses: Object.fromEntries(names.filter(() => random.chance(0.8)).map((name) => [name, random.int(least, most)])),
  }));
  const limitsOf = (name) => {
    const someTotal = () =>
      items.reduce((sum, { uses }) => sum + (Object.hasOwn(uses, name) && random.chance(0.4) ? uses[name] : 0), 0);
    const [low, high] = [someTotal(), someTotal()].sort((a, b) => a - b);
    return random.pick([
      { atMost: high },
      { atMost: low - 1 },
      { atLeast: low },
      { atLeast: low, atMost: high },
      { atLeast: low, atMost: low },
    ]);
  };
  const budgets = Object.fromEntries(names.map((name) => [name, limitsOf(name)]));
  return { ...request, items, budgets, capacity: random.chance(0.3) ? undefined : request.capacity };
}

/** A few sets with a size, and elements that need one of some of them, or all. */
export function coverage(seed, setCount, elementCount, most) {
  const random = seeded(seed);
  const sets = range(setCount).map((id) => ({
    id,
    size: random.int(0, 4),
    profit: random.chance(0.3) ? random.int(-most, most) : 0,
  }));
  const elements = range(elementCount).map((index) => ({
    id: setCount + index,
    size: 0,
    profit: random.int(-1, most),
  }));
  const edges = elements.flatMap(({ id }) => sets.filter(() => random.chance(0.5)).map((set) => [id, set.id]));
  return {
    constraint: CONSTRAINTS[seed & 1],
    capacity: random.int(0, 8),
    items: [...sets, ...elements],
    graph: { edges },
  };
}
