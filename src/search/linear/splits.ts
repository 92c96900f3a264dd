// Reliability branching (Achterberg, Koch and Martin 2005). A split is judged by the product of what its two sides lower the
// bound by. That is estimated from what it did elsewhere in the tree, its pseudocosts, and until those are reliable it is
// tried out with a few pivots. An item's ways are split into "by this start" and "later or never", which is even where a
// single way against all others is not. For the same reason, a sum is split into "at most k" and "more".
import { chosen, leftOut, type Literal } from '../../model/clauses.js';
import { FREE } from '../../model/propagator.js';
import { bytes, floats } from '../../support/arrays.js';
import type { Means } from '../context.js';
import type { Domain } from './domain.js';
import type { Line } from './line.js';
import { NONE, type Choice, type Program } from './program.js';
import type { Relaxation } from './relaxation.js';

const WHOLE = 1e-6;
/** Losses count as at least this, so that a product of two of them still tells splits apart. */
const LEAST_LOSS = 1e-3;

/**
 * On a `column`, on the ways of a `choice` up to that column, or on a `sum`. The point has that much of them which is the
 * whole number `floor` and the fraction `share`.
 */
export interface Split {
  readonly key: number;
  readonly column: number;
  readonly choice: Choice | undefined;
  readonly sum: Line | undefined;
  readonly floor: number;
  readonly share: number;
  /** By side: by how much it is expected to lower the bound. It is infinite where the side is proven to be cut off. */
  losses: number[];
  score: number;
}

/** What a branch assumes. */
export interface Assumptions {
  readonly literals: Literal[];
  readonly ranges: { readonly sum: Line; readonly least: number; readonly most: number }[];
}

/** Side 1 has more than the point, and side 0 less. */
export function sideOf({ column, choice, sum, floor }: Split, side: number): Assumptions {
  if (sum)
    return { literals: [], ranges: [{ sum, least: side ? floor + 1 : sum.least, most: side ? sum.most : floor }] };
  if (!choice) return { literals: [side ? chosen(column) : leftOut(column)], ranges: [] };
  const { item, ways } = choice;
  const end = ways.indexOf(column) + 1;
  const literals = side && item !== NONE ? [chosen(item)] : [];
  for (let place = side ? end : 0; place < (side ? ways.length : end); place++) literals.push(leftOut(ways[place]));
  return { literals, ranges: [] };
}

export function narrow(ranges: Assumptions['ranges']): void {
  for (const { sum, least, most } of ranges) [sum.least, sum.most] = [least, most];
}

/** By key and by side: how much the bound has fallen, on average, for each unit that a split moved its columns there. */
export class Pseudocosts {
  private readonly sums: Float64Array;
  private readonly counts: Float64Array;

  /** One more key stands for all of them together. */
  constructor(private readonly keyCount: number) {
    [this.sums, this.counts] = [floats(2 * keyCount + 2), floats(2 * keyCount + 2)];
  }

  learn({ key, share }: Split, side: number, loss: number): void {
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
    private readonly isProbing: boolean,
  ) {
    this.isWayOfChoice = bytes(program.way.length);
    for (const { ways } of program.choices) for (const column of ways) this.isWayOfChoice[column] = 1;
  }

  /** All those that cut off the point. There are none if it is whole. */
  list(): Split[] {
    const { isWayOfChoice, relaxation, program } = this;
    const { point, simplex } = relaxation;
    const splits: Split[] = [];
    for (let column = 0; column < program.decisionCount; column++)
      if (isFraction(point[column]) && !isWayOfChoice[column]) splits.push(this.splitAt(column, point[column]));
    for (const choice of program.choices) {
      let share = 0;
      for (const column of choice.ways)
        if (point[column] > WHOLE && isFraction((share += point[column])))
          splits.push(this.splitAt(column, share, choice));
    }
    for (let place = 0; place < relaxation.sums.length && splits.length > 0; place++) {
      const sum = relaxation.sums[place];
      const value = simplex.sumAt(sum);
      if (value > sum.least && value < sum.most && isFraction(value % 1))
        splits.push(this.splitAt(NONE, value, undefined, sum, program.sums[place].key));
    }
    this.means.meter.work += program.decisionCount + 30 * splits.length;
    return splits.filter((split) => this.isOpen(split));
  }

  /** Whether each side rules something out. */
  isOpen({ column, choice, sum }: Split): boolean {
    const { values } = this.domain;
    if (sum || !choice) return sum !== undefined || values[column] === FREE;
    const { item, ways } = choice;
    return (
      values[column] === FREE &&
      (values[item] === FREE || ways.some((later) => later > column && values[later] === FREE))
    );
  }

  splitAt(column: number, value: number, choice?: Choice, sum?: Line, key = this.program.key[column]): Split {
    const floor = sum ? Math.floor(value) : 0;
    const share = value - floor;
    const losses = [this.pseudocosts.estimate(key, 0, share), this.pseudocosts.estimate(key, 1, share)];
    return { key, column, choice, sum, floor, share, losses, score: scoreOf(losses) };
  }

  /** The best of some splits of a branch whose linear bound is `linear`. One with a side that is cut off ends the search. */
  choose(splits: Split[], linear: number, cutoff: number): Split {
    const { pseudocosts } = this;
    const { reliableCount, lookAhead } = this.means.tuning.linear;
    let best: Split | undefined;
    let failures = 0;
    for (const split of splits.sort((a, b) => b.score - a.score)) {
      const isTried = this.isProbing && failures < lookAhead && pseudocosts.countOf(split.key) < reliableCount;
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
    const { domain, relaxation } = this;
    const { length } = domain;
    const { literals, ranges } = sideOf(split, side);
    const before = ranges.map(({ sum }) => ({ sum, least: sum.least, most: sum.most }));
    narrow(ranges);
    const isPossible = domain.assume(literals);
    const estimate = isPossible ? relaxation.probe(cutoff, this.means.tuning.linear.probePivots) : -Infinity;
    domain.retract(length);
    narrow(before);
    this.pseudocosts.learn(split, side, linear - Math.max(estimate, cutoff - 1));
    return estimate === -Infinity ? Infinity : Math.min(Number.MAX_SAFE_INTEGER, linear - estimate);
  }
}

function isFraction(share: number): boolean {
  return share > WHOLE && share < 1 - WHOLE;
}

function scoreOf([down, up]: number[]): number {
  return Math.max(LEAST_LOSS, down) * Math.max(LEAST_LOSS, up);
}
