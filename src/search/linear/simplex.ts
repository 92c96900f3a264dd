// The linear relaxation of a program, by the revised dual simplex method with steepest edges (Forrest and Goldfarb 1992).
// Every variable has two bounds, so any basis can be made dual feasible, and a branch starts from that of its parent. The
// ratio test flips columns to their other bound for as long as that helps, so one pivot solves a knapsack. It computes in
// floating point, and proves nothing by itself: it only proposes prices and a point. A pivot is about linear in the entries.
import type { Limit } from '../../model/model.js';
import { FREE, type Assignment } from '../../model/propagator.js';
import { copyOf, floats, integers, largestMagnitude, magnitude } from '../../support/arrays.js';
import type { Meter } from '../../support/meter.js';
import { Random } from '../../support/random.js';
import { Basis, NEGLIGIBLE } from './basis.js';
import { Matrix } from '../../support/matrix.js';

const FEASIBLE = 1e-7;
const SMALL_PIVOT = 1e-7;
/** Noise on the profits breaks ties, on which the method could go round in circles. */
const NOISE = 1e-8;
/** Should it do so all the same, a solve ends after this many pivots for each variable. */
const MOST_PIVOTS = 5;
/** Far enough along an unbounded direction of the prices that the bound falls below any profit. */
const FAR = 4;

/** Variables are the columns, and then a slack for each row. Each is basic, or rests at a bound. */
export class Simplex {
  /** By variable. */
  readonly value: Float64Array;
  private readonly lower: Float64Array;
  private readonly upper: Float64Array;
  private readonly profit: Float64Array;
  private readonly reduced: Float64Array;
  /** By basic variable: about the squared length of its multipliers. */
  private readonly weights: Float64Array;
  /** By row: its price, as of the last solve. None is negative. */
  readonly prices: Float64Array;
  private readonly most: Float64Array;
  private readonly rowScales: Float64Array;
  private readonly profitScale: number;
  private readonly rows: Matrix;
  private readonly columns: Matrix;
  private readonly width: number;
  private readonly basis: Basis;
  /** A row of the tableau. Raising a resting variable by 1 lowers the basic one by its entry. The slacks' entries are its multipliers. */
  private readonly entries: Float64Array;
  private readonly multipliers: Float64Array;
  private readonly candidates: Int32Array;
  private readonly ratios: Float64Array;
  private readonly byRow: Float64Array;
  private readonly byStep: Float64Array;
  private readonly solved: Float64Array;
  private objective = 0;
  private isFactored = false;
  private saved: Uint8Array | undefined;

  constructor(
    profit: Float64Array,
    rows: Limit[],
    private readonly meter: Meter,
  ) {
    const [width, height] = [(this.width = profit.length), rows.length];
    const count = width + height;
    [this.value, this.lower, this.upper] = [floats(count), floats(count), floats(count)];
    [this.profit, this.reduced, this.weights] = [floats(count), floats(count), floats(count).fill(1)];
    [this.entries, this.candidates, this.ratios] = [floats(count), integers(count), floats(count)];
    [this.prices, this.most, this.rowScales] = [floats(height), floats(height), floats(height)];
    [this.byRow, this.byStep, this.solved] = [floats(height), floats(height + 1), floats(height + 1)];
    this.multipliers = this.entries.subarray(width);
    this.profitScale = largestMagnitude(profit);
    const random = new Random(1);
    profit.forEach((own, column) => (this.profit[column] = own / this.profitScale + NOISE * (random.fraction() - 0.5)));
    this.rows = new Matrix(height, 2 * count);
    rows.forEach(({ amounts: { indices, values }, most }, row) => {
      const scale = (this.rowScales[row] = largestMagnitude(values));
      for (let entry = 0; entry < indices.length; entry++) this.rows.add(indices[entry], values[entry] / scale);
      this.rows.endLine();
      this.most[row] = most / scale;
      // No point has this much slack, so the bound only serves to make any basis a start.
      this.upper[width + row] = 1 + (Math.abs(most) + magnitude(values)) / scale;
    });
    this.columns = this.rows.transposed(width);
    this.basis = new Basis(this.rows, this.columns, meter);
    meter.spend(10 * this.rows.entryCount + 20 * count);
  }

  /** By variable: whether it is basic. A later solve can start from this. */
  save(): Uint8Array {
    return (this.saved ??= copyOf(this.basis.isBasic));
  }

  /** Solves with some columns fixed, but stops once the profit is below `cutoff`. The prices then show that. */
  solve(values: Assignment, cutoff: number, start = this.saved): void {
    const { basis, value, lower, upper } = this;
    for (let column = 0; column < this.width; column++) {
      lower[column] = values[column] === 1 ? 1 : 0;
      upper[column] = values[column] === FREE ? 1 : values[column];
    }
    if (start && start !== this.saved) basis.isBasic.set(start);
    if (start !== this.saved || !this.isFactored) this.factor();
    this.saved = undefined;
    this.computeValues();
    const least = cutoff / this.profitScale - NOISE * this.width;
    for (let pivots = 0; pivots < MOST_PIVOTS * value.length && this.objective >= least; pivots++) {
      const step = this.findLeaving();
      if (step < 0) break;
      const leaving = basis.variableAt[step];
      const goal = value[leaving] < lower[leaving] ? lower[leaving] : upper[leaving];
      const shortfall = goal - value[leaving];
      this.computeEntries(step);
      const entering = this.findEntering(shortfall);
      if (entering < 0) {
        const distance = Math.max(this.ratios[0], (this.objective - least + 1) / Math.abs(goal - value[leaving]));
        return this.readPrices(FAR * distance * Math.sign(shortfall));
      }
      if (this.pivot(step, entering, goal) && !basis.isStale) continue;
      this.factor();
      this.computeValues();
    }
    this.readPrices(0);
  }

  /** The least profit that is lost for each unit by which a basic column is pushed down, and up. */
  ratesOf(column: number): number[] {
    this.computeEntries(this.basis.stepOf[column]);
    return [-1, 1].map((sign) => {
      let least = Infinity;
      for (let index = this.listCandidates(sign) - 1; index >= 0; index--) least = Math.min(least, this.ratios[index]);
      return least * this.profitScale;
    });
  }

  private factor(): void {
    const { basis, profit, reduced, byStep, byRow } = this;
    basis.factor();
    for (let step = 0; step < byRow.length; step++) byStep[step] = -profit[basis.variableAt[step]];
    basis.solveTransposed(byStep, byRow);
    reduced.set(profit);
    reduced.set(byRow, this.width);
    this.addRows(reduced, byRow);
    this.isFactored = true;
  }

  /** Puts each resting variable at the bound that its reduced profit calls for, and the basic ones where the rows then have them. */
  private computeValues(): void {
    const { value, reduced, byRow, width } = this;
    const { isBasic } = this.basis;
    byRow.set(this.most);
    for (let variable = 0; variable < value.length; variable++) {
      const isRaised = reduced[variable] > (variable < width ? 0 : FEASIBLE);
      value[variable] = isBasic[variable] ? 0 : isRaised ? this.upper[variable] : this.lower[variable];
      if (value[variable] !== 0) this.addColumn(byRow, variable, -value[variable]);
    }
    this.basis.solve(byRow, this.byStep);
    this.moveBasics(this.byStep, 1);
    this.objective = 0;
    for (let column = 0; column < width; column++) this.objective += this.profit[column] * value[column];
    this.meter.spend(2 * value.length);
  }

  /** The step whose variable is furthest outside its bounds for the length of its edge, or −1. */
  private findLeaving(): number {
    const { value, lower, upper, weights } = this;
    const { variableAt } = this.basis;
    let leaving = -1;
    let worst = 0;
    for (let step = 0; step < variableAt.length; step++) {
      const variable = variableAt[step];
      const excess =
        value[variable] < lower[variable] ? lower[variable] - value[variable] : value[variable] - upper[variable];
      if (excess <= FEASIBLE || excess * excess <= worst * weights[variable]) continue;
      leaving = step;
      worst = (excess * excess) / weights[variable];
    }
    return leaving;
  }

  private computeEntries(step: number): void {
    this.byStep.fill(0)[step] = 1;
    this.basis.solveTransposed(this.byStep, this.multipliers);
    this.addRows(this.entries.fill(0, 0, this.width), this.multipliers);
  }

  /** The resting variables that can move the basic one in the direction `sign`, each with its loss for a unit of that. */
  private listCandidates(sign: number): number {
    const { entries, reduced, value, lower, upper, candidates, ratios } = this;
    const { isBasic } = this.basis;
    let count = 0;
    for (let variable = 0; variable < entries.length; variable++) {
      if (entries[variable] === 0 || isBasic[variable] || lower[variable] === upper[variable]) continue;
      const direction = value[variable] === lower[variable] ? 1 : -1;
      const effect = -sign * direction * entries[variable];
      if (effect < SMALL_PIVOT) continue;
      candidates[count] = variable;
      ratios[count++] = (Math.max(0, -direction * reduced[variable]) + 100 * NEGLIGIBLE) / effect;
    }
    this.meter.work += entries.length / 2;
    return count;
  }

  /** Flips the cheapest variables while the basic one still falls short, and gives the next, or −1. */
  private findEntering(shortfall: number): number {
    const { entries, value, lower, upper, candidates, ratios, byRow } = this;
    let missing = Math.abs(shortfall);
    let entering = -1;
    ratios[0] = 0;
    byRow.fill(0);
    for (let count = this.listCandidates(Math.sign(shortfall)); count > 0 && entering < 0; count--) {
      let best = 0;
      for (let index = 1; index < count; index++) if (ratios[index] < ratios[best]) best = index;
      const variable = candidates[best];
      const change = lower[variable] + upper[variable] - 2 * value[variable];
      if (missing - Math.abs(change * entries[variable]) <= FEASIBLE) entering = variable;
      else {
        missing -= Math.abs(change * entries[variable]);
        value[variable] = change > 0 ? upper[variable] : lower[variable];
        this.objective += change * this.reduced[variable];
        this.addColumn(byRow, variable, -change);
        candidates[best] = candidates[count - 1];
        ratios[best] = ratios[count - 1];
        this.meter.work += count / 2;
      }
    }
    if (missing < Math.abs(shortfall)) {
      this.basis.solve(byRow, this.byStep);
      this.moveBasics(this.byStep, 1);
    }
    return entering;
  }

  /** Moves `entering` until the variable at `step` is at its `goal`, and exchanges the two. False if rounding errors have grown. */
  private pivot(step: number, entering: number, goal: number): boolean {
    const { basis, value, reduced, entries, solved, byRow } = this;
    const leaving = basis.variableAt[step];
    const entry = entries[entering];
    this.addColumn(byRow.fill(0), entering, 1);
    basis.solve(byRow, solved);
    const change = (value[leaving] - goal) / entry;
    this.moveBasics(solved, -change);
    value[entering] += change;
    value[leaving] = goal;
    this.objective += change * reduced[entering];
    const rate = reduced[entering] / entry;
    for (let variable = 0; variable < reduced.length; variable++) reduced[variable] -= rate * entries[variable];
    reduced[leaving] = -rate;
    this.updateWeights(entering, entry);
    basis.exchange(step, entering, solved);
    this.meter.spend(reduced.length + 2 * byRow.length + 50);
    return Math.abs(solved[step] / entry - 1) < FEASIBLE;
  }

  private updateWeights(entering: number, entry: number): void {
    const { basis, multipliers, weights, solved, byStep } = this;
    let weight = 0;
    for (let row = 0; row < multipliers.length; row++) weight += multipliers[row] * multipliers[row];
    basis.solve(multipliers, byStep);
    for (let step = 0; step < multipliers.length; step++) {
      if (solved[step] === 0) continue;
      const variable = basis.variableAt[step];
      const share = solved[step] / entry;
      weights[variable] = Math.max(0.01, weights[variable] + share * (share * weight - 2 * byStep[step]));
    }
    weights[entering] = weight / (entry * entry);
  }

  private moveBasics(byStep: Float64Array, factor: number): void {
    const { value } = this;
    const { variableAt } = this.basis;
    for (let step = 0; step < variableAt.length; step++) value[variableAt[step]] += factor * byStep[step];
  }

  private addRows(target: Float64Array, multipliers: Float64Array): void {
    let work = multipliers.length;
    for (let row = 0; row < multipliers.length; row++)
      if (multipliers[row] !== 0) work += this.rows.addTo(target, row, multipliers[row]);
    this.meter.work += work / 2;
  }

  private addColumn(target: Float64Array, variable: number, factor: number): void {
    if (variable < this.width) this.meter.work += this.columns.addTo(target, variable, factor) / 2;
    else target[variable - this.width] += factor;
  }

  /** Where nothing can mend a basic variable, the prices go this `distance` along its multipliers. */
  private readPrices(distance: number): void {
    const { prices, reduced, multipliers, width } = this;
    for (let row = 0; row < prices.length; row++) {
      const price = distance * multipliers[row] - reduced[width + row];
      prices[row] = price > NEGLIGIBLE ? (price * this.profitScale) / this.rowScales[row] : 0;
    }
  }
}
