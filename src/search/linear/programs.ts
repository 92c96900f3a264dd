// Which program stands for which kind of model.
import { isNetwork, itemsAndArcsOf } from '../../model/network.js';
import { entryCountOf } from '../../model/time/timetable.js';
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
export function extentOf({ model, residual, meter }: Context): number {
  if (model.time) return entryCountOf(model.time) / 2;
  if (isNetwork(model)) return itemsAndArcsOf(model);
  const formula = residual.flatten(meter)?.formula;
  return formula ? formula.variableCount + formula.clauseCount + residual.limits.length : Infinity;
}
