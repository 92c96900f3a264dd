import { leavesOf, type Circuit } from '../circuit/circuit.js';
import { demand } from '../circuit/demand.js';
import { restrict, type Closures } from '../circuit/restrict.js';
import { FREE, Propagator, type Assignment } from '../model/propagator.js';
import { flagsAt } from '../support/arrays.js';
import type { Budget } from '../support/budget.js';
import type { Mixture } from './mixture.js';

/**
 * Follows up closed branches and assigned variables: the circuit and the formula tell each other what they force, until
 * neither has news. Adds to `values`, and gives the circuit that is left and the items that are now chosen for certain.
 * Undefined on a contradiction. Linear for each exchange, of which there are most often two or three.
 */
export function settle(
  mixture: Mixture,
  firstClosures: Closures | undefined,
  values: Assignment,
  budget: Budget,
): { circuit: Circuit; fixed: number[] } | undefined {
  const { formula, model } = mixture;
  const propagator = new Propagator(formula, values, budget);
  let { circuit, leafOf } = mixture;
  let fixed: number[] = [];
  for (let closures = firstClosures; propagator.isConsistent; closures = undefined) {
    const leavesWith = (value: number): number[] => [
      ...leafOf.filter((leaf, variable) => leaf && values[variable] === value),
    ];
    const [forbidden, required] = [leavesWith(0), leavesWith(1)];
    if (!closures && forbidden.length + required.length === 0) {
      const own = formula.item.filter((_, variable) => values[variable] === 1 && !mixture.leafOf[variable]);
      return { circuit, fixed: fixed.concat([...own]) };
    }
    const restricted = restrict(circuit, closures ?? demand(circuit, required, forbidden), budget);
    if (!restricted) return undefined;
    circuit = restricted.circuit;
    fixed = fixed.concat(restricted.fixed.items);

    const earlier = leafOf;
    leafOf = leavesOf(circuit, formula.item, model.size.length);
    const isFixed = flagsAt(restricted.fixed.items, formula.variableCount > 0 ? model.size.length : 0);
    for (let variable = 0; variable < leafOf.length; variable++) {
      if (!earlier[variable] || leafOf[variable]) continue;
      const value = isFixed[formula.item[variable]];
      if (values[variable] === FREE) propagator.assign(variable, value);
      else if (values[variable] !== value) return undefined;
    }
  }
  return undefined;
}
