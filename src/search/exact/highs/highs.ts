import type { Turn } from '../../technique.js';
import { gather } from '../../../support/arrays.js';
import { fitsHighs, runHighs } from './run.js';

/** Hands what is left to HiGHS, with the incumbent as its start, for all the time that remains. */
export async function askHighs({ residual, incumbent, meter }: Turn): Promise<void> {
  const flat = residual.flatten(meter);
  if (!flat) return;
  const { formula, model, fixedProfit } = flat;
  const start = flat.valuesOf(incumbent);
  const program = {
    profit: gather(model.profit, formula.item),
    clauses: formula.clauses,
    limits: flat.limitsOn(formula.item),
    start: formula.isSatisfiedBy(start) && flat.fits(formula.itemsChosen(start)) ? start : undefined,
    memoryBytes: meter.freeBytes,
  };
  if (!fitsHighs(program)) return;
  incumbent.method = 'milp';
  await runHighs(
    program,
    {
      onSelection: (values) => formula.isSatisfiedBy(values) && flat.offer(incumbent, formula.itemsChosen(values)),
      onBound: (bound) => incumbent.limit(fixedProfit + Math.floor(bound)),
      isSatisfied: () => incumbent.isSettled,
    },
    meter,
  );
}
