import { transpose, type Lists } from '../graph/digraph.js';
import { indicesWhere, integers, sequence } from '../support/arrays.js';
import type { Meter } from '../support/meter.js';
import { chosen, ClauseWriter, valueFor, type Clauses } from './clauses.js';
import { FREE, Propagator, type Assignment } from './propagator.js';

/** Clauses over some of a model's items, which are numbered afresh as its variables. */
export class Formula {
  readonly variableCount: number;
  readonly clauseCount: number;
  private transposed?: Lists;

  constructor(
    /** By variable. */
    readonly item: Int32Array,
    readonly clauses: Clauses,
    /** By clause: its place in the formula that this one was cut from, however many cuts ago. */
    readonly origin: Int32Array = sequence(clauses.need.length),
  ) {
    this.variableCount = item.length;
    this.clauseCount = clauses.need.length;
  }

  /** By literal: the clauses that hold it. */
  get occurrences(): Lists {
    return (this.transposed ??= transpose(this.clauses, 2 * this.variableCount));
  }

  blank(): Assignment {
    return new Int8Array(this.variableCount).fill(FREE);
  }

  /** Whether every clause reads "u needs v". */
  isClosureProblem(): boolean {
    const { entries } = this.clauses;
    if (entries.length !== 2 * this.clauseCount) return false;
    for (let at = 0; at < entries.length; at += 2) if (!((entries[at] ^ entries[at + 1]) & 1)) return false;
    return true;
  }

  itemsChosen(values: ArrayLike<number>): number[] {
    const items: number[] = [];
    for (let variable = 0; variable < this.variableCount; variable++)
      if (values[variable] === 1) items.push(this.item[variable]);
    return items;
  }

  /** Adds to `values` what the clauses force. False on a contradiction. Linear. */
  propagate(values: Assignment, meter: Meter): boolean {
    return new Propagator(this, values, meter).isConsistent;
  }

  /** What is left once `values` is propagated, or undefined on a contradiction. Linear. */
  assign(values: Assignment, meter: Meter): Formula | undefined {
    if (!this.propagate(values, meter)) return undefined;
    const free = indicesWhere(this.variableCount, (variable) => values[variable] === FREE);
    return free.length === this.variableCount ? this : this.keep(free, meter, values);
  }

  /** The formula on `variables` alone: the clauses that mention them, less what `values` gives those. Linear. */
  keep(variables: ArrayLike<number>, meter: Meter, values?: Assignment): Formula {
    const { start, entries, need } = this.clauses;
    const renamed = integers(this.variableCount).fill(-1);
    const item = integers(variables.length);
    for (let index = 0; index < variables.length; index++) {
      renamed[variables[index]] = index;
      item[index] = this.item[variables[index]];
    }
    const kept = new ClauseWriter(variables.length, 2 * variables.length);
    const origin = integers(this.clauseCount);
    let count = 0;
    for (let clause = 0; clause < this.clauseCount && variables.length > 0; clause++) {
      let missing = need[clause];
      meter.spend(2 * (start[clause + 1] - start[clause]));
      for (let index = start[clause]; index < start[clause + 1]; index++) {
        const literal = entries[index];
        if (renamed[literal >> 1] >= 0) kept.add(chosen(renamed[literal >> 1]) + (literal & 1));
        else if (values?.[literal >> 1] === valueFor(literal)) missing--;
      }
      if (kept.end(missing)) origin[count++] = this.origin[clause];
    }
    return new Formula(item, kept.finish(), origin.subarray(0, count));
  }
}
