import { chosen, valueFor, type Formula } from '../model/formula.js';
import { bytes, integers } from '../support/arrays.js';
import type { Random } from '../support/random.js';

/** A selection that satisfies a formula, and moves that keep it so. The capacity is left to the caller. */
export class Walker {
  readonly values: Uint8Array;
  size = 0;
  profit = 0;
  /** Clause visits so far. */
  work = 0;
  /** The variables flipped since `begin`. None is flipped twice. */
  readonly flipped: Int32Array;
  flipCount = 0;
  /** By clause: the number of true literals, and the exclusive or of their variables. */
  private readonly trueCount: Int32Array;
  private readonly supporters: Int32Array;
  /** By variable: the clauses that it alone satisfies. */
  private readonly burden: Int32Array;
  /** By variable: the value that is better at any price, or 2 if that depends. */
  private readonly preferred: Uint8Array;
  private readonly flippedIn: Int32Array;
  private move = 0;
  private readonly broken: number[] = [];
  private readonly relieved: number[] = [];

  /** `values` must satisfy the formula. */
  constructor(
    private readonly formula: Formula,
    values: Uint8Array,
    private readonly random: Random,
  ) {
    const { variableCount, clauseCount, size, profit } = formula;
    const { start, entries } = formula.clauses;
    this.values = values;
    this.flipped = integers(variableCount);
    this.flippedIn = integers(variableCount);
    this.burden = integers(variableCount);
    this.trueCount = integers(clauseCount);
    this.supporters = integers(clauseCount);
    this.preferred = bytes(variableCount).map((_, variable) =>
      profit[variable] <= 0 ? 0 : size[variable] === 0 ? 1 : 2,
    );
    values.forEach((value, variable) => {
      this.size += value * size[variable];
      this.profit += value * profit[variable];
    });
    for (let clause = 0; clause < clauseCount; clause++) {
      for (let index = start[clause]; index < start[clause + 1]; index++) {
        if (values[entries[index] >> 1] !== valueFor(entries[index])) continue;
        this.trueCount[clause]++;
        this.supporters[clause] ^= entries[index] >> 1;
      }
      if (this.trueCount[clause] === 1) this.burden[this.supporters[clause]]++;
    }
  }

  begin(): void {
    this.move++;
    this.flipCount = 0;
  }

  /**
   * Flips a variable, then whatever that forces, then whatever has become free and is better flipped. False if that
   * fails or takes more than `mostFlips`, and the move must then be undone.
   */
  flip(variable: number, price: number, mostFlips: number): boolean {
    const { broken, relieved, trueCount, flippedIn, move } = this;
    if (flippedIn[variable] === move) return false;
    this.record(variable);
    for (let clause = broken.pop(); clause !== undefined; clause = broken.pop()) {
      if (trueCount[clause] > 0) continue;
      const mender = this.findMender(clause, price);
      if (mender < 0 || this.flipCount >= mostFlips) return false;
      this.record(mender);
    }
    for (let next = relieved.pop(); next !== undefined; next = relieved.pop()) {
      if (this.burden[next] === 0 && flippedIn[next] !== move && this.preferred[next] === 1 - this.values[next])
        this.record(next);
    }
    return true;
  }

  undo(): void {
    while (this.flipCount > 0) this.toggle(this.flipped[--this.flipCount]);
    while (this.broken.length > 0) this.broken.pop();
    while (this.relieved.length > 0) this.relieved.pop();
  }

  /** The more rewarding of the clause's variables, judged with some noise, and sooner one that forces nothing. */
  private findMender(clause: number, price: number): number {
    const { clauses, size, profit } = this.formula;
    const { start, entries } = clauses;
    let mender = -1;
    let bestScore = -Infinity;
    // Giving up the item that lost its support comes first, if the clause has one.
    for (let index = start[clause]; index < start[clause + 1]; index++) {
      const variable = entries[index] >> 1;
      if (this.flippedIn[variable] === this.move) continue;
      if (entries[index] & 1) return variable;
      const gain = profit[variable] - price * size[variable];
      const score = gain - Math.abs(gain) * (this.random.fraction() + (this.burden[variable] > 0 ? 1 : 0));
      if (score > bestScore) [mender, bestScore] = [variable, score];
    }
    this.work += start[clause + 1] - start[clause];
    return mender;
  }

  private record(variable: number): void {
    this.flippedIn[variable] = this.move;
    this.flipped[this.flipCount++] = variable;
    this.toggle(variable);
  }

  private toggle(variable: number): void {
    const { trueCount, supporters, burden, formula } = this;
    const { start, entries } = formula.occurrences;
    const refuted = chosen(variable) + (this.values[variable] ^= 1);
    const confirmed = refuted ^ 1;
    const sign = 2 * this.values[variable] - 1;
    this.size += sign * formula.size[variable];
    this.profit += sign * formula.profit[variable];
    burden[variable] = 0;
    for (let index = start[confirmed]; index < start[confirmed + 1]; index++) {
      const clause = entries[index];
      const before = trueCount[clause]++;
      if (before === 0) burden[variable]++;
      else if (before === 1 && --burden[supporters[clause]] === 0) this.relieved.push(supporters[clause]);
      supporters[clause] ^= variable;
    }
    for (let index = start[refuted]; index < start[refuted + 1]; index++) {
      const clause = entries[index];
      const after = --trueCount[clause];
      supporters[clause] ^= variable;
      if (after === 0) this.broken.push(clause);
      else if (after === 1) burden[supporters[clause]]++;
    }
    this.work += 4 + start[chosen(variable) + 2] - start[chosen(variable)];
  }
}
