// Small, dense models for which no proof comes in time, so that only the heuristics count.
import { range, seeded } from '../test/support/random.js';

const totalOf = (numbers) => numbers.reduce((sum, number) => sum + number, 0);

/** A quadratic knapsack of 200 items, in which a quarter of the pairs have a bonus. */
export function pairs(seed) {
  const { int, chance } = seeded(seed);
  const items = range(200).map((id) => ({ id, size: int(1, 50), profit: chance(0.25) ? int(1, 100) : 0 }));
  const capacity = Math.floor(0.3 * totalOf(items.map(({ size }) => size)));
  const chosen = range(200).flatMap((first) =>
    range(first).flatMap((second) => (chance(0.25) ? [[first, second]] : [])),
  );
  const edges = chosen.flatMap((ends) => {
    const id = items.push({ id: items.length, size: 0, profit: int(1, 100) }) - 1;
    return ends.map((end) => [id, end]);
  });
  return { capacity, items, graph: { edges } };
}

/** A set-union knapsack of 400 sets, each with a tenth of 400 elements. */
export function union(seed) {
  const { int, chance } = seeded(seed);
  const elements = range(400).map((id) => ({ id, size: int(1, 300), profit: 0 }));
  const sets = range(400).map((place) => ({ id: 400 + place, size: 0, profit: int(1, 500) }));
  return {
    capacity: Math.floor(0.75 * totalOf(elements.map(({ size }) => size))),
    items: [...elements, ...sets],
    graph: { edges: sets.flatMap((set) => elements.flatMap(({ id }) => (chance(0.1) ? [[set.id, id]] : []))) },
  };
}

/** 250 items under 30 budgets, with profits that follow their uses. */
export function dimensions(seed) {
  const { int } = seeded(seed);
  const items = range(250).map((id) => {
    const uses = range(30).map(() => int(0, 1000));
    return { id, size: 0, profit: Math.round(totalOf(uses) / 30) + int(0, 500), uses: { ...uses } };
  });
  const budgetOf = (name) => ({ atMost: Math.floor(0.25 * totalOf(items.map(({ uses }) => uses[name]))) });
  return { items, budgets: { ...range(30).map(budgetOf) } };
}
