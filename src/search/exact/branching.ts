import type { Residual } from '../problem/residual.js';
import type { Prices } from '../relaxations/relaxation.js';
import type { Turn } from '../technique.js';
import { BYTES_PER_NODE } from '../../circuit/builder.js';
import type { Incumbent } from '../problem/incumbent.js';
import type { Meter } from '../../support/meter.js';
import { Heap } from '../../support/heap.js';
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

function treeOf({ residual, dual, incumbent, meter }: Turn): Branching {
  if (!trees.has(incumbent)) trees.set(incumbent, new Branching(residual, dual, incumbent, meter));
  return trees.get(incumbent)!;
}

export function branch(turn: Turn): void {
  if (turn.allowance === Infinity) treeOf(turn).run();
  else turn.meter.attempt(turn.allowance, () => treeOf(turn).run());
}

export function branchWhileItPays(turn: Turn): void {
  const { incumbent, meter, allowance } = turn;
  const trialEnd = meter.work + Math.min(TRIAL_TURNS * allowance, TRIAL_WORK);
  let gap;
  do {
    gap = incumbent.bound - incumbent.profit;
    if (meter.attempt(allowance, () => treeOf(turn).run()) !== 'allowance') return;
  } while (meter.work < trialEnd || incumbent.bound - incumbent.profit < PAYING_GAP_FACTOR * gap);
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

  /** With a `floor`, the residual problem is only a part of what the incumbent bounds, and profits below that are not sought. */
  constructor(
    residual: Residual,
    start: Prices | undefined,
    private readonly incumbent: Incumbent,
    private readonly meter: Meter,
    private readonly floor?: number,
  ) {
    this.deep = [{ residual, bound: incumbent.bound, start }];
    this.bytes = bytesOf(residual);
  }

  /** Returns once nothing better is left to find. */
  run(): void {
    const { incumbent, meter, open, deep, floor } = this;
    while (!incumbent.isSettled && deep.length + open.entries.length > 0) {
      if (deep.length === 0) deep.push(open.pop()!);
      meter.ensure(this.bytes);
      const inHand = deep.at(-1)!;
      const startedAt = meter.work;
      const next = inHand.bound < (floor ?? -Infinity) ? [] : expand(inHand, incumbent, meter);
      this.bytes -= bytesOf(deep.pop()!.residual);
      this.steerDive(inHand, next, meter.work - startedAt);
      for (const one of next.toReversed()) {
        this.bytes += bytesOf(one.residual);
        if ((this.isDiving && one === next[0]) || this.bytes >= meter.freeBytes / 4) deep.push(one);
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

function bytesOf({ circuit, formula, fixed }: Residual): number {
  return (
    2000 +
    BYTES_PER_NODE * (circuit.nodeCount + formula.variableCount) +
    24 * (formula.clauses.entries.length + fixed.length)
  );
}
