import type { Turn } from '../bounds/turn.js';
import { fitsHighs, runHighs } from './run.js';

/** Hands what is left to HiGHS, with the incumbent as its start, for all the time that remains. */
export async function askHighs({ mixture, incumbent, budget }: Turn): Promise<void> {
  const flat = mixture.flatten(budget);
  if (!flat || !fitsHighs(flat.formula, budget)) return;
  const { formula, capacity, fixedProfit } = flat;
  const start = flat.valuesOf(incumbent);
  const fits = formula.size.reduce((sum, size, variable) => sum + size * start[variable], 0) <= capacity;
  incumbent.method = 'milp';
  await runHighs(
    formula,
    capacity,
    fits && formula.isSatisfiedBy(start) ? start : undefined,
    {
      onSelection: (values) => flat.offer(incumbent, formula.itemsChosen(values)),
      onBound: (bound) => incumbent.limit(fixedProfit + Math.floor(bound)),
      isSatisfied: () => incumbent.isSettled,
    },
    budget,
  );
}
