// Which program stands for which kind of model.
import { isNetwork } from '../../model/network.js';
import { entryCountOf } from '../../model/time/expansion.js';
import { programOfNetwork } from '../connected/program.js';
import type { Context } from '../context.js';
import { programOfWays } from '../time/program.js';
import { programOfFormula, type Program } from './program.js';

/** Undefined if the problem has none, as where an expression stands for too many arcs. */
export function programOf(context: Context): Program | undefined {
  const { model, meter } = context;
  if (model.time) return model.constraint === 'connected' ? undefined : programOfWays(model, meter);
  if (isNetwork(model)) return programOfNetwork(model, context);
  const flat = context.residual.flatten(meter);
  return flat && programOfFormula(flat);
}

/** About how many columns and rows that has, before it is written. */
export function extentOf({ model, residual }: Context): number {
  if (model.time) return entryCountOf(model.time) / 2;
  if (isNetwork(model)) return model.size.length + model.graph.successors.entries.length;
  return (
    residual.circuit.leafCount + residual.formula.variableCount + residual.limits.length + residual.formula.clauseCount
  );
}
