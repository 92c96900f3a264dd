import type { Lists } from '../graph/digraph.js';
import { enlarged, integers } from '../support/arrays.js';

/** Literal 2v says that variable v is chosen, and 2v + 1 that it is not. */
export type Literal = number;

export function chosen(variable: number): Literal {
  return 2 * variable;
}

export function leftOut(variable: number): Literal {
  return 2 * variable + 1;
}

/** The value that makes a literal true. */
export function valueFor(literal: Literal): number {
  return 1 - (literal & 1);
}

/**
 * Lists of literals on different variables. At least `need[c]` of those in clause c must be true, which is always fewer
 * than it has. That is 1 for a plain clause, and all but one for "at most one of these", whose literals are negative.
 */
export interface Clauses extends Lists {
  readonly need: Int32Array;
}

/** Amortized O(1) a literal. */
export class ClauseWriter {
  private start: Int32Array;
  private need: Int32Array;
  private entries: Int32Array;
  private count = 0;
  private used = 0;

  constructor(expectedClauses = 0, expectedLiterals = 0) {
    this.start = integers(expectedClauses + 2);
    this.need = integers(expectedClauses + 2);
    this.entries = integers(expectedLiterals + 2);
  }

  add(literal: Literal): void {
    if (this.used === this.entries.length) this.entries = enlarged(this.entries, 2 * this.used);
    this.entries[this.used++] = literal;
  }

  /** False for a clause that has no literals or needs none, which is not kept. */
  end(need = 1): boolean {
    if (need <= 0) this.used = this.start[this.count];
    if (this.used === this.start[this.count]) return false;
    if (this.count + 1 === this.start.length) {
      this.start = enlarged(this.start, 2 * this.start.length);
      this.need = enlarged(this.need, this.start.length);
    }
    this.need[this.count] = need;
    this.start[++this.count] = this.used;
    return true;
  }

  write(literals: Iterable<Literal>, need = 1): void {
    for (const literal of literals) this.add(literal);
    this.end(need);
  }

  finish(): Clauses {
    const { start, entries, need, count, used } = this;
    return { start: start.subarray(0, count + 1), entries: entries.subarray(0, used), need: need.subarray(0, count) };
  }
}

export const NO_CLAUSES = new ClauseWriter().finish();
