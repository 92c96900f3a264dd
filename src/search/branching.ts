import type { Mixture } from '../bounds/mixture.js';
import type { Prices } from '../bounds/relaxation.js';
import type { Turn } from '../bounds/turn.js';
import { BYTES_PER_NODE } from '../circuit/builder.js';
import type { Incumbent } from '../engine/incumbent.js';
import type { Budget } from '../support/budget.js';
import { Heap } from '../support/heap.js';
import { expand, type Branch } from './branch.js';

/** Branching gets another turn if the last one cut the gap to this share. */
const PAYING_GAP_FACTOR = 0.75;
/** Its first turns come on trust, up to about what HiGHS takes to start. */
const TRIAL_TURNS = 8;
const TRIAL_WORK = 8e7;
/** A dive ends with the first round of listing that takes this much. */
const LISTING_WORK_OF_A_DIVE = 1e6;

/** Each search has one tree, which a later turn takes up where an earlier one left it. */
const trees = new WeakMap<Incumbent, Branching>();

function treeOf({ mixture, dual, incumbent, budget }: Turn): Branching {
  if (!trees.has(incumbent)) trees.set(incumbent, new Branching(mixture, dual, incumbent, budget));
  return trees.get(incumbent)!;
}

export function branch(turn: Turn): void {
  if (turn.allowance === Infinity) treeOf(turn).run();
  else turn.budget.attempt(turn.allowance, () => treeOf(turn).run());
}

export function branchWhileItPays(turn: Turn): void {
  const { incumbent, budget, allowance } = turn;
  const trialEnd = budget.work + Math.min(TRIAL_TURNS * allowance, TRIAL_WORK);
  let gap;
  do {
    gap = incumbent.bound - incumbent.profit;
    if (budget.attempt(allowance, () => treeOf(turn).run()) !== 'allowance') return;
  } while (budget.work < trialEnd || incumbent.bound - incumbent.profit < PAYING_GAP_FACTOR * gap);
}

/**
 * Branch and bound, only until what is left can be solved outright. Half of the work goes to the best bound, and half
 * to dives from there, which find selections. It goes depth first while memory is short.
 * Exact for any numbers; exponential at worst. It can be interrupted and resumed.
 */
export class Branching {
  private readonly open = new Heap<Branch>((a, b) => a.bound > b.bound);
  /** The branch in hand is the last, and stays here until it is done. */
  private readonly deep: Branch[];
  private bytes: number;
  private isDiving = false;
  /** The work done outside dives, less that done in them. */
  private diveCredit = 0;

  /** With a `floor`, the mixture is only a part of what the incumbent bounds, and profits below that are not sought. */
  constructor(
    mixture: Mixture,
    start: Prices | undefined,
    private readonly incumbent: Incumbent,
    private readonly budget: Budget,
    private readonly floor?: number,
  ) {
    this.deep = [{ mixture, bound: incumbent.bound, start }];
    this.bytes = bytesOf(mixture);
  }

  /** Returns once nothing better is left to find. */
  run(): void {
    const { incumbent, budget, open, deep, floor } = this;
    while (!incumbent.isSettled && deep.length + open.entries.length > 0) {
      if (deep.length === 0) deep.push(open.pop()!);
      budget.ensure(this.bytes);
      const inHand = deep.at(-1)!;
      const startedAt = budget.work;
      const next = inHand.bound < (floor ?? -Infinity) ? [] : expand(inHand, incumbent, budget);
      this.bytes -= bytesOf(deep.pop()!.mixture);
      this.steerDive(inHand, next, budget.work - startedAt);
      for (const one of next.toReversed()) {
        this.bytes += bytesOf(one.mixture);
        if ((this.isDiving && one === next[0]) || this.bytes >= budget.freeBytes / 4) deep.push(one);
        else open.push(one);
      }
      const highest = deep.reduce((most, { bound }) => Math.max(most, bound), open.entries[0]?.bound ?? -Infinity);
      if (floor === undefined) incumbent.limit(highest);
    }
  }

  private steerDive(done: Branch, next: Branch[], work: number): void {
    this.diveCredit += this.isDiving ? -work : work;
    const isAtBottom = next.length === 0 || (done.listing !== undefined && work >= LISTING_WORK_OF_A_DIVE);
    this.isDiving = !isAtBottom && (this.isDiving || this.diveCredit >= 0);
  }
}

function bytesOf({ circuit, formula, fixed }: Mixture): number {
  return (
    2000 +
    BYTES_PER_NODE * (circuit.nodeCount + formula.variableCount) +
    24 * (formula.clauses.entries.length + fixed.length)
  );
}
