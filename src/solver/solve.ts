import type { SolveAnswer, StoppedBy } from '../generated/types.js';
import type { Instance } from '../instance/instance.js';
import { findViolations } from '../instance/violations.js';
import { flagsAt, indicesWhere, sumAt } from '../support/arrays.js';
import { limitOf, now } from '../support/budget.js';
import { explainInfeasibility } from './infeasibility.js';
import { ALL_TECHNIQUES, firstIncumbent, Optimizer, type Techniques } from './optimize.js';
import { needsFirst } from './order.js';
import { makePlan, type Plan } from './plan.js';
import { budgetFor, type Run } from './run.js';

/** The best selection that the budget allows, verified, with a proven bound. */
export async function solve(
  instance: Instance,
  run: Run,
  techniques: Techniques = ALL_TECHNIQUES,
): Promise<SolveAnswer> {
  const { ids, labels, sizeScale, profitScale, tolerance } = instance;
  const budget = budgetFor(instance, run);
  const incumbent = firstIncumbent(instance, instance.epsilon, (profit, bound) =>
    run.onProgress?.({
      profit: profit === undefined ? undefined : profitScale.restore(profit),
      bound: profitScale.restore(bound),
    }),
  );
  const optimizer = new Optimizer(budget, instance.timeLimitMs, techniques);
  let plan: Plan | undefined;
  let stoppedBy: StoppedBy = 'epsilon';
  try {
    plan = makePlan(instance, techniques.maxWidth, budget);
    if (plan.mixture?.isCircuit === false) optimizer.startFromStars(instance, incumbent);
    await optimizer.optimize(plan.mixture, incumbent);
  } catch (error) {
    const limit = limitOf(error);
    if (!incumbent.isSettled) stoppedBy = limit;
  }

  const { profit, bound, items } = incumbent;
  if (bound === profit) stoppedBy = 'proof';
  const method = incumbent.method;
  const closing = (): Pick<SolveAnswer, 'tolerance' | 'structure' | 'method' | 'elapsedMs'> => ({
    ...(tolerance && { tolerance }),
    structure: plan?.structure ?? {},
    method,
    elapsedMs: Math.round(100 * (now() - run.startedAt)) / 100,
  });
  if (!items && stoppedBy === 'proof')
    return { status: 'infeasible', stoppedBy, reason: explainInfeasibility(instance), ...closing() };
  if (!items) return { status: 'unknown', stoppedBy, bound: profitScale.restore(bound), ...closing() };

  const isChosen = flagsAt(plan?.restore(items) ?? items, ids.length);
  const selected = indicesWhere(ids.length, (item) => isChosen[item] === 1);
  if (findViolations(instance, selected).length > 0 || sumAt(instance.profit, selected) !== profit || bound < profit) {
    throw new Error('The selection failed its verification');
  }
  const ordered = instance.order === 'needs-first' ? needsFirst(instance, selected) : selected;
  return {
    status: stoppedBy === 'proof' ? 'optimal' : 'feasible',
    stoppedBy,
    profit: profitScale.restore(profit),
    size: sizeScale.restore(sumAt(instance.size, selected)),
    bound:
      bound === profit ? profitScale.restore(bound) : above(profitScale.restore(profit), profitScale.restore(bound)),
    gap: bound === profit ? 0 : (bound - profit) / Math.max(Math.abs(bound), Math.abs(profit)),
    selected: ordered.map((item) => ids[item]),
    ...(labels && { labels: ordered.map((item) => labels[item]) }),
    ...closing(),
  };
}

/** Near 53 bits, two decimals can share one double. A bound that is not proven to be met must still read as higher. */
function above(profit: number, bound: number): number {
  return bound > profit ? bound : profit + Math.abs(profit) * Number.EPSILON;
}
