import type { SolveAnswer } from '../generated/types.js';
import { totalsOf } from '../instance/amounts.js';
import type { Instance, Selection } from '../instance/instance.js';
import { findViolations } from '../instance/violations.js';
import { translate } from '../model/translate.js';
import { weightedSum } from '../support/arrays.js';
import { now } from '../support/budget.js';
import { explainInfeasibility } from './infeasibility.js';
import { ALL_TECHNIQUES, solveModel, type Techniques } from './optimize.js';
import { needsFirst } from './order.js';
import { budgetFor, type Run } from './run.js';

/** The best selection that the budget allows, verified, with a proven bound. */
export async function solve(
  instance: Instance,
  run: Run,
  techniques: Techniques = ALL_TECHNIQUES,
): Promise<SolveAnswer> {
  const { profitScale, tolerance, timeLimitMs, epsilon } = instance;
  const budget = budgetFor(instance, run);
  const translation = translate(instance);
  const onProgress = (profit: number | undefined, bound: number): void =>
    run.onProgress?.({
      profit: profit === undefined ? undefined : profitScale.restore(profit),
      bound: profitScale.restore(bound),
    });
  const outcome = await solveModel(translation.model, budget, { timeLimitMs, epsilon, onProgress, techniques });
  const { items, profit, bound, stoppedBy, structure, method } = outcome;
  const closing = (): Pick<SolveAnswer, 'tolerance' | 'structure' | 'method' | 'elapsedMs'> => ({
    ...(tolerance && { tolerance }),
    structure,
    method,
    elapsedMs: Math.round(100 * (now() - run.startedAt)) / 100,
  });
  if (!items && stoppedBy === 'proof') {
    return { status: 'infeasible', stoppedBy, ...(await explainInfeasibility(instance, budget)), ...closing() };
  }
  if (!items) return { status: 'unknown', stoppedBy, bound: profitScale.restore(bound), ...closing() };

  const selection = translation.restore(items);
  const isSound = findViolations(instance, selection).length === 0 && bound >= profit;
  if (!isSound || weightedSum(instance.profit, selection.items, selection.copies) !== profit) {
    throw new Error('The selection failed its verification');
  }
  const totals = totalsOf(instance, selection);
  return {
    status: stoppedBy === 'proof' ? 'optimal' : 'feasible',
    stoppedBy,
    ...totals,
    bound: bound === profit ? totals.profit : above(totals.profit, profitScale.restore(bound)),
    gap: bound === profit ? 0 : (bound - profit) / Math.max(Math.abs(bound), Math.abs(profit)),
    ...listItems(instance, selection),
    ...closing(),
  };
}

function listItems(
  instance: Instance,
  { items, copies }: Selection,
): Pick<SolveAnswer, 'selected' | 'quantities' | 'labels'> {
  const { ids, labels, order } = instance;
  const ordered = order === 'needs-first' ? needsFirst(instance, items) : items;
  return {
    selected: ordered.map((item) => ids[item]),
    ...(copies && { quantities: ordered.map((item) => copies[item]) }),
    ...(labels && { labels: ordered.map((item) => labels[item]) }),
  };
}

/** Near 53 bits, two decimals can share one double. A bound that is not proven to be met must still read as higher. */
function above(profit: number, bound: number): number {
  return bound > profit ? bound : profit + Math.abs(profit) * Number.EPSILON;
}
