import { CircuitBuilder } from '../circuit/builder.js';
import { EMPTY, IMPOSSIBLE, type Circuit } from '../circuit/circuit.js';
import { restrict, type Closures } from '../circuit/restrict.js';
import type { Incumbent } from '../engine/incumbent.js';
import { Subproblem } from '../engine/subproblem.js';
import type { Digraph } from '../graph/digraph.js';
import type { Knapsack } from '../instance/instance.js';
import { formulaOf, FREE, type Assignment, type Formula } from '../model/formula.js';
import { compileNearTrees, DEFAULT_MAX_WIDTH } from '../recurrences/treewidth.js';
import { flagsAt, sequence, sumAt } from '../support/arrays.js';
import type { Budget } from '../support/budget.js';

/**
 * What is left of a knapsack: fixed items, a circuit for all that has one, and a formula for the rest. The three have
 * no item in common, and share only the capacity.
 */
export class Mixture {
  /** What the fixed items leave. Negative if they do not fit. */
  readonly capacity: number;
  readonly fixedProfit: number;

  constructor(
    readonly knapsack: Knapsack,
    readonly circuit: Circuit,
    readonly formula: Formula,
    readonly fixed: readonly number[],
    private readonly maxWidth: number,
  ) {
    this.capacity = knapsack.capacity - sumAt(knapsack.size, fixed);
    this.fixedProfit = sumAt(knapsack.profit, fixed);
  }

  /** A mixture with nothing in its circuit. */
  static of(knapsack: Knapsack, formula: Formula, fixed: readonly number[], budget: Budget): Mixture {
    return new Mixture(knapsack, new CircuitBuilder(knapsack, budget).finish(EMPTY), formula, fixed, DEFAULT_MAX_WIDTH);
  }

  get isCircuit(): boolean {
    return this.formula.variableCount === 0;
  }

  withCapacity(capacity: number): Mixture {
    return new Mixture({ ...this.knapsack, capacity }, this.circuit, this.formula, this.fixed, this.maxWidth);
  }

  /** The circuit's part, for the engine. */
  toSubproblem(): Subproblem {
    return new Subproblem(this.circuit, this.capacity, this.fixedProfit, { items: this.fixed });
  }

  /** The mixture with its circuit's items put into the formula too, for the techniques that know only clauses. */
  flatten(budget: Budget): Mixture | undefined {
    const { knapsack, circuit, formula, fixed } = this;
    const everything = formulaOf(knapsack, knapsack.graph as Digraph, sequence(knapsack.size.length));
    const values = everything.blank().fill(0);
    for (const item of fixed) values[item] = 1;
    for (const items of [formula.item, circuit.item.subarray(1)]) for (const item of items) values[item] = FREE;
    const rest = everything.assign(values, budget);
    return rest && Mixture.of(knapsack, rest, everything.itemsChosen(values), budget);
  }

  /** The incumbent's values for the formula's variables. */
  valuesOf({ items = [] }: Incumbent): Uint8Array {
    const isChosen = flagsAt(items, this.knapsack.size.length);
    return Uint8Array.from(this.formula.item, (item) => isChosen[item]);
  }

  /** Offers a selection of the items that are not fixed, if it fits. It must obey the constraint. */
  offer(incumbent: Incumbent, items: number[]): void {
    if (sumAt(this.knapsack.size, items) > this.capacity) return;
    incumbent.offer(this.fixedProfit + sumAt(this.knapsack.profit, items), () => items.concat(this.fixed));
  }

  /**
   * What is left after closing branches and assigning variables, or undefined if that is nothing. Whatever part of the
   * formula has become nearly a tree moves into the circuit.
   */
  narrow(closures: Closures | undefined, values: Assignment, budget: Budget): Mixture | undefined {
    const { knapsack, formula, maxWidth } = this;
    const restricted = closures
      ? restrict(this.circuit, closures, budget)
      : { circuit: this.circuit, fixed: { items: [] } };
    const remaining = formula.assign(values, budget);
    if (!restricted || !remaining) return undefined;
    const fixed = this.fixed.concat(restricted.fixed.items, formula.itemsChosen(values));
    if (sumAt(knapsack.size, fixed) > knapsack.capacity) return undefined;
    if (remaining.variableCount === 0) return new Mixture(knapsack, restricted.circuit, remaining, fixed, maxWidth);

    const builder = new CircuitBuilder(knapsack, budget);
    const known = builder.embed(restricted.circuit);
    const { root, rest } = compileNearTrees(builder, remaining, maxWidth, budget);
    if (root === IMPOSSIBLE) return undefined;
    return new Mixture(
      knapsack,
      builder.finish(builder.and(known, root)),
      remaining.keep(rest, budget),
      fixed,
      maxWidth,
    );
  }
}
