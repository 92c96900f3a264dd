import { BYTES_PER_NODE } from '../../circuit/builder.js';
import { countOrGates, leavesOf, withLeaves, type Node } from '../../circuit/circuit.js';
import { flagsAt, floats, magnitude, sequence } from '../../support/arrays.js';
import { Heap } from '../../support/heap.js';
import type { Means } from '../context.js';
import { reducedCostAtRank } from './core.js';
import { solveExactly } from './exact.js';
import type { Incumbent } from '../incumbent.js';
import { relax, type BreakSolution } from './break-solution.js';
import type { Subproblem } from './subproblem.js';
import { closeByReducedCost, valueAtPrice, type Valuation } from './valuation.js';
import { branchesAt, findFractionalCenter } from './split.js';

/**
 * Solves a problem again and again, each time with one item taken or left out. One item hardly moves the price, so all
 * share one relaxation. At that price a single valuation gives the bound and a small core, and the dynamic program looks
 * only for a selection so near the bound that nothing outside the core can beat it. Where the relaxation has a large
 * fractional component, they share the branches on it too, each with its own price. O(nodes) and a core for each branch tried.
 */
export class Nearby {
  private readonly branches: Branch[] = [];

  /** The subproblem must have a selection. */
  constructor(
    subproblem: Subproblem,
    private readonly itemCount: number,
    private readonly means: Means,
  ) {
    this.add(subproblem);
  }

  /** A bound on the selections in which the item has this value. O(branches). */
  boundOn(item: number, value: number): number {
    return Math.max(...this.branches.map((branch) => branch.boundOn(item, value)));
  }

  /** Most often this settles an incumbent of those selections. It always works on the branch with the highest bound. */
  search(item: number, value: number, incumbent: Incumbent): void {
    const open = new Heap<{ branch: Branch; bound: number; steps: Iterator<number> }>((a, b) => a.bound > b.bound);
    const enter = (branch: Branch): void =>
      open.push({ branch, bound: branch.boundOn(item, value), steps: branch.fallingBounds(item, value, incumbent) });
    this.branches.forEach(enter);
    for (let highest = open.pop(); highest; highest = open.pop()) {
      incumbent.prove(highest.bound);
      if (incumbent.isSettled) return;
      const halves = this.split(highest.branch);
      halves?.forEach(enter);
      if (halves) continue;
      const step = highest.steps.next();
      if (step.done) return;
      open.push({ ...highest, bound: Math.min(highest.bound, step.value) });
    }
    incumbent.complete();
  }

  private add(subproblem: Subproblem): Branch[] {
    const breakSolution = relax(subproblem.circuit, subproblem.capacity, this.means.meter);
    const added = breakSolution ? [new Branch(subproblem, breakSolution, this.itemCount, this.means)] : [];
    this.branches.push(...added);
    return added;
  }

  /** Replaces a branch by its two halves, if it is worth splitting and there is room. */
  private split(branch: Branch): Branch[] | undefined {
    const [{ branches }, { meter, tuning }] = [this, this.means];
    const { subproblem, center } = branch;
    const byteCount = (branches.length + 1) * BYTES_PER_NODE * (subproblem.circuit.nodeCount + this.itemCount);
    if (center === undefined || branches.length >= tuning.engine.mostNearbyBranches || byteCount > meter.freeBytes / 2)
      return undefined;
    const halves = branchesAt(center, subproblem, meter).flatMap((half) => this.add(half));
    branches.splice(branches.indexOf(branch), 1);
    return halves;
  }
}

/** A subproblem with its relaxation. */
class Branch {
  readonly center: Node | undefined;
  private readonly price: number;
  private readonly valuation: Valuation;
  private readonly leafOf: Int32Array;
  private readonly isFixed: Uint8Array;
  /** More than any two selections differ in value, so that a bonus of this much forces a leaf in. */
  private readonly force: number;
  private readonly profit: Float64Array;
  /** One for each core to try. */
  private readonly thresholds: number[];

  constructor(
    readonly subproblem: Subproblem,
    breakSolution: BreakSolution,
    itemCount: number,
    private readonly means: Means,
  ) {
    const { circuit, capacity } = subproblem;
    const { meter, tuning } = means;
    const { nearbyWidths } = tuning.engine;
    this.center = findFractionalCenter(circuit, breakSolution, tuning);
    this.price = breakSolution.price;
    this.valuation = valueAtPrice(circuit, capacity, this.price, meter);
    this.leafOf = leavesOf(circuit, sequence(itemCount), itemCount);
    this.isFixed = flagsAt(subproblem.withFixed([]), itemCount);
    this.force = 4 * Math.ceil(1 + magnitude(circuit.profit) + this.price * magnitude(circuit.size));
    this.profit = floats(circuit.leafCount);
    const thresholds = nearbyWidths.map((width) => reducedCostAtRank(circuit, this.valuation, width));
    const hasTies = thresholds.at(-1)! - thresholds[0] < 1e-6 && countOrGates(circuit) > nearbyWidths.at(-1)!;
    this.thresholds = hasTies ? [] : thresholds;
  }

  /** O(1). */
  boundOn(item: number, value: number): number {
    const { bound, reducedCost } = this.valuation;
    const leaf = this.leafOf[item];
    if (!leaf && this.isFixed[item] !== value) return -Infinity;
    return this.subproblem.total(leaf && value ? bound - reducedCost[leaf] : bound);
  }

  /** Each step takes more work than the last, and gives a tighter bound on what the incumbent has not been offered. */
  *fallingBounds(item: number, value: number, incumbent: Incumbent): Generator<number> {
    const { subproblem, profit, means } = this;
    const { meter } = means;
    const { circuit, capacity } = subproblem;
    const leaf = this.leafOf[item];
    const force = leaf ? this.force : 0;
    profit.set(circuit.profit);
    profit[leaf] += value ? force : -force;
    const forced = valueAtPrice(withLeaves(circuit, { profit }), capacity, this.price, meter);
    const bound = forced.bound - value * force;
    yield bound - this.price * capacity < -this.force / 2 ? -Infinity : subproblem.total(bound);
    for (const widest of this.thresholds) {
      const threshold = Math.min(widest, bound - subproblem.needed(incumbent) + 1);
      const core = subproblem.narrow(closeByReducedCost(circuit, forced, threshold), meter);
      const least = subproblem.total(bound - threshold) + 1;
      const best =
        core &&
        solveExactly(core.circuit, core.capacity, Math.max(core.needed(incumbent), least - core.fixedProfit), means);
      if (best) core.offer(incumbent, best.profit, () => best.leaves.map((own) => core.circuit.item[own]));
      yield least - 1;
      // If the core can neither make room for the item nor fill what it leaves, the item does move the price.
      if (!core || magnitude(core.circuit.size) < core.capacity) return;
    }
  }
}
