import { partsOf, type Choices, type Circuit } from '../../circuit/circuit.js';
import { bytes, flagsAt, floats, integers } from '../../support/arrays.js';
import type { Meter } from '../../support/meter.js';

/** The totals of a selection. */
export interface Point {
  readonly size: number;
  readonly profit: number;
}

export interface Selection extends Point {
  readonly choices: Choices;
}

/** A selection with the most `profit − price·size`. */
export interface Best extends Selection {
  readonly price: number;
}

const NOTHING: Point = { size: 0, profit: 0 };

/**
 * Finds the best selections at one price after another. What is best at both ends of a range of prices is best
 * throughout, and is passed no more. So each range must lie within the one before, until the passes `begin` again.
 * Independent parts that choose between two leaves are passed as a flat list, which is several times faster.
 */
export class Passes {
  private readonly flat: FlatPasses;
  private readonly deep: DeepPasses | undefined;

  /** O(nodes). */
  constructor(
    circuit: Circuit,
    private readonly meter: Meter,
  ) {
    const { leafCount, left, right } = circuit;
    const parts = partsOf(circuit);
    const flat = integers(parts.length);
    let count = 0;
    for (let index = 0; index < parts.length; index++) {
      const part = parts[index];
      if (part >= leafCount && left[part] < leafCount && right[part] < leafCount) flat[count++] = part;
    }
    this.flat = new FlatPasses(circuit, flat.subarray(0, count));
    this.deep = count < parts.length ? new DeepPasses(circuit, flat.subarray(0, count)) : undefined;
  }

  /** Starts over, with these profits of the leaves. */
  begin(profit: Float64Array): void {
    this.flat.begin(profit);
    this.deep?.begin(profit);
  }

  /** `cheap` and `dear` are the ends of the range, and one was found last. `choices` lacks the flat parts until completed. */
  bestAt(roughPrice: number, choices: Choices, cheap?: Best, dear?: Best): Best {
    const price = cheap && dear ? Math.min(Math.max(roughPrice, cheap.price), dear.price) : roughPrice;
    if (cheap && dear && this.deep) {
      this.deep.settle(cheap.choices, dear.choices);
      choices.set(cheap.choices);
    }
    this.meter.spend(10 + this.flat.openCount + 2 * (this.deep?.openCount ?? 0));
    const flat = this.flat.bestAt(price, cheap?.price ?? 0, dear?.price ?? Number.MAX_VALUE);
    const deep = this.deep?.bestAt(price, choices) ?? NOTHING;
    return { size: flat.size + deep.size, profit: flat.profit + deep.profit, choices, price };
  }

  complete(best: Best): Best {
    this.flat.choose(best);
    return best;
  }

  /** No pass may follow. */
  end(): void {
    if (this.deep) this.meter.recycle([this.deep.size, this.deep.profit]);
  }
}

class FlatPasses {
  openCount = 0;
  /** By part: the size and the profit that its right leaf has more than its left. */
  private readonly all: Float64Array;
  /** The same for the parts that are open. */
  private readonly changes: Float64Array;
  /** The size and the profit of the left leaves, with the changes that are sure to be made. */
  private readonly settled = floats(2);

  constructor(
    private readonly circuit: Circuit,
    private readonly parts: Int32Array,
  ) {
    [this.all, this.changes] = [floats(2 * parts.length), floats(2 * parts.length)];
  }

  begin(profit: Float64Array): void {
    const { all, parts } = this;
    const { left, right, size } = this.circuit;
    let leftSize = 0;
    let leftProfit = 0;
    for (let index = 0; index < parts.length; index++) {
      const first = left[parts[index]];
      const second = right[parts[index]];
      leftSize += size[first];
      leftProfit += profit[first];
      all[2 * index] = size[second] - size[first];
      all[2 * index + 1] = profit[second] - profit[first];
    }
    this.changes.set(all);
    this.openCount = parts.length;
    this.settled[0] = leftSize;
    this.settled[1] = leftProfit;
  }

  bestAt(price: number, cheap: number, dear: number): Point {
    const { changes, settled, openCount } = this;
    let size = settled[0];
    let profit = settled[1];
    let settledSize = size;
    let settledProfit = profit;
    let kept = 0;
    for (let index = 0; index < openCount; index++) {
      const moreSize = (changes[2 * kept] = changes[2 * index]);
      const moreProfit = (changes[2 * kept + 1] = changes[2 * index + 1]);
      const choice = +(moreProfit > price * moreSize);
      const ifCheap = +(moreProfit > cheap * moreSize);
      const ifDear = +(moreProfit > dear * moreSize);
      size += choice * moreSize;
      profit += choice * moreProfit;
      settledSize += (ifCheap & ifDear) * moreSize;
      settledProfit += (ifCheap & ifDear) * moreProfit;
      kept += ifCheap ^ ifDear;
    }
    settled[0] = settledSize;
    settled[1] = settledProfit;
    this.openCount = kept;
    return { size, profit };
  }

  choose({ price, choices }: Best): void {
    const { all, parts } = this;
    for (let index = 0; index < parts.length; index++)
      choices[parts[index]] = +(all[2 * index + 1] > price * all[2 * index]);
  }
}

/** To these passes, a flat part is empty. */
class DeepPasses {
  openCount = 0;
  readonly size: Float64Array;
  readonly profit: Float64Array;
  /** Whether a node has nothing but flat parts at and below it. */
  private readonly isFlat: Uint8Array;
  private readonly isOpen: Uint8Array;
  private readonly open: Int32Array;

  constructor(
    private readonly circuit: Circuit,
    flatParts: Int32Array,
  ) {
    const { leafCount, nodeCount, isOr, left, right } = circuit;
    (this.size = floats(nodeCount)).set(circuit.size);
    this.profit = floats(nodeCount);
    this.isOpen = bytes(nodeCount);
    this.open = integers(nodeCount - leafCount);
    const isFlat = (this.isFlat = flagsAt(flatParts, nodeCount));
    for (let gate = leafCount; gate < nodeCount && flatParts.length > 0; gate++)
      isFlat[gate] |= (isOr[gate] ^ 1) & isFlat[left[gate]] & isFlat[right[gate]];
  }

  begin(profit: Float64Array): void {
    const { isFlat, open } = this;
    const { leafCount, nodeCount } = this.circuit;
    this.profit.set(profit);
    let count = 0;
    for (let gate = leafCount; gate < nodeCount; gate++) if (!isFlat[gate]) open[count++] = gate;
    this.openCount = count;
  }

  bestAt(price: number, choices: Choices): Point {
    const { size, profit, open, openCount } = this;
    const { root, isOr, left, right } = this.circuit;
    // Arithmetic stands in for branches, which the processor could not predict. An OR gate adds the empty leaf.
    for (let index = 0; index < openCount; index++) {
      const gate = open[index];
      const first = left[gate];
      const second = right[gate];
      const choice = isOr[gate] & +(profit[second] - profit[first] > price * (size[second] - size[first]));
      const one = first ^ ((first ^ second) & -choice);
      const other = second & (isOr[gate] - 1);
      choices[gate] = choice;
      size[gate] = size[one] + size[other];
      profit[gate] = profit[one] + profit[other];
    }
    return { size: size[root], profit: profit[root] };
  }

  /** Closes the gates below which two selections agree. One of them must be the last that was found. */
  settle(cheap: Choices, dear: Choices): void {
    const { isOpen, open, openCount } = this;
    const { isOr, left, right } = this.circuit;
    let kept = 0;
    for (let index = 0; index < openCount; index++) {
      const gate = open[index];
      const choice = cheap[gate];
      const one = left[gate] ^ ((left[gate] ^ right[gate]) & -choice);
      const staysOpen = (choice ^ dear[gate]) | isOpen[one] | isOpen[right[gate] & (isOr[gate] - 1)];
      isOpen[gate] = staysOpen;
      open[kept] = gate;
      kept += staysOpen;
    }
    this.openCount = kept;
  }
}
