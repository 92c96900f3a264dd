// The textbook integer programs of a request whose item i has the id i. Every peer gets the same ones.
import { range } from '../test/support/random.js';

/**
 * Each has `upper` and `profit` by variable, rows of `terms` [variable, factor] that add up to at most `most`, and the `gap`
 * to stop at. A plan over periods has two forms, and which is the better depends on the plan and on the solver.
 */
export function programsOf(request) {
  const overPeriods = request.items.some(({ modes }) => modes) ? [programByWays] : [programByWays, programByLayers];
  const forms = request.periods ? overPeriods : [request.roots ? flowProgram : plainProgram];
  return forms.map((form) => ({ ...form(request), gap: request.options?.epsilon ?? 0 }));
}

/**
 * Each chosen item but the roots sends one unit more than it gets, and only chosen items get any. No flow is larger than the
 * number of items that fit. The flows, which come after the first `wholeCount` variables, need not be whole.
 */
function flowProgram({ roots, graph: { edges }, ...request }) {
  const { items, capacity = Infinity } = request;
  const { upper, profit, rows } = plainProgram(request);
  let room = capacity;
  const most = items.toSorted((a, b) => a.size - b.size).filter(({ size }) => (room -= size) >= 0).length;
  const [incoming, outgoing] = [items.map(() => []), items.map(() => [])];
  for (const [tail, head] of edges.filter(([tail]) => !roots.includes(tail))) {
    incoming[head].push([upper.length, 1]);
    outgoing[tail].push([upper.length, -1]);
    upper.push(most);
    profit.push(0);
  }
  for (const { id } of items) {
    if (!roots.includes(id)) rows.push({ terms: [[id, 1], ...incoming[id], ...outgoing[id]], most: 0 });
    rows.push({ terms: [...incoming[id], [id, 1 - most]], most: 0 });
  }
  return { upper, profit, rows, wholeCount: items.length };
}

function plainProgram({ constraint, capacity, items, graph = {}, rules = [], budgets = {}, include = [] }) {
  const upper = items.map(({ quantity = 1 }) => quantity);
  const rows = [];
  const add = (terms, most) => rows.push({ terms: terms.filter(([, factor]) => factor !== 0), most });
  const each = (variables, factor) => variables.map((variable) => [variable, factor]);
  // An item with copies gets a second variable, which says whether it has any.
  const isChosen = items.map(({ id, quantity = 1 }) => {
    if (quantity === 1) return id;
    const flag = upper.push(1) - 1;
    add(
      [
        [flag, 1],
        [id, -1],
      ],
      0,
    );
    add(
      [
        [id, 1],
        [flag, -quantity],
      ],
      0,
    );
    return flag;
  });
  const flags = (ids) => ids.map((id) => isChosen[id]);

  const needs = items.map(() => new Set());
  for (const [tail, head] of graph.edges ?? []) needs[tail].add(isChosen[head]);
  needs.forEach((heads, tail) => {
    const lists = constraint === 'one-neighbor' && heads.size > 0 ? [[...heads]] : [...heads].map((head) => [head]);
    const sign = constraint === 'conflict' ? 1 : -1;
    for (const list of lists) add([[isChosen[tail], 1], ...each(list, sign)], Number(sign > 0));
  });
  for (const { if: when = [], of, atLeast, atMost } of rules) {
    const spare = of.length - atMost;
    if (atLeast) add([...each(flags(when), atLeast), ...each(flags(of), -1)], atLeast * (when.length - 1));
    if (spare > 0) add([...each(flags(when), spare), ...each(flags(of), 1)], atMost + spare * when.length);
  }
  for (const id of include) add([[isChosen[id], -1]], -1);
  if (capacity !== undefined)
    add(
      items.map(({ id, size }) => [id, size]),
      capacity,
    );
  for (const [name, { atLeast, atMost }] of Object.entries(budgets)) {
    const terms = (sign) => items.map(({ id, uses }) => [id, sign * (uses?.[name] ?? 0)]);
    if (atMost !== undefined) add(terms(1), atMost);
    if (atLeast !== undefined) add(terms(-1), -atLeast);
  }
  return { upper, profit: upper.map((_, variable) => items[variable]?.profit ?? 0), rows };
}

/** A variable for each item and period says that the item is done by then. Those of the last period come first. */
function programByLayers({ periods, carryOver, graph: { edges, lag = 0 }, ...request }) {
  const { items, constraint } = request;
  const doneBy = (id, period) => (periods.length - 1 - period) * items.length + id;
  const rows = plainProgram(request).rows;
  const profit = [];
  const needs = plainProgram({ constraint, items, graph: { edges } }).rows;
  periods.forEach(({ name, capacity, budgets, factor }, period) => {
    const doneIn = ([id, amount]) => [
      [doneBy(id, period), amount],
      ...(period > 0 ? [[doneBy(id, period - 1), -amount]] : []),
    ];
    for (const { id, earliest = name, latest = name } of items) {
      profit[doneBy(id, period)] = items[id].profit * (factor - (periods[period + 1]?.factor ?? 0));
      if (period > 0) rows.push({ terms: doneIn([id, -1]), most: 0 });
      if (name < earliest || name > latest) rows.push({ terms: doneIn([id, 1]), most: 0 });
    }
    for (const {
      terms: [[tail], ...heads],
    } of needs) {
      const earlier = period < lag ? [] : heads.map(([head]) => [doneBy(head, period - lag), -1]);
      rows.push({ terms: [[doneBy(tail, period), 1], ...earlier], most: 0 });
    }
    if (carryOver)
      rows.push({ terms: items.map(({ id, size }) => [doneBy(id, period), size]), most: (period + 1) * capacity });
    for (const { terms, most } of plainProgram({ items, budgets, capacity: carryOver ? undefined : capacity }).rows)
      rows.push({ terms: terms.flatMap(doneIn), most });
  });
  return { upper: profit.map(() => 1), profit, rows };
}

function waysByItem(items, periods) {
  let count = 0;
  return items.map(({ modes = [{}], duration = 1, earliest = 1, latest = periods.length, ...item }) =>
    modes.flatMap((mode) =>
      range(periods.length)
        .filter((start) => start + 1 >= earliest && start + duration <= latest)
        .map((start) => ({ ...item, ...mode, variable: count++, start, finish: start + duration - 1 })),
    ),
  );
}

/** The two goals of planning again: the program that keeps most of the baseline, and the one that earns most and keeps so many. */
export function programsOfReplan({ baseline: { selected, placed, modes }, ...request }) {
  const program = { ...programByWays(request), gap: 0 };
  const isKept = ({ id, name, start }) =>
    selected.some((own, place) => own === id && placed[place] === start + 1 && modes[place] === name);
  const kept = waysByItem(request.items, request.periods)
    .flat()
    .map((way) => Number(isKept(way)));
  const terms = kept.flatMap((own, variable) => (own ? [[variable, -1]] : []));
  return {
    keeping: { ...program, profit: kept },
    earningOf: (keptCount) => ({ ...program, rows: [...program.rows, { terms, most: -keptCount }] }),
  };
}

/** A variable for each mode and start. So each period's limit is a knapsack. What is spread over periods must divide evenly. */
function programByWays({ periods, carryOver, graph: { edges, lag = 0 }, ...request }) {
  const { items, constraint } = request;
  const waysOf = waysByItem(items, periods);
  const ways = waysOf.flat();
  const onWays = (terms, test = () => true) =>
    terms.flatMap(([id, factor]) => waysOf[id].filter(test).map(({ variable }) => [variable, factor]));
  const once = items.map(({ id }) => ({ terms: [[id, 1]], most: 1 }));
  const rows = [...once, ...plainProgram(request).rows].map(({ terms, most }) => ({ terms: onWays(terms), most }));
  const needs = plainProgram({ constraint, items, graph: { edges } }).rows;
  periods.forEach(({ capacity, budgets }, period) => {
    for (const {
      terms: [tail, ...heads],
    } of needs) {
      const started = onWays([tail], ({ start }) => start <= period);
      rows.push({ terms: [...started, ...onWays(heads, ({ finish }) => finish + lag <= period)], most: 0 });
    }
    const limit = (amountOf, first, most) => {
      const shareOf = ({ start, finish }) =>
        (Math.min(finish, period) - Math.max(start, first) + 1) / (finish - start + 1);
      const terms = ways.map((way) => [way.variable, Math.round(amountOf(way) * Math.max(0, shareOf(way)))]);
      rows.push({ terms: terms.filter(([, factor]) => factor !== 0), most });
    };
    if (capacity !== undefined)
      limit(({ size }) => size, carryOver ? 0 : period, carryOver ? (period + 1) * capacity : capacity);
    for (const [name, { atMost }] of Object.entries(budgets)) limit(({ uses }) => uses?.[name] ?? 0, period, atMost);
  });
  return { upper: ways.map(() => 1), profit: ways.map(({ profit, finish }) => profit * periods[finish].factor), rows };
}

/** The program in the LP file format. */
export function asText({ upper, profit, rows, wholeCount }) {
  const sum = (terms) =>
    terms.map(([variable, factor]) => `${factor < 0 ? '-' : '+'} ${Math.abs(factor)} x${variable}`).join('\n');
  return [
    ...['Maximize', sum([...profit.entries()])],
    ...['Subject To', ...rows.map(({ terms, most }) => `${sum(terms.length > 0 ? terms : [[0, 0]])} <= ${most}`)],
    ...['Bounds', ...upper.map((most, variable) => `x${variable} <= ${most}`)],
    ...['General', ...upper.slice(0, wholeCount).map((_, variable) => `x${variable}`)],
    'End\n',
  ].join('\n');
}
