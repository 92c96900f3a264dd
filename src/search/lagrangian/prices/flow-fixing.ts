import type { Formula } from '../../../model/formula.js';
import { integers } from '../../../support/arrays.js';
import type { Meter } from '../../../support/meter.js';

/** Moves balance along short paths, on a copy of the flow of `ClosureCuts`. No move changes the bound. */
export class Probe {
  private readonly seenIn: Int32Array;
  private readonly cameFrom: Int32Array;
  private readonly cameBy: Int32Array;
  private search = 0;

  constructor(
    private readonly formula: Formula,
    private readonly other: Int32Array,
    private readonly balance: Float64Array,
    private readonly passed: Float64Array,
    private readonly meter: Meter,
  ) {
    this.seenIn = integers(formula.variableCount);
    this.cameFrom = integers(formula.variableCount);
    this.cameBy = integers(formula.variableCount);
  }

  /** Whether `goal` of surplus (`sign` 1) or of deficit (`sign` −1) can be gathered at a variable, with this much work. */
  gather(home: number, sign: number, goal: number, work: number): boolean {
    const { balance, passed, cameFrom, cameBy, meter } = this;
    const { entries } = this.formula.occurrences;
    const workLimit = meter.work + work;
    while (sign * balance[home] < goal) {
      const giver = this.findGiver(home, sign, workLimit);
      if (giver < 0) return false;
      let amount = Math.min(goal - sign * balance[home], sign * balance[giver]);
      for (let at = giver; at !== home; at = cameFrom[at]) {
        if (!this.isUnlimited(cameFrom[at], cameBy[at], sign)) amount = Math.min(amount, passed[entries[cameBy[at]]]);
      }
      for (let at = giver; at !== home; at = cameFrom[at]) {
        passed[entries[cameBy[at]]] += this.isUnlimited(cameFrom[at], cameBy[at], sign) ? amount : -amount;
      }
      balance[giver] -= sign * amount;
      balance[home] += sign * amount;
    }
    balance[home] = sign * Infinity;
    return true;
  }

  /** Surplus comes freely from those that need a variable, and deficit from those that it needs. */
  private isUnlimited(variable: number, entry: number, sign: number): boolean {
    return entry < this.formula.occurrences.start[2 * variable + 1] === sign > 0;
  }

  private findGiver(home: number, sign: number, workLimit: number): number {
    const { balance, passed, other, seenIn, cameFrom, cameBy, meter } = this;
    const { start, entries } = this.formula.occurrences;
    const reached = [home];
    seenIn[home] = ++this.search;
    for (const variable of reached) {
      if (meter.work > workLimit) break;
      for (let entry = start[2 * variable]; entry < start[2 * variable + 2]; entry++) {
        const next = other[entry];
        meter.spend(2);
        if (seenIn[next] === this.search || !(passed[entries[entry]] > 0 || this.isUnlimited(variable, entry, sign)))
          continue;
        seenIn[next] = this.search;
        cameFrom[next] = variable;
        cameBy[next] = entry;
        if (sign * balance[next] > 0) return next;
        reached.push(next);
      }
    }
    return -1;
  }
}
