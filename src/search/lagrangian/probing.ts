import { once, type Technique, type Context } from '../context.js';
import { demandItems } from '../../circuit/demand.js';
import { FREE, Propagator } from '../../model/propagator.js';
import { bytes, flagsAt } from '../../support/arrays.js';

/**
 * Tries choosing each item, and leaves out those that then break a clause, such as one that needs both sides of a
 * conflict. A relaxation would take half of it. An item that a sound trial has chosen needs no trial of its own.
 * Quadratic at worst, so it stops with its allowance.
 */
function leaveOutImpossible(context: Context): void {
  const { residual, meter } = context;
  const flat = residual.flatten(meter);
  if (!flat) return;
  const { formula } = flat;
  const propagator = new Propagator(formula, formula.blank(), meter);
  const { values } = propagator;
  const isSound = bytes(formula.variableCount);
  const impossible: number[] = [];
  for (
    let variable = 0, end = meter.work + context.allowance;
    variable < values.length && meter.work < end;
    variable++
  ) {
    if (values[variable] !== FREE || isSound[variable]) continue;
    const forced = propagator.probe(variable, 1, true);
    for (const other of forced ?? []) isSound[other] = 1;
    if (forced) continue;
    impossible.push(formula.item[variable]);
    propagator.assign(variable, 0);
    if (!propagator.isConsistent) return context.restrictTo(undefined);
  }
  if (impossible.length === 0) return;
  const isImpossible = flagsAt(impossible, residual.model.size.length);
  const assignment = Int8Array.from(residual.formula.item, (item) => (isImpossible[item] ? 0 : FREE));
  context.restrictTo(residual.narrow(demandItems(residual.circuit, [], impossible), assignment, meter, 'first'));
}

export const PROBING: Technique = {
  name: 'probing',
  kind: 'plain',
  appliesTo: ({ residual: { model } }) => model.constraint === 'all-neighbors' && model.clauses.need.length > 0,
  begin: once(leaveOutImpossible),
};
