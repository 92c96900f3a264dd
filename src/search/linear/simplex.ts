// The revised dual simplex method with steepest edges (Forrest and Goldfarb 1992). Every variable has two bounds, so any
// basis can be made dual feasible: after rows come or go, and after a jump to another branch. The ratio test flips columns
// to their other bound for as long as that helps, so one pivot solves a knapsack. It computes in floating point, and proves
// nothing by itself: it only proposes prices and a point. A pivot is about linear in the rows and the columns.
import { FREE, type Assignment } from '../../model/propagator.js';
import { floats, integers, largestMagnitude } from '../../support/arrays.js';
import { Matrix } from '../../support/matrix.js';
import type { Meter } from '../../support/meter.js';
import { Random } from '../../support/random.js';
import { Basis, NEGLIGIBLE } from './basis.js';
import type { Line } from './line.js';

export const FEASIBLE = 1e-7;
const SMALL_PIVOT = 1e-7;
/** Noise breaks ties, on which the method could go round in circles. It only lowers profits, so a column with none starts out at 0. */
const NOISE = 1e-8;
/** Should it do so all the same, a solve ends after this many pivots for each variable. */
const MOST_PIVOTS = 5;
/** Far enough along an unbounded direction of the prices that the bound falls below any profit. */
const FAR = 4;

/** A basis that a later solve can start from: the columns that are basic, and the rows whose slacks are not. */
export interface Start {
  readonly columns: readonly number[];
  readonly tight: readonly Line[];
}

/** Variables are the columns, and then a slack for each row. Each is basic, or rests at a bound. */
export class Simplex {
  lines: readonly Line[] = [];
  /** By variable. These five are parts of `state`, so that one copy saves them all. */
  value!: Float64Array;
  private lower!: Float64Array;
  private upper!: Float64Array;
  private reduced!: Float64Array;
  /** By basic variable: about the squared length of its multipliers. */
  private weights!: Float64Array;
  private state!: Float64Array;
  private savedState!: Float64Array;
  /** A row of the tableau. Raising a resting variable by 1 lowers the basic one by its entry. The slacks' entries are its multipliers. */
  private entries!: Float64Array;
  private multipliers!: Float64Array;
  private candidates!: Int32Array;
  private ratios!: Float64Array;
  private byRow!: Float64Array;
  private byStep!: Float64Array;
  private solved!: Float64Array;
  private basis!: Basis;
  private readonly rows = new Matrix(0, 0);
  private readonly columns = new Matrix(0, 0);
  private readonly width: number;
  private readonly profit: Float64Array;
  private readonly profitScale: number;
  private objective = 0;
  /** The present basis, if that has been asked for since the last pivot. */
  private start: Start | undefined;

  constructor(
    profit: Float64Array,
    private readonly meter: Meter,
  ) {
    const random = new Random(1);
    [this.width, this.profitScale] = [profit.length, largestMagnitude(profit)];
    this.profit = profit.map((own) => own / this.profitScale - (NOISE / 2) * random.fraction());
    this.reserve(16);
    this.upper.fill(1, 0, this.width);
    this.arrange([], { columns: [], tight: [] });
  }

  save(): Start {
    if (this.start) return this.start;
    const { lines, width } = this;
    const { variableAt, isBasic } = this.basis;
    const [columns, tight]: [number[], Line[]] = [[], []];
    for (let row = 0; row < lines.length; row++) {
      if (variableAt[row] < width) columns.push(variableAt[row]);
      if (!isBasic[width + row]) tight.push(lines[row]);
    }
    return (this.start = { columns, tight });
  }

  /** Goes on with these rows, from this basis, whose tight rows must be among them. Linear in the rows' entries. */
  arrange(lines: readonly Line[], start: Start): void {
    if (lines === this.lines && start === this.start) return;
    if (lines !== this.lines) this.writeRows(lines);
    const { isBasic } = this.basis;
    isBasic.fill(0, 0, this.width).fill(1, this.width);
    for (const column of start.columns) isBasic[column] = 1;
    for (const { place } of start.tight) isBasic[this.width + place] = 0;
    this.factor();
    this.start = undefined;
  }

  /** The profit with some columns fixed. It stops once that is below `cutoff`, and leaves its prices in the lines. */
  solve(values: Assignment, cutoff: number): number {
    this.adopt(values);
    return this.iterate(cutoff, MOST_PIVOTS * (this.width + this.lines.length), true);
  }

  /** The profit after a few pivots with these values, and the prices there. All else stays as it was. */
  probe(values: Assignment, cutoff: number, mostPivots: number): number {
    const { state, savedState, basis, objective, start } = this;
    const { exchangeCount } = basis;
    savedState.set(state);
    this.meter.work += state.length / 4;
    try {
      this.adopt(values);
      return this.iterate(cutoff, mostPivots, false);
    } finally {
      state.set(savedState);
      basis.rewind(exchangeCount);
      [this.objective, this.start] = [objective, start];
    }
  }

  sumAt({ place, scale }: Line): number {
    return -scale * this.value[this.width + place];
  }

  private reserve(room: number): void {
    const { width, state } = this;
    const count = width + room;
    [this.state, this.savedState] = [floats(5 * count), floats(5 * count)];
    const parts = [0, 1, 2, 3, 4].map((part) => this.state.subarray(part * count, (part + 1) * count));
    [this.value, this.lower, this.upper, this.reduced, this.weights] = parts;
    this.weights.fill(1);
    if (state)
      parts.forEach((part, place) =>
        part.set(state.subarray((place * state.length) / 5, ((place + 1) * state.length) / 5)),
      );
    [this.entries, this.candidates, this.ratios] = [floats(count), integers(count), floats(count)];
    [this.byRow, this.byStep, this.solved] = [floats(room), floats(room + 1), floats(room + 1)];
    this.multipliers = this.entries.subarray(width);
    this.basis = new Basis(this.rows, this.columns, width, room, this.meter);
  }

  private writeRows(lines: readonly Line[]): void {
    const { rows, width } = this;
    if (lines.length > this.byRow.length) this.reserve(16 + lines.length + (lines.length >> 2));
    const weights = lines.map(({ place }) => (place < 0 ? 1 : this.weights[width + place]));
    for (const line of this.lines) [line.place, line.price] = [-1, 0];
    rows.clear();
    (this.lines = lines).forEach((line, place) => {
      const { indices, values } = line.amounts;
      const factor = 1 / line.scale;
      for (let entry = 0; entry < indices.length; entry++) rows.add(indices[entry], factor * values[entry]);
      rows.endLine();
      line.place = place;
      this.weights[width + place] = weights[place];
      this.bound(line);
    });
    rows.transposed(width, this.columns);
    this.meter.work += 3 * rows.entryCount + width + 20 * lines.length;
  }

  /** A slack is its row's amounts, negated. A row with no `least` gets one that no point reaches, so that any basis is a start. */
  private bound({ place, least, most, total, scale }: Line): void {
    this.lower[this.width + place] = -most / scale;
    this.upper[this.width + place] = least > -Infinity ? -least / scale : 1 + total / scale;
  }

  /** Factors the basis, and computes the reduced profits and the values afresh. */
  private factor(): void {
    const { basis, profit, reduced, value, byStep, byRow, width, lines } = this;
    const { variableAt, isBasic } = basis;
    basis.factor();
    for (let step = 0; step < lines.length; step++)
      byStep[step] = variableAt[step] < width ? -profit[variableAt[step]] : 0;
    basis.solveTransposed(byStep, byRow);
    reduced.set(profit);
    reduced.set(byRow, width);
    this.addRows(reduced, byRow);

    byRow.fill(0);
    for (let variable = 0; variable < width + lines.length; variable++) {
      value[variable] = isBasic[variable] ? 0 : this.restOf(variable);
      if (value[variable] !== 0) this.addColumn(byRow, variable, -value[variable]);
    }
    basis.solve(byRow, byStep);
    this.moveBasics(byStep, 1);
    this.objective = 0;
    for (let column = 0; column < width; column++) this.objective += profit[column] * value[column];
    this.meter.work += 2 * (width + lines.length);
  }

  /** The bound that a variable's reduced profit calls for. */
  private restOf(variable: number): number {
    return this.reduced[variable] > (variable < this.width ? 0 : FEASIBLE)
      ? this.upper[variable]
      : this.lower[variable];
  }

  /** Takes over the bounds of the columns and the sums, and moves the basic variables by what that does to the resting ones. */
  private adopt(values: Assignment): void {
    const { lower, upper, byRow, width } = this;
    let isMoved = false;
    byRow.fill(0);
    for (let column = 0; column < width; column++) {
      const least = values[column] === 1 ? 1 : 0;
      const most = values[column] === FREE ? 1 : least;
      if (least === lower[column] && most === upper[column]) continue;
      lower[column] = least;
      upper[column] = most;
      if (this.settle(column)) isMoved = true;
    }
    for (const line of this.lines) {
      if (line.role !== 'sum') continue;
      this.bound(line);
      if (this.settle(width + line.place)) isMoved = true;
    }
    if (isMoved) this.followFlips();
    this.meter.work += width / 2 + this.lines.length;
  }

  /** Puts a resting variable where it belongs, and says whether that has moved it. */
  private settle(variable: number): boolean {
    const isMoved = !this.basis.isBasic[variable] && this.restOf(variable) !== this.value[variable];
    if (isMoved) this.flip(variable, this.restOf(variable));
    return isMoved;
  }

  private iterate(cutoff: number, mostPivots: number, mayFactor: boolean): number {
    const { basis, value, lower, upper } = this;
    const least = cutoff / this.profitScale - NOISE * this.width;
    for (let pivots = 0; pivots < mostPivots && this.objective >= least; pivots++) {
      this.meter.spend(50);
      const step = this.findLeaving();
      if (step < 0) break;
      const leaving = basis.variableAt[step];
      const goal = value[leaving] < lower[leaving] ? lower[leaving] : upper[leaving];
      const shortfall = goal - value[leaving];
      this.computeMultipliers(step);
      this.addRows(this.entries.fill(0, 0, this.width), this.multipliers);
      const entering = this.findEntering(shortfall);
      if (entering < 0) {
        const distance = Math.max(this.ratios[0], (this.objective - least + 1) / Math.abs(goal - value[leaving]));
        this.writePrices(FAR * distance * Math.sign(shortfall));
        // The flips have left columns at bounds that their reduced profits do not call for.
        if (mayFactor) this.factor();
        return -Infinity;
      }
      const isExact = this.pivot(step, entering, goal);
      if (mayFactor && (!isExact || basis.isStale)) this.factor();
      else if (!isExact) break;
    }
    this.writePrices(0);
    return this.objective * this.profitScale;
  }

  /** The step whose variable is furthest outside its bounds for the length of its edge, or −1. */
  private findLeaving(): number {
    const { value, lower, upper, weights } = this;
    const { variableAt } = this.basis;
    let leaving = -1;
    let worst = 0;
    for (let step = 0, height = this.lines.length; step < height; step++) {
      const variable = variableAt[step];
      const excess =
        value[variable] < lower[variable] ? lower[variable] - value[variable] : value[variable] - upper[variable];
      if (excess <= FEASIBLE || excess * excess <= worst * weights[variable]) continue;
      leaving = step;
      worst = (excess * excess) / weights[variable];
    }
    return leaving;
  }

  private computeMultipliers(step: number): void {
    this.byStep.fill(0)[step] = 1;
    this.basis.solveTransposed(this.byStep, this.multipliers);
  }

  /** The resting variables that can move the basic one in the direction `sign`, each with its loss for a unit of that. */
  private listCandidates(sign: number): number {
    const { entries, reduced, value, lower, upper, candidates, ratios } = this;
    const { isBasic } = this.basis;
    let count = 0;
    for (let variable = 0, end = this.width + this.lines.length; variable < end; variable++) {
      if (entries[variable] === 0 || isBasic[variable] || lower[variable] === upper[variable]) continue;
      const direction = value[variable] === lower[variable] ? 1 : -1;
      const effect = -sign * direction * entries[variable];
      if (effect < SMALL_PIVOT) continue;
      candidates[count] = variable;
      ratios[count++] = (Math.max(0, -direction * reduced[variable]) + 100 * NEGLIGIBLE) / effect;
    }
    return count;
  }

  /** Flips the cheapest variables while the basic one still falls short, and gives the next, or −1. */
  private findEntering(shortfall: number): number {
    const { entries, value, lower, upper, candidates, ratios } = this;
    let missing = Math.abs(shortfall);
    let entering = -1;
    ratios[0] = 0;
    this.byRow.fill(0);
    for (let count = this.listCandidates(Math.sign(shortfall)); count > 0 && entering < 0; count--) {
      let best = 0;
      for (let index = 1; index < count; index++) if (ratios[index] < ratios[best]) best = index;
      const variable = candidates[best];
      const reach = (upper[variable] - lower[variable]) * Math.abs(entries[variable]);
      if (missing - reach <= FEASIBLE) entering = variable;
      else {
        missing -= reach;
        this.flip(variable, value[variable] === lower[variable] ? upper[variable] : lower[variable]);
        candidates[best] = candidates[count - 1];
        ratios[best] = ratios[count - 1];
        this.meter.work += count / 2;
      }
    }
    if (missing < Math.abs(shortfall)) this.followFlips();
    return entering;
  }

  /** Moves a resting variable, and notes in `byRow` what the basic ones must make up for. */
  private flip(variable: number, to: number): void {
    const change = to - this.value[variable];
    this.value[variable] = to;
    this.objective += change * this.reduced[variable];
    this.addColumn(this.byRow, variable, -change);
  }

  private followFlips(): void {
    this.basis.solve(this.byRow, this.byStep);
    this.moveBasics(this.byStep, 1);
  }

  /** Moves `entering` until the variable at `step` is at its `goal`, and exchanges the two. False if rounding errors have grown. */
  private pivot(step: number, entering: number, goal: number): boolean {
    const { basis, value, reduced, entries, solved, byRow, meter } = this;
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
    const count = this.width + this.lines.length;
    for (let variable = 0; variable < count; variable++) reduced[variable] -= rate * entries[variable];
    reduced[leaving] = -rate;
    this.updateWeights(entering, entry);
    basis.exchange(step, entering, solved);
    this.start = undefined;
    meter.work += 1.5 * count + 2 * this.lines.length;
    if (meter.roster.current) meter.roster.current.pivots++;
    return Math.abs(solved[step] / entry - 1) < FEASIBLE;
  }

  private updateWeights(entering: number, entry: number): void {
    const { basis, multipliers, weights, solved, byStep } = this;
    const height = this.lines.length;
    let weight = 0;
    for (let row = 0; row < height; row++) weight += multipliers[row] * multipliers[row];
    basis.solve(multipliers, byStep);
    for (let step = 0; step < height; step++) {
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
    for (let step = 0, height = this.lines.length; step < height; step++)
      value[variableAt[step]] += factor * byStep[step];
  }

  private addRows(target: Float64Array, multipliers: Float64Array): void {
    const height = this.lines.length;
    let work = height;
    for (let row = 0; row < height; row++)
      if (multipliers[row] !== 0) work += this.rows.addTo(target, row, multipliers[row]);
    this.meter.work += work / 2;
  }

  private addColumn(target: Float64Array, variable: number, factor: number): void {
    if (variable < this.width) this.meter.work += this.columns.addTo(target, variable, factor) / 2;
    else target[variable - this.width] += factor;
  }

  /** Where nothing can mend a basic variable, the prices go this `distance` along its multipliers. */
  private writePrices(distance: number): void {
    const { lines, reduced, multipliers, width, profitScale } = this;
    for (let row = 0; row < lines.length; row++) {
      const line = lines[row];
      const price = distance * multipliers[row] - reduced[width + row];
      line.price = price > NEGLIGIBLE || line.least > -Infinity ? (price * profitScale) / line.scale : 0;
    }
  }
}
