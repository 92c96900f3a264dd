import type { SolveAnswer } from '../generated/types.js';
import { totalsOf } from '../instance/totals.js';
import type { Instance } from '../instance/instance.js';
import { now } from '../support/clock.js';
import { findAlternatives } from '../analysis/alternatives.js';
import { describeCounters, listItems, statedBound, verified } from '../instance/describe.js';
import { findFlips } from '../analysis/flips.js';
import { explainInfeasibility } from '../analysis/infeasibility.js';
import { translate } from '../model/translate.js';
import { DEFAULT_STRATEGY, solveModel } from '../search/index.js';
import { meterFor, type Run } from './run.js';
import { PostOptimalAnalysis } from '../analysis/post-optimal.js';

/**
 * The best selection that time and memory allow, verified, with a proven bound.
 * Where alternatives or flips are wanted too, it gets half of the time at most.
 */
export async function solve(instance: Instance, run: Run): Promise<SolveAnswer> {
  const { profitScale, tolerance, epsilon, alternatives, about } = instance;
  const { strategy = DEFAULT_STRATEGY } = run;
  const meter = meterFor(instance, run, alternatives > 0 || about ? 0.5 : 1, instance.wantsStatistics);
  const translation = translate(instance);
  const onProgress = (profit: number | undefined, bound: number): void =>
    run.onProgress?.({
      profit: profit === undefined ? undefined : profitScale.restore(profit),
      bound: profitScale.restore(bound),
    });
  const solution = await solveModel(translation.model, meter, strategy, { epsilon, onProgress });
  const { ways, profit, bound, stoppedBy, structure, hasUsedHighs } = solution;
  const statistics = describeCounters(instance, meter.roster);
  run.onCounters?.(meter.roster.counters);
  const closing = (): Pick<SolveAnswer, 'tolerance' | 'structure' | 'method' | 'elapsedMs' | 'statistics'> => ({
    ...(tolerance && { tolerance }),
    structure,
    method: hasUsedHighs ? 'milp' : 'dp',
    elapsedMs: Math.round(100 * (now() - run.startedAt)) / 100,
    ...(instance.wantsStatistics && { statistics }),
  });
  const none = { ...(alternatives > 0 && { alternatives: [] }), ...(about && { flips: [] }) };
  if (!ways && stoppedBy === 'proof') {
    return {
      status: 'infeasible',
      stoppedBy,
      ...(await explainInfeasibility(instance, meter)),
      ...none,
      ...closing(),
    };
  }
  if (!ways) return { status: 'unknown', stoppedBy, bound: profitScale.restore(bound), ...none, ...closing() };

  const selection = verified(instance, translation, solution);
  const analysis = (share: number): PostOptimalAnalysis =>
    new PostOptimalAnalysis(
      instance,
      translation,
      { selection, profit, bound },
      meterFor(instance, run, share),
      strategy,
    );
  return {
    status: stoppedBy === 'proof' ? 'optimal' : 'feasible',
    stoppedBy,
    ...totalsOf(instance, selection),
    bound: statedBound(instance, solution),
    gap: bound === profit ? 0 : (bound - profit) / Math.max(Math.abs(bound), Math.abs(profit)),
    ...listItems(instance, selection),
    ...(alternatives > 0 && (await findAlternatives(analysis(about ? 0.75 : 1)))),
    ...(about && (await findFlips(analysis(1)))),
    ...closing(),
  };
}
