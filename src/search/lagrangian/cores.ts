import type { Player, Technique, Turn } from '../technique.js';
import { firstThreshold } from './branch.js';
import { TUNING } from '../tuning.js';

/**
 * Fixes all but the cheapest choices, and solves the rest exactly. Each such core lowers the bound by what its choices
 * may cost. Cores grow for as long as they have a circuit, or are small.
 */
function growCores(): Player {
  const itemsOf = ({ formula, circuit }: Turn['residual']): number => formula.variableCount + circuit.leafCount;
  let first: { threshold: number; itemCount: number } | undefined;
  return (turn) => {
    const { residual, dual, incumbent, meter, allowance } = turn;
    const next = (first ??= { threshold: firstThreshold(residual), itemCount: itemsOf(residual) });
    const outcome = meter.attempt(allowance, () => {
      for (; next.threshold < dual.bound - incumbent.target; next.threshold *= 3) {
        const core = dual.narrow(next.threshold);
        const { smallCoreShare, manyVariables, largeCoreShare } = TUNING.branching;
        if (core && !core.isCircuit && itemsOf(core) > smallCoreShare * next.itemCount) return;
        const solve = (): void =>
          core && turn.solvePart(core, core.limits.length > 1 ? dual.bound - next.threshold : -Infinity);
        if (!core?.isLinked || core.formula.variableCount <= manyVariables) solve();
        else if (meter.attempt(largeCoreShare * allowance, solve) !== 'done') return;
        incumbent.limit(dual.bound - next.threshold);
      }
    });
    return outcome === 'allowance';
  };
}

export const CORES: Technique = { name: 'cores', appliesTo: ({ residual }) => !residual.isCircuit, begin: growCores };
