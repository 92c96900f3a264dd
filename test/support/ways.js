// Seeded requests with modes, stages, `startsIn` and rules with a lag, and their definition written as plainly as possible.
import assert from 'node:assert/strict';
import { CONSTRAINTS, SHAPES, smallRequests, withOddRules } from './instances.js';
import { rooted } from './networks.js';
import { evaluator, needsOf } from './oracle.js';
import { train } from './plans.js';
import { range, seeded } from './random.js';

/** Amounts are counted in sixtieths, so that spreading them over up to six periods is exact. */
const UNIT = 60;
const total = (numbers) => numbers.reduce((sum, number) => sum + number, 0);

/** Each way that an item has, whatever its dates: `{ mode, start, finish, profit, stages }`. */
export function waysOf({ periods = [{}] }, item) {
  return (item.modes ?? [{ name: null }]).flatMap((mode) => {
    const { size = 0, profit, duration = 1, stages } = { ...item, ...mode };
    const even = { size, uses: { ...item.uses, ...mode.uses }, parts: duration };
    const own = stages ?? range(duration).map(() => even);
    return periods.map((_, start) => ({ mode: mode.name, start, finish: start + own.length - 1, profit, stages: own }));
  });
}

/** What a plan has of the sizes, or of a budget, in the periods from `first` to `last`. */
export function amountOf(plan, name, first = 0, last = Infinity) {
  const ofStage = ({ size = 0, uses = {}, parts = 1 }) =>
    (UNIT * (name === undefined ? size : (uses[name] ?? 0))) / parts;
  const within = ({ start, stages }) => stages.filter((_, offset) => start + offset >= first && start + offset <= last);
  return total(plan.flatMap((way) => (way ? within(way).map(ofStage) : []))) / UNIT;
}

/** A function from a plan, which has a way or undefined for each item, to its profit, or to undefined if it is not feasible. */
export function wayEvaluator(request) {
  const { items, periods = [], carryOver, constraint = 'all-neighbors', rules = [], graph: { lag = 0 } = {} } = request;
  const bare = items.map(({ id }) => ({ id, size: 0, profit: 0 }));
  const keepsLogic = evaluator({ ...request, items: bare, capacity: undefined, budgets: undefined });
  const isJoined = request.roots && evaluator({ items: bare, constraint, roots: request.roots, graph: request.graph });
  const needs = needsOf(request).map((of, item) => ({
    if: [item],
    of,
    lag,
    atLeast: { 'all-neighbors': of.length, 'one-neighbor': Math.min(1, of.length) }[constraint] ?? 0,
  }));
  const timed = [...needs, ...rules.filter((rule) => rule.lag !== undefined)];
  const indexOf = (name) => periods.findIndex((period) => period.name === name);
  const keepsDates = ({ start, finish }, { earliest, latest, startsIn }) =>
    start >= indexOf(earliest) &&
    finish <= (latest === undefined ? Math.max(0, periods.length - 1) : indexOf(latest)) &&
    (startsIn?.includes(periods[start].name) ?? true);
  const keepsBudgets = (plan, budgets = {}, ...span) =>
    Object.entries(budgets).every(([name, { atLeast = -Infinity, atMost = Infinity }]) => {
      const used = amountOf(plan, name, ...span);
      return used >= atLeast && used <= atMost;
    });
  const keepsPeriod = (plan, { capacity = Infinity, budgets }, period) => {
    const room = carryOver ? total(periods.slice(0, period + 1).map((own) => own.capacity)) : capacity;
    const isCutOff = isJoined && !isJoined((item) => Number(plan[item]?.start <= period));
    return (
      amountOf(plan, undefined, carryOver ? 0 : period, period) <= room &&
      keepsBudgets(plan, budgets, period, period) &&
      !isCutOff
    );
  };
  const isInTime = (plan, { if: [item], of, atLeast, lag }) =>
    !plan[item] || of.filter((need) => plan[need]?.finish + lag <= plan[item].start).length >= atLeast;
  return (plan) => {
    const isFeasible =
      plan.every((way, item) => !way || keepsDates(way, items[item])) &&
      keepsLogic((item) => Number(plan[item] !== undefined)) &&
      amountOf(plan) <= (request.capacity ?? Infinity) &&
      keepsBudgets(plan, request.budgets) &&
      periods.every((own, period) => keepsPeriod(plan, own, period)) &&
      timed.every((need) => isInTime(plan, need));
    return isFeasible
      ? total(plan.map((way) => (way ? way.profit * (periods[way.finish]?.factor ?? 1) : 0)))
      : undefined;
  };
}

/** Every feasible plan with its profit, the best first. */
export function feasibleWays(request) {
  const evaluate = wayEvaluator(request);
  return request.items
    .reduce(
      (plans, item) => [undefined, ...waysOf(request, item)].flatMap((way) => plans.map((plan) => [...plan, way])),
      [[]],
    )
    .map((plan) => ({ plan, profit: evaluate(plan) }))
    .filter(({ profit }) => profit !== undefined)
    .sort((a, b) => b.profit - a.profit);
}

/** The plan that an answer states. */
export function planOf(request, { selected, placed, modes }) {
  const placeOf = new Map(selected.map((id, place) => [id, place]));
  return request.items.map((item) => {
    const place = placeOf.get(item.id);
    const isOwn = ({ mode, start }) =>
      mode === (modes?.[place] ?? null) && request.periods?.[start].name === placed?.[place];
    return place === undefined
      ? undefined
      : (waysOf(request, item).find(isOwn) ?? assert.fail(`${item.id} has no such way`));
  });
}

/** The other way round. */
export function fieldsOf({ items, periods }, plan) {
  const ways = plan.filter(Boolean);
  return {
    selected: items.filter((_, item) => plan[item]).map(({ id }) => id),
    ...(periods && { placed: ways.map(({ start }) => periods[start].name) }),
    ...(items.some(({ modes }) => modes) && { modes: ways.map(({ mode }) => mode) }),
  };
}

/** Asserts that the plan is feasible, with the profit, the size and the last periods that it states. */
export function assertSoundWays(request, answer) {
  const plan = planOf(request, answer);
  assert.deepEqual(
    [answer.profit, answer.size],
    [wayEvaluator(request)(plan), amountOf(plan)],
    JSON.stringify(request),
  );
  const finishes = new Map(request.items.map(({ id }, item) => [id, request.periods?.[plan[item]?.finish]?.name]));
  if (answer.placed)
    assert.deepEqual(
      answer.finished ?? answer.placed,
      answer.selected.map((id) => finishes.get(id)),
    );
}

/** Up to four items in up to three periods, or five in none, under any constraint. */
export function* smallWays(count, seed = count) {
  const random = seeded(seed);
  const { int, pick, chance } = random;
  const constraints = [...CONSTRAINTS, ...CONSTRAINTS, 'conflict', 'forcing'];
  for (const given of smallRequests(SHAPES, count, { counts: [2, 4], constraints })) {
    const { items, ...request } = chance(0.15) ? rooted(given, random) : given;
    const names = range(pick([0, 1, 2, 3, 3])).map((period) => `P${period}`);
    const mayBeLong = names.length > 0 && !request.roots;
    const amounts = () => ({ size: int(0, 8), uses: { crew: int(-1, 5), ...(chance(0.5) && { lab: int(0, 4) }) } });
    const work = () =>
      mayBeLong && chance(0.2)
        ? { stages: range(int(1, 3)).map(amounts) }
        : { ...amounts(), ...(mayBeLong && chance(0.25) && { duration: int(2, 4) }) };
    const dates = () =>
      pick([{}, {}, {}, { earliest: pick(names) }, { latest: pick(names) }, { startsIn: [pick(names), pick(names)] }]);
    const modes = () =>
      range(int(1, 2)).map((name) => ({ name, ...work(), ...(chance(0.5) && { profit: int(-2, 12) }) }));
    const budgets = () => ({ crew: { atMost: int(2, 9) }, lab: chance(0.15) ? { atLeast: 1 } : { atMost: int(2, 8) } });
    const [first, ...others] = random.shuffle(items.map(({ id }) => id));
    const timed = { if: [first], of: others, atLeast: int(1, 2), lag: names.length > 0 ? int(0, 1) : 0 };
    yield {
      ...request,
      capacity: names.length === 0 || chance(0.3) ? int(3, 18) : undefined,
      budgets:
        names.length === 0 || chance(0.2)
          ? chance(0.6)
            ? budgets()
            : { crew: { atMost: 99 }, lab: { atMost: 99 } }
          : undefined,
      items: items.map(({ id }) => ({
        id,
        profit: int(-2, 12),
        ...(chance(0.45) ? { modes: modes() } : work()),
        ...(names.length > 0 && dates()),
      })),
      graph: { ...request.graph, lag: mayBeLong && CONSTRAINTS.includes(request.constraint) ? pick([0, 0, 1]) : 0 },
      rules: [...(chance(0.25) ? withOddRules(given, random).rules : []), ...(chance(0.3) ? [timed] : [])],
      ...(chance(0.25) && { [pick(['include', 'exclude'])]: [pick(items).id] }),
      ...(names.length > 0 && {
        carryOver: chance(0.2),
        periods: names.map((name, period) => ({
          name,
          capacity: int(2, 10),
          factor: chance(0.7) ? names.length - period : int(0, 3),
          budgets: budgets(),
        })),
      }),
    };
  }
}

/** A release train in which two stories in five can also go to a slower team, and one in eight takes two or three sprints. */
export function flexibleTrain(spec) {
  const { int, chance } = seeded((spec.seed ?? 1) + 1000);
  const { items, periods, ...request } = train(spec);
  const flexible = items.map(({ size, uses, ...item }) => {
    const duration = periods.length > 1 && chance(0.125) ? int(2, 3) : 1;
    const [home, other] = [Object.keys(uses)[0], `team ${int(1, spec.teamCount)}`];
    const modeOf = (name, points) => ({ name, size: duration * points, uses: { [name]: duration * points } });
    const modes = [
      modeOf(home, size),
      ...(other !== home && chance(0.5) ? [modeOf(other, Math.ceil(1.25 * size))] : []),
    ];
    return { ...item, profit: Math.ceil(item.profit * Math.sqrt(duration)), duration, modes };
  });
  return { ...request, items: flexible, periods };
}
