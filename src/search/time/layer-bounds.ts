// A plan's profit is the sum over the periods of what is done by each, valued at what it gains by being done then and not a
// period later. Each of those sets keeps the graph, and the limits of the periods so far added up. So solving for each on
// its own gives a bound, which ignores little more than that the sets are nested. One ordinary solve for each period.
import { unconnected } from '../../model/network.js';
import { inLayers, type Scope } from '../../model/time/expansion.js';
import { placementOf, type Timetable } from '../../model/time/timetable.js';
import { floats, indicesWhere } from '../../support/arrays.js';
import type { Context, Technique } from '../context.js';
import { Incumbent } from '../incumbent.js';
import { compile } from '../lagrangian/compile.js';
import { relaxResidual } from '../lagrangian/prices/dual.js';
import { bestLayers, solvePart, type PartResult } from './parts.js';

export const LAYER_BOUNDS: Technique = {
  name: 'layer bounds',
  kind: 'time',
  begin() {
    let bounds: Float64Array | undefined;
    let open: number[] = [];
    return async (context) => {
      const [{ model, incumbent }, best] = [context, context.shared(bestLayers)];
      const [timetable, layers] = [model.time!, best.sets];
      const { windows } = timetable;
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
      const allowance = context.allowance / open.length;
      for (const period of open) {
        const scope = { ends: [period], earningsOf };
        const solved = await solvePart(context, scope, allowance);
        const relaxed = isFirst && !solved.isSettled ? relax(scope, context) : undefined;
        // A fill chooses best from all that the relaxation takes any of, but the last layer must be a set that fits.
        const isKept = solved.isSettled || (period === timetable.periodCount - 1 && solved.placement);
        layers[period] = isKept ? solved.placement : (layers[period] ?? relaxed?.placement ?? solved.placement);
        bounds[period] = Math.min(bounds[period], solved.bound, relaxed?.bound ?? Infinity);
        incumbent.prove(bounds.reduce((sum, own) => sum + own));
        if (incumbent.isSettled) return false;
        if (solved.isSettled) open = open.filter((other) => other !== period);
      }
      return !(best.areSolved = open.length === 0);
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
function relax(scope: Scope, context: Context): Omit<PartResult, 'isSettled'> {
  const { model, meter, tuning } = context;
  const view = inLayers(model, scope, meter);
  const residual = view && compile(unconnected(view.model), context, false).residual;
  if (!residual || residual.capacity < 0) return { placement: undefined, bound: -Infinity };
  const dual = relaxResidual(residual, { incumbent: Incumbent.of(view.model), meter, tuning });
  const shares = dual.shares();
  const taken = indicesWhere(shares.length, (item) => shares[item] > tuning.periods.leastShare);
  return { placement: placementOf(model.time!, view.lift(taken)), bound: view.offset + Math.floor(dual.bound) };
}
