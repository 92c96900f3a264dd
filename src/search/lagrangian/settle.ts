import { leavesOf, type Circuit } from '../../circuit/circuit.js';
import { demand } from '../../circuit/demand.js';
import { restrict, type ClosedBranches } from '../../circuit/restrict.js';
import { FREE, Propagator, type Assignment } from '../../model/propagator.js';
import { flagsAt } from '../../support/arrays.js';
import type { Meter } from '../../support/meter.js';
import type { Residual } from './residual.js';

/**
 * Follows up closed branches and assigned variables: the circuit and the formula tell each other what they force, until
 * neither has news. Adds to `values`, and gives the circuit that is left and the items that are now chosen for certain.
 * Undefined on a contradiction. Linear for each exchange, of which there are most often two or three.
 */
export function settle(
  residual: Residual,
  firstClosed: ClosedBranches | undefined,
  values: Assignment,
  meter: Meter,
): { circuit: Circuit; fixed: number[] } | undefined {
  const { formula, model } = residual;
  const propagator = new Propagator(formula, values, meter);
  let { circuit, leafOf } = residual;
  let fixed: number[] = [];
  for (let closedBranches = firstClosed; propagator.isConsistent; closedBranches = undefined) {
    const leavesWith = (value: number): number[] => [
      ...leafOf.filter((leaf, variable) => leaf && values[variable] === value),
    ];
    const [forbidden, required] = [leavesWith(0), leavesWith(1)];
    if (!closedBranches && forbidden.length + required.length === 0) {
      const own = formula.item.filter((_, variable) => values[variable] === 1 && !residual.leafOf[variable]);
      return { circuit, fixed: fixed.concat([...own]) };
    }
    const restricted = restrict(circuit, closedBranches ?? demand(circuit, required, forbidden), meter);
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
