import { floats, integers } from '../../../support/arrays.js';
import type { Meter } from '../../../support/meter.js';
import { AMOUNTS, LOSS, PROFIT, type Half } from './half.js';

const BUCKET = 6;

/**
 * A k-d tree over some states of a half, which finds the best partner for a state of the other. A pair falls short of the
 * bound by its two losses and by what it leaves of each limit, at that limit's price. So a box of states is skipped if all
 * of them overstep a limit, or fall too far short. O(n log n) to build, and about O(log n) a search with few limits.
 */
export class Partners {
  /** The states' numbers, in the order of `states`. */
  private readonly numbers: Float64Array;
  /** By node: the least of each number, and then the greatest. Node i has the children 2i and 2i + 1. */
  private readonly boxes: Float64Array;
  private readonly firstLeaf: number;
  private readonly pending = integers(64);

  constructor(
    half: Half,
    readonly states: Int32Array,
    private readonly prices: Float64Array,
    private readonly meter: Meter,
  ) {
    const { stride } = half;
    this.firstLeaf = 2 ** Math.max(0, Math.ceil(Math.log2(states.length / BUCKET)));
    meter.hold(8 * stride * (states.length + 4 * this.firstLeaf));
    this.numbers = floats(states.length * stride);
    this.boxes = floats(4 * this.firstLeaf * stride);
    states.forEach((state, place) => {
      for (let column = 0; column < stride; column++)
        this.numbers[place * stride + column] = half.numbers[state * stride + column];
    });
    for (let node = 1; node < this.firstLeaf; node++) this.divide(node);
    for (let node = 2 * this.firstLeaf - 1; node >= 1; node--) this.measure(node);
  }

  /**
   * The place in `states` of the one with the most profit, if that is at least `needed`, among those whose amounts are
   * within `room`; or −1. It must lose at most `spare`, with the room that it leaves.
   */
  find(room: Float64Array, needed: number, spare: number): number {
    const { boxes, numbers, prices, pending, firstLeaf } = this;
    const stride = AMOUNTS + prices.length;
    let found = -1;
    let visits = 0;
    pending[0] = 1;
    for (let depth = 0; depth >= 0; visits++) {
      const node = pending[depth--];
      const box = 2 * node * stride;
      let shortfall = boxes[box + stride + PROFIT] < needed ? Infinity : boxes[box + LOSS];
      for (let limit = 0; limit < prices.length && shortfall <= spare; limit++) {
        const left = room[limit] - boxes[box + stride + AMOUNTS + limit];
        if (left > 0) shortfall += prices[limit] * left;
        else if (boxes[box + AMOUNTS + limit] > room[limit]) shortfall = Infinity;
      }
      if (shortfall > spare) continue;
      if (node < firstLeaf) {
        pending[++depth] = 2 * node;
        pending[++depth] = 2 * node + 1;
        continue;
      }
      for (let place = this.startOf(node), end = this.endOf(node); place < end; place++) {
        if (numbers[place * stride + PROFIT] < needed) continue;
        let limit = 0;
        while (limit < prices.length && numbers[place * stride + AMOUNTS + limit] <= room[limit]) limit++;
        if (limit < prices.length) continue;
        found = place;
        needed = numbers[place * stride + PROFIT] + 1;
      }
      visits += 2;
    }
    this.meter.spend(visits * (3 + prices.length / 2));
    return found;
  }

  /** The nodes of one level share the states evenly. */
  private startOf(node: number, step = 0): number {
    const first = 1 << (31 - Math.clz32(node));
    return Math.floor(((node - first + step) * this.states.length) / first);
  }

  private endOf(node: number): number {
    return this.startOf(node, 1);
  }

  /** Splits the node's states at their median, in the amount whose spread is worth most. Quickselect. */
  private divide(node: number): void {
    const { numbers, states, prices } = this;
    const stride = AMOUNTS + prices.length;
    let [low, high] = [this.startOf(node), this.endOf(node) - 1];
    const column = this.widestColumn(low, high);
    const middle = this.startOf(2 * node + 1);
    this.meter.spend((high - low) * (4 + stride / 2) + 20 * stride);
    while (low < high) {
      const pivot = numbers[((low + high) >> 1) * stride + column];
      let up = low;
      let down = high;
      while (up <= down) {
        while (numbers[up * stride + column] < pivot) up++;
        while (numbers[down * stride + column] > pivot) down--;
        if (up > down) break;
        for (let index = 0; index < stride; index++) {
          const number = numbers[up * stride + index];
          numbers[up * stride + index] = numbers[down * stride + index];
          numbers[down * stride + index] = number;
        }
        const state = states[up];
        states[up++] = states[down];
        states[down--] = state;
      }
      if (middle <= down) high = down;
      else low = middle >= up ? up : high;
    }
  }

  /** Judged on a sample. A limit with no price still counts a little, since it can be overstepped. */
  private widestColumn(low: number, high: number): number {
    const { numbers, prices } = this;
    const stride = AMOUNTS + prices.length;
    let [widest, widestSpread] = [AMOUNTS, -1];
    for (let limit = 0; limit < prices.length; limit++) {
      let least = Infinity;
      let most = -Infinity;
      for (let place = low; place <= high; place += 1 + ((high - low) >> 4)) {
        least = Math.min(least, numbers[place * stride + AMOUNTS + limit]);
        most = Math.max(most, numbers[place * stride + AMOUNTS + limit]);
      }
      const spread = (most - least) * (prices[limit] + 1e-9);
      if (spread > widestSpread) [widest, widestSpread] = [AMOUNTS + limit, spread];
    }
    return widest;
  }

  private measure(node: number): void {
    const { boxes, numbers, firstLeaf } = this;
    const stride = AMOUNTS + this.prices.length;
    const [start, end] = node < firstLeaf ? [0, 0] : [this.startOf(node), this.endOf(node)];
    for (let column = 0, box = 2 * node * stride; column < stride; column++) {
      let least = node < firstLeaf ? Math.min(boxes[2 * box + column], boxes[2 * box + 2 * stride + column]) : Infinity;
      let most =
        node < firstLeaf ? Math.max(boxes[2 * box + stride + column], boxes[2 * box + 3 * stride + column]) : -Infinity;
      for (let place = start; place < end; place++) {
        least = Math.min(least, numbers[place * stride + column]);
        most = Math.max(most, numbers[place * stride + column]);
      }
      boxes[box + column] = least;
      boxes[box + stride + column] = most;
    }
    this.meter.spend(3 * stride);
  }
}
