// Reliability branching (Achterberg, Koch and Martin 2005). A split is judged by the product of what its two sides lower the
// bound by. That is estimated from what it did elsewhere in the tree, its pseudocosts, and until those are reliable it is
// tried out with a few pivots. An item's ways are split into "by this start" and "later or never", which is even where a
// single way against all others is not.
import { chosen, leftOut, type Literal } from '../../model/clauses.js';
import { FREE } from '../../model/propagator.js';
import { bytes, floats } from '../../support/arrays.js';
import type { Means } from '../context.js';
import type { Domain } from './domain.js';
import { NONE, type Choice, type Program } from './program.js';
import type { Relaxation } from './relaxation.js';

const WHOLE = 1e-6;
/** Losses count as at least this, so that a product of two of them still tells splits apart. */
const LEAST_LOSS = 1e-3;

/** On a column, or with a `choice` on its ways up to that column. The point has this `share` of them. */
export interface Split {
  readonly column: number;
  readonly choice?: Choice;
  readonly share: number;
  /** By side: by how much it is expected to lower the bound. It is infinite where the side is proven to be cut off. */
  losses: number[];
  score: number;
}

/** What side 1 and side 0 of a split assume. */
export function literalsOf({ column, choice }: Split, side: number): Literal[] {
  if (!choice) return [side ? chosen(column) : leftOut(column)];
  const { item, ways } = choice;
  const end = ways.indexOf(column) + 1;
  const literals = Array.from(side ? ways.subarray(end) : ways.subarray(0, end), leftOut);
  return side && item !== NONE ? [chosen(item), ...literals] : literals;
}

/** By key and by side: how much the bound has fallen, on average, for each unit that a split moved its columns there. */
export class Pseudocosts {
  private readonly sums: Float64Array;
  private readonly counts: Float64Array;

  /** One more key stands for all of them together. */
  constructor(private readonly keyCount: number) {
    [this.sums, this.counts] = [floats(2 * keyCount + 2), floats(2 * keyCount + 2)];
  }

  learn(key: number, side: number, share: number, loss: number): void {
    const rate = Math.max(0, loss) / Math.abs(side - share);
    for (const own of Number.isFinite(rate) ? [key, this.keyCount] : []) {
      this.sums[2 * own + side] += rate;
      this.counts[2 * own + side]++;
    }
  }

  estimate(key: number, side: number, share: number): number {
    const at = 2 * (this.counts[2 * key + side] > 0 ? key : this.keyCount) + side;
    return Math.abs(side - share) * (this.counts[at] > 0 ? this.sums[at] / this.counts[at] : 1);
  }

  countOf(key: number): number {
    return Math.min(this.counts[2 * key], this.counts[2 * key + 1]);
  }
}

export class Splitter {
  private readonly isWayOfChoice: Uint8Array;

  constructor(
    private readonly program: Program,
    private readonly domain: Domain,
    private readonly relaxation: Relaxation,
    private readonly pseudocosts: Pseudocosts,
    private readonly means: Means,
  ) {
    this.isWayOfChoice = bytes(program.way.length);
    for (const { ways } of program.choices) for (const column of ways) this.isWayOfChoice[column] = 1;
  }

  /** All those that cut off the point. There are none if it is whole. */
  list(): Split[] {
    const { isWayOfChoice, pseudocosts } = this;
    const [{ point }, { values }, { decisionCount, choices, key }] = [this.relaxation, this.domain, this.program];
    const splits: Split[] = [];
    const consider = (column: number, share: number, choice?: Choice): void => {
      if (!(share > WHOLE && share < 1 - WHOLE) || values[column] !== FREE) return;
      const losses = [pseudocosts.estimate(key[column], 0, share), pseudocosts.estimate(key[column], 1, share)];
      splits.push({ column, choice, share, losses, score: scoreOf(losses) });
    };
    for (let column = 0; column < decisionCount; column++) if (!isWayOfChoice[column]) consider(column, point[column]);
    for (const choice of choices) {
      let share = 0;
      for (const column of choice.ways) if (point[column] > WHOLE) consider(column, (share += point[column]), choice);
    }
    this.means.meter.work += decisionCount + 30 * splits.length;
    return splits;
  }

  /** The best of some splits of a branch whose linear bound is `linear`. One with a side that is cut off ends the search. */
  choose(splits: Split[], linear: number, cutoff: number): Split {
    const { pseudocosts, program } = this;
    const { reliableCount, lookAhead } = this.means.tuning.linear;
    let best: Split | undefined;
    let failures = 0;
    for (const split of splits.sort((a, b) => b.score - a.score)) {
      const isTried = failures < lookAhead && pseudocosts.countOf(program.key[split.column]) < reliableCount;
      if (isTried) {
        split.losses = [0, 1].map((side) => this.tryOut(split, side, linear, cutoff));
        split.score = scoreOf(split.losses);
      }
      if (!best || split.score > best.score) [best, failures] = [split, 0];
      else if (isTried) failures++;
      if (best.score === Infinity) break;
    }
    return best!;
  }

  private tryOut(split: Split, side: number, linear: number, cutoff: number): number {
    const { domain, relaxation, program } = this;
    const { length } = domain;
    const isPossible = domain.assume(literalsOf(split, side));
    const estimate = isPossible ? relaxation.probe(cutoff, this.means.tuning.linear.probePivots) : -Infinity;
    domain.retract(length);
    this.pseudocosts.learn(program.key[split.column], side, split.share, linear - Math.max(estimate, cutoff - 1));
    return estimate === -Infinity ? Infinity : Math.min(Number.MAX_SAFE_INTEGER, linear - estimate);
  }
}

function scoreOf([down, up]: number[]): number {
  return Math.max(LEAST_LOSS, down) * Math.max(LEAST_LOSS, up);
}
