import { bytes, commonDivisor, flagsAt, indicesWhere, magnitude, sumAt } from '../../../support/arrays.js';
import type { Meter } from '../../../support/meter.js';
import type { Incumbent } from '../../incumbent.js';
import { roundingMargin } from '../valuation.js';
import { BackPointers } from '../dp/back-pointers.js';
import { emptyList } from '../dp/lists.js';
import { NONE, Ranking, type PlainKnapsack } from './ranking.js';
import type { Tools } from '../../context.js';
import type { Tuning } from '../../tuning.js';

/**
 * The dynamic program of Pisinger's Minknap (1997). It starts from the break solution, and goes outwards from the break
 * item: by turns it may add the best item that is left out, and drop the worst that is taken. A state may be over the
 * capacity. It dies once filling its room, or shedding its excess, at the next items' efficiency cannot reach the target.
 * Expected O(n), and O(L) for each item that it reaches, with lists of length L.
 */
export class ExpandingCore {
  private readonly ranking: Ranking;
  private readonly capacity: number;
  private readonly profitStep: number;
  private readonly isTaken: Uint8Array;
  /** The items of the core, and a flag for each. */
  private readonly reached: number[] = [];
  private readonly isReached: Uint8Array;
  /** The break item's efficiency, the bound at that price, and more than the rounding error of any bound here. */
  private readonly price: number;
  private readonly bound: number;
  private readonly margin: number;
  /** The next item to add and the next to drop, and which of the two has the turn. */
  private readonly upcoming: number[];
  private turn = 0;
  private readonly backPointers: BackPointers;
  private list = emptyList(1);
  private spare = emptyList(0);
  private nextPairing: number;
  private readonly incumbent: Incumbent;
  private readonly meter: Meter;
  private readonly tuning: Tuning;

  /** Gives the incumbent the break solution and its bound. */
  constructor(
    private readonly knapsack: PlainKnapsack,
    { incumbent, meter, tuning }: Tools,
  ) {
    [this.incumbent, this.meter, this.tuning, this.nextPairing] = [incumbent, meter, tuning, tuning.plain.firstPairing];
    const { size, profit, capacity } = knapsack;
    this.capacity = capacity - (capacity % commonDivisor(size));
    this.profitStep = commonDivisor(profit);
    const { taken, breakItem } = (this.ranking = new Ranking({ size, profit, capacity: this.capacity }, meter));
    const takenProfit = sumAt(profit, taken);
    [this.isTaken, this.isReached] = [flagsAt(taken, size.length), bytes(size.length)];
    this.price = this.efficiencyOf(breakItem, 0);
    this.margin = roundingMargin(0, magnitude(profit), false);
    this.bound =
      takenProfit + (breakItem === NONE ? 0 : this.price * (this.capacity - this.ranking.size) + this.margin);
    this.backPointers = new BackPointers(meter);
    this.list.totals.set([this.ranking.size, takenProfit, Infinity]);
    this.list.length = 1;
    this.offer(0, NONE);
    incumbent.prove(this.bound - (this.bound % this.profitStep));
    this.upcoming = [false, true].map((isTaken) => this.ranking.next(isTaken, this.isOpen));
  }

  /** Goes on until the incumbent is settled, this much `work` is spent, or the list is too long. */
  expand(work: number): void {
    const { incumbent, meter, upcoming } = this;
    const end = meter.work + work;
    while (!incumbent.isSettled && meter.work < end && this.list.length < this.tuning.plain.mostStates) {
      if (this.list.length === 0 || (upcoming[0] === NONE && upcoming[1] === NONE)) return incumbent.complete();
      const item = upcoming[this.turn];
      upcoming[this.turn] = this.ranking.next(this.turn === 1, this.isOpen);
      this.turn ^= 1;
      if (item === NONE) continue;
      this.merge(item);
      this.offer(this.lastWithin(this.capacity), NONE);
      if (this.list.length >= this.nextPairing) this.pair();
    }
  }

  /** If so, the core can hardly change how many items are taken, and that number is worth a bound of its own. */
  get hasAlikeSizes(): boolean {
    const sizes = this.reached.map((item) => this.knapsack.size[item]).sort((a, b) => a - b);
    return sizes.at(-1)! <= this.tuning.plain.alikeSizes * sizes[0];
  }

  /** The least profit that reaches the target. */
  private get needed(): number {
    const { target } = this.incumbent;
    const rest = this.profitStep === 1 ? 0 : target % this.profitStep;
    return rest > 0 ? target - rest + this.profitStep : target;
  }

  /** Whether a selection that reaches the target may differ from the break solution in this item. */
  private readonly isOpen = (item: number): boolean =>
    Math.abs(this.knapsack.profit[item] - this.price * this.knapsack.size[item]) <= this.bound - this.incumbent.target;

  private efficiencyOf(item: number, otherwise: number): number {
    return item === NONE ? otherwise : this.knapsack.profit[item] / this.knapsack.size[item];
  }

  /** Merges the list with a copy in which the item is reversed. */
  private merge(item: number): void {
    const { capacity, backPointers, knapsack } = this;
    const { length, totals, backPointer } = this.list;
    const sign = 1 - 2 * this.isTaken[item];
    const [moreSize, moreProfit] = [sign * knapsack.size[item], sign * knapsack.profit[item]];
    const [toAdd, toDrop] = [this.efficiencyOf(this.upcoming[0], 0), this.efficiencyOf(this.upcoming[1], Infinity)];
    const needed = this.needed - this.margin;
    const merged = this.spare.backPointer.length > 2 * length ? this.spare : emptyList(8 * length);
    backPointers.reserve(length, () => [backPointer.subarray(0, length)]);
    const { steps } = backPointers;
    let count = 0;
    for (let kept = 0, changed = 0, best = -Infinity; kept + changed < 2 * length;) {
      const isChanged = +(totals[2 * changed] + moreSize < totals[2 * kept]);
      const state = kept + isChanged * (changed - kept);
      const size = totals[2 * state] + isChanged * moreSize;
      const profit = totals[2 * state + 1] + isChanged * moreProfit;
      changed += isChanged;
      kept += 1 - isChanged;
      if (profit <= best) continue;
      best = profit;
      if (profit + (capacity - size) * (size <= capacity ? toAdd : toDrop) < needed) continue;
      if (count > 0 && merged.totals[2 * count - 2] === size) count--;
      merged.totals[2 * count] = size;
      merged.totals[2 * count + 1] = profit;
      merged.backPointer[count++] = isChanged ? backPointers.count : backPointer[state];
      if (!isChanged) continue;
      steps[2 * backPointers.count] = item;
      steps[2 * backPointers.count++ + 1] = backPointer[state];
    }
    merged.totals[2 * count] = Infinity;
    merged.length = count;
    [this.list, this.spare] = [merged, this.list];
    this.reached.push(item);
    this.isReached[item] = 1;
    this.meter.spend(20 + 2 * length);
  }

  /**
   * Tries items from far outside the core, each with the state that suits it best. Near the break the sizes are often
   * alike, and this finds a selection that fills the capacity long before the core does (Martello, Pisinger and Toth 1999).
   */
  private pair(): void {
    const { size } = this.knapsack;
    const stride = Math.ceil(size.length / (this.tuning.plain.pairsPerState * this.list.length));
    for (let item = this.list.length % stride; item < size.length && !this.incumbent.isSettled; item += stride) {
      if (this.isReached[item] || !this.isOpen(item)) continue;
      this.offer(this.lastWithin(this.capacity - (1 - 2 * this.isTaken[item]) * size[item]), item);
    }
    this.meter.spend((5 * size.length) / stride);
    this.nextPairing = 2 * this.list.length;
  }

  /** The largest state of at most this size, or `NONE`. */
  private lastWithin(size: number): number {
    const { length, totals } = this.list;
    let last = NONE;
    for (let step = 1 << (31 - Math.clz32(length + 1)); step > 0; step >>= 1)
      last += step * +(totals[2 * Math.min(last + step, length)] <= size);
    return last;
  }

  /** Offers a state with one more item reversed, or `NONE`. */
  private offer(state: number, item: number): void {
    const { list, isTaken, incumbent } = this;
    if (state === NONE) return;
    const profit =
      list.totals[2 * state + 1] + (item === NONE ? 0 : (1 - 2 * isTaken[item]) * this.knapsack.profit[item]);
    if (profit <= incumbent.profit) return;
    const reversed = this.backPointers.arcsOf(list.backPointer[state]);
    if (item !== NONE) reversed.push(item);
    incumbent.promise(profit, () => {
      const isReversed = flagsAt(reversed, isTaken.length);
      return indicesWhere(isTaken.length, (own) => isTaken[own] !== isReversed[own]);
    });
  }
}
