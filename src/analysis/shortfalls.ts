// For each limit of a clash, the least easing that makes a plan possible. It asks only whether some plan holds, by turns just
// below what the best one so far needs and halfway to what is known to fail. O(log of the limit's range) searches for each.
import type { Demand, Margin, Shortfall, Used } from '../generated/types.js';
import type { Instance } from '../instance/instance.js';
import { totalsOf } from '../instance/totals.js';
import { earning } from '../model/goals.js';
import { translate } from '../model/translate.js';
import { solveModel, withoutHighs, type Strategy } from '../search/index.js';
import { floats } from '../support/arrays.js';
import { tidy } from '../support/decimal.js';
import type { Stretch } from '../support/stretch.js';

const MOST_LIMITS = 200;
/** No total comes near this. */
const BOUNDLESS = 1e290;
/** What is this share of the limit below a plan's need counts as just below it. */
const HAIR = 1e-10;

type Named = Omit<Margin, 'by'>;

export async function findShortfalls(
  instance: Instance,
  clash: Demand[],
  strategy: Strategy,
  stretch: Stretch,
): Promise<Shortfall[]> {
  const limits = clash.filter(({ code }) => code === 'capacity' || code === 'budget').slice(0, MOST_LIMITS);
  const shortfalls: Shortfall[] = [];
  for (const [place, { name, period }] of limits.entries()) {
    const limit = { ...(name !== undefined && { budget: name }), ...(period !== undefined && { period }) };
    const found = stretch.isOver
      ? undefined
      : await leastEasing(instance, limit, strategy, stretch.part(1 / (limits.length - place)));
    if (found) shortfalls.push({ ...limit, ...found });
  }
  return shortfalls;
}

async function leastEasing(
  instance: Instance,
  limit: Named,
  strategy: Strategy,
  stretch: Stretch,
): Promise<Pick<Shortfall, 'by' | 'status'> | undefined> {
  let [failing, enough, hair] = [0, Infinity, 0];
  for (let step = 0; step === 0 || !stretch.isOver; step++) {
    const isJustBelow = step % 2 === 0 && step > 0;
    const by = step === 0 ? BOUNDLESS : isJustBelow ? enough - hair : (failing + enough) / 2;
    const eased = instance.eased!({ ...limit, by })!;
    const translation = translate(eased);
    const meter = stretch.part(step === 0 ? 1 : 0.5).meter();
    const { ways, bound } = await solveModel(
      earning(translation.model, floats(translation.model.profit.length)),
      meter,
      withoutHighs(strategy),
    );
    if (ways) {
      const { need, scale } = needOf(instance, limit, totalsOf(eased, translation.restore(ways)));
      // Only rounding lets a plan pass that needs no less than the last.
      if (need >= enough) return { by: enough, status: 'optimal' };
      [enough, hair] = [need, HAIR * scale];
    } else if (step === 0) return undefined;
    else if (isJustBelow && bound === -Infinity) return { by: enough, status: 'optimal' };
    else if (!isJustBelow) failing = by;
  }
  return { by: enough, status: 'feasible' };
}

/** By how much a plan's totals overstep the limit wherever it stands, and the magnitude of the numbers in that. */
function needOf(
  { given, budgets, timeline }: Instance,
  { budget, period }: Named,
  totals: ReturnType<typeof totalsOf>,
): { need: number; scale: number } {
  const periods = timeline?.periods ?? [];
  const isEased = (own: number): boolean => period === undefined || periods[own].name === period;
  const overruns: [used: number, limit: number, easedCount: number][] = [];
  const addBudget = (own: Instance['budgets'], used: Used = {}): void => {
    const { atLeast = -Infinity, atMost = Infinity } = own.find(({ name }) => name === budget)?.given ?? {};
    overruns.push([used[budget!], atMost, 1], [-used[budget!], -atLeast, 1]);
  };
  if (period === undefined && budget === undefined) overruns.push([totals.size, given.capacity, 1]);
  if (period === undefined && budget !== undefined) addBudget(budgets, totals.used);
  let [size, easedCount] = [0, 0];
  periods.forEach(({ room, budgets: own }, index) => {
    size = totals.periods![index].size + (timeline!.carryOver ? size : 0);
    easedCount = Number(isEased(index)) + (timeline!.carryOver ? easedCount : 0);
    if (budget === undefined && easedCount > 0) overruns.push([size, room, easedCount]);
    if (budget !== undefined && isEased(index)) addBudget(own, totals.periods![index].used);
  });
  const real = overruns.filter(([, most]) => most < Infinity);
  const scale = Math.max(...real.map(([used, most]) => Math.abs(used) + Math.abs(most)));
  return { need: tidy(Math.max(...real.map(([used, most, count]) => (used - most) / count)), scale), scale };
}
