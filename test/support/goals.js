// Goals, baselines and margins on the small requests of ways.js, by their definitions.
import { range } from './random.js';
import { amountOf, feasibleWays, fieldsOf, waysOf } from './ways.js';

/** Up to three goals, or a baseline, or both. The baseline need not hold. */
export function withGoals(request, { int, pick, chance }) {
  const plan = request.items.map((item) => (chance(0.7) ? pick(waysOf(request, item)) : undefined));
  const baseline = chance(0.6)
    ? { ...fieldsOf(request, plan), maxChanges: pick([undefined, undefined, 0, 1, 2]) }
    : undefined;
  const totals = ['profit', 'profit', 'size', 'uses.crew', ...(baseline ? ['changes', 'changes'] : [])];
  const goals = range(int(1, 3)).map(() => {
    const total = pick(totals);
    return {
      [chance(total === 'profit' ? 0.9 : 0.25) ? 'maximize' : 'minimize']: total,
      within: pick([0, 0, 0.25, 0.5]),
    };
  });
  return { ...request, baseline, goals: baseline && chance(0.3) ? undefined : goals };
}

export function changesIn({ items, periods, baseline: { selected, placed, modes } }, plan) {
  const isKept = (id, place) => {
    const way = plan[items.findIndex((item) => item.id === id)];
    return way && (!placed || periods[way.start].name === placed[place]) && (!modes || way.mode === modes[place]);
  };
  return selected.filter((id, place) => !isKept(id, place));
}

export function totalOf(request, { maximize, minimize }, { plan, profit }) {
  const total = maximize ?? minimize;
  if (total === 'changes') return changesIn(request, plan).length;
  return total === 'profit' ? profit : amountOf(plan, total === 'size' ? undefined : total.slice('uses.'.length));
}

export const goalsOf = ({ goals, baseline }) =>
  goals ?? [{ maximize: 'profit' }, ...(baseline ? [{ minimize: 'changes' }] : [])];

export function allowedPlans(request) {
  const { maxChanges } = request.baseline ?? {};
  return feasibleWays(request).filter(
    ({ plan }) => maxChanges === undefined || changesIn(request, plan).length <= maxChanges,
  );
}

/** For each goal, the best total among the plans that the earlier ones leave. `found` are bests to go by in place of those. */
export function bestsAmong(request, plans, found = []) {
  return goalsOf(request).map((goal, place) => {
    const sign = goal.maximize ? 1 : -1;
    const best = sign * Math.max(...plans.map((plan) => sign * totalOf(request, goal, plan))) + 0;
    const mark = found[place] ?? best;
    plans = plans.filter(
      (plan) => sign * totalOf(request, goal, plan) >= sign * mark - (goal.within ?? 0) * Math.abs(mark),
    );
    return best;
  });
}

export function eased(request, { budget, period, by }) {
  const moved = (limit, change) => (limit === undefined ? limit : limit + change);
  const ease = ({ capacity, budgets, ...rest }) => {
    const { atLeast, atMost } = budgets?.[budget] ?? {};
    const range = { atLeast: moved(atLeast, -by), atMost: moved(atMost, by) };
    return budget
      ? { ...rest, capacity, budgets: { ...budgets, [budget]: range } }
      : { ...rest, budgets, capacity: moved(capacity, by) };
  };
  const periods = request.periods?.map((own) => ((period ?? own.name) === own.name ? ease(own) : own));
  return { ...(period ? request : ease(request)), periods };
}
