import type { Instance } from '../../instance/instance.js';
import { limitOf, type Meter } from '../../support/meter.js';
import { ALL_TECHNIQUES, withoutHighs } from '../optimize.js';
import { problemOf } from '../problem.js';
import { constraintsOf, withOnly, type UserConstraint } from './constraints.js';

/** What all the trials may take, and what one may. */
const ALLOWANCE = 4e8;
const TRIAL_ALLOWANCE = 1e7;
const WORK_PER_ITEM = 300;

/**
 * Constraints of an infeasible instance that cannot hold together. It drops runs of them, ever shorter, wherever the rest is
 * proven infeasible still. So the result always clashes, and if the meter allows, no constraint in it is spare.
 * O(k log n) trials for a clash of k among n.
 */
export async function findClash(instance: Instance, meter: Meter): Promise<UserConstraint[]> {
  let clash = constraintsOf(instance);
  const { budgets, quantity, mostCopies } = instance;
  const isCapped = budgets.length > 0 && quantity?.some((stock, item) => stock > mostCopies![item]);
  const shrink = async (): Promise<void> => {
    for (let length = 2 ** Math.floor(Math.log2(clash.length)); length >= 1; length /= 2) {
      for (let start = 0; start < clash.length;) {
        const rest = clash.toSpliced(start, length);
        // Copies that cannot fit are not in the model, so a clash over budgets may rest on the capacity unseen.
        const isNeeded = isCapped && !rest.some(({ kind }) => kind === 'capacity');
        if (rest.length > 0 && !isNeeded && (await isProvenInfeasible(withOnly(instance, rest), meter))) clash = rest;
        else start += length;
      }
    }
  };
  await meter.attemptAsync(ALLOWANCE, shrink).catch(limitOf);
  return clash;
}

async function isProvenInfeasible(instance: Instance, meter: Meter): Promise<boolean> {
  const { size, rules, timeline } = instance;
  const problem = problemOf(instance);
  const entryCount = size.length * (timeline?.periods.length ?? 1) + rules.reduce((sum, { of }) => sum + of.length, 0);
  const techniques = withoutHighs(ALL_TECHNIQUES);
  let isInfeasible = false;
  meter.spend(20_000 + 20 * entryCount);
  await meter.attemptAsync(TRIAL_ALLOWANCE + WORK_PER_ITEM * entryCount, async () => {
    isInfeasible = (await problem.solve(meter, { techniques })).bound === -Infinity;
  });
  return isInfeasible;
}
