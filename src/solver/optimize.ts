import type { Residual, DecompositionEfforts } from '../search/problem/residual.js';
import { Incumbent, type ProgressListener } from '../search/problem/incumbent.js';
import { search } from '../search/exact/engine/search.js';
import type { StoppedBy, Structure } from '../generated/types.js';
import { firstSelection, fractionalBound } from '../search/heuristics/first-pass.js';
import { isUndirected, partitionIntoStars } from '../search/heuristics/stars.js';
import { allowsNothing, type Model } from '../model/model.js';
import { expectOverstep, RelaxedIncumbent } from '../search/relaxations/one-limit.js';
import { SCHEDULE, type Step } from '../search/schedule.js';
import { searchResidual } from '../search/search.js';
import { sumAt } from '../support/arrays.js';
import { limitOf, WORK_PER_MILLISECOND, type Meter } from '../support/meter.js';
import { makePlan, type Plan } from './plan.js';

/** What a solve may use. Tests take some of it away, so as to force the rest. */
export interface Techniques extends DecompositionEfforts {
  readonly triesCapacityAlone: boolean;
  readonly steps: Step[];
}

/** Fixing items is cheaper than a wide circuit, so at first only narrow ones are built. */
export const ALL_TECHNIQUES: Techniques = {
  first: { maxWidth: 14, states: 1000, statesPerNode: 18 },
  later: { maxWidth: 14, states: 15_000, statesPerNode: 100 },
  triesCapacityAlone: true,
  steps: SCHEDULE,
};

/** For a solve that is one of many. HiGHS would keep all the time that is left. */
export function withoutHighs(techniques: Techniques): Techniques {
  return { ...techniques, steps: techniques.steps.filter(({ name }) => name !== 'HiGHS') };
}

const WIDE_GAP = 0.02;

export interface Settings {
  readonly timeLimitMs: number;
  readonly epsilon?: number;
  readonly onProgress?: ProgressListener;
  readonly techniques: Techniques;
}

export interface Outcome extends Pick<Incumbent, 'items' | 'profit' | 'bound' | 'method'> {
  readonly stoppedBy: StoppedBy;
  readonly structure: Structure;
}

/** The best selection of a model that the budget allows, with a proven bound. */
export async function solveModel(model: Model, meter: Meter, settings: Settings): Promise<Outcome> {
  const incumbent = emptyIncumbent(model, settings.epsilon, settings.onProgress);
  if (allowsNothing(model)) incumbent.offer(0, () => []);
  let plan: Plan | undefined;
  let stoppedBy: StoppedBy = 'epsilon';
  try {
    plan = makePlan(model, settings.techniques, meter);
    if (plan.residual?.isCircuit === false) startFromStars(model, incumbent, meter, settings);
    await optimize(plan.residual, incumbent, meter, settings);
  } catch (error) {
    const limit = limitOf(error);
    if (!incumbent.isSettled) stoppedBy = limit;
  }
  incumbent.items &&= plan?.restore(incumbent.items) ?? incumbent.items;
  if (!incumbent.isSettled && incumbent.bound - incumbent.profit > WIDE_GAP * Math.abs(incumbent.bound))
    fallBack(model, incumbent);
  const { items, profit, bound, method } = incumbent;
  return {
    items,
    profit,
    bound,
    method,
    stoppedBy: bound === profit ? 'proof' : stoppedBy,
    structure: plan?.structure ?? {},
  };
}

/** One quick pass, which no limit cuts short. A search that ends in time never pays for it. */
function fallBack(model: Model, incumbent: Incumbent): void {
  const { price, bound } = fractionalBound(model);
  const items = firstSelection(model, price);
  if (items) incumbent.offer(sumAt(model.profit, items), () => items);
  incumbent.limit(bound);
}

/** Searches until the incumbent is settled, or the budget interrupts. */
export async function optimize(
  residual: Residual | undefined,
  incumbent: Incumbent,
  meter: Meter,
  settings: Settings,
): Promise<void> {
  if (!residual || residual.capacity < 0) return incumbent.limit(-Infinity);
  if (residual.suitsEngine) return search(residual.toSubproblem(), incumbent, meter);
  if (residual.model.limits.length > 0 && settings.techniques.triesCapacityAlone) {
    const relaxed = new RelaxedIncumbent(residual, incumbent, true);
    await optimize(residual.withNumbers({ limits: [] }), relaxed, meter, settings).catch(expectOverstep);
  }
  if (!incumbent.isSettled)
    await searchResidual(residual, incumbent, meter, settings.timeLimitMs, settings.techniques.steps);
}

/** For one-neighbor on an undirected graph: a first answer, from the best selection on a partition into stars. */
function startFromStars(model: Model, incumbent: Incumbent, meter: Meter, { timeLimitMs }: Settings): void {
  const { graph, constraint, clauses, limits } = model;
  if (constraint !== 'one-neighbor' || clauses.need.length + limits.length > 0) return;
  if (graph.kind !== 'digraph' || !isUndirected(graph)) return;
  meter.attempt((timeLimitMs * WORK_PER_MILLISECOND) / 10, () => {
    const { residual } = makePlan({ ...model, graph: partitionIntoStars(graph, meter) }, ALL_TECHNIQUES, meter);
    if (residual) search(residual.toSubproblem(), incumbent, meter, { isWhole: false });
  });
}

/** An incumbent that is valid before any search, between the sum of all losses and that of all gains. */
export function emptyIncumbent(
  { size, profit, capacity }: Model,
  epsilon = 0,
  onProgress?: ProgressListener,
): Incumbent {
  let [losses, gains] = [0, 0];
  for (let item = 0; item < size.length; item++) {
    if (profit[item] < 0) losses += profit[item];
    else if (size[item] <= capacity) gains += profit[item];
  }
  const incumbent = new Incumbent(gains, epsilon, onProgress);
  incumbent.target = losses;
  return incumbent;
}
