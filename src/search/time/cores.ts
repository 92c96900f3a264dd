// The linear relaxation of the whole timetable sees what the layers on their own do not: a lag, deadlines, and that the sets
// are nested. In it, most items have just one period that costs nothing. So its cores are small, and have very good plans.
// Each core that is solved lowers the bound, and the next is larger. One that is too hard gives way to a smaller one.
import { isNetwork } from '../../model/network.js';
import { entryCountOf, expandTimetable, type Expansion } from '../../model/time/expansion.js';
import { isGreedWrong } from '../../model/time/timetable.js';
import { firstThreshold } from '../lagrangian/branch.js';
import { searchProgram } from '../linear/branch-and-cut.js';
import { emptyIncumbent } from '../incumbent.js';
import { programOf } from '../linear/program.js';
import { relaxResidual, type Dual } from '../lagrangian/prices/dual.js';
import type { Technique } from '../technique.js';
import { TUNING } from '../tuning.js';
import { incumbentOfPart } from './part.js';
import type { PeriodTurn } from './turn.js';

const BYTES_PER_ENTRY = 400;

export const PERIOD_CORES: Technique<PeriodTurn> = {
  name: 'cores over periods',
  appliesTo: ({ timetable }) => !isNetwork(timetable.whole),
  begin() {
    let [entryCount, cores]: [number?, Cores?] = [];
    return (turn) => {
      const { timetable, windows, incumbent, meter } = turn;
      if (!cores) {
        entryCount ??= entryCountOf(timetable, windows);
        if (BYTES_PER_ENTRY * entryCount > meter.freeBytes) return false;
        if (Math.max(turn.work, turn.allowance) < entryCount * waitOf(turn)) return true;
        const expansion = expandTimetable(timetable, { windows, hasSums: false }, meter);
        const residual = expansion && turn.residualOf(expansion.model);
        if (!residual) return (incumbent.limit(-Infinity), false);
        const dual = relaxResidual(residual, emptyIncumbent(expansion.model), meter);
        incumbent.limit(expansion.fixedProfit + Math.floor(dual.bound));
        cores = new Cores(expansion, dual, firstThreshold(residual));
      }
      for (const end = meter.work + turn.allowance; meter.work < end && !incumbent.isSettled;)
        if (!cores.step(turn)) return false;
      return true;
    };
  },
};

/**
 * The relaxation cannot be cut short, and takes some passes for each limit. So it waits until the others have had work in
 * proportion: this much for each entry. It comes sooner where it sees more than the layers do.
 */
function waitOf({ timetable, windows: { last } }: PeriodTurn): number {
  const { whole, resources, periodCount, lag } = timetable;
  const { shortWait, longWait } = TUNING.periods;
  const hasDeadlines = last.some((period) => period < periodCount - 1);
  const seesMore =
    lag > 0 ||
    hasDeadlines ||
    whole.constraint === 'conflict' ||
    whole.clauses.need.length > 0 ||
    isGreedWrong(timetable);
  return (resources.length * periodCount + whole.limits.length) * (seesMore ? shortWait : longWait);
}

class Cores {
  /** The last core that was too hard. Where the next is hardly smaller, this one goes on. */
  private unfinished?: { threshold: number; itemCount: number; search: () => void };

  constructor(
    private readonly expansion: Expansion,
    private readonly dual: Dual,
    private threshold: number,
  ) {}

  /** False if it has run out of memory. */
  step(turn: PeriodTurn): boolean {
    const { incumbent, meter, allowance } = turn;
    const { expansion, dual, unfinished } = this;
    const { coreGrowth, coreShrinkage, sameCoreShare } = TUNING.periods;
    const threshold = Math.min(this.threshold, dual.bound + expansion.fixedProfit - incumbent.target + 1);
    const flat = dual.narrow(threshold)?.flatten(meter);
    const itemCount = flat?.formula.variableCount ?? 0;
    const isSame = unfinished && itemCount > sameCoreShare * unfinished.itemCount;
    const search = (): (() => void) =>
      flat ? searchProgram(programOf(flat), incumbentOfPart(turn, expansion, incumbent.target), meter) : () => {};
    const core = isSame ? unfinished : { threshold, itemCount, search: search() };
    const outcome = meter.attempt(allowance / 2, core.search);
    meter.spend(1000);
    if (outcome === 'done') incumbent.limit(expansion.fixedProfit + Math.floor(dual.bound - core.threshold));
    this.unfinished = outcome === 'done' ? undefined : core;
    this.threshold = core.threshold * (outcome === 'done' ? coreGrowth : coreShrinkage);
    return outcome !== 'memory';
  }
}
