import { itemsChosen, type Choices, type Circuit } from '../circuit/circuit.js';
import { bytes, floats } from '../support/arrays.js';
import type { Budget } from '../support/budget.js';

/** The totals of a selection. */
export interface Point {
  readonly size: number;
  readonly profit: number;
}

/** The best selections at the price where they cross the capacity. `over` is missing if the best of all fits. */
export interface Crossing<Best extends Point> {
  readonly price: number;
  readonly under: Best;
  readonly over?: Best;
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
 * if nothing fits. Takes some ten to twenty calls.
 */
function findCrossing<Best extends Point>(
  capacity: number,
  bestAt: (price: number) => Best,
): Crossing<Best> | undefined {
  let over = bestAt(TOKEN_PRICE);
  if (over.size <= capacity) return { price: 0, under: over };
  let under = bestAt(PROHIBITIVE_PRICE);
  if (under.size > capacity) return undefined;
  for (let step = 0; ; step++) {
    const price = Math.max(0, (over.profit - under.profit) / (over.size - under.size));
    const best = bestAt(price);
    const gain = best.profit - under.profit - price * (best.size - under.size);
    const isBetween = best.size > under.size && best.size < over.size;
    const isBetter = best.size === under.size ? gain > 0 : isBetween && gain >= 0;
    if (!isBetter || step === MOST_STEPS) return { price, under, over };
    if (best.size <= capacity) under = best;
    else over = best;
  }
}

/** A function that gives the selection with the most `profit − price·size`. O(nodes) a call. */
function bestSelections(circuit: Circuit, budget: Budget): (price: number) => Selection {
  const { leafCount, nodeCount, root, isOr, left, right } = circuit;
  const size = floats(nodeCount);
  const profit = floats(nodeCount);
  size.set(circuit.size);
  profit.set(circuit.profit);
  return (price) => {
    const choices = bytes(nodeCount);
    for (let gate = leafCount; gate < nodeCount; gate++) {
      const first = left[gate];
      const second = right[gate];
      if (isOr[gate]) {
        const choice = +(profit[second] - profit[first] > price * (size[second] - size[first]));
        const better = first + choice * (second - first);
        choices[gate] = choice;
        size[gate] = size[better];
        profit[gate] = profit[better];
      } else {
        size[gate] = size[first] + size[second];
        profit[gate] = profit[first] + profit[second];
      }
    }
    budget.spend(nodeCount);
    return { size: size[root], profit: profit[root], choices };
  };
}

export function relax(circuit: Circuit, capacity: number, budget: Budget): Crossing<Selection> | undefined {
  return findCrossing(capacity, bestSelections(circuit, budget));
}

/** How many items a selection holds. */
export function countItems(circuit: Circuit, { choices }: Selection): number {
  return itemsChosen(circuit, choices).length;
}
