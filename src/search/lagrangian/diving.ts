// Where the relaxation takes a fraction of many choices that exclude each other, rounding them all at once loses much. A dive
// takes the few that the relaxation likes best, relaxes what is left, and so on, until that is plain enough to be rounded.
// Each dive takes smaller steps than the last. A step costs a warm relaxation. It proves nothing.
import { FREE, Propagator, type Assignment } from '../../model/propagator.js';
import { gather, indicesWhere, meanOfPositive } from '../../support/arrays.js';
import type { Meter } from '../../support/meter.js';
import { power } from '../../support/power.js';
import type { Residual } from './residual.js';
import { relaxResidual, type Dual } from './prices/dual.js';
import type { Technique, Context } from '../context.js';
import { round, variablesIn } from './rounding.js';

/** The relaxation is soft, so a share this near to 0 or 1 counts as whole. */
const LEAST_FRACTION = 0.02;

export const DIVING: Technique = {
  name: 'diving',
  kind: 'plain',
  appliesTo: ({ residual }) => residual.isLinked && residual.limits.length === 1,
  begin() {
    let diveCount = 0;
    let steps: Iterator<void> | undefined;
    return (context) => {
      const { meter, tuning, allowance } = context;
      const { firstStepShare, refinement, leastStepShare } = tuning.diving;
      const stepShare = (): number => firstStepShare / power(refinement, diveCount);
      const end = meter.work + allowance;
      // A step is never cut short, so that the next turn can go on from it.
      const outcome = meter.attempt(Infinity, () => {
        steps ??= dive(context, stepShare());
        while (!steps.next().done) if (meter.work >= end) return;
        [diveCount, steps] = [diveCount + 1, undefined];
      });
      return outcome === 'done' && stepShare() >= leastStepShare;
    };
  },
};

/** A step takes this share of the variables that were fractional at first. It yields after each relaxation. */
function* dive(context: Context, stepShare: number): Generator<void> {
  const { incumbent, meter, tuning } = context;
  const reach = tuning.diving.reach * meanOfPositive(context.residual.model.profit);
  let stepLength: number | undefined;
  for (let dual: Dual | undefined = context.dual; dual && dual.bound >= incumbent.target;) {
    const start: Dual = dual;
    const core = start.narrow(Math.min(reach, start.bound - incumbent.target));
    if (!core) return;
    const fractional = fractionalIn(core, start);
    if (fractional.length === 0) return void meter.attempt(context.allowance, () => round(core, start, context));
    stepLength ??= Math.ceil(stepShare * fractional.length);
    for (const values of stepsFrom(core, fractional.slice(0, stepLength), context)) {
      const rest = values && core.narrow(undefined, values, meter);
      dual = rest && relaxResidual(rest, context, start);
      yield;
      if (dual && dual.bound >= incumbent.target) break;
    }
  }
}

/** The steps to try until one leaves something better than the incumbent: ever fewer are taken, and at last the first is left out. */
function* stepsFrom(
  residual: Residual,
  variables: number[],
  { meter, tuning }: Context,
): Generator<Assignment | undefined> {
  const [first] = variables;
  for (let count = variables.length; count > 1; count = Math.ceil(count / tuning.diving.retreat))
    yield take(residual, variables.slice(0, count), meter);
  for (const value of [1, 0]) yield residual.formula.blank().fill(value, first, first + 1);
}

/** The variables of which the relaxation takes a fraction, the largest first. */
function fractionalIn({ formula }: Residual, dual: Dual): number[] {
  const shares = gather(dual.shares(), formula.item);
  const isFraction = (variable: number): boolean =>
    shares[variable] > LEAST_FRACTION && shares[variable] < 1 - LEAST_FRACTION;
  return indicesWhere(shares.length, isFraction).sort((a, b) => shares[b] - shares[a]);
}

/** Takes each of the variables in turn, unless that contradicts what went before. */
function take(residual: Residual, variables: number[], meter: Meter): Assignment | undefined {
  const whole = residual.flatten(meter)?.formula;
  if (!whole) return undefined;
  const inWhole = variablesIn(whole, residual.formula);
  const propagator = new Propagator(whole, whole.blank(), meter);
  for (const variable of variables.map((own) => inWhole[own])) {
    if (propagator.values[variable] === FREE) propagator.assign(variable, propagator.probe(variable, 1) ? 1 : 0);
    if (!propagator.isConsistent) return undefined;
  }
  return Int8Array.from(inWhole, (variable) => propagator.values[variable]);
}
