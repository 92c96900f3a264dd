// One step at one open branch.
import { relaxResidual, type Dual } from './prices/dual.js';
import type { Residual } from './residual.js';
import type { Prices } from './prices/relaxation.js';
import { keepWhatFits } from './fit.js';
import { withLeaves } from '../../circuit/circuit.js';
import type { Tools } from '../context.js';
import type { Tuning } from '../tuning.js';
import { restrictedTo } from '../../model/view.js';
import { searchCircuit } from '../circuit/search.js';
import { Subproblem } from '../circuit/subproblem.js';
import { gather, meanOfPositive } from '../../support/arrays.js';
import { denseOf } from '../../support/sparse.js';
import { meetInTheMiddle } from './meet-in-the-middle/meet.js';
import { expectGivingUp, giveUp } from '../relaxed.js';
import { split } from './split.js';

export interface Branch {
  readonly residual: Residual;
  readonly bound: number;
  /** The prices of the branch that it came from. */
  readonly start: Prices | undefined;
  /** Its next round of listing, if it has had one. */
  readonly listing?: Listing;
}

interface Listing {
  readonly dual: Dual;
  readonly threshold: number;
  readonly allowance: number;
}

/** About what the cheapest few dozen choices cost. */
export function firstThreshold({ model, formula, circuit }: Residual, tuning: Tuning): number {
  return (meanOfPositive(model.profit) * tuning.branching.firstCoreItems) / (formula.variableCount + circuit.leafCount);
}

/** Works on a branch, and gives the branches that are left of it. */
export function expand(branch: Branch, tools: Tools): Branch[] {
  const { incumbent, meter, tuning } = tools;
  const { start, listing } = branch;
  if (listing) return list(branch, listing, tools);
  const residual = branch.residual.limits.length > 1 ? keepWhatFits(branch.residual, meter) : branch.residual;
  if (!residual) return [];
  meter.spend(15_000 + 20 * residual.model.size.length);
  if (residual.suitsEngine) {
    searchCircuit(residual.toSubproblem(), tools, { isWhole: false });
    return [];
  }
  const dual = relaxResidual(residual, tools, start);
  const bounded = { ...branch, residual, bound: Math.min(branch.bound, dual.bound) };
  if (bounded.bound < incumbent.target) return [];

  if (residual.isCircuit) {
    if (solveUnderOneLimit(residual, dual, tools)) return [];
    const undecided = dual.shares().filter((share) => share > 1e-4 && share < 1 - 1e-4).length;
    const first = {
      dual,
      threshold: firstThreshold(residual, tuning) / 100,
      allowance: tuning.branching.firstListingWork + 50 * residual.circuit.nodeCount,
    };
    if (undecided <= tuning.branching.undecidedPerLimit * (1 + residual.limits.length))
      return [{ ...bounded, listing: first }];
  } else if (dual.bound - incumbent.target > 4 * firstThreshold(residual, tuning)) {
    const core = dual.narrow(firstThreshold(residual, tuning));
    if (core?.suitsEngine)
      meter.attempt(tuning.branching.coreWork, () => searchCircuit(core.toSubproblem(), tools, { isWhole: false }));
  }
  return divide(bounded, dual, tools);
}

/** Fixes what it can, and splits the rest unless that has just got a circuit. */
function divide({ residual, bound }: Branch, dual: Dual, tools: Tools): Branch[] {
  const { incumbent } = tools;
  const narrowed = bound < incumbent.target ? undefined : dual.narrow(dual.bound - incumbent.target);
  if (!narrowed) return [];
  const isSingle = narrowed.isCircuit && narrowed.circuit.leafCount === 1;
  if (isSingle) narrowed.offer(incumbent, []);
  const parts = isSingle ? [] : narrowed.isCircuit && !residual.isCircuit ? [narrowed] : split(narrowed, dual, tools);
  return parts.map((part) => ({ residual: part, bound, start: { prices: dual.prices, clauses: dual.clauses } }));
}

/** One round of listing, which lowers the branch's bound by its threshold. A round that takes too much splits the branch. */
function list(branch: Branch, { dual, threshold: wanted, allowance }: Listing, tools: Tools): Branch[] {
  const { incumbent, meter, tuning } = tools;
  const threshold = Math.min(wanted, dual.bound - incumbent.target);
  const startedAt = meter.work;
  let stateCount: number | undefined;
  meter.attempt(allowance, () => {
    const core = dual.narrow(threshold);
    stateCount = core ? meetInTheMiddle(core, dual, threshold, tools) : 0;
  });
  if (stateCount === undefined) return divide(branch, dual, tools);
  if (dual.bound - incumbent.target <= threshold) return [];
  const growth = stateCount < 100 ? 3 : (1 + Math.log(tuning.branching.listingGrowth) / Math.log(stateCount)) ** 2;
  const listing = {
    dual,
    threshold: growth * threshold,
    allowance: Math.max(allowance, tuning.branching.workGrowth * (meter.work - startedAt)),
  };
  return [{ ...branch, bound: Math.min(branch.bound, dual.bound - threshold), listing }];
}

/** Where just one limit has a price and no negative amounts, the engine may settle the branch. */
function solveUnderOneLimit(residual: Residual, { prices }: Dual, tools: Tools): boolean {
  const { incumbent, meter, tuning } = tools;
  const { model, circuit, fixed, fixedProfit } = residual;
  const [limit = residual.limits[0], another] = residual.limits.filter((_, index) => prices[index] > 0);
  if (another) return false;
  const size = gather(denseOf(limit.amounts, model.size.length), circuit.item).fill(0, 0, 1);
  if (limit.most < 0 || size.some((amount) => amount < 0)) return false;
  try {
    const subproblem = new Subproblem(withLeaves(circuit, { size }), limit.most, fixedProfit, { items: fixed });
    searchCircuit(subproblem, { incumbent: incumbent.through(restrictedTo(model, model), giveUp), meter, tuning });
    return true;
  } catch (error) {
    expectGivingUp(error);
    return false;
  }
}
