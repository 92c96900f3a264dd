import type { Circuit } from '../../circuit/circuit.js';
import { bytes, magnitude } from '../../support/arrays.js';
import type { Meter } from '../../support/meter.js';
import { Passes, type Selection } from './passes.js';

/** The best selections at the price where they cross the capacity. `over` is missing if the best of all fits. */
export interface BreakSolution {
  readonly price: number;
  readonly under: Selection;
  readonly over?: Selection;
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
export function relax(circuit: Circuit, capacity: number, meter: Meter): BreakSolution | undefined {
  const passes = new Passes(circuit, meter);
  const breakSolution = relaxWith(passes, circuit, capacity);
  passes.end();
  return breakSolution;
}

/** Circuits that differ in their profits alone can share their passes. */
export function relaxWith(passes: Passes, circuit: Circuit, capacity: number): BreakSolution | undefined {
  passes.begin(circuit.profit);
  const guess = (1 + magnitude(circuit.profit)) / (1 + magnitude(circuit.size));
  let under = passes.bestAt(guess, bytes(circuit.nodeCount));
  let over = under;
  for (const price of under.size > capacity ? [2 * guess, PROHIBITIVE_PRICE] : [guess / 2, TOKEN_PRICE]) {
    if (under.size > capacity) [over, under] = [under, passes.bestAt(price, bytes(circuit.nodeCount))];
    else if (over.size <= capacity) [under, over] = [over, passes.bestAt(price, bytes(circuit.nodeCount))];
  }
  if (over.size <= capacity) return { price: 0, under: passes.complete(over) };
  if (under.size > capacity) return undefined;
  for (let step = 0, spare = bytes(circuit.nodeCount); ; step++) {
    const price = Math.max(0, (over.profit - under.profit) / (over.size - under.size));
    const best = passes.bestAt(price, spare, over, under);
    const gain = best.profit - under.profit - price * (best.size - under.size);
    const isBetween = best.size > under.size && best.size < over.size;
    const isBetter = best.size === under.size ? gain > 0 : isBetween && gain >= 0;
    if (!isBetter || step === MOST_STEPS) return { price, under: passes.complete(under), over: passes.complete(over) };
    if (best.size <= capacity) [spare, under] = [under.choices, best];
    else [spare, over] = [over.choices, best];
  }
}
