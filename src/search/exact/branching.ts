import type { Residual } from '../problem/residual.js';
import type { Prices } from '../relaxations/relaxation.js';
import type { Technique } from '../technique.js';
import { BYTES_PER_NODE } from '../../circuit/builder.js';
import type { Incumbent } from '../problem/incumbent.js';
import type { Meter } from '../../support/meter.js';
import { Heap } from '../../support/heap.js';
import { expand, type Branch } from './branch.js';

/** A dive ends with the first round of listing that takes this much. */
const LISTING_WORK_OF_A_DIVE = 1e6;

/** A search has one tree, which each turn takes up where the last one left it. */
export const BRANCHING: Technique = {
  name: 'branching',
  begin() {
    let tree: Branching | undefined;
    return ({ residual, dual, incumbent, meter, allowance }) => {
      tree ??= new Branching(residual, dual, incumbent, meter);
      return meter.attempt(allowance, () => tree!.run()) === 'allowance';
    };
  },
};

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
