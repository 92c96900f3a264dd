import { withLeaves, type Circuit } from '../../circuit/circuit.js';
import { restrict, type ClosedBranches } from '../../circuit/restrict.js';
import { commonDivisor } from '../../support/arrays.js';
import type { Meter } from '../../support/meter.js';
import type { Incumbent } from '../incumbent.js';

interface FixedItems {
  readonly items: readonly number[];
  readonly earlier?: FixedItems;
}

/**
 * A part of the search: some items are fixed, and a circuit holds the choices that remain. Sizes are divided by their
 * common divisor and the capacity is rounded down to match, which tightens every bound. Profits round likewise.
 */
export class Subproblem {
  readonly circuit: Circuit;
  readonly capacity: number;
  readonly sizeStep: number;
  private readonly profitStep: number;

  constructor(
    circuit: Circuit,
    capacity: number,
    readonly fixedProfit: number = 0,
    private readonly fixed: FixedItems = { items: [] },
  ) {
    const sizeStep = (this.sizeStep = commonDivisor(circuit.size));
    this.circuit =
      sizeStep === 1 ? circuit : withLeaves(circuit, { size: circuit.size.map((size) => size / sizeStep) });
    this.capacity = (capacity - (capacity % sizeStep)) / sizeStep;
    this.profitStep = commonDivisor(circuit.profit);
  }

  /** What is left after the closed branches, or undefined if that is nothing. */
  narrow(closedBranches: ClosedBranches, meter: Meter): Subproblem | undefined {
    const rest = restrict(this.circuit, closedBranches, meter);
    if (!rest || rest.fixed.size > this.capacity) return undefined;
    const { items, size, profit } = rest.fixed;
    return new Subproblem(rest.circuit, this.capacity - size, this.fixedProfit + profit, {
      items,
      earlier: this.fixed,
    });
  }

  /** The same problem on another circuit, which has a best selection of this one's. */
  withCircuit(circuit: Circuit): Subproblem {
    return new Subproblem(circuit, this.capacity, this.fixedProfit, this.fixed);
  }

  /** The profit that the circuit must add to reach the incumbent's target. */
  needed({ target }: Incumbent): number {
    return -this.roundDown(this.fixedProfit - target);
  }

  /** A bound on the whole profit, from one on the circuit's. */
  total(bound: number): number {
    return this.fixedProfit + this.roundDown(bound);
  }

  /** Offers a selection of the circuit, which must fit. `items` may be called at any later time. */
  offer(incumbent: Incumbent, profit: number, items: () => number[]): void {
    incumbent.promise(this.fixedProfit + profit, () => this.withFixed(items()));
  }

  withFixed(items: number[]): number[] {
    let all = items;
    for (let fixed: FixedItems | undefined = this.fixed; fixed; fixed = fixed.earlier) all = all.concat(fixed.items);
    return all;
  }

  private roundDown(profit: number): number {
    if (!(Math.abs(profit) < 2 ** 53)) return profit;
    const whole = Math.floor(profit);
    const rest = whole % this.profitStep;
    return whole - rest - (rest < 0 ? this.profitStep : 0);
  }
}
