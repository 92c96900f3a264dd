import { forEachArc, lengthOf, listOf, transpose, type Digraph, type Lists } from '../graph/digraph.js';
import type { Knapsack } from '../instance/instance.js';
import { gather, indicesWhere, integers } from '../support/arrays.js';
import type { Budget } from '../support/budget.js';

/** By variable: 1 if chosen, 0 if left out, or `FREE`. */
export type Assignment = Int8Array;
export const FREE = -1;

/** Literal 2v says that variable v is chosen, and 2v + 1 that it is not. */
export function chosen(variable: number): number {
  return 2 * variable;
}

export function leftOut(variable: number): number {
  return 2 * variable + 1;
}

/** The value that makes a literal true. */
export function valueFor(literal: number): number {
  return 1 - (literal & 1);
}

/**
 * All three constraints in one form: clauses, of which each needs a true literal. No clause has more than one negative
 * literal, so choosing everything satisfies every clause of two literals or more.
 */
export class Formula {
  readonly variableCount: number;
  readonly clauseCount: number;
  /** By literal: the clauses that hold it. */
  readonly occurrences: Lists;

  constructor(
    /** By variable. */
    readonly item: Int32Array,
    readonly size: Float64Array,
    readonly profit: Float64Array,
    readonly clauses: Lists,
  ) {
    this.variableCount = item.length;
    this.clauseCount = clauses.start.length - 1;
    this.occurrences = transpose(clauses, 2 * item.length);
  }

  blank(): Assignment {
    return new Int8Array(this.variableCount).fill(FREE);
  }

  /** Whether every clause reads "u needs v". */
  isClosureProblem(): boolean {
    const { start, entries } = this.clauses;
    return (
      entries.length === 2 * this.clauseCount &&
      start.every((at) => at === entries.length || (entries[at] ^ entries[at + 1]) & 1)
    );
  }

  isSatisfiedBy(values: ArrayLike<number>): boolean {
    const isTrue = (literal: number): boolean => values[literal >> 1] === valueFor(literal);
    for (let clause = 0; clause < this.clauseCount; clause++)
      if (!listOf(this.clauses, clause).some(isTrue)) return false;
    return true;
  }

  itemsChosen(values: ArrayLike<number>): number[] {
    return indicesWhere(this.variableCount, (variable) => values[variable] === 1).map(
      (variable) => this.item[variable],
    );
  }

  /** What is left once `values` is propagated, or undefined on a contradiction. Linear. */
  assign(values: Assignment, budget: Budget): Formula | undefined {
    if (!this.propagate(values, budget)) return undefined;
    return this.keep(
      indicesWhere(this.variableCount, (variable) => values[variable] === FREE),
      budget,
      values,
    );
  }

  /** Adds to `values` what the clauses force. False on a contradiction. Linear. */
  propagate(values: Assignment, budget: Budget): boolean {
    const { clauses, occurrences } = this;
    const refutedCount = integers(this.clauseCount);
    const settled = indicesWhere(this.variableCount, (variable) => values[variable] !== FREE);
    for (const variable of settled) {
      const refuted = chosen(variable) + values[variable];
      budget.spend(4 + lengthOf(occurrences, refuted));
      for (let index = occurrences.start[refuted]; index < occurrences.start[refuted + 1]; index++) {
        const clause = occurrences.entries[index];
        if (++refutedCount[clause] < lengthOf(clauses, clause) - 1) continue;
        let at = clauses.start[clause];
        while (at < clauses.start[clause + 1] && values[clauses.entries[at] >> 1] === 1 - valueFor(clauses.entries[at]))
          at++;
        if (at === clauses.start[clause + 1]) return false;
        const last = clauses.entries[at];
        if (values[last >> 1] === FREE) settled.push(last >> 1);
        values[last >> 1] = valueFor(last);
      }
    }
    return true;
  }

  /** The formula on `variables` alone: the clauses that mention them, unless `values` satisfies those. */
  keep(variables: number[], budget: Budget, values?: Assignment): Formula {
    const { start, entries } = this.clauses;
    const renamed = integers(this.variableCount).fill(-1);
    variables.forEach((variable, index) => (renamed[variable] = index));
    const kept = new ClauseWriter(this.clauseCount, entries.length);
    for (let clause = 0; clause < this.clauseCount; clause++) {
      let isSatisfied = false;
      budget.spend(2 * (start[clause + 1] - start[clause]));
      for (let index = start[clause]; index < start[clause + 1]; index++) {
        const literal = entries[index];
        if (renamed[literal >> 1] >= 0) kept.add(chosen(renamed[literal >> 1]) + (literal & 1));
        else isSatisfied ||= values?.[literal >> 1] === valueFor(literal);
      }
      kept.endClause(!isSatisfied);
    }
    const item = Int32Array.from(variables, (variable) => this.item[variable]);
    return new Formula(item, gather(this.size, variables), gather(this.profit, variables), kept.finish());
  }
}

class ClauseWriter {
  private readonly start: Int32Array;
  private readonly entries: Int32Array;
  private count = 0;
  private used = 0;

  constructor(mostClauses: number, mostLiterals: number) {
    this.start = integers(mostClauses + 1);
    this.entries = integers(mostLiterals);
  }

  add(literal: number): void {
    this.entries[this.used++] = literal;
  }

  /** An empty clause is never kept. */
  endClause(isKept = true): void {
    if (isKept && this.used > this.start[this.count]) this.start[++this.count] = this.used;
    else this.used = this.start[this.count];
  }

  finish(): Lists {
    return { start: this.start.subarray(0, this.count + 1), entries: this.entries.subarray(0, this.used) };
  }
}

/** The constraint on `graph` as clauses. Vertex v of the graph is item `items[v]`. O(n + m). */
export function formulaOf({ constraint, size, profit }: Knapsack, graph: Digraph, items: Int32Array): Formula {
  const arcCount = graph.successors.entries.length;
  const clauses = new ClauseWriter(arcCount, 2 * arcCount);
  if (constraint === 'one-neighbor') {
    for (let vertex = 0; vertex < graph.vertexCount; vertex++) {
      if (lengthOf(graph.successors, vertex) === 0) continue;
      clauses.add(leftOut(vertex));
      for (const neighbor of listOf(graph.successors, vertex)) clauses.add(chosen(neighbor));
      clauses.endClause();
    }
  } else {
    forEachArc(graph, (tail, head) => {
      clauses.add(constraint === 'forcing' ? chosen(tail) : leftOut(tail));
      clauses.add(chosen(head));
      clauses.endClause();
    });
  }
  return new Formula(items, gather(size, items), gather(profit, items), clauses.finish());
}
