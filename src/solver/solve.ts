import type { Techniques } from '../general/search.js';
import type { SolveAnswer, StoppedBy } from '../generated/types.js';
import type { Instance } from '../instance/instance.js';
import { findViolations } from '../instance/violations.js';
import { flagsAt, indicesWhere, sumAt } from '../support/arrays.js';
import { limitOf, now } from '../support/budget.js';
import { explainInfeasibility } from './infeasibility.js';
import { ALL_TECHNIQUES, firstIncumbent, Optimizer } from './optimize.js';
import { makePlan, type Plan } from './plan.js';
import { budgetFor, type Run } from './run.js';

/** The best selection that the budget allows, verified, with a proven bound. */
export async function solve(
  instance: Instance,
  run: Run,
  techniques: Techniques = ALL_TECHNIQUES,
): Promise<SolveAnswer> {
  const { ids, sizeScale, profitScale } = instance;
  const budget = budgetFor(instance, run);
  const incumbent = firstIncumbent(instance, instance.epsilon, (profit, bound) =>
    run.onProgress?.({ profit: profit === undefined ? undefined : profit / profitScale, bound: bound / profitScale }),
  );
  const optimizer = new Optimizer(budget, instance.timeLimitMs, techniques);
  let plan: Plan | undefined;
  let stoppedBy: StoppedBy = 'epsilon';
  try {
    plan = makePlan(instance, techniques.maxWidth, budget);
    if (plan.mixture?.isCircuit === false && techniques.localSearch) optimizer.startFromStars(instance, incumbent);
    await optimizer.optimize(plan.mixture, incumbent);
  } catch (error) {
    const limit = limitOf(error);
    if (!incumbent.isSettled) stoppedBy = limit;
  }

  const { profit, bound, items } = incumbent;
  if (bound === profit) stoppedBy = 'proof';
  const method = optimizer.usedHighs ? 'milp' : 'dp';
  const closing = (): Pick<SolveAnswer, 'structure' | 'method' | 'elapsedMs'> => ({
    structure: plan?.structure ?? {},
    method,
    elapsedMs: Math.round(100 * (now() - run.startedAt)) / 100,
  });
  if (!items && stoppedBy === 'proof')
    return { status: 'infeasible', stoppedBy, reason: explainInfeasibility(instance), ...closing() };
  if (!items) return { status: 'unknown', stoppedBy, bound: bound / profitScale, ...closing() };

  const isChosen = flagsAt(plan?.restore(items) ?? items, ids.length);
  const selected = indicesWhere(ids.length, (item) => isChosen[item] === 1);
  if (findViolations(instance, selected).length > 0 || sumAt(instance.profit, selected) !== profit || bound < profit) {
    throw new Error('The selection failed its verification');
  }
  return {
    status: stoppedBy === 'proof' ? 'optimal' : 'feasible',
    stoppedBy,
    profit: profit / profitScale,
    size: sumAt(instance.size, selected) / sizeScale,
    bound: bound / profitScale,
    gap: bound === profit ? 0 : (bound - profit) / Math.max(Math.abs(bound), Math.abs(profit)),
    selected: selected.map((item) => ids[item]),
    ...closing(),
  };
}
