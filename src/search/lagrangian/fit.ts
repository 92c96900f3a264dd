import { closeByReducedCost, propagate } from '../circuit/valuation.js';
import { FREE } from '../../model/propagator.js';
import { bytes, floats } from '../../support/arrays.js';
import type { Meter } from '../../support/meter.js';
import { addTo } from '../../support/sparse.js';
import type { Residual } from './residual.js';

/**
 * Rules out each choice that oversteps a limit even if all the rest takes as little of that limit as it can. Prices
 * alone would take a part of such a choice. Undefined if nothing fits. Exact, since no sum is above the absolute total
 * of a limit's amounts. O(limits × nodes) for each round, and a round follows any that ruled something out.
 */
export function keepWhatFits(start: Residual, meter: Meter): Residual | undefined {
  let residual: Residual | undefined = start;
  while (residual) {
    const { circuit, formula, limits, leafOf }: Residual = residual;
    const [closedBranches, values, saved] = [bytes(circuit.nodeCount), formula.blank(), floats(circuit.nodeCount)];
    const amounts = floats(residual.model.size.length);
    for (const { amounts: own, most } of limits) {
      addTo(amounts, own, 1);
      const ownAmountOf = (variable: number): number => (leafOf[variable] ? 0 : amounts[formula.item[variable]]);
      let ownSaved = 0;
      for (let variable = 0; variable < values.length; variable++) ownSaved += Math.max(0, -ownAmountOf(variable));
      for (let leaf = 1; leaf < circuit.leafCount; leaf++) saved[leaf] = -amounts[circuit.item[leaf]];
      const valuation = propagate(circuit, saved, ownSaved, meter);
      const room = most + valuation.bound;
      if (room < 0) return undefined;
      closeByReducedCost(circuit, valuation, room, closedBranches);
      for (let variable = 0; variable < values.length; variable++)
        if (Math.abs(ownAmountOf(variable)) > room) values[variable] = Number(ownAmountOf(variable) < 0);
      addTo(amounts, own, -1);
      meter.spend(circuit.nodeCount + 2 * values.length);
    }
    if (!closedBranches.some(Boolean) && values.every((value) => value === FREE)) return residual;
    residual = residual.narrow(closedBranches, values, meter);
  }
  return undefined;
}
