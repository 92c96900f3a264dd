import type { Lists } from '../graph/digraph.js';
import { integers } from '../support/arrays.js';
import type { Meter } from '../support/meter.js';
import { chosen, valueFor, type Clauses } from './clauses.js';

/** By variable: 1 if chosen, 0 if left out, or `FREE`. */
export type Assignment = Int8Array;
export const FREE = -1;

/** Keeps an assignment closed under what the clauses force: once a clause can lose no more literals, the rest are true. */
export class Propagator {
  isConsistent = true;
  private readonly clauses: Clauses;
  private readonly occurrences: Lists;
  /** By clause: how many more literals it can lose. */
  private readonly slack: Int32Array;
  /** The variables with a value, in order, and how many of them have been followed up. */
  private readonly settled: Int32Array;
  private settledCount = 0;
  private followed = 0;

  /** Follows up the `values` that are set already, and adds to them in place. All calls together take linear time. */
  constructor(
    formula: { clauses: Clauses; occurrences: Lists },
    readonly values: Assignment,
    private readonly meter: Meter,
  ) {
    const { start, need } = (this.clauses = formula.clauses);
    this.occurrences = formula.occurrences;
    this.slack = integers(need.length);
    for (let clause = 0; clause < need.length; clause++)
      this.slack[clause] = start[clause + 1] - start[clause] - need[clause];
    this.settled = integers(values.length);
    for (let variable = 0; variable < values.length; variable++)
      if (values[variable] !== FREE) this.settled[this.settledCount++] = variable;
    this.follow();
  }

  /** The variable must be free. `onlyChooses` is for `probe`, which takes the values back. */
  assign(variable: number, value: number, onlyChooses = false): void {
    this.values[variable] = value;
    this.settled[this.settledCount++] = variable;
    this.follow(onlyChooses);
  }

  /**
   * Assigns a free variable and takes that back. Gives the variables that it made chosen, or undefined on a contradiction.
   * With `onlyChooses` it leaves nothing out on the way. That is far quicker where many items need a few, and finds
   * every contradiction among needs and conflicts.
   */
  probe(variable: number, value: number, onlyChooses = false): Int32Array | undefined {
    const { occurrences, slack, settled, values, settledCount } = this;
    this.assign(variable, value, onlyChooses);
    const forced = this.isConsistent
      ? settled.subarray(settledCount, this.settledCount).filter((other) => values[other] === 1)
      : undefined;
    while (this.settledCount > settledCount) {
      const last = settled[--this.settledCount];
      const refuted = chosen(last) + values[last];
      const end = this.settledCount < this.followed ? occurrences.start[refuted + 1] : 0;
      for (let index = occurrences.start[refuted]; index < end; index++) slack[occurrences.entries[index]]++;
      values[last] = FREE;
    }
    this.followed = settledCount;
    this.isConsistent = true;
    return forced;
  }

  private follow(onlyChooses = false): void {
    const { clauses, occurrences, slack, settled, values } = this;
    while (this.followed < this.settledCount && this.isConsistent) {
      const variable = settled[this.followed++];
      const refuted = chosen(variable) + values[variable];
      this.meter.spend(4 + occurrences.start[refuted + 1] - occurrences.start[refuted]);
      for (let index = occurrences.start[refuted]; index < occurrences.start[refuted + 1]; index++) {
        const clause = occurrences.entries[index];
        if (--slack[clause] < 0) this.isConsistent = false;
        if (slack[clause] !== 0) continue;
        for (let at = clauses.start[clause]; at < clauses.start[clause + 1]; at++) {
          const literal = clauses.entries[at];
          if (values[literal >> 1] !== FREE || (onlyChooses && valueFor(literal) === 0)) continue;
          values[literal >> 1] = valueFor(literal);
          settled[this.settledCount++] = literal >> 1;
        }
      }
    }
  }
}
