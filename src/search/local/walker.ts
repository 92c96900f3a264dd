import { chosen, valueFor } from '../../model/clauses.js';
import type { Formula } from '../../model/formula.js';
import { bytes, floats, integers } from '../../support/arrays.js';
import type { Random } from '../../support/random.js';
import type { ByIndex } from '../../support/sparse.js';

/** By variable: its profit, its size, and its amounts under the other limits. */
export interface Weights {
  readonly profit: Float64Array;
  readonly size: Float64Array;
  readonly amounts: ByIndex;
  readonly limitCount: number;
  /** The profit less those amounts at their prices. */
  readonly netProfit: Float64Array;
}

/** A selection that satisfies a formula, and moves that keep it so. The limits are left to the caller. */
export class Walker {
  readonly values: Uint8Array;
  size = 0;
  profit = 0;
  /** By limit beside the capacity. */
  readonly used: Float64Array;
  /** Clause visits so far. */
  work = 0;
  /** The variables flipped since `begin`. None is flipped twice. */
  readonly flipped: Int32Array;
  flipCount = 0;
  /** By clause: how many true literals it can lose before it breaks, and the exclusive or of their variables. */
  private readonly spare: Int32Array;
  private readonly supporters: Int32Array;
  /** By variable: the plain clauses that it alone satisfies. */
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
    private readonly weights: Weights,
    values: Uint8Array,
    private readonly random: Random,
  ) {
    const { variableCount, clauseCount } = formula;
    const { start, entries, need } = formula.clauses;
    const { size, netProfit, limitCount } = weights;
    this.used = floats(limitCount);
    this.values = values;
    this.flipped = integers(variableCount);
    this.flippedIn = integers(variableCount);
    this.burden = integers(variableCount);
    this.spare = need.map((needed) => -needed);
    this.supporters = integers(clauseCount);
    this.preferred = bytes(variableCount).map((_, variable) =>
      netProfit[variable] <= 0 ? 0 : size[variable] === 0 ? 1 : 2,
    );
    values.forEach((value, variable) => this.count(variable, value));
    for (let clause = 0; clause < clauseCount; clause++) {
      for (let index = start[clause]; index < start[clause + 1]; index++) {
        if (values[entries[index] >> 1] !== valueFor(entries[index])) continue;
        this.spare[clause]++;
        this.supporters[clause] ^= entries[index] >> 1;
      }
      if (this.spare[clause] === 0 && need[clause] === 1) this.burden[this.supporters[clause]]++;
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
    const { broken, relieved, spare, flippedIn, move } = this;
    if (flippedIn[variable] === move) return false;
    this.record(variable);
    while (broken.length + relieved.length > 0) {
      if (broken.length === 0) {
        const next = relieved.pop()!;
        if (this.burden[next] === 0 && flippedIn[next] !== move && this.preferred[next] === 1 - this.values[next])
          this.record(next);
      } else if (spare[broken[broken.length - 1]] >= 0) broken.pop();
      else {
        const mender = this.findMender(broken[broken.length - 1], price);
        if (mender < 0 || this.flipCount >= mostFlips) return false;
        this.record(mender);
      }
    }
    return true;
  }

  undo(): void {
    while (this.flipCount > 0) this.toggle(this.flipped[--this.flipCount]);
    while (this.broken.length > 0) this.broken.pop();
    while (this.relieved.length > 0) this.relieved.pop();
  }

  /**
   * The false literal that is most rewarding to flip, judged with some noise, and sooner one that forces nothing. Giving
   * up an item comes first, if the clause has one to give up.
   */
  private findMender(clause: number, price: number): number {
    const { start, entries } = this.formula.clauses;
    const { size, netProfit } = this.weights;
    let mender = -1;
    let bestScore = -Infinity;
    let mayAdd = true;
    for (let index = start[clause]; index < start[clause + 1]; index++) {
      const variable = entries[index] >> 1;
      const isDrop = (entries[index] & 1) === 1;
      if (this.flippedIn[variable] === this.move || this.values[variable] !== Number(isDrop) || !(isDrop || mayAdd))
        continue;
      const gain = (isDrop ? -1 : 1) * (netProfit[variable] - price * size[variable]);
      const score = gain - Math.abs(gain) * (this.random.fraction() + (this.burden[variable] > 0 ? 1 : 0));
      if (score > bestScore || (isDrop && mayAdd)) [mender, bestScore] = [variable, score];
      if (isDrop) mayAdd = false;
    }
    this.work += start[clause + 1] - start[clause];
    return mender;
  }

  private count(variable: number, sign: number): void {
    const { used, weights } = this;
    this.size += sign * weights.size[variable];
    this.profit += sign * weights.profit[variable];
    const { start, vector: limit, value } = weights.amounts;
    for (let at = start[variable]; at < start[variable + 1]; at++) used[limit[at]] += sign * value[at];
  }

  private record(variable: number): void {
    this.flippedIn[variable] = this.move;
    this.flipped[this.flipCount++] = variable;
    this.toggle(variable);
  }

  private toggle(variable: number): void {
    const { spare, supporters, burden, formula } = this;
    const { start, entries } = formula.occurrences;
    const { need } = formula.clauses;
    const refuted = chosen(variable) + (this.values[variable] ^= 1);
    const confirmed = refuted ^ 1;
    this.count(variable, 2 * this.values[variable] - 1);
    burden[variable] = 0;
    for (let index = start[confirmed]; index < start[confirmed + 1]; index++) {
      const clause = entries[index];
      const after = ++spare[clause];
      if (after <= 1 && need[clause] === 1) {
        if (after === 0) burden[variable]++;
        else if (--burden[supporters[clause]] === 0) this.relieved.push(supporters[clause]);
      }
      supporters[clause] ^= variable;
    }
    for (let index = start[refuted]; index < start[refuted + 1]; index++) {
      const clause = entries[index];
      const after = --spare[clause];
      supporters[clause] ^= variable;
      if (after < 0) this.broken.push(clause);
      else if (after === 0 && need[clause] === 1) burden[supporters[clause]]++;
    }
    this.work += 4 + this.used.length + start[chosen(variable) + 2] - start[chosen(variable)];
  }
}
