// What the relaxation has learned of each way, for the local searches to follow.
import { listOf } from '../../graph/digraph.js';
import { OUT } from '../../model/ways.js';
import { integers, sumAt } from '../../support/arrays.js';
import type { Random } from '../../support/random.js';
import type { WayRows } from './rows.js';

const LEAST_APPEAL_OF_NONE = 0.05;

export class Guide {
  constructor(
    private readonly written: WayRows,
    private readonly bound: number,
    /** By way: how much of it the relaxation takes, and at least how far below `bound` it leaves a selection. */
    private readonly shares: Float64Array,
    private readonly losses: Float64Array,
    /** A loss of this much halves the second part of a way's appeal. */
    private readonly typicalLoss: number,
  ) {}

  /** Whether a selection with this way may reach a target. */
  allows(way: number, target: number): boolean {
    return this.bound - this.losses[way] >= target;
  }

  /** From 0 to 1. */
  appealOf(way: number): number {
    return (this.shares[way] + Math.exp((-Math.LN2 * this.losses[way]) / this.typicalLoss)) / 2;
  }

  /** All the ways, the most appealing first. */
  ranked(): Int32Array {
    const { shares, losses } = this;
    const scores = shares.map((share, way) => share - Math.min(1e9, losses[way] / this.typicalLoss) / 1000);
    return this.written.ways.entries.toSorted((a, b) => scores[b] - scores[a]);
  }

  /** For each item, so many draws of a way or of `OUT`, each as often as it appeals. Linear. */
  draws(count: number, random: Random): Int32Array {
    const { ways } = this.written;
    const draws = integers(count * (ways.start.length - 1));
    for (let item = 0; item + 1 < ways.start.length; item++) {
      const own = [...listOf(ways, item)];
      const weights = own.map((way) => this.appealOf(way));
      weights.push(Math.max(LEAST_APPEAL_OF_NONE, 1 - sumAt(this.shares, own)));
      const stride = weights.reduce((sum, weight) => sum + weight) / count;
      for (let draw = 0, place = 0, left = stride * random.fraction(); draw < count; draw++, left += stride) {
        while (place < own.length && left >= weights[place]) left -= weights[place++];
        draws[item * count + draw] = own[place] ?? OUT;
      }
    }
    return draws;
  }
}

/** For `context.shared`. */
export const latestGuide = (): { guide?: Guide } => ({});
