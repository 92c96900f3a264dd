import type { Technique, Turn } from '../../technique.js';
import { gather } from '../../../support/arrays.js';
import { fitsHighs, prepareHighs, runHighs } from './run.js';

/** Its first turn only has it loaded, which goes on while the others take theirs. */
export const HIGHS: Technique = {
  name: 'HiGHS',
  begin() {
    let turnCount = 0;
    return (turn) => (turnCount++ > 0 ? askHighs(turn) : (prepareHighs(), true));
  },
};

/** Hands what is left to HiGHS, with the incumbent as its start. */
async function askHighs({ residual, incumbent, meter, allowance }: Turn): Promise<boolean> {
  const flat = residual.flatten(meter);
  if (!flat) return false;
  const { formula, model, fixedProfit } = flat;
  const start = flat.valuesOf(incumbent);
  const program = {
    profit: gather(model.profit, formula.item),
    clauses: formula.clauses,
    limits: flat.limitsOn(formula.item),
    start: formula.isSatisfiedBy(start) && flat.fits(formula.itemsChosen(start)) ? start : undefined,
    memoryBytes: meter.freeBytes,
  };
  if (!fitsHighs(program)) return false;
  incumbent.method = 'milp';
  return runHighs(
    program,
    {
      onSelection: (values) => formula.isSatisfiedBy(values) && flat.offer(incumbent, formula.itemsChosen(values)),
      onBound: (bound) => incumbent.limit(fixedProfit + Math.floor(bound)),
      isSatisfied: () => incumbent.isSettled,
    },
    meter,
    allowance,
  );
}
