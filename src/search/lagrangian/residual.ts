import { CircuitBuilder } from '../../circuit/builder.js';
import { EMPTY, IMPOSSIBLE, leavesOf, type Circuit } from '../../circuit/circuit.js';
import { demand } from '../../circuit/demand.js';
import type { ClosedBranches } from '../../circuit/restrict.js';
import type { Incumbent } from '../incumbent.js';
import { Subproblem } from '../circuit/subproblem.js';
import type { Formula } from '../../model/formula.js';
import { formulaOf, withArcs, type Limit, type Model } from '../../model/model.js';
import { FREE, type Assignment } from '../../model/propagator.js';
import { LinkedCircuit } from '../../recurrences/conditioning.js';
import { compileNearTrees } from '../../recurrences/treewidth.js';
import { flagsAt, indicesWhere, sequence, sumAt } from '../../support/arrays.js';
import type { Meter } from '../../support/meter.js';
import { dot, gatherer, sparseOf } from '../../support/sparse.js';
import { settle } from './settle.js';
import type { Tuning } from '../tuning.js';

/** What all the residual problems of one model share. They may differ in their numbers, but not in their logic. */
export class Lineage {
  private whole?: { readonly formula: Formula | undefined };

  constructor(
    private readonly model: Model,
    readonly efforts: Tuning['decompositions'],
  ) {}

  /** All the model's logic as clauses. Undefined if its expression has too many arcs for that. */
  get formula(): Formula | undefined {
    return (this.whole ??= { formula: wholeFormulaOf(this.model) }).formula;
  }
}

function wholeFormulaOf(model: Model): Formula | undefined {
  const expanded = withArcs(model);
  return expanded && formulaOf(expanded, sequence(model.graph.vertexCount));
}

/**
 * What is left of a model: fixed items, a circuit for all that has one, and a formula for the rest of the logic. A
 * variable of the formula is an item of its own, or else a leaf of the circuit, which links the two.
 */
export class Residual {
  /** What the fixed items leave. Negative if they do not fit. */
  readonly capacity: number;
  readonly fixedProfit: number;
  /** By variable: its leaf, or 0. */
  readonly leafOf: Int32Array;
  private residualLimits?: readonly Limit[];

  constructor(
    readonly model: Model,
    readonly circuit: Circuit,
    readonly formula: Formula,
    readonly fixed: readonly number[],
    private readonly lineage: Lineage,
  ) {
    this.capacity = model.capacity - sumAt(model.size, fixed);
    this.fixedProfit = sumAt(model.profit, fixed);
    this.leafOf = leavesOf(circuit, formula.item, model.size.length);
  }

  get isLinked(): boolean {
    return this.leafOf.some(Boolean);
  }

  /** The capacity and then the other limits, each less what the fixed items take. */
  get limits(): readonly Limit[] {
    if (this.residualLimits) return this.residualLimits;
    const { size, limits } = this.model;
    const isFixed = flagsAt(this.fixed, size.length);
    return (this.residualLimits = [
      { amounts: sparseOf(size), most: this.capacity, origin: '/capacity' },
      ...limits.map((limit) => ({ ...limit, most: limit.most - dot(limit.amounts, isFixed) })),
    ]);
  }

  /** The limits on some of the open items, which are numbered by their place in `items`, from `first`. */
  limitsOn(items: Int32Array, first = 0): Limit[] {
    const gather = gatherer(items, this.model.size.length, first);
    return this.limits.map((limit) => ({ ...limit, amounts: gather(limit.amounts) }));
  }

  get isCircuit(): boolean {
    return this.formula.variableCount === 0;
  }

  /** Whether the engine can take it as it stands. */
  get suitsEngine(): boolean {
    return this.isCircuit && this.model.limits.length === 0;
  }

  withNumbers(change: Partial<Pick<Model, 'capacity' | 'limits' | 'profit'>>): Residual {
    return new Residual({ ...this.model, ...change }, this.circuit, this.formula, this.fixed, this.lineage);
  }

  /** The same with only some of the circuit's selections. It must have no formula. */
  withCircuit(circuit: Circuit): Residual {
    return new Residual(this.model, circuit, this.formula, this.fixed, this.lineage);
  }

  /** The circuit's part, for the engine. */
  toSubproblem(): Subproblem {
    return new Subproblem(this.circuit, this.capacity, this.fixedProfit, { items: this.fixed });
  }

  /** The model with what is fixed here included or excluded. That is for the techniques that see no residual problem. */
  toModel(): Model {
    const values = this.itemValues();
    const exclude = indicesWhere(values.length, (item) => values[item] === 0);
    return { ...this.model, include: this.fixed, exclude: [...exclude] };
  }

  /** By item of the model: 1 if it is fixed, `FREE` if it is open, and 0 if it is left out. */
  itemValues(): Assignment {
    const values = new Int8Array(this.model.size.length);
    for (const item of this.fixed) values[item] = 1;
    for (const items of [this.formula.item, this.circuit.item.subarray(1)])
      for (const item of items) values[item] = FREE;
    return values;
  }

  /** The residual problem with its circuit's items in the formula too, for the techniques that know only clauses. */
  flatten(meter: Meter): Residual | undefined {
    if (this.circuit.leafCount === 1) return this;
    const everything = this.lineage.formula;
    if (!everything) return undefined;
    const values = this.itemValues();
    const rest = everything.assign(values, meter);
    const empty = new CircuitBuilder(this.model, meter).finish(EMPTY);
    return rest && new Residual(this.model, empty, rest, everything.itemsChosen(values), this.lineage);
  }

  /** Offers a selection of the items that are not fixed. */
  offer(incumbent: Incumbent, items: number[]): void {
    if (this.fixedProfit + sumAt(this.model.profit, items) > incumbent.profit)
      incumbent.offer(this.model, items.concat(this.fixed));
  }

  /**
   * What is left after closing branches and assigning variables, or undefined if that is nothing. Whatever part of the
   * formula has become nearly a tree moves into the circuit.
   */
  narrow(
    closedBranches: ClosedBranches | undefined,
    values: Assignment,
    meter: Meter,
    effort: keyof Tuning['decompositions'] = 'later',
  ): Residual | undefined {
    const { model } = this;
    const settled = settle(this, closedBranches, values, meter);
    if (!settled) return undefined;
    const fixed = this.fixed.concat(settled.fixed);
    if (sumAt(model.size, fixed) > model.capacity) return undefined;
    const { circuit } = settled;
    const remaining = this.remainderOf(values, meter);
    if (remaining.variableCount === 0) return new Residual(model, circuit, remaining, fixed, this.lineage);

    const builder = new CircuitBuilder(model, meter);
    const known = new LinkedCircuit(builder, circuit, leavesOf(circuit, remaining.item, model.size.length), meter);
    const { root, rest } = compileNearTrees(builder, known, remaining, this.lineage.efforts[effort], meter);
    if (root === IMPOSSIBLE) return undefined;
    if (rest.length === remaining.variableCount) return new Residual(model, circuit, remaining, fixed, this.lineage);
    return new Residual(model, builder.finish(root), remaining.keep(rest, meter), fixed, this.lineage);
  }

  /** What is left with an item taken (`value` 1) or left out (`value` 0), or undefined if that is nothing. */
  decide(item: number, value: number, meter: Meter): Residual | undefined {
    const values = this.formula.blank();
    const [variable, leaf] = [this.formula.item.indexOf(item), this.circuit.item.indexOf(item, 1)];
    if (variable < 0 && leaf < 0) return Number(this.fixed.includes(item)) === value ? this : undefined;
    if (variable >= 0) values[variable] = value;
    return this.narrow(
      variable < 0 ? demand(this.circuit, value ? [leaf] : [], value ? [] : [leaf]) : undefined,
      values,
      meter,
    );
  }

  /** The formula on the free variables. A leaf that no clause mentions any more is left to the circuit. */
  private remainderOf(values: Assignment, meter: Meter): Formula {
    const free = indicesWhere(values.length, (variable) => values[variable] === FREE);
    const rest = free.length < values.length ? this.formula.keep(free, meter, values) : this.formula;
    const { start } = rest.occurrences;
    const kept = indicesWhere(
      free.length,
      (index) => start[2 * index + 2] > start[2 * index] || !this.leafOf[free[index]],
    );
    return kept.length < free.length ? rest.keep(kept, meter) : rest;
  }
}
