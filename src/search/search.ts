import { averagePrice, relaxMixture } from '../bounds/dual.js';
import type { Mixture } from '../bounds/mixture.js';
import type { Turn } from '../bounds/turn.js';
import type { Incumbent } from '../engine/incumbent.js';
import { search } from '../engine/search.js';
import { greedy } from '../heuristics/local-search.js';
import { WORK_PER_MILLISECOND, type Budget } from '../support/budget.js';
import type { Step } from './schedule.js';

const LONGEST_PLAN_MILLISECONDS = 120_000;
const MANY_VARIABLES = 10_000;

/** Relaxes the mixture, and takes the steps in turn. After each gain, it fixes what no better selection can change. */
export async function searchMixture(
  whole: Mixture,
  incumbent: Incumbent,
  budget: Budget,
  timeLimitMs: number,
  steps: Step[],
): Promise<void> {
  const plannedWork = Math.min(timeLimitMs, LONGEST_PLAN_MILLISECONDS) * WORK_PER_MILLISECOND;
  const solveCircuit: Turn['solveCircuit'] = (part) =>
    search(part.toSubproblem(), incumbent, budget, { isWhole: false });
  // Clause prices take seconds on a large formula and, unlike cuts, give no selection on the way.
  if (
    whole.formula.variableCount > MANY_VARIABLES &&
    !whole.formula.isClosureProblem() &&
    steps[0].technique === greedy
  ) {
    greedy({
      mixture: whole,
      dual: { price: averagePrice(whole) },
      incumbent,
      budget,
      allowance: steps[0].share * plannedWork,
    });
  }
  const dual = relaxMixture(whole, incumbent, budget);
  incumbent.limit(dual.bound);

  let mixture = whole;
  let narrowedFor = Infinity;
  for (const { name, technique, share, when } of steps) {
    if (incumbent.isSettled) return;
    const { target } = incumbent;
    if (when?.(incumbent) === false) continue;
    await technique({ mixture, dual, incumbent, budget, allowance: share * plannedWork, solveCircuit });
    const isDue = name === 'cores' ? narrowedFor === Infinity : name !== 'greedy' && incumbent.target > target;
    if (!isDue || !incumbent.items || incumbent.isSettled) continue;
    narrowedFor = incumbent.target;
    const narrowed = dual.narrow(dual.bound - incumbent.target);
    if (!narrowed) incumbent.limit(-Infinity);
    else if (narrowed.isCircuit) search(narrowed.toSubproblem(), incumbent, budget);
    else mixture = narrowed;
  }
}
