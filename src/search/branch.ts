// One step at one open branch.
import { relaxMixture, type Dual } from '../bounds/dual.js';
import type { Mixture } from '../bounds/mixture.js';
import type { Prices } from '../bounds/relaxation.js';
import { keepWhatFits } from '../bounds/room.js';
import { withLeaves } from '../circuit/circuit.js';
import type { Incumbent } from '../engine/incumbent.js';
import { search } from '../engine/search.js';
import { Subproblem } from '../engine/subproblem.js';
import { gather, meanOfPositive } from '../support/arrays.js';
import type { Budget } from '../support/budget.js';
import { denseOf } from '../support/sparse.js';
import { meetInTheMiddle } from './listing/meet.js';
import { expectOverstep, Scout } from './one-limit.js';
import { split } from './split.js';

/** A branch that is far from being pruned first looks for a selection in its smallest core, with this much work. */
const CORE_WORK = 1e6;
const FIRST_CORE_ITEMS = 30;
/** With more undecided items than this for each limit, the relaxation has a lump, and listing would start far off. */
const UNDECIDED_PER_LIMIT = 1.5;
/** Each round of listing aims at this many times the states of the last, and may take this many times its work. */
const LISTING_GROWTH = 3;
const WORK_GROWTH = 30;
const FIRST_LISTING_WORK = 3e6;

export interface Branch {
  readonly mixture: Mixture;
  readonly bound: number;
  /** The prices of the branch that it came from. */
  readonly start: Prices | undefined;
  /** Its next round of listing, if it has had one. */
  readonly listing?: Listing;
}

interface Listing {
  readonly dual: Dual;
  readonly reach: number;
  readonly allowance: number;
}

/** About what the cheapest few dozen choices cost. */
export function firstAffordable({ model, formula, circuit }: Mixture): number {
  return (meanOfPositive(model.profit) * FIRST_CORE_ITEMS) / (formula.variableCount + circuit.leafCount);
}

/** Works on a branch, and gives the branches that are left of it. */
export function expand(branch: Branch, incumbent: Incumbent, budget: Budget): Branch[] {
  const { start, listing } = branch;
  if (branch.bound < incumbent.target) return [];
  if (listing) return list(branch, listing, incumbent, budget);
  const mixture = branch.mixture.limits.length > 1 ? keepWhatFits(branch.mixture, budget) : branch.mixture;
  if (!mixture) return [];
  budget.spend(5000 + mixture.model.size.length);
  if (mixture.suitsEngine) {
    search(mixture.toSubproblem(), incumbent, budget, { isWhole: false });
    return [];
  }
  const dual = relaxMixture(mixture, incumbent, budget, start);
  const bounded = { ...branch, mixture, bound: Math.min(branch.bound, dual.bound) };
  if (bounded.bound < incumbent.target) return [];

  if (mixture.isCircuit) {
    if (solveUnderOneLimit(mixture, dual, incumbent, budget)) return [];
    const undecided = dual.shares().filter((share) => share > 1e-4 && share < 1 - 1e-4).length;
    const first = {
      dual,
      reach: firstAffordable(mixture) / 100,
      allowance: FIRST_LISTING_WORK + 50 * mixture.circuit.nodeCount,
    };
    if (undecided <= UNDECIDED_PER_LIMIT * (1 + mixture.limits.length)) return [{ ...bounded, listing: first }];
  } else if (dual.bound - incumbent.target > 4 * firstAffordable(mixture)) {
    const core = dual.narrow(firstAffordable(mixture));
    if (core?.suitsEngine)
      budget.attempt(CORE_WORK, () => search(core.toSubproblem(), incumbent, budget, { isWhole: false }));
  }
  return divide(bounded, dual, incumbent, budget);
}

/** Fixes what it can, and splits the rest unless that has just got a circuit. */
function divide({ mixture, bound }: Branch, dual: Dual, incumbent: Incumbent, budget: Budget): Branch[] {
  const narrowed = bound < incumbent.target ? undefined : dual.narrow(dual.bound - incumbent.target);
  if (!narrowed) return [];
  const isSingle = narrowed.isCircuit && narrowed.circuit.leafCount === 1;
  if (isSingle) narrowed.offer(incumbent, []);
  const parts = isSingle ? [] : narrowed.isCircuit && !mixture.isCircuit ? [narrowed] : split(narrowed, dual, budget);
  return parts.map((part) => ({ mixture: part, bound, start: { prices: dual.prices, clauses: dual.clauses } }));
}

/** One round of listing, which lowers the branch's bound by its reach. A round that takes too much splits the branch. */
function list(
  branch: Branch,
  { dual, reach: wanted, allowance }: Listing,
  incumbent: Incumbent,
  budget: Budget,
): Branch[] {
  const reach = Math.min(wanted, dual.bound - incumbent.target);
  const startedAt = budget.work;
  let stateCount: number | undefined;
  budget.attempt(allowance, () => {
    const core = dual.narrow(reach);
    stateCount = core ? meetInTheMiddle(core, dual, reach, incumbent, budget) : 0;
  });
  if (stateCount === undefined) return divide(branch, dual, incumbent, budget);
  if (dual.bound - incumbent.target <= reach) return [];
  const growth = stateCount < 100 ? 3 : (1 + Math.log(LISTING_GROWTH) / Math.log(stateCount)) ** 2;
  const listing = {
    dual,
    reach: growth * reach,
    allowance: Math.max(allowance, WORK_GROWTH * (budget.work - startedAt)),
  };
  return [{ ...branch, bound: Math.min(branch.bound, dual.bound - reach), listing }];
}

/** Where just one limit has a price and no negative amounts, the engine may settle the branch. */
function solveUnderOneLimit(mixture: Mixture, { prices }: Dual, incumbent: Incumbent, budget: Budget): boolean {
  const { circuit, fixed, fixedProfit } = mixture;
  const [limit = mixture.limits[0], another] = mixture.limits.filter((_, index) => prices[index] > 0);
  if (another) return false;
  const size = gather(denseOf(limit.amounts, mixture.model.size.length), circuit.item).fill(0, 0, 1);
  if (limit.most < 0 || size.some((amount) => amount < 0)) return false;
  try {
    const subproblem = new Subproblem(withLeaves(circuit, { size }), limit.most, fixedProfit, { items: fixed });
    search(subproblem, new Scout(mixture, incumbent, false), budget);
    return true;
  } catch (error) {
    expectOverstep(error);
    return false;
  }
}
