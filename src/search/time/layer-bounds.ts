// A plan's profit is the sum over the periods of what is done by each, valued at what it gains by being done then and not a
// period later. Each of those sets keeps the graph, and the limits of the periods so far added up. So solving for each on
// its own gives a bound, which ignores little more than that the sets are nested. One ordinary solve for each period.
import { expandTimetable, type Scope } from '../../model/time/expansion.js';
import type { Timetable } from '../../model/time/timetable.js';
import { floats, indicesWhere } from '../../support/arrays.js';
import { emptyIncumbent } from '../incumbent.js';
import { relaxResidual } from '../lagrangian/prices/dual.js';
import type { Technique } from '../technique.js';
import { TUNING } from '../tuning.js';
import type { PeriodTurn, Result } from './turn.js';

export const LAYER_BOUNDS: Technique<PeriodTurn> = {
  name: 'layer bounds',
  begin() {
    let bounds: Float64Array | undefined;
    let open: number[] = [];
    return async (turn) => {
      const { timetable, windows, layers, incumbent } = turn;
      const earningsOf = gainsOfLayers(timetable);
      const isFirst = !bounds;
      if (!bounds) {
        // Until a layer is solved, all that could gain in it counts.
        const gainsIn = (period: number): number =>
          windows.first.reduce(
            (sum, first, item) => (first > period ? sum : sum + Math.max(0, earningsOf(item, period))),
            0,
          );
        const matters = (period: number): boolean =>
          period === timetable.periodCount - 1 || windows.first.some((_, item) => earningsOf(item, period) !== 0);
        bounds = floats(timetable.periodCount).map((_, period) => gainsIn(period));
        open = [...bounds.keys()].filter(matters).reverse();
      }
      const allowance = turn.allowance / open.length;
      for (const period of open) {
        const scope = { windows, ends: [period], earningsOf };
        const solved = await turn.solve(scope, allowance);
        const relaxed = isFirst && !solved.isSettled ? relax(scope, turn) : undefined;
        // A fill chooses best from all that the relaxation takes any of, but the last layer must be a set that fits.
        const isKept = solved.isSettled || (period === timetable.periodCount - 1 && solved.placement);
        layers[period] = isKept ? solved.placement : (layers[period] ?? relaxed?.placement ?? solved.placement);
        bounds[period] = Math.min(bounds[period], solved.bound, relaxed?.bound ?? Infinity);
        incumbent.limit(bounds.reduce((sum, own) => sum + own));
        if (incumbent.isSettled) return false;
        if (solved.isSettled) open = open.filter((other) => other !== period);
      }
      return !(turn.areLayersSolved = open.length === 0);
    };
  },
};

export function gainsOfLayers({ gain, itemCount }: Timetable): (item: number, period: number) => number {
  return (item, period) => {
    const later = (period + 1) * itemCount + item;
    return gain[later - itemCount] - (later < gain.length ? gain[later] : 0);
  };
}

/** For a layer that is too hard to solve at once: the relaxation's bound, and the items of which it takes any. */
function relax(scope: Scope, turn: PeriodTurn): Omit<Result, 'isSettled'> {
  const expansion = expandTimetable(turn.timetable, scope, turn.meter);
  const residual = expansion && turn.residualOf(expansion.model);
  if (!residual) return { placement: undefined, bound: -Infinity };
  const dual = relaxResidual(residual, emptyIncumbent(expansion.model), turn.meter);
  const shares = dual.shares();
  return {
    placement: expansion.place(indicesWhere(shares.length, (item) => shares[item] > TUNING.periods.leastShare)),
    bound: expansion.fixedProfit + Math.floor(dual.bound),
  };
}
