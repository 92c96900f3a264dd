import { relaxMixture } from '../bounds/dual.js';
import type { Mixture } from '../bounds/mixture.js';
import type { Prices } from '../bounds/relaxation.js';
import type { Turn } from '../bounds/turn.js';
import { BYTES_PER_NODE } from '../circuit/builder.js';
import type { Incumbent } from '../engine/incumbent.js';
import { search } from '../engine/search.js';
import { meanOfPositive } from '../support/arrays.js';
import type { Budget } from '../support/budget.js';
import { Heap } from '../support/heap.js';
import { split } from './split.js';

/** Branching gets another turn if the last one cut the gap to this share. */
const PAYING_GAP_FACTOR = 0.75;
/** Its first turns come on trust, up to about what HiGHS takes to start. */
const TRIAL_TURNS = 8;
const TRIAL_WORK = 8e7;

/** A branch that is far from being pruned first looks for a selection in its smallest core, with this much work. */
const CORE_WORK = 1e6;
const FIRST_CORE_ITEMS = 30;

/** Each search has one tree, which a later turn takes up where an earlier one left it. */
const trees = new WeakMap<Incumbent, Branching>();

export function branchToTheEnd({ mixture, dual, incumbent, budget }: Turn): void {
  if (!trees.has(incumbent)) trees.set(incumbent, new Branching(mixture, dual, incumbent, budget, true));
  trees.get(incumbent)!.run();
}

export function branchWhileItPays(turn: Turn): void {
  const { incumbent, budget, allowance } = turn;
  const trialEnd = budget.work + Math.min(TRIAL_TURNS * allowance, TRIAL_WORK);
  let gap;
  do {
    gap = incumbent.bound - incumbent.profit;
    if (budget.attempt(allowance, () => branchToTheEnd(turn)) !== 'allowance') return;
  } while (budget.work < trialEnd || incumbent.bound - incumbent.profit < PAYING_GAP_FACTOR * gap);
}

interface Branch {
  readonly mixture: Mixture;
  readonly bound: number;
  /** Those of the branch that it came from. */
  readonly start: Prices;
}

/**
 * Branch and bound on the formula's variables, only until what is left has a circuit for the engine. Best bound first,
 * and depth first while memory is short. Exact for any numbers; exponential at worst. It can be interrupted and resumed.
 */
export class Branching {
  private readonly open = new Heap<Branch>((a, b) => a.bound > b.bound);
  /** The branch in hand is the last, and stays here until it is done. */
  private readonly deep: Branch[];
  private bytes: number;

  constructor(
    whole: Mixture,
    start: Prices,
    private readonly incumbent: Incumbent,
    private readonly budget: Budget,
    /** False if the mixture is only a part of what the incumbent bounds. */
    private readonly isWhole: boolean,
  ) {
    this.deep = [{ mixture: whole, bound: incumbent.bound, start }];
    this.bytes = bytesOf(whole);
  }

  /** Returns once nothing better is left to find. */
  run(): void {
    const { incumbent, budget, open, deep } = this;
    while (!incumbent.isSettled && deep.length + open.entries.length > 0) {
      if (deep.length === 0) deep.push(open.pop()!);
      budget.ensure(this.bytes);
      const halves = this.expand(deep.at(-1)!);
      this.bytes -= bytesOf(deep.pop()!.mixture);
      for (const half of halves) {
        this.bytes += bytesOf(half.mixture);
        if (this.bytes < budget.freeBytes / 4) open.push(half);
        else deep.push(half);
      }
      if (this.isWhole)
        incumbent.limit(deep.reduce((most, { bound }) => Math.max(most, bound), open.entries[0]?.bound ?? -Infinity));
    }
  }

  private expand({ mixture, bound: inherited, start }: Branch): Branch[] {
    const { incumbent, budget } = this;
    if (inherited < incumbent.target) return [];
    budget.spend(5000 + mixture.model.size.length);
    if (mixture.isCircuit) {
      search(mixture.toSubproblem(), incumbent, budget, { isWhole: false });
      return [];
    }
    const dual = relaxMixture(mixture, incumbent, budget, start);
    const bound = Math.min(inherited, dual.bound);
    const affordable = firstAffordable(mixture);
    if (dual.bound - incumbent.target > 4 * affordable) {
      const core = dual.narrow(affordable);
      if (core?.isCircuit)
        budget.attempt(CORE_WORK, () => search(core.toSubproblem(), incumbent, budget, { isWhole: false }));
    }
    const narrowed = bound < incumbent.target ? undefined : dual.narrow(dual.bound - incumbent.target);
    const halves = !narrowed ? [] : narrowed.isCircuit ? [narrowed] : split(narrowed, dual, budget);
    return halves.map((half) => ({ mixture: half, bound, start: { prices: dual.prices, clauses: dual.clauses } }));
  }
}

function bytesOf({ circuit, formula, fixed }: Mixture): number {
  return (
    2000 +
    BYTES_PER_NODE * (circuit.nodeCount + formula.variableCount) +
    16 * (formula.clauses.entries.length + fixed.length)
  );
}

/** About what the cheapest few dozen choices cost. */
export function firstAffordable({ model, formula, circuit }: Mixture): number {
  return (meanOfPositive(model.profit) * FIRST_CORE_ITEMS) / (formula.variableCount + circuit.leafCount);
}
