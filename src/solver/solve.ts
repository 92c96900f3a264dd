import { findAlternatives } from '../analysis/alternatives.js';
import { findFlips } from '../analysis/flips.js';
import { Pursuit } from '../analysis/goals.js';
import { explainInfeasibility } from '../analysis/infeasibility.js';
import { PostOptimalAnalysis } from '../analysis/post-optimal.js';
import { findShortfalls } from '../analysis/shortfalls.js';
import { findFlipsByGoals, findMargins } from '../analysis/variants.js';
import type { SolveAnswer } from '../generated/types.js';
import { describeChanges } from '../instance/baseline.js';
import { describeCounters, listItems, statedBound } from '../instance/describe.js';
import { FEWEST_CHANGES, MOST_PROFIT } from '../instance/goals.js';
import type { Instance, Selection } from '../instance/instance.js';
import { profitOf, totalsOf } from '../instance/totals.js';
import { findViolations } from '../instance/violations.js';
import { translate, type WholeTranslation } from '../model/translate.js';
import { DEFAULT_STRATEGY } from '../search/index.js';
import { now } from '../support/clock.js';
import type { Stretch } from '../support/stretch.js';
import { counting, rosterFor, stretchFor, type Run } from './run.js';

/** Where more is asked, the plan itself gets at most this share of the time. With a baseline it is most often there already, and margins need as long each. */
const [PLAN_SHARE, SMALL_PLAN_SHARE] = [0.5, 0.25];

/** The best selection that time and memory allow, verified, with a proven bound, and all that is asked about it. */
export function solve(instance: Instance, run: Run): Promise<SolveAnswer> {
  return counting(instance, run, (own) => answer(instance, own));
}

async function answer(instance: Instance, run: Run): Promise<SolveAnswer> {
  const { profitScale, tolerance, alternatives, about, baseline, goals } = instance;
  const roster = rosterFor(run, instance.wantsStatistics);
  const share =
    about && (baseline ?? instance.margins?.[1]) ? SMALL_PLAN_SHARE : about || alternatives > 0 ? PLAN_SHARE : 1;
  const translation = translate(instance);
  const pursuit = new Pursuit(
    instance,
    translation.model,
    goals ?? (baseline ? [MOST_PROFIT, FEWEST_CHANGES] : [MOST_PROFIT]),
    run.strategy ?? DEFAULT_STRATEGY,
    baseline && translation.project(baseline),
  );
  run.onStart?.(latestOf(instance, translation, pursuit, run));
  const restore = (units?: number): number | undefined => (units === undefined ? units : profitScale.restore(units));
  await pursuit.run(stretchFor(instance, run, share, roster), (profit, bound) =>
    run.onProgress?.({ profit: restore(profit), bound: goals ? undefined : restore(bound) }),
  );
  run.onCounters?.(roster.counters);
  const selection = pursuit.ways && pursuit.selection(translation);
  const outcome = selection ? describePlan(instance, pursuit, selection) : await describeNoPlan(instance, pursuit, run);
  // A spread copy that then gains fields takes V8 a twentieth of a small solve.
  return Object.assign(outcome, await analyze(instance, translation, selection, pursuit.bound, run), {
    ...(tolerance && { tolerance }),
    structure: pursuit.first.structure,
    method: pursuit.hasUsedHighs ? 'milp' : 'dp',
    elapsedMs: elapsedIn(run),
    ...(instance.wantsStatistics && { statistics: describeCounters(instance, roster) }),
  } as const);
}

type Outcome = Omit<SolveAnswer, 'structure' | 'method' | 'elapsedMs'>;

function elapsedIn({ startedAt }: Run): number {
  return Math.round(100 * (now() - startedAt)) / 100;
}

function describePlan(instance: Instance, pursuit: Pursuit, selection: Selection): Outcome {
  const { stoppedBy, bound } = pursuit;
  const results = (instance.goals ?? instance.baseline) && { goals: pursuit.results() };
  return {
    status: stoppedBy === 'proof' ? 'optimal' : 'feasible',
    stoppedBy,
    ...describeSelection(instance, selection, bound, results),
  };
}

/** `bound` is on the profit, unless there are goals. */
function describeSelection(
  instance: Instance,
  selection: Selection,
  bound: number,
  results?: Pick<Outcome, 'goals'>,
): Partial<Outcome> {
  const profit = profitOf(instance, selection);
  const proof = instance.goals
    ? results
    : {
        bound: statedBound(instance, { profit, bound }),
        gap: bound === profit ? 0 : (bound - profit) / Math.max(Math.abs(bound), Math.abs(profit)),
        ...results,
      };
  const changes = instance.baseline && { changes: describeChanges(instance, selection) };
  return Object.assign(totalsOf(instance, selection), proof, listItems(instance, selection), changes);
}

/** Gives a running search's plan, verified, as if time had ended now. It claims no proof, and has no totals of goals. */
function latestOf(
  instance: Instance,
  translation: WholeTranslation,
  pursuit: Pursuit,
  run: Run,
): () => SolveAnswer | undefined {
  let told: Pursuit['latest'] | undefined;
  return () => {
    const { ways, bound } = pursuit.latest;
    if (!ways || (ways === told?.ways && bound === told.bound)) return undefined;
    told = { ways, bound };
    const selection = translation.restore(ways);
    if (findViolations(instance, selection).length > 0) throw new Error('The plan failed its verification');
    return {
      ...({ status: 'feasible', stoppedBy: 'time' } as const),
      ...describeSelection(instance, selection, bound),
      ...(instance.tolerance && { tolerance: instance.tolerance }),
      ...({ structure: {}, method: 'dp', elapsedMs: elapsedIn(run) } as const),
    };
  };
}

async function describeNoPlan(instance: Instance, { stoppedBy, bound }: Pursuit, run: Run): Promise<Outcome> {
  const { goals, profitScale, about, margins } = instance;
  if (stoppedBy !== 'proof')
    return { status: 'unknown', stoppedBy, ...(!goals && { bound: profitScale.restore(bound) }) };
  const cause = await explainInfeasibility(instance, stretchFor(instance, run, about ? PLAN_SHARE : 1).meter());
  if (!about) return { status: 'infeasible', stoppedBy, ...cause };
  const stretch = stretchFor(instance, run).part(margins?.length ? 0.5 : 1);
  const shortfalls = await findShortfalls(instance, cause.clash ?? [], run.strategy ?? DEFAULT_STRATEGY, stretch);
  return { status: 'infeasible', stoppedBy, ...cause, shortfalls };
}

/** Alternatives, margins and flips, as far as they are asked for. Each gets an even share of the time that is left. */
async function analyze(
  instance: Instance,
  translation: WholeTranslation,
  selection: Selection | undefined,
  bound: number,
  run: Run,
): Promise<Partial<SolveAnswer>> {
  const { alternatives, about, margins, goals } = instance;
  const { strategy = DEFAULT_STRATEGY } = run;
  const [origin, stretch] = [{ instance, selection, strategy }, stretchFor(instance, run)];
  let waiting = [alternatives, margins?.length, about?.length].filter(Boolean).length;
  const next = (count: number): Stretch => (count > 0 ? stretch.part(1 / waiting--) : stretch);
  const analysis = (count: number): PostOptimalAnalysis => {
    const first = { selection: selection!, profit: profitOf(instance, selection!), bound };
    return new PostOptimalAnalysis(instance, translation, first, next(count).meter(), strategy);
  };
  return {
    ...(alternatives > 0 && (selection ? await findAlternatives(analysis(alternatives)) : { alternatives: [] })),
    ...(margins && (await findMargins(origin, next(margins.length)))),
    ...(about && !selection && { flips: [] }),
    ...(about &&
      selection &&
      (await (goals ? findFlipsByGoals(origin, next(about.length)) : findFlips(analysis(about.length))))),
  };
}
