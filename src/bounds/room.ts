import { closeDetours, propagate } from '../engine/valuation.js';
import { FREE } from '../model/propagator.js';
import { bytes, floats } from '../support/arrays.js';
import type { Budget } from '../support/budget.js';
import { addTo } from '../support/sparse.js';
import type { Mixture } from './mixture.js';

/**
 * Rules out each choice that oversteps a limit even if all the rest takes as little of that limit as it can. Prices
 * alone would take a part of such a choice. Undefined if nothing fits. Exact, since no sum is above the absolute total
 * of a limit's amounts. O(limits × nodes) for each round, and a round follows any that ruled something out.
 */
export function keepWhatFits(start: Mixture, budget: Budget): Mixture | undefined {
  let mixture: Mixture | undefined = start;
  while (mixture) {
    const { circuit, formula, limits, leafOf }: Mixture = mixture;
    const [closures, values, saved] = [bytes(circuit.nodeCount), formula.blank(), floats(circuit.nodeCount)];
    const amounts = floats(mixture.model.size.length);
    for (const { amounts: own, most } of limits) {
      addTo(amounts, own, 1);
      const ownAmountOf = (variable: number): number => (leafOf[variable] ? 0 : amounts[formula.item[variable]]);
      let ownSaved = 0;
      for (let variable = 0; variable < values.length; variable++) ownSaved += Math.max(0, -ownAmountOf(variable));
      for (let leaf = 1; leaf < circuit.leafCount; leaf++) saved[leaf] = -amounts[circuit.item[leaf]];
      const valuation = propagate(circuit, saved, ownSaved, budget);
      const room = most + valuation.bound;
      if (room < 0) return undefined;
      closeDetours(circuit, valuation, room, closures);
      for (let variable = 0; variable < values.length; variable++)
        if (Math.abs(ownAmountOf(variable)) > room) values[variable] = Number(ownAmountOf(variable) < 0);
      addTo(amounts, own, -1);
      budget.spend(circuit.nodeCount + 2 * values.length);
    }
    if (!closures.some(Boolean) && values.every((value) => value === FREE)) return mixture;
    mixture = mixture.narrow(closures, values, budget);
  }
  return undefined;
}
