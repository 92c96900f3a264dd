import type { Formula } from '../../../model/formula.js';
import { FREE, type Assignment } from '../../../model/propagator.js';
import { bytes, floats, integers, magnitude } from '../../../support/arrays.js';
import type { Meter } from '../../../support/meter.js';
import { Probe } from './flow-fixing.js';

/**
 * The best closure, by minimum cut. A variable may pass any amount of its value on to one that it needs:
 * that never lowers the value of a closure, so the positive balances add up to a bound. When no surplus can reach a
 * deficit, the bound is met. Values are rounded up to whole multiples of `unit`, so that all of this is exact.
 */
export class ClosureCuts {
  private unit = 1;
  private readonly balance: Float64Array;
  /** By clause: what the needing variable has passed to the needed one. */
  private readonly passed: Float64Array;
  /** By entry of the formula's occurrences: the clause's other variable. */
  private readonly other: Int32Array;
  /** Steps to the nearest deficit, or the number of variables if none can be reached. */
  private readonly distance: Int32Array;

  constructor(
    private readonly formula: Formula,
    private readonly meter: Meter,
  ) {
    const { variableCount, clauseCount, clauses, occurrences } = formula;
    this.balance = floats(variableCount);
    this.passed = floats(clauseCount);
    this.distance = integers(variableCount);
    this.other = integers(2 * clauseCount);
    for (let literal = 0; literal < 2 * variableCount; literal++) {
      for (let entry = occurrences.start[literal]; entry < occurrences.start[literal + 1]; entry++) {
        const clause = occurrences.entries[entry];
        this.other[entry] = (clauses.entries[2 * clause] ^ clauses.entries[2 * clause + 1] ^ literal) >> 1;
      }
    }
  }

  /** Push-relabel, with all distances measured afresh after every n relabelings. Starts from the last call's flow. */
  solve(reducedProfit: Float64Array): { bound: number; isChosen: Uint8Array } {
    const { balance, passed, distance, formula } = this;
    const { variableCount, clauseCount, clauses } = formula;
    if (variableCount === 0) return { bound: 0, isChosen: bytes(0) };
    const unit = 2 ** Math.ceil(Math.log2(magnitude(reducedProfit) + 1) - 44);
    for (let variable = 0; variable < variableCount; variable++) {
      balance[variable] = Math.ceil(reducedProfit[variable] / unit);
    }
    for (let clause = 0; clause < clauseCount; clause++) {
      passed[clause] = unit >= this.unit / 4 ? Math.floor((passed[clause] * this.unit) / unit) : 0;
      for (let index = 2 * clause; index < 2 * clause + 2; index++) {
        balance[clauses.entries[index] >> 1] += clauses.entries[index] & 1 ? -passed[clause] : passed[clause];
      }
    }
    this.unit = unit;
    for (let active = this.measureDistances(); active.length > 0; active = this.measureDistances())
      this.discharge(active);

    const isChosen = bytes(variableCount).map((_, variable) => Number(distance[variable] === variableCount));
    return { bound: unit * balance.reduce((sum, own) => sum + Math.max(0, own), 0), isChosen };
  }

  /**
   * Fixes each variable that cannot differ from the last closure without losing more than `threshold`. To show that,
   * it gathers that much surplus, or deficit, from nearby. A fixed variable then gives without limit.
   */
  fix(threshold: number, probeWork: number): Assignment {
    const { formula, distance } = this;
    const { variableCount } = formula;
    const values = formula.blank();
    const goal = Math.floor(threshold / this.unit) + 1;
    const probe = new Probe(formula, this.other, this.balance.slice(), this.passed.slice(), this.meter);
    for (let round = 0; round < 2; round++) {
      for (let variable = 0; variable < variableCount; variable++) {
        const isChosen = distance[variable] === variableCount;
        if (values[variable] === FREE && probe.gather(variable, isChosen ? 1 : -1, goal, probeWork))
          values[variable] = Number(isChosen);
      }
    }
    return values;
  }

  /** Searches back from the deficits. Returns the surpluses that can reach one, farthest first. */
  private measureDistances(): number[] {
    const { balance, passed, distance, other } = this;
    const { variableCount, occurrences } = this.formula;
    const { start, entries } = occurrences;
    const reached: number[] = [];
    for (let variable = 0; variable < variableCount; variable++) {
      distance[variable] = balance[variable] < 0 ? 0 : variableCount;
      if (balance[variable] < 0) reached.push(variable);
    }
    for (const variable of reached) {
      for (let entry = start[2 * variable]; entry < start[2 * variable + 2]; entry++) {
        const isOpen = entry < start[2 * variable + 1] || passed[entries[entry]] > 0;
        if (!isOpen || distance[other[entry]] < variableCount) continue;
        distance[other[entry]] = distance[variable] + 1;
        reached.push(other[entry]);
      }
    }
    this.meter.spend(2 * (variableCount + entries.length));
    return reached.filter((variable) => balance[variable] > 0).reverse();
  }

  private discharge(active: number[]): void {
    const { balance, passed, distance, other, meter } = this;
    const { variableCount, occurrences } = this.formula;
    const { start, entries } = occurrences;
    for (let next = 0, relabelings = 0; next < active.length && relabelings < variableCount; next++) {
      const variable = active[next];
      let nearest = variableCount;
      meter.spend(4 + 2 * (start[2 * variable + 2] - start[2 * variable]));
      for (let entry = start[2 * variable]; entry < start[2 * variable + 2] && balance[variable] > 0; entry++) {
        const isNeeded = entry >= start[2 * variable + 1];
        const amount = isNeeded ? balance[variable] : Math.min(balance[variable], passed[entries[entry]]);
        const receiver = other[entry];
        if (amount === 0) continue;
        if (distance[receiver] >= distance[variable]) {
          nearest = Math.min(nearest, distance[receiver]);
          continue;
        }
        if (balance[receiver] <= 0 && balance[receiver] + amount > 0) active.push(receiver);
        passed[entries[entry]] += isNeeded ? amount : -amount;
        balance[variable] -= amount;
        balance[receiver] += amount;
      }
      if (balance[variable] === 0) continue;
      relabelings++;
      distance[variable] = Math.min(variableCount, nearest + 1);
      if (distance[variable] < variableCount) active.push(variable);
    }
  }
}
