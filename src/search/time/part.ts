import type { Expansion } from '../../model/time/expansion.js';
import { Incumbent } from '../incumbent.js';
import type { PeriodTurn } from './turn.js';

/** An incumbent for some of the plans, which seeks a profit of `target` and passes on what it finds, but no bound. */
export function incumbentOfPart(turn: PeriodTurn, expansion: Expansion, target: number): Incumbent {
  const { incumbent } = turn;
  const { fixedProfit } = expansion;
  const own: Incumbent = new Incumbent(incumbent.bound - fixedProfit, 0, (profit) => {
    if (profit === undefined || fixedProfit + profit <= incumbent.profit) return;
    turn.offer(expansion.place(own.items!));
    own.target = incumbent.target - fixedProfit;
  });
  return own.seek(target - fixedProfit);
}
