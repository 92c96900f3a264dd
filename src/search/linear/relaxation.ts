// The linear relaxation of a program. Most rows never bind, so a row waits in a pool until the point breaks it, and leaves
// the simplex again once it has long had no price. The simplex method only proposes prices. Each bound is computed afresh
// from those, as a Lagrangian bound with a margin for rounding, so it holds whatever they are.
import { FREE, type Assignment } from '../../model/propagator.js';
import { commonDivisor, floats, magnitude } from '../../support/arrays.js';
import { addTo, dot } from '../../support/sparse.js';
import { roundingMargin } from '../circuit/valuation.js';
import type { Means } from '../context.js';
import { Line } from './line.js';
import { negated, type Program, type Row } from './program.js';
import { FEASIBLE, Simplex, type Start } from './simplex.js';

export class Relaxation {
  readonly simplex: Simplex;
  /** By column: its reduced profit, as of the last bound. */
  readonly reduced: Float64Array;
  readonly sums: readonly Line[];
  private pool: Line[];
  private solveCount = 0;
  private arrangedAt = 0;
  private readonly profitTotal: number;
  private readonly profitStep: number;

  /** `values` are those of the branch in hand, and may change between calls. */
  constructor(
    private readonly program: Program,
    private readonly values: Assignment,
    private readonly means: Means,
  ) {
    const { profit, rows, sums, cuts, fixedProfit } = program;
    [this.simplex, this.reduced] = [new Simplex(profit, means.meter), floats(profit.length)];
    [this.profitTotal, this.profitStep] = [magnitude(profit) + Math.abs(fixedProfit), commonDivisor(profit)];
    const lines = rows.map(({ amounts, most, isEquation }) => new Line(isEquation ? 'equation' : 'row', amounts, most));
    this.sums = sums.map(({ amounts }) => new Line('sum', amounts, magnitude(amounts.values)));
    this.pool = lines.filter(({ role }) => role === 'row');
    const equations = lines.filter(({ role }) => role === 'equation');
    this.admit([...this.sums, ...equations, ...cuts.map(lineOfCut)], crashBasis(equations, profit));
  }

  /** By column, and then more. */
  get point(): Float64Array {
    return this.simplex.value;
  }

  /** The cuts that the simplex has, and the ranges of the sums. */
  get cuts(): Row[] {
    const lines = this.simplex.lines.filter(({ role }) => role === 'cut' || role === 'sum');
    const floors = this.sums.map(({ amounts, least }) => negated({ amounts, most: least }));
    return [...lines.map(({ amounts, most }) => ({ amounts, most })), ...floors];
  }

  /** The least profit that a selection can have and reach the target. */
  cutoffFor(target: number): number {
    const rest = (this.program.fixedProfit - target) % this.profitStep;
    return Number.isFinite(rest) ? target + rest + (rest < 0 ? this.profitStep : 0) : target;
  }

  addCuts(cuts: Row[]): void {
    this.admit(cuts.map(lineOfCut));
  }

  /** Goes back to an earlier basis, and takes in the rows that it needs. */
  resume(start: Start): void {
    this.admit(
      start.tight.filter(({ place }) => place < 0),
      start,
    );
  }

  /** A bound on the whole profit of the selections with the present values. It may stop once that is below `cutoff`. */
  solve(cutoff: number): number {
    for (this.solveCount++; ;) {
      const bound = this.solveLines(cutoff);
      const broken = bound < cutoff ? [] : this.findBroken();
      if (broken.length === 0) return bound;
      this.admit(broken);
    }
  }

  /** An estimate of the same after a few pivots, which leaves the point as it was. It is −∞ if it is proven to be below `cutoff`. */
  probe(cutoff: number, mostPivots: number): number {
    const { fixedProfit } = this.program;
    const estimate = fixedProfit + this.simplex.probe(this.values, cutoff - fixedProfit, mostPivots);
    return estimate < cutoff && this.bound() < cutoff ? -Infinity : Math.max(estimate, cutoff);
  }

  /**
   * The simplex's own profit drifts with rounding. If it has stopped below a cutoff that the bound still reaches, its point may
   * break rows, and no split would mend that. So it goes on.
   */
  private solveLines(cutoff: number): number {
    const { simplex, values, profitStep } = this;
    const least = cutoff - this.program.fixedProfit;
    const isBelow = simplex.solve(values, least) < least;
    const bound = this.bound();
    if (!isBelow || bound < cutoff) return bound;
    simplex.solve(values, least - profitStep);
    return this.bound();
  }

  /** At the lines' prices. Linear in the columns, and in the rows that have a price. */
  private bound(): number {
    const { reduced, values, solveCount } = this;
    const { lines } = this.simplex;
    let bound = this.program.fixedProfit;
    let total = this.profitTotal;
    let work = 2 * reduced.length + lines.length;
    reduced.set(this.program.profit);
    for (const line of lines) {
      const { price, amounts } = line;
      if (price === 0) continue;
      addTo(reduced, amounts, -price);
      bound += price * (price > 0 ? line.most : line.least);
      total += Math.abs(price) * line.total;
      work += 10 + amounts.values.length;
      line.usedAt = solveCount;
    }
    for (let column = 0; column < reduced.length; column++)
      if (values[column] === 1 || (values[column] === FREE && reduced[column] > 0)) bound += reduced[column];
    this.means.meter.work += work / 2;
    return Number.isFinite(total) ? bound + roundingMargin(reduced.length + 4 * lines.length, total, false) : Infinity;
  }

  private findBroken(): Line[] {
    const { point } = this;
    const broken: Line[] = [];
    let work = 0;
    for (const line of this.pool) {
      const { amounts, most } = line;
      if (dot(amounts, point) > most + 10 * FEASIBLE * line.scale) broken.push(line);
      work += 6 + amounts.values.length;
    }
    this.means.meter.spend(work / 2);
    // Among many more rows than columns, most would not bind once the others are kept. So those come in a spread at a time.
    const stride = Math.ceil(broken.length / (this.reduced.length + 1));
    return stride > 1 ? broken.filter((_, place) => place % stride === 0) : broken;
  }

  /** Brings these lines into the simplex. Idle ones leave on the way, and the pool forgets cuts that have long been idle. */
  private admit(entering: Line[], start = this.simplex.save()): void {
    const { simplex, solveCount } = this;
    const { idleSolves, idleSolvesOfCut } = this.means.tuning.linear;
    if (entering.length === 0 && solveCount < this.arrangedAt + idleSolves)
      return simplex.arrange(simplex.lines, start);
    for (const line of [...entering, ...start.tight]) line.usedAt = solveCount;
    const staysIn = ({ least, usedAt }: Line): boolean => least > -Infinity || usedAt > solveCount - idleSolves;
    const leaving = simplex.lines.filter((line) => !staysIn(line));
    simplex.arrange(
      entering.length + leaving.length > 0 ? simplex.lines.filter(staysIn).concat(entering) : simplex.lines,
      start,
    );
    const waits = ({ place, role, usedAt }: Line): boolean =>
      place < 0 && (role !== 'cut' || usedAt > solveCount - idleSolvesOfCut);
    [this.pool, this.arrangedAt] = [this.pool.concat(leaving).filter(waits), solveCount];
  }
}

/** Each equation is solved for the most profitable column that it adds, so that an item starts with its best way and saves a pivot. */
function crashBasis(equations: Line[], profit: Float64Array): Start {
  const bestOf = ({ amounts: { indices, values } }: Line): number =>
    indices.reduce((best, column, at) => (values[at] > 0 && profit[column] > profit[best] ? column : best), indices[0]);
  return { columns: equations.map(bestOf), tight: equations };
}

function lineOfCut({ amounts, most }: Row): Line {
  return new Line('cut', amounts, most);
}
