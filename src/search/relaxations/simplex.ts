// The linear relaxation of a small program, by the dual simplex method on a dense tableau. Every column has two bounds, so
// any basis can be made dual feasible, and the next branch starts from whatever basis the last one left. The ratio test
// flips columns to their other bound for as long as that helps, so one pivot solves a knapsack. It computes in floating
// point, and proves nothing by itself: it only proposes prices and a point. O(rows × columns) a pivot.
import { FREE, type Assignment } from '../../model/propagator.js';
import { floats, integers, sequence } from '../../support/arrays.js';
import type { Meter } from '../../support/meter.js';
import { Random } from '../../support/random.js';
import type { Program } from '../problem/program.js';

const FEASIBLE = 1e-7;
const SMALL_PIVOT = 1e-7;
const NEGLIGIBLE = 1e-12;
/** Noise on the profits breaks ties, on which the method could go round in circles. */
const NOISE = 1e-8;
/** Rounding errors add up, so the tableau starts afresh after this many pivots for each row and column. */
const PIVOTS_BEFORE_RESET = 20;
/** Far enough along an unbounded direction of the prices that the bound falls below any profit. */
const FAR = 4;

/** Variables are the columns, and then a slack for each row. Each is basic in a row of the tableau, or rests at a bound. */
export class Simplex {
  /** By variable. */
  readonly value: Float64Array;
  private readonly lower: Float64Array;
  private readonly upper: Float64Array;
  /** By row of the program: its price, as of the last solve. None is negative. */
  readonly prices: Float64Array;
  /** Raising the variable of a place by 1 lowers that of a row by their entry. */
  private readonly tableau: Float64Array;
  private readonly basic: Int32Array;
  private readonly resting: Int32Array;
  /** By place: the reduced profit of the variable that rests there. */
  private readonly reduced: Float64Array;
  private readonly profit: Float64Array;
  private readonly profitScale: number;
  private readonly rowScales: Float64Array;
  private readonly candidates: Int32Array;
  private readonly ratios: Float64Array;
  /** By row: its squared length, or 0 if that has changed. */
  private readonly norms: Float64Array;
  private readonly width: number;
  private objective = 0;
  private pivotsLeft = 0;

  constructor(
    private readonly program: Program,
    private readonly meter: Meter,
  ) {
    const { profit, rows } = program;
    const largest = (values: Float64Array): number => values.reduce((most, own) => Math.max(most, Math.abs(own)), 1);
    const [width, height] = [(this.width = profit.length), rows.length];
    const random = new Random(1);
    this.profitScale = largest(profit);
    this.profit = profit.map((own) => own / this.profitScale + NOISE * (random.fraction() - 0.5));
    this.rowScales = Float64Array.from(rows, ({ amounts }) => largest(amounts.values));
    this.value = floats(width + height);
    this.lower = floats(width + height);
    this.upper = floats(width + height).fill(Infinity);
    this.prices = floats(height);
    this.norms = floats(height);
    this.tableau = floats(width * height);
    this.basic = integers(height);
    this.resting = integers(width);
    this.reduced = floats(width);
    this.candidates = integers(width);
    this.ratios = floats(width);
  }

  /** Solves with some columns fixed, but stops once the profit is below `cutoff`. The prices then show that. */
  solve(values: Assignment, cutoff: number): void {
    if (this.pivotsLeft <= 0) this.reset();
    this.applyBounds(values);
    const least = cutoff / this.profitScale - NOISE * this.width;
    for (
      let row = this.findLeaving();
      row >= 0 && this.objective >= least && this.pivotsLeft-- > 0;
      row = this.findLeaving()
    ) {
      const variable = this.basic[row];
      const shortfall =
        this.value[variable] < this.lower[variable]
          ? this.lower[variable] - this.value[variable]
          : this.upper[variable] - this.value[variable];
      const goal = this.value[variable] + shortfall;
      const place = this.findEntering(row, shortfall);
      if (place < 0) return this.readPrices(row, (FAR * (this.objective - least + 1)) / (goal - this.value[variable]));
      this.move(place, (this.value[variable] - goal) / this.tableau[row * this.width + place]);
      this.value[variable] = shortfall > 0 ? this.lower[variable] : this.upper[variable];
      this.pivot(row, place);
    }
    this.readPrices();
  }

  /** The least profit that is lost for each unit by which a basic column is pushed up (`sign` 1) or down (−1). */
  rateOf(column: number, sign: number): number {
    const count = this.listCandidates(this.basic.indexOf(column), sign);
    let least = Infinity;
    for (let index = 0; index < count; index++) least = Math.min(least, this.ratios[index]);
    return least * this.profitScale;
  }

  private reset(): void {
    const { width, tableau, value } = this;
    tableau.fill(0);
    value.fill(0);
    this.norms.fill(0);
    this.program.rows.forEach(({ amounts: { indices, values }, most }, row) => {
      for (let entry = 0; entry < indices.length; entry++)
        tableau[row * width + indices[entry]] = values[entry] / this.rowScales[row];
      value[(this.basic[row] = width + row)] = most / this.rowScales[row];
    });
    this.resting.set(sequence(width));
    this.reduced.set(this.profit);
    this.objective = 0;
    this.pivotsLeft = PIVOTS_BEFORE_RESET * (value.length + 50);
    this.meter.spend(tableau.length / 8);
  }

  private applyBounds(values: Assignment): void {
    const { width, lower, upper, resting, reduced, value } = this;
    for (let column = 0; column < width; column++) {
      lower[column] = values[column] === 1 ? 1 : 0;
      upper[column] = values[column] === FREE ? 1 : values[column];
    }
    for (let place = 0; place < width; place++) {
      const variable = resting[place];
      if (variable >= width) continue;
      const wanted = reduced[place] > 0 ? upper[variable] : lower[variable];
      if (wanted !== value[variable]) this.move(place, wanted - value[variable]);
    }
  }

  /** Changes a resting variable, and with it the basic ones. */
  private move(place: number, change: number): void {
    const { width, tableau, basic, value } = this;
    value[this.resting[place]] += change;
    for (let row = 0; row < basic.length; row++) value[basic[row]] -= change * tableau[row * width + place];
    this.objective += change * this.reduced[place];
    this.meter.work += basic.length / 2;
  }

  /** The row whose variable is furthest outside its bounds for the row's length (steepest edge), or −1. */
  private findLeaving(): number {
    const { basic, value, lower, upper } = this;
    let leaving = -1;
    let worst = 0;
    for (let row = 0; row < basic.length; row++) {
      const variable = basic[row];
      const excess = Math.max(lower[variable] - value[variable], value[variable] - upper[variable]);
      if (excess <= FEASIBLE) continue;
      const steepness = excess ** 2 / (this.norms[row] ||= this.normOf(row));
      if (steepness <= worst) continue;
      leaving = row;
      worst = steepness;
    }
    return leaving;
  }

  private normOf(row: number): number {
    const { width, tableau } = this;
    let norm = 1;
    for (let place = 0; place < width; place++) norm += tableau[row * width + place] ** 2;
    this.meter.work += width / 4;
    return norm;
  }

  /** The places whose variables can move that of `row` in the direction `sign`, each with its loss for a unit of that. */
  private listCandidates(row: number, sign: number): number {
    const { width, tableau, resting, reduced, value, lower, upper, candidates, ratios } = this;
    let count = 0;
    for (let place = 0; place < width; place++) {
      const entry = tableau[row * width + place];
      if (entry === 0) continue;
      const variable = resting[place];
      const direction = value[variable] === lower[variable] ? 1 : -1;
      const effect = -sign * direction * entry;
      if (effect < SMALL_PIVOT || lower[variable] === upper[variable]) continue;
      candidates[count] = place;
      ratios[count++] = (Math.max(0, -direction * reduced[place]) + NEGLIGIBLE) / effect;
    }
    this.meter.work += width / 2;
    return count;
  }

  /** Flips the cheapest columns while the row's variable still falls short, and gives the next one's place, or −1. */
  private findEntering(row: number, shortfall: number): number {
    const { width, tableau, resting, value, candidates, ratios } = this;
    let missing = Math.abs(shortfall);
    for (let count = this.listCandidates(row, Math.sign(shortfall)); count > 0; count--) {
      let best = 0;
      for (let index = 1; index < count; index++) if (ratios[index] < ratios[best]) best = index;
      const place = candidates[best];
      missing -= Math.abs(tableau[row * width + place]);
      if (resting[place] >= width || missing <= FEASIBLE) return place;
      this.move(place, 1 - 2 * value[resting[place]]);
      candidates[best] = candidates[count - 1];
      ratios[best] = ratios[count - 1];
      this.meter.work += count / 4;
    }
    return -1;
  }

  private pivot(row: number, place: number): void {
    const { width, tableau, basic, resting, reduced, candidates: filled, ratios: entries } = this;
    const inverse = 1 / tableau[row * width + place];
    let count = 0;
    tableau[row * width + place] = 1;
    for (let other = 0; other < width; other++) {
      const entry = tableau[row * width + other] * inverse;
      const isFilled = Math.abs(entry) > NEGLIGIBLE;
      tableau[row * width + other] = isFilled ? entry : 0;
      if (!isFilled) continue;
      filled[count] = other;
      entries[count++] = entry;
    }
    const eliminate = (target: Float64Array, start: number): void => {
      const factor = target[start + place];
      target[start + place] = 0;
      if (Math.abs(factor) <= NEGLIGIBLE) return;
      for (let index = 0; index < count; index++) target[start + filled[index]] -= factor * entries[index];
      this.meter.work += count / 3;
    };
    for (let other = 0; other < basic.length; other++)
      if (tableau[other * width + place] !== 0) {
        this.norms[other] = 0;
        if (other !== row) eliminate(tableau, other * width);
      }
    eliminate(reduced, 0);
    [basic[row], resting[place]] = [resting[place], basic[row]];
    this.meter.spend(width + basic.length);
  }

  /** Where nothing can mend a `row`, the prices go a `step` along it. */
  private readPrices(row = -1, step = 0): void {
    const { width, tableau, resting, reduced, prices, rowScales, profitScale } = this;
    prices.fill(0);
    for (let place = 0; place < width; place++) {
      const slack = resting[place] - width;
      if (slack < 0) continue;
      const price = (row < 0 ? 0 : step * tableau[row * width + place]) - reduced[place];
      if (price > 0) prices[slack] = (price * profitScale) / rowScales[slack];
    }
    const own = row < 0 ? -1 : this.basic[row] - width;
    if (own >= 0 && step > 0) prices[own] = (step * profitScale) / rowScales[own];
  }
}
