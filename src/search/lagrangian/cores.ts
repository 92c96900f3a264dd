// Fixes all but the cheapest choices, and solves the rest exactly. Each such core lowers the bound by what its choices may
// cost, and the next is larger. A core with few limits goes to branching on its circuit, and grows for as long as it has one
// or is small. A core with many goes to branch and cut, and one that is too hard gives way to a smaller one.
import type { Limit } from '../../model/model.js';
import { restrictedTo } from '../../model/view.js';
import type { Context, Player, Technique } from '../context.js';
import { BranchAndCut } from '../linear/branch-and-cut.js';
import { programOfFormula } from '../linear/program.js';
import { firstThreshold } from './branch.js';
import { treeOf } from './branching.js';
import type { Residual } from './residual.js';

export const CORES: Technique = {
  name: 'cores',
  kind: 'plain',
  appliesTo: ({ residual }) => !residual.isCircuit,
  begin: growCores,
};

function growCores(): Player {
  let [threshold, firstCount] = [NaN, NaN];
  return (context) => {
    const { residual, dual, incumbent, meter, tuning, allowance } = context;
    const { growth, shrinkage, smallShare, manyVariables, largeShare, fewestLinearLimits } = tuning.cores;
    const isLinear = residual.limits.length >= fewestLinearLimits || residual.limits.filter(hasBothSigns).length > 1;
    if (Number.isNaN(threshold)) [threshold, firstCount] = [firstThreshold(residual, tuning), itemCountOf(residual)];
    const outcome = meter.attempt(allowance, () => {
      while (threshold < dual.bound - incumbent.target && !incumbent.isSettled) {
        const core = dual.narrow(threshold);
        if (core && !core.isCircuit && !isLinear && itemCountOf(core) > smallShare * firstCount) return;
        const isLarge = core?.isLinked && core.formula.variableCount > manyVariables;
        const work = isLinear ? allowance / 2 : isLarge ? largeShare * allowance : Infinity;
        const isSolved =
          !core || meter.attempt(work, () => solve(core, dual.bound - threshold, isLinear, context)) === 'done';
        if (isSolved) incumbent.prove(dual.bound - threshold);
        else if (!isLinear) return;
        threshold *= isSolved ? growth : shrinkage;
      }
    });
    return outcome === 'allowance';
  };
}

function solve(core: Residual, floor: number, isLinear: boolean, { dual, incumbent, meter, tuning }: Context): void {
  const flat = isLinear && core.flatten(meter);
  if (!flat) return treeOf(core, dual, { incumbent, meter, tuning }, core.limits.length > 1 ? floor : -Infinity).run();
  BranchAndCut.ofWhole(programOfFormula(flat), {
    incumbent: incumbent.through(restrictedTo(core.model, core.model)),
    meter,
    tuning,
  }).run();
}

function itemCountOf({ formula, circuit }: Residual): number {
  return formula.variableCount + circuit.leafCount;
}

/** As a period's limit has in layers. Listing a circuit's selections gains little on such limits. */
function hasBothSigns({ amounts: { values } }: Limit): boolean {
  return values.some((amount) => amount > 0) && values.some((amount) => amount < 0);
}
