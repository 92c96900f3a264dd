import { roundingMargin } from '../engine/valuation.js';
import type { Formula } from '../model/formula.js';
import { floats, magnitude } from '../support/arrays.js';
import type { Budget } from '../support/budget.js';

/**
 * A Lagrangian bound for any clauses. Each clause pays a reward to every true literal and takes one reward back, which
 * never lowers the value of a selection that satisfies it. The variables are then independent, each with a `balance`.
 * Sweeps set each reward to the middle of its best range, which lowers the bound and spreads what can be fixed.
 */
export class ClausePrices {
  private readonly reward: Float64Array;

  constructor(
    private readonly formula: Formula,
    private readonly budget: Budget,
  ) {
    this.reward = floats(formula.clauseCount);
  }

  /** Starts from the last call's rewards. O(literals) a sweep. */
  solve(price: number, sweeps: number): { bound: number; balance: Float64Array } {
    const { balance } = this.evaluate(price);
    for (let sweep = 0; sweep < sweeps; sweep++) this.sweep(balance);
    return this.evaluate(price);
  }

  private sweep(balance: Float64Array): void {
    const { reward, formula } = this;
    const { start, entries } = formula.clauses;
    for (let clause = 0; clause < formula.clauseCount; clause++) {
      let keenest = -Infinity;
      let runnerUp = -Infinity;
      for (let index = start[clause]; index < start[clause + 1]; index++) {
        const gain = (1 - 2 * (entries[index] & 1)) * balance[entries[index] >> 1] - reward[clause];
        runnerUp = Math.max(runnerUp, Math.min(keenest, gain));
        keenest = Math.max(keenest, gain);
      }
      const middle = (Math.max(0, -keenest) + Math.max(0, -runnerUp)) / 2;
      const change = middle - reward[clause];
      reward[clause] = middle;
      for (let index = start[clause]; index < start[clause + 1]; index++) {
        balance[entries[index] >> 1] += (1 - 2 * (entries[index] & 1)) * change;
      }
    }
    this.budget.spend(2 * entries.length);
  }

  /** From the rewards alone, so that no error of the sweeps carries over. */
  private evaluate(price: number): { bound: number; balance: Float64Array } {
    const { reward, formula } = this;
    const { variableCount, clauseCount, size, profit } = formula;
    const { start, entries } = formula.clauses;
    const balance = profit.map((own, variable) => own - price * size[variable]);
    let total = magnitude(profit) + price * magnitude(size);
    let bound = 0;
    for (let clause = 0; clause < clauseCount; clause++) {
      bound -= reward[clause];
      for (let index = start[clause]; index < start[clause + 1]; index++) {
        balance[entries[index] >> 1] += (1 - 2 * (entries[index] & 1)) * reward[clause];
        bound += (entries[index] & 1) * reward[clause];
        total += 2 * reward[clause];
      }
    }
    for (let variable = 0; variable < variableCount; variable++) bound += Math.max(0, balance[variable]);
    return { bound: bound + roundingMargin(variableCount + entries.length, total, false), balance };
  }
}
