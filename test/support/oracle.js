// The definitions, written as plainly as possible. They share no code with the solver.
import assert from 'node:assert/strict';
import { range } from './random.js';

/** For each item, by index, the items that it needs. */
export function needsOf({ items, graph: { edges = [], directed = true, reversed = false } = {} }) {
  const indexOf = new Map(items.map(({ id }, index) => [`${id}`, index]));
  const needs = items.map(() => []);
  for (const edge of edges) {
    const [tail, head] = edge.map((id) => indexOf.get(`${id}`));
    if (!reversed || !directed) needs[tail].push(head);
    if (reversed || !directed) needs[head].push(tail);
  }
  return needs;
}

/** The items, by index, that have a path to a root on which all are `isIn`. */
export function reaching(needs, roots, isIn) {
  const neededBy = needs.map(() => []);
  needs.forEach((heads, tail) => heads.forEach((head) => neededBy[head].push(tail)));
  const reached = new Set(roots.filter(isIn));
  for (const head of reached) for (const tail of neededBy[head]) if (isIn(tail)) reached.add(tail);
  return reached;
}

/** A function from "how many copies of item i are chosen?" to the totals, or to undefined if that is not feasible. */
export function evaluator(request) {
  const { items, constraint = 'all-neighbors', capacity = Infinity, objective } = request;
  const needs = needsOf(request);
  const indexOf = new Map(items.map(({ id }, index) => [id, index]));
  const indices = (ids = []) => ids.map((id) => indexOf.get(id));
  const [included, excluded] = [indices(request.include), indices(request.exclude)];
  const rules = (request.rules ?? []).map((rule) => ({ ...rule, if: indices(rule.if), of: indices(rule.of) }));
  return (copiesOf) => {
    const isChosen = (index) => copiesOf(index) > 0;
    if (!included.every(isChosen) || excluded.some(isChosen)) return undefined;
    for (const { if: when, of, atLeast = 0, atMost = Infinity } of rules) {
      const count = of.filter(isChosen).length;
      if (when.every(isChosen) && (count < atLeast || count > atMost)) return undefined;
    }
    const totals = { size: 0, profit: 0 };
    const reached = constraint === 'connected' && reaching(needs, indices(request.roots), isChosen);
    for (const [index, { size = 1, profit = 1, quantity = 1 }] of items.entries()) {
      if (constraint === 'forcing' && !isChosen(index) && !needs[index].every(isChosen)) return undefined;
      if (!isChosen(index)) continue;
      if (reached && !reached.has(index)) return undefined;
      if (constraint === 'all-neighbors' && !needs[index].every(isChosen)) return undefined;
      if (constraint === 'one-neighbor' && needs[index].length > 0 && !needs[index].some(isChosen)) return undefined;
      if (constraint === 'conflict' && needs[index].some(isChosen)) return undefined;
      if (copiesOf(index) > quantity) return undefined;
      totals.size += copiesOf(index) * size;
      totals.profit += copiesOf(index) * (objective === 'size' ? size : profit);
    }
    for (const [name, { atLeast = -Infinity, atMost = Infinity }] of Object.entries(request.budgets ?? {})) {
      const useOf = ({ uses = {} }) => BigInt(Object.hasOwn(uses, name) ? uses[name] : 0);
      const used = items.reduce((sum, item, index) => sum + BigInt(copiesOf(index)) * useOf(item), 0n);
      if (used < atLeast || used > atMost) return undefined;
    }
    return totals.size <= capacity ? totals : undefined;
  };
}

/** Every feasible selection, as its copies by item and its totals. */
export function feasibleSelections(request) {
  const evaluate = evaluator(request);
  const copies = request.items.map(() => 0);
  const found = [];
  for (let item = -1; item < copies.length;) {
    const totals = evaluate((index) => copies[index]);
    if (totals) found.push({ ...totals, copies: [...copies] });
    for (item = 0; item < copies.length && ++copies[item] > (request.items[item].quantity ?? 1); item++)
      copies[item] = 0;
  }
  return found;
}

export function pareto(points) {
  let best = -Infinity;
  return points
    .sort((a, b) => a.size - b.size || b.profit - a.profit)
    .filter(({ profit }) => profit > best && ((best = profit), true));
}

/** The Pareto points, from all selections. */
export function enumerate(request) {
  return pareto(feasibleSelections(request).map(({ size, profit }) => ({ size, profit })));
}

/** Asserts that the selection is feasible, that its totals are as stated, and that the bound is in order. */
export function assertSound(request, answer, optimum = answer.profit) {
  const selected = new Map(answer.selected.map((id, place) => [id, answer.quantities?.[place] ?? 1]));
  const totals = evaluator(request)((index) => selected.get(request.items[index].id) ?? 0);
  assert.deepEqual({ size: answer.size, profit: answer.profit }, totals);
  assert.ok(answer.bound >= optimum && optimum >= answer.profit, `${answer.profit} ≤ ${optimum} ≤ ${answer.bound}`);
  assert.equal(answer.status === 'optimal', answer.bound === answer.profit);
}

/** Asserts that `answer` is the proven optimum that enumeration finds. */
export function assertExact(request, answer) {
  const optimum = enumerate(request).at(-1)?.profit;
  const expected = [optimum === undefined ? 'infeasible' : 'optimal', optimum];
  assert.deepEqual(
    [answer.status, answer.profit],
    expected,
    `${JSON.stringify(answer)} for ${JSON.stringify(request)}`,
  );
  if (optimum !== undefined) assertSound(request, answer);
}

/** Every way to split the vertices into two groups that are not empty. */
function splits(vertices) {
  return range(2 ** vertices.length - 2).map((index) =>
    [0, 1].map((side) => vertices.filter((_, place) => (((index + 1) >> place) & 1) === side)),
  );
}

export const DEFINITIONS = {
  directedTree(vertices, hasArc) {
    const isLinked = (u, v) => hasArc(u, v) || hasArc(v, u);
    const reached = new Set([vertices[0]]);
    for (const u of reached) for (const v of vertices) if (isLinked(u, v)) reached.add(v);
    const links = vertices.flatMap((u) => vertices.filter((v) => u < v && isLinked(u, v)));
    return reached.size === vertices.length && links.length === vertices.length - 1;
  },

  directedCograph: (vertices, hasArc) =>
    vertices.length === 1 ||
    splits(vertices).some(
      ([left, right]) =>
        left.every((u) =>
          right.every((v) => hasArc(u, v) === hasArc(left[0], right[0]) && hasArc(v, u) === hasArc(right[0], left[0])),
        ) && [left, right].every((side) => DEFINITIONS.directedCograph(side, hasArc)),
    ),

  mspDigraph: (vertices, hasArc) =>
    vertices.length === 1 ||
    splits(vertices).some(([left, right]) => {
      const across = (isExpected) =>
        left.every((u) => right.every((v) => !hasArc(v, u) && hasArc(u, v) === isExpected(u, v)));
      const isSeriesArc = (u, v) => !left.some((other) => hasArc(u, other)) && !right.some((other) => hasArc(other, v));
      return (
        (across(() => false) || across(isSeriesArc)) &&
        [left, right].every((side) => DEFINITIONS.mspDigraph(side, hasArc))
      );
    }),
};

/** The arcs of an ASCII expression on numeric ids, as sorted text. */
export function arcsOf(expression) {
  const tokens = expression.match(/\d+|\S/g);
  const arcs = [];
  const link = (tails, heads) => tails.forEach((tail) => heads.forEach((head) => arcs.push(`${tail},${head}`)));
  const operand = () => {
    const token = tokens.shift();
    return token === '(' ? chain() : { all: [token], sources: [token], sinks: [token] };
  };
  const chain = () => {
    let left = operand();
    for (let operator = tokens.shift(); operator && operator !== ')'; operator = tokens.shift()) {
      const right = operand();
      if (operator === '>' || operator === '*') link(left.all, right.all);
      if (operator === '*') link(right.all, left.all);
      if (operator === ';') link(left.sinks, right.sources);
      const both = (key) => [...left[key], ...right[key]];
      left = {
        all: both('all'),
        sources: operator === ';' ? left.sources : both('sources'),
        sinks: operator === ';' ? right.sinks : both('sinks'),
      };
    }
    return left;
  };
  chain();
  return arcs.sort();
}

/** Each flip is the best selection with its item turned round, and the alternatives are the next best sets, all proven. */
export function assertExplained(request, answer, alternativeCount) {
  if (!answer.selected) return;
  const ranked = feasibleSelections(request).sort((a, b) => b.profit - a.profit);
  for (const { id, profit } of answer.flips)
    assert.equal(profit, ranked.find(({ copies }) => copies[id] > 0 !== answer.selected.includes(id))?.profit);
  const bySet = new Map(ranked.toReversed().map(({ copies, profit }) => [`${copies.map(Boolean)}`, profit]));
  assert.deepEqual(
    [answer, ...answer.alternatives].map(({ status, profit }) => [status, profit]),
    [...bySet.values()]
      .sort((a, b) => b - a)
      .slice(0, alternativeCount + 1)
      .map((profit) => ['optimal', profit]),
    JSON.stringify(request),
  );
}
