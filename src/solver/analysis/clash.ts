import type { Demand } from '../../generated/types.js';
import type { Instance } from '../../instance/instance.js';
import { nameOf } from '../../instance/names.js';
import { describeRule } from '../../instance/rules.js';
import { translate } from '../../model/translate.js';
import { floats } from '../../support/arrays.js';
import { limitOf, type Meter } from '../../support/meter.js';
import { pointerTo, quote } from '../../support/errors.js';
import { describeRange } from '../../support/ranges.js';
import { ALL_TECHNIQUES, solveModel, withoutHighs } from '../optimize.js';

/** What all the trials may take, and what one may. */
const ALLOWANCE = 4e8;
const TRIAL_ALLOWANCE = 1e7;
const WORK_PER_ITEM = 300;

/** Something that the request asks for, beside its graph. */
export type UserConstraint =
  | { readonly kind: 'capacity' }
  | { readonly kind: 'include' | 'exclude' | 'rules' | 'budgets'; readonly index: number };

/**
 * Constraints of an infeasible instance that cannot hold together. It drops runs of them, ever shorter, wherever the rest is
 * proven infeasible still. So the result always clashes, and if the meter allows, no constraint in it is spare.
 * O(k log n) trials for a clash of k among n.
 */
export async function findClash(instance: Instance, meter: Meter): Promise<UserConstraint[]> {
  const constraintsOf = (kind: 'include' | 'exclude' | 'rules' | 'budgets'): UserConstraint[] =>
    instance[kind].map((_, index) => ({ kind, index }));
  let clash: UserConstraint[] = [
    { kind: 'capacity' },
    ...constraintsOf('include'),
    ...constraintsOf('exclude'),
    ...constraintsOf('rules'),
    ...constraintsOf('budgets'),
  ];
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

/** With no profits, any selection ends the search. */
function withOnly(instance: Instance, userConstraints: UserConstraint[]): Instance {
  const kept = <Entry>(kind: UserConstraint['kind'], entries: readonly Entry[]): Entry[] =>
    userConstraints.flatMap((userConstraint) =>
      userConstraint.kind === kind && 'index' in userConstraint ? [entries[userConstraint.index]] : [],
    );
  const hasCapacity = userConstraints.some(({ kind }) => kind === 'capacity');
  return {
    ...instance,
    size: hasCapacity ? instance.size : floats(instance.size.length),
    profit: floats(instance.size.length),
    include: kept('include', instance.include),
    exclude: kept('exclude', instance.exclude),
    rules: kept('rules', instance.rules),
    budgets: kept('budgets', instance.budgets),
  };
}

async function isProvenInfeasible(instance: Instance, meter: Meter): Promise<boolean> {
  const { model } = translate(instance);
  const work = TRIAL_ALLOWANCE + WORK_PER_ITEM * model.size.length;
  const techniques = withoutHighs(ALL_TECHNIQUES);
  let isInfeasible = false;
  meter.spend(20_000 + 20 * (model.size.length + model.clauses.entries.length));
  await meter.attemptAsync(work, async () => {
    const { bound } = await solveModel(model, meter, { techniques });
    isInfeasible = bound === -Infinity;
  });
  return isInfeasible;
}

export function describeConstraint(instance: Instance, userConstraint: UserConstraint): Demand {
  if (userConstraint.kind === 'capacity')
    return { pointer: '/capacity', detail: `the capacity is ${instance.given.capacity}` };
  const { kind, index } = userConstraint;
  if (kind === 'rules') {
    const { name } = instance.rules[index];
    return { pointer: `/rules/${index}`, ...(name !== undefined && { name }), detail: describeRule(instance, index) };
  }
  if (kind === 'budgets') {
    const { name, given } = instance.budgets[index];
    return {
      pointer: pointerTo('/budgets', name),
      name,
      detail: `the budget ${quote(name)} wants ${describeRange(given)}`,
    };
  }
  const item = instance[kind][index];
  return { pointer: `/${kind}`, item: instance.ids.at(item), detail: `${nameOf(instance, item)} is ${kind}d` };
}
