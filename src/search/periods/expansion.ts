// The proof, for a timetable that is not too large: the whole of it as one model, for the techniques of the ordinary search
// that take any integer program. They take up each turn where they left the last.
import { expandTimetable, entryCountOf } from '../../model/periods/expansion.js';
import { HIGHS } from '../exact/highs/highs.js';
import { LINEAR_BRANCHING } from '../exact/linear-branching.js';
import { emptyIncumbent } from '../problem/incumbent.js';
import { beginSearch } from '../search.js';
import type { Player, Technique } from '../technique.js';
import { TUNING } from '../tuning.js';
import type { PeriodTurn } from './turn.js';

export const EXPANSION: Technique<PeriodTurn> = {
  name: 'expansion',
  begin() {
    let play: Player<PeriodTurn> | undefined;
    return (turn) => (play ??= playerFor(turn))(turn);
  },
};

function playerFor(turn: PeriodTurn): Player<PeriodTurn> {
  const { timetable, windows, incumbent, meter } = turn;
  if (entryCountOf(timetable, windows) > TUNING.periods.largestProof) return () => false;
  const expansion = expandTimetable(timetable, { windows }, meter);
  const residual = expansion && turn.residualOf(expansion.model);
  if (!residual) return () => (incumbent.limit(-Infinity), false);
  const { model, fixedProfit } = expansion;
  const own = emptyIncumbent(model, 0, (profit, bound) => {
    if (profit !== undefined && fixedProfit + profit > incumbent.profit) turn.offer(expansion.place(own.items!));
    incumbent.limit(fixedProfit + bound);
    catchUp();
  });
  /** What the other techniques have found and proven holds here too. */
  const catchUp = (): void => {
    own.target = Math.max(own.target, incumbent.target - fixedProfit);
    own.profit = Math.max(own.profit, incumbent.profit - fixedProfit);
    own.bound = Math.min(own.bound, incumbent.bound - fixedProfit);
  };
  const schedule = turn.schedule.filter(({ technique }) => technique === LINEAR_BRANCHING || technique === HIGHS);
  const search = beginSearch(
    residual,
    own,
    meter,
    schedule.map((entry) => ({ ...entry, shareIfWide: entry.share })),
  );
  return async ({ allowance }) => {
    const end = meter.work + allowance;
    catchUp();
    try {
      return (await meter.attemptAsync(Infinity, () => search(() => meter.work >= end))) === 'done';
    } finally {
      if (own.isSettled) incumbent.limit(-Infinity);
      if (own.method === 'milp') incumbent.method = 'milp';
    }
  };
}
