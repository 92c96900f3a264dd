import type { Residual, DecompositionEfforts } from '../search/lagrangian/residual.js';
import { emptyIncumbent, type Incumbent, type ProgressListener } from '../search/incumbent.js';
import { search } from '../search/circuit/search.js';
import type { StoppedBy, Structure } from '../generated/types.js';
import { firstSelection, fractionalBound } from '../search/local/first-pass.js';
import { allowsNothing, type Model } from '../model/model.js';
import { alongShortestPaths, isNetwork } from '../model/network.js';
import type { NetworkTurn } from '../search/connected/turn.js';
import { expectOverstep, RelaxedIncumbent } from '../search/lagrangian/one-limit.js';
import type { PeriodTurn } from '../search/time/turn.js';
import { NETWORK_SCHEDULE, PERIOD_SCHEDULE, SCHEDULE } from '../search/schedule.js';
import { searchResidual } from '../search/search.js';
import type { Turn } from '../search/technique.js';
import type { Entry } from '../search/turns.js';
import { sumAt } from '../support/arrays.js';
import { limitOf, type Limit, type Meter } from '../support/meter.js';
import { quote } from '../support/errors.js';
import { Roster } from '../support/roster.js';
import { suggest } from '../instance/suggest.js';
import { STEPS } from '../search/circuit/schedule.js';
import { BONUS_WEIGHTS } from '../search/circuit/weights.js';
import { HIGHS } from '../search/linear/highs/highs.js';
import { EXPANDING_CORE, isPlain, searchPlain } from '../search/circuit/plain/plain.js';
import { searchNetwork } from './networks.js';
import { makePlan, type Plan } from '../search/lagrangian/compile.js';
import { TUNING } from '../search/tuning.js';

/** What a solve may use. Tests take some of it away, so as to force the rest. */
export interface Techniques extends DecompositionEfforts {
  readonly schedule: Entry<Turn>[];
  readonly periodSchedule: Entry<PeriodTurn>[];
  readonly networkSchedule: Entry<NetworkTurn>[];
}

/** Fixing items is cheaper than a wide circuit, so at first only narrow ones are built. */
export const ALL_TECHNIQUES: Techniques = {
  first: { maxWidth: 14, states: 1000, statesPerNode: 18 },
  later: { maxWidth: 14, states: 15_000, statesPerNode: 100 },
  schedule: SCHEDULE,
  periodSchedule: PERIOD_SCHEDULE,
  networkSchedule: NETWORK_SCHEDULE,
};

/** For a solve that is one of many, and whose own allowance could not cut a turn of HiGHS short. */
export function withoutHighs(techniques: Techniques): Techniques {
  return { ...techniques, schedule: techniques.schedule.filter(({ technique }) => technique !== HIGHS) };
}

const CAPACITY_ALONE = 'capacity alone';

/** The roster of a solve. It throws if a technique that is to be `off` is none, or is one that no solve can do without. */
export function rosterOf({ schedule }: Techniques, off: readonly string[] = [], isCounting = false): Roster {
  const unknown = off.find((name) => !optionalNames(schedule).includes(name));
  if (unknown === undefined) return new Roster(new Set(off), isCounting);
  throw new Error(`${quote(unknown)} cannot be switched off. ${suggest(unknown, optionalNames(schedule))}`);
}

export function optionalNames(schedule = SCHEDULE): string[] {
  const steps = STEPS.filter(({ isNeeded }) => !isNeeded).map(({ name }) => name);
  return [
    ...new Set([
      CAPACITY_ALONE,
      EXPANDING_CORE,
      BONUS_WEIGHTS,
      ...[...schedule, ...PERIOD_SCHEDULE, ...NETWORK_SCHEDULE].map(({ technique }) => technique.name),
      ...steps,
    ]),
  ];
}

export interface Settings {
  readonly epsilon?: number;
  readonly onProgress?: ProgressListener;
  readonly techniques: Techniques;
}

export interface Outcome extends Pick<Incumbent, 'items' | 'profit' | 'bound' | 'method'> {
  readonly stoppedBy: StoppedBy;
  readonly structure: Structure;
}

/** The best selection of a model that time and memory allow, with a proven bound. */
export async function solveModel(model: Model, meter: Meter, settings: Settings): Promise<Outcome> {
  const { roster } = meter;
  const incumbent = emptyIncumbent(model, settings.epsilon, reporter(meter, settings));
  roster.note(undefined, incumbent.bound);
  if (allowsNothing(model)) incumbent.offer(0, () => []);
  let structure: Structure = {};
  const limit = await optimizeModel(model, incumbent, meter, settings, (own) => (structure = own)).catch(limitOf);
  if (wantsFirstPass(incumbent)) roster.run(FIRST_PASS, () => fallBack(model, incumbent));
  return conclude(incumbent, limit, structure);
}

/** Whatever of a network has cycles is searched as one. */
export const OF_NETWORK: Structure = { general: 1 };

/** Searches until the incumbent is settled, or the meter interrupts. If the incumbent has a selection, that must be empty. */
export async function optimizeModel(
  model: Model,
  incumbent: Incumbent,
  meter: Meter,
  settings: Settings,
  onStructure?: (structure: Structure) => void,
): Promise<undefined> {
  if (isPlain(model)) {
    onStructure?.({ isolated: model.size.length });
    meter.roster.run(EXPANDING_CORE, () => searchPlain(model, incumbent, meter));
    if (incumbent.isSettled) return;
  }
  let plan: Plan | undefined;
  try {
    if (isNetwork(model)) {
      onStructure?.(OF_NETWORK);
      await searchNetwork(model, incumbent, meter, settings.techniques);
    } else {
      meter.roster.run('recognition', () => (plan = makePlan(model, settings.techniques, meter)));
      onStructure?.(plan!.structure);
      await optimize(plan!.residual, incumbent, meter, settings);
    }
  } finally {
    incumbent.items &&= plan?.restore(incumbent.items) ?? incumbent.items;
  }
}

/** Tells the statistics and the caller of each gain. */
export function reporter({ roster }: Meter, { onProgress }: Settings): ProgressListener {
  return (profit, bound) => {
    roster.note(profit, bound);
    onProgress?.(profit, bound);
  };
}

export function conclude(incumbent: Incumbent, limit: Limit | undefined, structure: Structure): Outcome {
  const { items, profit, bound, method, isSettled } = incumbent;
  const stoppedBy = bound === profit ? 'proof' : isSettled || !limit ? 'epsilon' : limit;
  return { items, profit, bound, method, stoppedBy, structure };
}

export const FIRST_PASS = 'first pass';

/** Whether a search has ended so early that one quick pass may do better. */
export function wantsFirstPass({ isSettled, bound, profit }: Incumbent): boolean {
  return !isSettled && bound - profit > TUNING.turns.wideGap * Math.abs(bound);
}

/** One quick pass, which no limit cuts short. A search that ends in time never pays for it. */
export function fallBack(model: Model, incumbent: Incumbent): void {
  const { price, bound } = fractionalBound(model);
  const prices = TUNING.firstPass.priceFactors.map((factor) => factor * price);
  const items = firstSelection(isNetwork(model) ? alongShortestPaths(model) : model, prices);
  if (items) incumbent.offer(sumAt(model.profit, items), () => items);
  incumbent.limit(bound);
}

/** Searches until the incumbent is settled, or the meter interrupts. */
export async function optimize(
  residual: Residual | undefined,
  incumbent: Incumbent,
  meter: Meter,
  settings: Settings,
): Promise<void> {
  if (!residual || residual.capacity < 0) return incumbent.limit(-Infinity);
  if (residual.suitsEngine) return search(residual.toSubproblem(), incumbent, meter);
  if (residual.model.limits.length > 0 && meter.roster.isOn(CAPACITY_ALONE)) {
    const leave = meter.roster.enter(CAPACITY_ALONE);
    const relaxed = new RelaxedIncumbent(residual, incumbent, true);
    await optimize(residual.withNumbers({ limits: [] }), relaxed, meter, settings)
      .catch(expectOverstep)
      .finally(leave);
  }
  if (!incumbent.isSettled) await searchResidual(residual, incumbent, meter, settings.techniques.schedule);
}
