import { partsOf, type Choices, type Circuit } from '../circuit/circuit.js';
import { bytes, floats, integers } from '../support/arrays.js';
import type { Budget } from '../support/budget.js';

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

/** How passes go over a circuit. It holds for any sizes and profits of the leaves. */
export interface Layout {
  /** The independent parts that choose between two leaves. They are passed as a flat list, several times faster. */
  readonly flat: Int32Array;
  /** The gates that have more than such parts below them. */
  readonly deep: Int32Array;
}

/** O(nodes). */
export function layoutOf(circuit: Circuit): Layout {
  const { leafCount, nodeCount, isOr, left, right } = circuit;
  const parts = partsOf(circuit);
  const [flat, deep, isFlat] = [integers(parts.length), integers(nodeCount - leafCount), bytes(nodeCount)];
  let flatCount = 0;
  let deepCount = 0;
  for (let index = 0; index < parts.length; index++) {
    const part = parts[index];
    if (part >= leafCount && left[part] < leafCount && right[part] < leafCount) isFlat[(flat[flatCount++] = part)] = 1;
  }
  for (let gate = leafCount; gate < nodeCount && flatCount < parts.length; gate++) {
    if (flatCount > 0) isFlat[gate] |= (isOr[gate] ^ 1) & isFlat[left[gate]] & isFlat[right[gate]];
    deep[deepCount] = gate;
    deepCount += isFlat[gate] ^ 1;
  }
  return { flat: flat.subarray(0, flatCount), deep: deep.subarray(0, deepCount) };
}

/**
 * Finds the best selections at one price after another. What is best at both ends of a range of prices is best
 * throughout, and is passed no more. So each range that is given must lie within the one before.
 */
export class Passes {
  private readonly flat: FlatPasses;
  private readonly deep: DeepPasses;

  constructor(
    circuit: Circuit,
    { flat, deep }: Layout,
    private readonly budget: Budget,
  ) {
    this.flat = new FlatPasses(circuit, flat);
    this.deep = new DeepPasses(circuit, deep);
  }

  /** `cheap` and `dear` are the ends of the range. The flat parts are missing from `choices` until it is completed. */
  bestAt(roughPrice: number, choices: Choices, cheap?: Best, dear?: Best): Best {
    const price = cheap && dear ? Math.min(Math.max(roughPrice, cheap.price), dear.price) : roughPrice;
    this.budget.spend(10 + this.flat.openCount + 2 * this.deep.openCount);
    const flat = this.flat.bestAt(price, cheap?.price ?? 0, dear?.price ?? Number.MAX_VALUE);
    const deep = this.deep.bestAt(price, choices, cheap?.choices, dear?.choices);
    return { size: flat.size + deep.size, profit: flat.profit + deep.profit, choices, price };
  }

  complete(best: Best): Best {
    this.flat.choose(best);
    return best;
  }
}

class FlatPasses {
  openCount: number;
  /** For each part that is open: the size and the profit that its right leaf has more than its left. */
  private readonly changes: Float64Array;
  private readonly settled = floats(2);

  constructor(
    private readonly circuit: Circuit,
    private readonly parts: Int32Array,
  ) {
    const { left, right, size, profit } = circuit;
    const changes = (this.changes = floats(2 * (this.openCount = parts.length)));
    let leftSize = 0;
    let leftProfit = 0;
    for (let index = 0; index < parts.length; index++) {
      const first = left[parts[index]];
      const second = right[parts[index]];
      leftSize += size[first];
      leftProfit += profit[first];
      changes[2 * index] = size[second] - size[first];
      changes[2 * index + 1] = profit[second] - profit[first];
    }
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
    const { parts } = this;
    const { left, right, size, profit } = this.circuit;
    for (let index = 0; index < parts.length; index++) {
      const first = left[parts[index]];
      const second = right[parts[index]];
      choices[parts[index]] = +(profit[second] - profit[first] > price * (size[second] - size[first]));
    }
  }
}

/** To these passes, a flat part is empty. */
class DeepPasses {
  openCount: number;
  private readonly size: Float64Array;
  private readonly profit: Float64Array;
  private readonly isOpen: Uint8Array;
  private readonly open: Int32Array;

  constructor(
    private readonly circuit: Circuit,
    gates: Int32Array,
  ) {
    const { nodeCount } = circuit;
    (this.size = floats(nodeCount)).set(circuit.size);
    (this.profit = floats(nodeCount)).set(circuit.profit);
    this.isOpen = bytes(nodeCount);
    (this.open = integers((this.openCount = gates.length))).set(gates);
  }

  bestAt(price: number, choices: Choices, lower = choices, upper = choices): Point {
    const { size, profit, isOpen, open, openCount } = this;
    const { root, isOr, left, right } = this.circuit;
    const hasNoRange = +(lower === choices);
    let kept = 0;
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
      const staysOpen = hasNoRange | (choice ^ lower[gate]) | (choice ^ upper[gate]) | isOpen[one] | isOpen[other];
      isOpen[gate] = staysOpen;
      open[kept] = gate;
      kept += staysOpen;
    }
    this.openCount = kept;
    return { size: size[root], profit: profit[root] };
  }
}
