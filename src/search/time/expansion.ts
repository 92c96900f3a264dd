// The proof for a small timetable, whatever it has in it: linear branching on the whole of it as one model. Each turn takes
// that up where the last one left it.
import { isNetwork } from '../../model/network.js';
import { entryCountOf, expandTimetable } from '../../model/time/expansion.js';
import { searchProgram } from '../linear/branch-and-cut.js';
import { emptyIncumbent } from '../incumbent.js';
import { programOfModel } from '../linear/program.js';
import type { Player, Technique } from '../technique.js';
import { TUNING } from '../tuning.js';
import type { PeriodTurn } from './turn.js';

export const EXPANSION: Technique<PeriodTurn> = {
  name: 'expansion',
  begin() {
    let play: Player<PeriodTurn> | undefined;
    return (turn) => (play ??= isNetwork(turn.timetable.whole) ? solveAfresh : playerFor(turn))(turn);
  },
};

/** No rows say that a plan is connected, so a network goes to its own search, which starts again with each turn. */
async function solveAfresh(turn: PeriodTurn): Promise<boolean> {
  const { bound, isSettled } = await turn.solve({ windows: turn.windows }, turn.allowance, turn.incumbent.target);
  turn.incumbent.limit(bound);
  return !isSettled || !turn.incumbent.isSettled;
}

function playerFor(turn: PeriodTurn): Player<PeriodTurn> {
  const { timetable, windows, incumbent, meter } = turn;
  if (entryCountOf(timetable, windows) > TUNING.periods.largestProof) return () => false;
  const expansion = expandTimetable(timetable, { windows }, meter);
  if (!expansion) return () => (incumbent.limit(-Infinity), false);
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
  const search = searchProgram(programOfModel(model), own, meter);
  return ({ allowance }) => {
    catchUp();
    const outcome = meter.attempt(allowance, search);
    if (outcome === 'done') incumbent.limit(-Infinity);
    return outcome === 'allowance';
  };
}
