import type { Instance } from '../instance/instance.js';
import { stopOf, type Meter } from '../support/meter.js';
import { constraintsOf, withOnly, type UserConstraint } from './constraints.js';
import { translate } from '../model/translate.js';
import { DEFAULT_STRATEGY, solveModel, withoutHighs } from '../search/index.js';

/** What all the trials may take, and what one may. */
const ALLOWANCE = 4e8;
const TRIAL_ALLOWANCE = 1e7;
const WORK_PER_ITEM = 300;

export interface Clash {
  /** The limits first, and what is asked of single items last. */
  readonly constraints: UserConstraint[];
  /** Whether it is proven that the rest can hold without any one of them. */
  readonly isMinimal: boolean;
}

const ORDER: UserConstraint['kind'][] = [
  'capacity',
  'budgets',
  'rules',
  'changes',
  'lag',
  'earliest',
  'latest',
  'startsIn',
  'include',
  'exclude',
];

/**
 * Constraints of an infeasible instance that cannot hold together. It drops runs of them, ever shorter, wherever the rest is
 * proven infeasible still. So the result always clashes, and if the meter allows, no constraint in it is spare.
 * O(k log n) trials for a clash of k among n.
 */
export async function findClash(instance: Instance, meter: Meter): Promise<Clash> {
  let clash = constraintsOf(instance);
  let neededCount = 0;
  const { budgets, quantity, mostCopies } = instance;
  const isCapped = budgets.length > 0 && quantity?.some((stock, item) => stock > mostCopies![item]);
  const verdictOn = async (rest: UserConstraint[]): Promise<Verdict> => {
    if (rest.length === 0) return 'feasible';
    const verdict = await judge(withOnly(instance, rest), meter);
    // Copies that cannot fit are not in the model, so a clash over budgets may rest on the capacity unseen.
    return verdict === 'infeasible' && isCapped && !rest.some(({ kind }) => kind === 'capacity') ? 'unknown' : verdict;
  };
  const shrink = async (): Promise<void> => {
    for (let length = 2 ** Math.floor(Math.log2(clash.length)); length >= 1; length /= 2) {
      for (let start = 0; start < clash.length;) {
        const rest = clash.toSpliced(start, length);
        const verdict = await verdictOn(rest);
        if (verdict === 'infeasible') clash = rest;
        else start += length;
        if (verdict === 'feasible' && length === 1) neededCount++;
      }
    }
  };
  await meter.attemptAsync(ALLOWANCE, shrink).catch(stopOf);
  return {
    constraints: clash.sort((a, b) => ORDER.indexOf(a.kind) - ORDER.indexOf(b.kind)),
    isMinimal: neededCount === clash.length || clash.length === 1,
  };
}

type Verdict = 'feasible' | 'infeasible' | 'unknown';

async function judge(instance: Instance, meter: Meter): Promise<Verdict> {
  const { size, rules, timeline } = instance;
  const { model } = translate(instance);
  const entryCount = size.length * (timeline?.periods.length ?? 1) + rules.reduce((sum, { of }) => sum + of.length, 0);
  let verdict: Verdict = 'unknown';
  meter.spend(20_000 + 20 * entryCount);
  await meter.attemptAsync(TRIAL_ALLOWANCE + WORK_PER_ITEM * entryCount, async () => {
    const { ways, bound } = await solveModel(model, meter, withoutHighs(DEFAULT_STRATEGY));
    verdict = ways ? 'feasible' : bound === -Infinity ? 'infeasible' : 'unknown';
  });
  return verdict;
}
