import { enlarged, floats, integers, sumAt } from '../../../support/arrays.js';
import type { Meter } from '../../../support/meter.js';
import { Random } from '../../../support/random.js';

/** Items that are bound by nothing but one capacity, which is not negative. */
export interface PlainKnapsack {
  readonly size: Float64Array;
  readonly profit: Float64Array;
  readonly capacity: number;
}

export const NONE = -1;

/**
 * The items that fit and earn something, by falling efficiency, which is profit over size. Those before the break item
 * fit together, and it does not fit beside them. Only what is asked for is sorted: quickselect finds the break item in
 * expected O(n), and leaves blocks on both sides that are split further as they are reached (Pisinger 1995).
 */
export class Ranking {
  /** The items before the break item, and their total size. */
  readonly taken: Int32Array;
  readonly size: number = 0;
  /** `NONE` if all fit. */
  readonly breakItem: number = NONE;

  private readonly items: Int32Array;
  private readonly efficiency: Float64Array;
  /** The starts and ends of the unsorted blocks before the break item, and from it on. The nearest comes last. */
  private readonly before: number[] = [];
  private readonly after: number[] = [];
  private readonly random = new Random(1);

  constructor(
    { size, profit, capacity }: PlainKnapsack,
    private readonly meter: Meter,
  ) {
    const [items, efficiency] = ([this.items, this.efficiency] = [integers(size.length), floats(size.length)]);
    let [from, to] = [0, 0];
    for (let item = 0; item < size.length; item++) {
      items[to] = item;
      efficiency[to] = profit[item] / size[item];
      to += +(profit[item] > 0) & +(size[item] <= capacity);
    }
    while (from < to) {
      const middle = this.split(from, to);
      const total = this.size + sumAt(size, items.subarray(from, middle));
      if (total <= capacity) {
        this.before.push(from, middle);
        [this.size, from] = [total, middle];
      } else if (to - from > 1) {
        this.after.push(middle, to);
        to = middle;
      } else {
        this.after.push(from, to);
        [this.breakItem, to] = [items[from], from];
      }
    }
    // A copy, since `next` overwrites the items that are not open.
    this.taken = enlarged(items.subarray(0, from), from);
  }

  /** The next item outwards from the break that `isOpen`, on one side, or `NONE`. An item that is not open must stay so. */
  next(isTaken: boolean, isOpen: (item: number) => boolean): number {
    const { items, efficiency } = this;
    const blocks = isTaken ? this.before : this.after;
    while (blocks.length > 0) {
      const [end, from] = [blocks.pop()!, blocks.pop()!];
      let to = from;
      for (let at = from; at < end; at++) {
        items[to] = items[at];
        efficiency[to] = efficiency[at];
        to += +isOpen(items[at]);
      }
      if (to - from === 1) return items[from];
      if (to === from) continue;
      const middle = this.split(from, to);
      if (isTaken) blocks.push(from, middle, middle, to);
      else blocks.push(middle, to, from, middle);
    }
    return NONE;
  }

  /**
   * Moves the more efficient items of a block to its front, and gives where the others begin. Only a block of one item
   * is all front, and none is all back. Ties go to both sides in turn.
   */
  private split(from: number, to: number): number {
    const { efficiency } = this;
    this.swap(from + this.random.below(to - from), to - 1);
    const pivot = efficiency[to - 1];
    let middle = from;
    // Arithmetic stands in for a branch, which the processor could not predict.
    for (let at = from; at < to - 1; at++) {
      const isFront = +(efficiency[at] > pivot) | (+(efficiency[at] === pivot) & at);
      this.swap(at, middle);
      middle += isFront;
    }
    this.swap(middle, to - 1);
    this.meter.spend(to - from);
    return Math.max(middle, from + 1);
  }

  private swap(one: number, other: number): void {
    const { items, efficiency } = this;
    const item = items[one];
    const own = efficiency[one];
    items[one] = items[other];
    efficiency[one] = efficiency[other];
    items[other] = item;
    efficiency[other] = own;
  }
}
