import { floats, integers } from '../../../support/arrays.js';
import type { Meter } from '../../../support/meter.js';
import { scramble } from '../../../support/random.js';
import type { Option } from './options.js';

/** A state's numbers, each as a difference from taking the best option of every part. The amounts come last. */
export const [LOSS, PROFIT, AMOUNTS] = [0, 1, 2];
/** A state's links: the state that it extends, by which option, its hash, and the part that found it a better twin. */
const [PREVIOUS, CHOICE, HASH, RETIRED, LINKS] = [0, 1, 2, 3, 4];

/** All ways to depart from the best options of some parts that lose at most `threshold`, one for each vector of amounts. */
export class Half {
  count = 1;
  readonly stride: number;
  numbers: Float64Array;
  private links = integers(64 * LINKS);
  /** Open addressing, by hash: a state plus 1. */
  private table = integers(128);
  private readonly choices: { part: Option[]; option: Option }[] = [];
  private partCount = 0;

  constructor(
    limitCount: number,
    private readonly threshold: number,
    private readonly meter: Meter,
  ) {
    this.stride = AMOUNTS + limitCount;
    this.numbers = floats(64 * this.stride);
    this.table[this.slotOf(0)] = 1;
  }

  /** O(states + new states). */
  add(part: Option[]): void {
    const { stride, threshold, meter, count: known } = this;
    const [best] = part;
    const context = ++this.partCount;
    const firstChoice = this.choices.length - 1;
    const changes = floats(part.length * stride);
    part.forEach((option, index) => {
      if (index > 0) this.choices.push({ part, option });
      changes[index * stride] = best.reducedProfit - option.reducedProfit;
      option.totals.forEach(
        (total, column) => (changes[index * stride + PROFIT + column] = total - best.totals[column]),
      );
    });
    for (let state = 0; state < known; state++) {
      const spare = threshold - this.numbers[state * stride];
      if (changes[stride] > spare || (this.links[state * LINKS + RETIRED] || context) < context) continue;
      for (let index = 1; index < part.length && changes[index * stride] <= spare; index++) {
        if (this.count * LINKS === this.links.length) this.grow();
        const { numbers, links, table, count: added } = this;
        for (let column = 0; column < stride; column++) {
          numbers[added * stride + column] = numbers[state * stride + column] + changes[index * stride + column];
        }
        links[added * LINKS + HASH] = links[state * LINKS + HASH] + part[index].hash - best.hash;
        meter.spend(12 + stride);
        const slot = this.slotOf(added);
        const twin = table[slot] - 1;
        if (twin >= 0 && numbers[twin * stride + PROFIT] >= numbers[added * stride + PROFIT]) continue;
        if (twin >= 0) links[twin * LINKS + RETIRED] = context;
        links[added * LINKS + PREVIOUS] = state;
        links[added * LINKS + CHOICE] = firstChoice + index;
        table[slot] = ++this.count;
      }
    }
    meter.spend(known);
  }

  /** The states whose loss is above `low` and at most `high`. */
  statesBetween(low: number, high: number): Int32Array {
    const { numbers, links, stride } = this;
    const states = integers(this.count);
    let count = 0;
    for (let state = 0; state < this.count; state++) {
      if (numbers[state * stride] > low && numbers[state * stride] <= high && !links[state * LINKS + RETIRED])
        states[count++] = state;
    }
    return states.subarray(0, count);
  }

  /** The parts at which a state departs from the best, with what it takes there. */
  departures(state: number): [Option[], Option][] {
    const taken: [Option[], Option][] = [];
    for (let at = state; at > 0; at = this.links[at * LINKS + PREVIOUS]) {
      const { part, option } = this.choices[this.links[at * LINKS + CHOICE]];
      taken.push([part, option]);
    }
    return taken;
  }

  /** The slot that holds a state with the same amounts, or else the free one where it would go. */
  private slotOf(state: number): number {
    const { numbers, links, table, stride } = this;
    const hash = links[state * LINKS + HASH];
    for (let slot = scramble(hash) & (table.length - 1); ; slot = (slot + 1) & (table.length - 1)) {
      const other = table[slot] - 1;
      if (other < 0) return slot;
      if (links[other * LINKS + HASH] !== hash) continue;
      let column = AMOUNTS;
      while (column < stride && numbers[other * stride + column] === numbers[state * stride + column]) column++;
      if (column === stride) return slot;
    }
  }

  private grow(): void {
    const { count, stride, meter } = this;
    meter.hold(2 * count * (8 * stride + 4 * LINKS + 8));
    this.numbers = meter.copy(this.numbers, floats(2 * count * stride));
    this.links = meter.copy(this.links, integers(2 * count * LINKS));
    this.table = integers(4 * count);
    for (let state = 0; state < count; state++) {
      meter.spend(8);
      this.table[this.slotOf(state)] = state + 1;
    }
  }
}
