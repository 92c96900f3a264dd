import { countOrGates, leavesOf, withLeaves } from '../../../circuit/circuit.js';
import { floats, magnitude, sequence } from '../../../support/arrays.js';
import type { Meter } from '../../../support/meter.js';
import { reducedCostAtRank } from './core.js';
import { solveExactly } from './exact.js';
import type { Incumbent } from '../../problem/incumbent.js';
import { relax } from '../../relaxations/break-solution.js';
import type { Subproblem } from '../../problem/subproblem.js';
import { closeByReducedCost, valueAtPrice, type Valuation } from '../../relaxations/valuation.js';
import { TUNING } from '../../tuning.js';

/**
 * Solves a problem again and again, each time with one item taken or left out. One item hardly moves the price, so all
 * share one relaxation. At that price a single valuation gives the bound and a small core, and the dynamic program looks
 * only for a selection so near the bound that nothing outside the core can beat it. O(nodes) and a core for each.
 */
export class Nearby {
  private readonly price: number;
  private readonly valuation: Valuation;
  private readonly leafOf: Int32Array;
  /** More than any two selections differ in value, so that a bonus of this much forces a leaf in. */
  private readonly force: number;
  private readonly profit: Float64Array;
  /** One for each core to try. */
  private readonly thresholds: number[];

  /** The subproblem must have a selection. */
  constructor(
    private readonly subproblem: Subproblem,
    itemCount: number,
    private readonly meter: Meter,
  ) {
    const { circuit, capacity } = subproblem;
    this.price = relax(circuit, capacity, meter)!.price;
    this.valuation = valueAtPrice(circuit, capacity, this.price, meter);
    this.leafOf = leavesOf(circuit, sequence(itemCount), itemCount);
    this.force = 4 * Math.ceil(1 + magnitude(circuit.profit) + this.price * magnitude(circuit.size));
    (this.profit = floats(circuit.leafCount)).set(circuit.profit);
    const thresholds = TUNING.engine.nearbyWidths.map((width) => reducedCostAtRank(circuit, this.valuation, width));
    const hasTies =
      thresholds.at(-1)! - thresholds[0] < 1e-6 && countOrGates(circuit) > TUNING.engine.nearbyWidths.at(-1)!;
    this.thresholds = hasTies ? [] : thresholds;
  }

  /** A bound on the selections that take the item. O(1). */
  boundWith(item: number): number {
    const { bound, reducedCost } = this.valuation;
    return this.leafOf[item] ? this.subproblem.total(bound - reducedCost[this.leafOf[item]]) : Infinity;
  }

  /** Most often this settles an incumbent of the selections in which the item has this value. */
  search(item: number, value: number, incumbent: Incumbent): void {
    const { subproblem, profit, force, meter } = this;
    const { circuit, capacity } = subproblem;
    const leaf = this.leafOf[item];
    if (!leaf || this.thresholds.length === 0) return;
    profit.set(circuit.profit);
    profit[leaf] += value ? force : -force;
    const forced = valueAtPrice(withLeaves(circuit, { profit }), capacity, this.price, meter);
    const bound = forced.bound - value * force;
    if (bound - this.price * capacity < -force / 2) return incumbent.limit(-Infinity);
    incumbent.limit(subproblem.total(bound));
    for (const threshold of this.thresholds) {
      if (incumbent.isSettled) return;
      const core = subproblem.narrow(closeByReducedCost(circuit, forced, threshold), meter);
      const least = subproblem.total(bound - threshold) + 1;
      const best =
        core &&
        solveExactly(core.circuit, core.capacity, Math.max(core.needed(incumbent), least - core.fixedProfit), meter);
      if (best) core.offer(incumbent, best.profit, () => best.leaves.map((own) => core.circuit.item[own]));
      incumbent.limit(least - 1);
    }
  }
}
