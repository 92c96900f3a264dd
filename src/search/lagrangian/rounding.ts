// Where rules tie a circuit, it is enough to say how each rule is kept. This takes the literals of each clause that the relaxation
// is surest of, follows what they force, and leaves all other items open. What remains is a circuit, which the engine solves
// exactly, however much hangs on its single choices. About linear, apart from that solve. It proves nothing.
import { listOf } from '../../graph/digraph.js';
import { valueFor, type Literal } from '../../model/clauses.js';
import type { Formula } from '../../model/formula.js';
import { FREE, Propagator, type Assignment } from '../../model/propagator.js';
import { gather, integers } from '../../support/arrays.js';
import type { Meter } from '../../support/meter.js';
import type { Residual } from './residual.js';
import type { Dual } from './prices/dual.js';
import type { Context } from '../context.js';
import { treeOf } from './branching.js';

export function round(residual: Residual, dual: Dual, context: Context): void {
  const { meter } = context;
  const flat = residual.flatten(meter);
  if (!flat) return;
  const shares = gather(dual.shares(), residual.formula.item);
  for (const doubt of context.tuning.diving.doubts) {
    const truthOf = (literal: Literal): number =>
      literal & 1 ? 1 - shares[literal >> 1] : shares[literal >> 1] - doubt;
    const values = satisfy(residual.formula, flat.formula, truthOf, meter);
    const rest = values && residual.narrow(undefined, values, meter);
    if (rest) return treeOf(rest, context.dual, context, -Infinity).run();
  }
}

/** By variable of `formula`: the variable of `whole` that stands for the same item. */
export function variablesIn(whole: Formula, formula: Formula): Int32Array {
  const variableOf = integers(1 + whole.item.reduce((most, item) => Math.max(most, item), 0));
  whole.item.forEach((item, variable) => (variableOf[item] = variable));
  return formula.item.map((item) => variableOf[item]);
}

/** Values for some variables of `formula` that keep its clauses, and that contradict nothing in `whole` at first sight. */
function satisfy(
  formula: Formula,
  whole: Formula,
  truthOf: (literal: Literal) => number,
  meter: Meter,
): Assignment | undefined {
  const inWhole = variablesIn(whole, formula);
  const clauses = Array.from(formula.clauses.need, (need, clause) => {
    const literals = [...listOf(formula.clauses, clause)].sort((a, b) => truthOf(b) - truthOf(a));
    return { literals, need, sureness: truthOf(literals[need - 1]) };
  }).sort((a, b) => b.sureness - a.sureness);

  const propagator = new Propagator(whole, whole.blank(), meter);
  const isTrue = (literal: Literal): boolean => propagator.values[inWhole[literal >> 1]] === valueFor(literal);
  for (const { literals, need } of clauses) {
    let missing = need - literals.filter(isTrue).length;
    for (const literal of literals.filter((other) => !isTrue(other))) {
      const [variable, value] = [inWhole[literal >> 1], valueFor(literal)];
      if (missing > 0 && propagator.values[variable] === FREE)
        propagator.assign(variable, propagator.probe(variable, value) ? value : 1 - value);
      if (!propagator.isConsistent) return undefined;
      if (isTrue(literal)) missing--;
    }
  }
  return formula.blank().map((_, variable) => propagator.values[inWhole[variable]]);
}
