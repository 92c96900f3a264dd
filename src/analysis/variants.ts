// What-ifs that are each a request of their own: margins, and flips under goals. Each starts from the answer's plan, so that
// two of them can be compared even where neither is proven. They share the time evenly, and what is left goes to the open ones.
import type { Flip, SolveAnswer, StoppedBy } from '../generated/types.js';
import { statedBound } from '../instance/describe.js';
import { MOST_PROFIT } from '../instance/goals.js';
import type { Instance, Selection } from '../instance/instance.js';
import { profitOf, totalsOf } from '../instance/totals.js';
import { translate } from '../model/translate.js';
import { forSelections, type Strategy } from '../search/index.js';
import { stopOf } from '../support/meter.js';
import type { Stretch } from '../support/stretch.js';
import { differencesOf } from './differences.js';
import { Pursuit, worstOf } from './goals.js';
import { whyNotReversed } from './infeasibility.js';

const MOST_PASSES = 3;
/** Once the time is over, variants are still made and given their start while all those have no more items than this. */
const LATE_ITEMS = 50_000;

type Outcome = Omit<Flip, 'id'>;

/** How far a variant has got, and where its next search starts. */
interface Attempt {
  readonly outcome: Outcome;
  readonly stoppedBy: StoppedBy;
  readonly start?: Selection;
}

/** The answer that the what-ifs are about. It has no selection if it is infeasible. */
export interface Origin {
  readonly instance: Instance;
  readonly selection: Selection | undefined;
  readonly strategy: Strategy;
}

export async function findMargins(
  origin: Origin,
  stretch: Stretch,
): Promise<Pick<SolveAnswer, 'margins' | 'marginsStoppedBy'>> {
  const { margins, eased } = origin.instance;
  const { outcomes, stoppedBy } = await solveAll(
    origin,
    margins!.map((margin) => () => eased!(margin)),
    stretch,
  );
  const reason = 'No plan meets all demands with this limit.';
  return {
    margins: outcomes.map((outcome, place) => ({
      ...margins![place],
      ...outcome,
      ...(outcome.status === 'infeasible' && { reason }),
    })),
    marginsStoppedBy: stoppedBy,
  };
}

export async function findFlipsByGoals(
  origin: Origin,
  stretch: Stretch,
): Promise<Pick<SolveAnswer, 'flips' | 'flipsStoppedBy'>> {
  const { instance } = origin;
  const [{ ids, about, include, exclude }, chosen] = [instance, new Set(origin.selection!.items)];
  const reversed = (item: number): Instance =>
    chosen.has(item) ? { ...instance, exclude: [...exclude, item] } : { ...instance, include: [...include, item] };
  const { outcomes, stoppedBy } = await solveAll(
    origin,
    about!.map((item) => () => reversed(item)),
    stretch,
  );
  const flips: Flip[] = [];
  for (const [place, item] of about!.entries()) {
    const isImpossible = outcomes[place].status === 'infeasible';
    const reason =
      isImpossible &&
      (await whyNotReversed(instance, item, Number(!chosen.has(item)), stretch.meter()).catch(
        (error) => void stopOf(error),
      ));
    flips.push({
      id: ids.at(item),
      ...outcomes[place],
      ...(isImpossible && { reason: reason || 'No such plan meets all demands.' }),
    });
  }
  return { flips, flipsStoppedBy: stoppedBy };
}

/** Each variant is made only for its turn, since all of them together might not fit into memory. */
async function solveAll(
  origin: Origin,
  variants: (() => Instance | undefined)[],
  stretch: Stretch,
): Promise<{ outcomes: Outcome[]; stoppedBy: StoppedBy }> {
  const states = variants.map((make): Attempt & { make: typeof make } => ({
    make,
    start: origin.selection,
    outcome: { status: 'unknown' },
    stoppedBy: 'time',
  }));
  for (let pass = 0; pass < MOST_PASSES; pass++) {
    const open = states.filter(({ stoppedBy }) => stoppedBy === 'time');
    for (const [place, state] of open.entries()) {
      if (stretch.isOver && (pass > 0 || place * origin.instance.size.length > LATE_ITEMS)) break;
      Object.assign(state, await solveOne(origin, state.make(), state.start, stretch.part(1 / (open.length - place))));
    }
  }
  const stops = states.map(({ stoppedBy }) => stoppedBy);
  return { outcomes: states.map(({ outcome }) => outcome), stoppedBy: worstOf(stops) };
}

async function solveOne(
  origin: Origin,
  instance: Instance | undefined,
  start: Selection | undefined,
  stretch: Stretch,
): Promise<Attempt> {
  if (!instance) return { outcome: { status: 'infeasible' }, stoppedBy: 'proof' };
  const { goals, profitScale } = instance;
  const translation = translate(instance);
  const from = start ?? instance.baseline;
  const pursuit = new Pursuit(
    instance,
    translation.model,
    goals ?? [MOST_PROFIT],
    forSelections(origin.strategy),
    from && translation.project(from),
  );
  await pursuit.run(stretch);
  const { stoppedBy, bound } = pursuit;
  if (!pursuit.ways && stoppedBy === 'proof') return { outcome: { status: 'infeasible' }, stoppedBy };
  if (!pursuit.ways)
    return { outcome: { status: 'unknown', ...(!goals && { bound: profitScale.restore(bound) }) }, stoppedBy };
  const selection = pursuit.selection(translation);
  const outcome: Outcome = {
    status: stoppedBy === 'proof' ? 'optimal' : 'feasible',
    ...totalsOf(instance, selection),
    ...(goals
      ? { goals: pursuit.results() }
      : { bound: statedBound(instance, { profit: profitOf(instance, selection), bound }) }),
    ...differencesOf(instance, origin.selection ?? { items: [] }, selection),
  };
  return { outcome, stoppedBy, start: selection };
}
