import type { Choices, Circuit } from '../circuit/circuit.js';
import { bytes, floats, integers, magnitude } from '../support/arrays.js';
import type { Budget } from '../support/budget.js';

/** The totals of a selection. */
export interface Point {
  readonly size: number;
  readonly profit: number;
}

/** The best selections at the price where they cross the capacity. `over` is missing if the best of all fits. */
export interface Crossing {
  readonly price: number;
  readonly under: Selection;
  readonly over?: Selection;
}

export interface Selection extends Point {
  readonly choices: Choices;
}

/** Prices at which only the size counts, or only the profit, and the other breaks ties. */
const PROHIBITIVE_PRICE = 2 ** 60;
const TOKEN_PRICE = 2 ** -60;
const MOST_STEPS = 100;

/**
 * Searches the price λ that minimizes the Lagrangian bound, max(profit − λ·size) + λ·capacity. Each step asks for the
 * best selection at the slope between one that fits and one that does not, and replaces one of them. Gives undefined
 * if nothing fits. Some ten to twenty passes, each over less of the circuit.
 */
export function relax(circuit: Circuit, capacity: number, budget: Budget): Crossing | undefined {
  const passes = new Passes(circuit, budget);
  const guess = (1 + magnitude(circuit.profit)) / (1 + magnitude(circuit.size));
  let under = passes.bestAt(guess, bytes(circuit.nodeCount));
  let over = under;
  for (const price of under.size > capacity ? [2 * guess, PROHIBITIVE_PRICE] : [guess / 2, TOKEN_PRICE]) {
    if (under.size > capacity) [over, under] = [under, passes.bestAt(price, bytes(circuit.nodeCount))];
    else if (over.size <= capacity) [under, over] = [over, passes.bestAt(price, bytes(circuit.nodeCount))];
  }
  if (over.size <= capacity) return { price: 0, under: over };
  if (under.size > capacity) return undefined;
  for (let step = 0, spare = bytes(circuit.nodeCount); ; step++) {
    const price = Math.max(0, (over.profit - under.profit) / (over.size - under.size));
    const best = passes.bestAt(price, spare, under.choices, over.choices);
    const gain = best.profit - under.profit - price * (best.size - under.size);
    const isBetween = best.size > under.size && best.size < over.size;
    const isBetter = best.size === under.size ? gain > 0 : isBetween && gain >= 0;
    if (!isBetter || step === MOST_STEPS) return { price, under, over };
    if (best.size <= capacity) [spare, under] = [under.choices, best];
    else [spare, over] = [over.choices, best];
  }
}

/** A node whose best selection is the same at both ends of a range of prices has it throughout, and is passed no more. */
class Passes {
  private readonly size: Float64Array;
  private readonly profit: Float64Array;
  private readonly isOpen: Uint8Array;
  private readonly open: Int32Array;
  private openCount: number;

  constructor(
    private readonly circuit: Circuit,
    private readonly budget: Budget,
  ) {
    const { leafCount, nodeCount } = circuit;
    (this.size = floats(nodeCount)).set(circuit.size);
    (this.profit = floats(nodeCount)).set(circuit.profit);
    this.isOpen = bytes(nodeCount);
    const open = (this.open = integers((this.openCount = nodeCount - leafCount)));
    for (let index = 0; index < open.length; index++) open[index] = leafCount + index;
  }

  /** The selection with the most `profit − price·size`, written into `choices`. The others are those at the range's ends. */
  bestAt(price: number, choices: Choices, lower = choices, upper = choices): Selection {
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
    this.budget.spend(10 + 2 * openCount);
    return { size: size[root], profit: profit[root], choices };
  }
}
