// The basis of the simplex method: one variable for each row, and the means to solve equations in those. It is factored
// as L·U by Gaussian elimination, the shortest rows first. Most rows are needs of two entries, which only merge one variable
// into another, so the factors stay about as sparse as the rows. Each later exchange adds a factor of one column (the product
// form). A solve is linear in the factors.
import { bytes, floats, integers, sequence } from '../../support/arrays.js';
import type { Meter } from '../../support/meter.js';
import { Matrix } from '../../support/matrix.js';

export const NEGLIGIBLE = 1e-12;
const SINGULAR = 1e-9;
/** A pivot is at least this share of the largest entry in its row. */
const STABLE_SHARE = 0.1;

export class Basis {
  /** By variable: the columns, and then a slack for each row. */
  readonly isBasic: Uint8Array;
  /** By step of the elimination: its row, and the variable that it solved for, until that is exchanged. */
  private readonly rowAt: Int32Array;
  readonly variableAt: Int32Array;
  /** By variable: its step, or −1. */
  readonly stepOf: Int32Array;
  private readonly pivots: Float64Array;
  private readonly lower: Matrix;
  private readonly upper: Matrix;
  /** A line for each exchange. Its step and its pivot are in the lists. */
  private readonly exchanges: Matrix;
  private readonly exchangedSteps: number[] = [];
  private readonly exchangePivots: number[] = [];
  private readonly shortestFirst: Int32Array;
  /** The row that is being eliminated: its entries, those with no step yet, and a bit for each step that it meets. */
  private readonly work: Float64Array;
  private readonly unsolved: Int32Array;
  private readonly isListed: Uint8Array;
  private readonly pending: Int32Array;
  private unsolvedCount = 0;
  /** The steps before this one are those of basic slacks. */
  private firstTight = 0;

  /** `rows` have no entries for the slacks, and `columns` is the same matrix. At first the slacks are basic. */
  constructor(
    private readonly rows: Matrix,
    private readonly columns: Matrix,
    private readonly meter: Meter,
  ) {
    const [height, count] = [rows.lineCount, rows.lineCount + columns.lineCount];
    const { start } = rows;
    this.shortestFirst = sequence(height).sort((a, b) => start[a + 1] - start[a] - (start[b + 1] - start[b]));
    this.isBasic = bytes(count).fill(1, columns.lineCount);
    this.rowAt = integers(height);
    this.variableAt = integers(height);
    this.stepOf = integers(count);
    this.pivots = floats(height);
    this.lower = new Matrix(height, height);
    this.upper = new Matrix(height, 2 * height);
    this.exchanges = new Matrix(50, 4 * height);
    this.work = floats(count);
    this.unsolved = integers(count);
    this.isListed = bytes(count);
    this.pending = integers((height >> 5) + 1);
  }

  /** Whether the exchanges have made solves so dear, or so inexact, that factoring afresh pays. */
  get isStale(): boolean {
    const { exchanges, upper, lower } = this;
    return exchanges.lineCount > 60 || exchanges.entryCount > 300 + 3 * (upper.entryCount + lower.entryCount);
  }

  /** Factors the variables that `isBasic` marks. Where those depend on one another, slacks take their place. */
  factor(): void {
    const { isBasic, stepOf, upper, lower, shortestFirst } = this;
    const width = this.columns.lineCount;
    stepOf.fill(-1);
    lower.clear();
    upper.clear();
    this.exchanges.clear();
    this.exchangedSteps.length = this.exchangePivots.length = 0;
    for (let row = 0; row < shortestFirst.length; row++) if (isBasic[width + row]) this.addSlack(row);
    this.firstTight = upper.lineCount;
    for (let rank = 0; rank < shortestFirst.length; rank++)
      if (stepOf[width + shortestFirst[rank]] < 0) this.eliminate(shortestFirst[rank]);
    for (let variable = 0; variable < isBasic.length; variable++) isBasic[variable] = stepOf[variable] < 0 ? 0 : 1;
    // From here on, U is indexed by step. What it holds of a variable that got none goes to the spare place after them.
    for (let at = 0; at < upper.entryCount; at++)
      upper.index[at] = isBasic[upper.index[at]] ? stepOf[upper.index[at]] : shortestFirst.length;
    this.meter.spend(this.rows.entryCount + 4 * (isBasic.length + lower.entryCount + upper.entryCount));
  }

  /** Gives, by step, the values of the basic variables that make the rows add up to `byRow`. `byStep` has one spare place. */
  solve(byRow: Float64Array, byStep: Float64Array): void {
    const { rowAt, pivots, lower, upper, exchanges, exchangedSteps, exchangePivots } = this;
    const height = rowAt.length;
    for (let step = 0; step < height; step++) byStep[step] = byRow[rowAt[step]];
    byStep[height] = 0;
    for (let step = this.firstTight; step < height; step++) byStep[step] -= lower.dot(step, byStep);
    for (let step = height - 1; step >= 0; step--)
      byStep[step] = (byStep[step] - upper.dot(step, byStep)) / pivots[step];
    let work = 3 * height + lower.entryCount + upper.entryCount;
    for (let line = 0; line < exchanges.lineCount; line++) {
      const value = (byStep[exchangedSteps[line]] /= exchangePivots[line]);
      if (Math.abs(value) > NEGLIGIBLE) work += exchanges.addTo(byStep, line, -value);
    }
    this.meter.work += work / 2;
  }

  /** Gives the multipliers of the rows whose sum has the entries `byStep` at the basic variables. It uses `byStep` up. */
  solveTransposed(byStep: Float64Array, byRow: Float64Array): void {
    const { rowAt, pivots, lower, upper, exchanges, exchangedSteps, exchangePivots } = this;
    let work = 3 * rowAt.length + exchanges.entryCount;
    for (let line = exchanges.lineCount - 1; line >= 0; line--) {
      const step = exchangedSteps[line];
      byStep[step] = (byStep[step] - exchanges.dot(line, byStep)) / exchangePivots[line];
    }
    for (let step = 0; step < rowAt.length; step++)
      if (Math.abs(byStep[step]) > NEGLIGIBLE) work += upper.addTo(byStep, step, -(byStep[step] /= pivots[step]));
    for (let step = rowAt.length - 1; step >= 0; step--) {
      const value = Math.abs(byStep[step]) > NEGLIGIBLE ? byStep[step] : 0;
      byRow[rowAt[step]] = value;
      if (value !== 0) work += lower.addTo(byStep, step, -value);
    }
    this.meter.work += work / 2;
  }

  /** Puts `entering` in the place of the variable at `step`. `solved` is what `solve` gives for its column. */
  exchange(step: number, entering: number, solved: Float64Array): void {
    const { exchanges, variableAt, stepOf, isBasic } = this;
    for (let other = 0; other < variableAt.length; other++)
      if (other !== step && Math.abs(solved[other]) > NEGLIGIBLE) exchanges.add(other, solved[other]);
    exchanges.endLine();
    this.exchangedSteps.push(step);
    this.exchangePivots.push(solved[step]);
    isBasic[variableAt[step]] = 0;
    stepOf[variableAt[step]] = -1;
    isBasic[entering] = 1;
    stepOf[entering] = step;
    variableAt[step] = entering;
  }

  /** No other row has this row's slack, so its step needs no elimination and causes none. */
  private addSlack(row: number): void {
    const { start, index, value } = this.rows;
    for (let at = start[row]; at < start[row + 1]; at++)
      if (this.isBasic[index[at]]) this.upper.add(index[at], value[at]);
    this.endStep(row, this.columns.lineCount + row, 1);
  }

  /** Subtracts the earlier steps from the row, in their order, and solves what is left for one of its variables. */
  private eliminate(row: number): void {
    const { rows, upper, work, pending, unsolved, variableAt } = this;
    for (let at = rows.start[row]; at < rows.start[row + 1]; at++)
      if (this.isBasic[rows.index[at]]) this.accumulate(rows.index[at], rows.value[at]);
    for (let word = this.firstTight >> 5; word < pending.length; word++) {
      while (pending[word] !== 0) {
        const bit = pending[word] & -pending[word];
        const step = 32 * word + 31 - Math.clz32(bit);
        const factor = work[variableAt[step]] / this.pivots[step];
        pending[word] ^= bit;
        work[variableAt[step]] = 0;
        if (Math.abs(factor) <= NEGLIGIBLE) continue;
        this.lower.add(step, factor);
        for (let at = upper.start[step]; at < upper.start[step + 1]; at++)
          this.accumulate(upper.index[at], -factor * upper.value[at]);
      }
    }
    const variable = this.choosePivot();
    const pivot = variable < 0 ? 1 : work[variable];
    for (; this.unsolvedCount > 0; this.unsolvedCount--) {
      const other = unsolved[this.unsolvedCount - 1];
      if (other !== variable && Math.abs(work[other]) > NEGLIGIBLE) upper.add(other, work[other]);
      work[other] = this.isListed[other] = 0;
    }
    this.endStep(row, variable < 0 ? this.columns.lineCount + row : variable, pivot);
  }

  private accumulate(variable: number, value: number): void {
    const step = this.stepOf[variable];
    this.work[variable] += value;
    if (step >= 0) this.pending[step >> 5] |= 1 << step;
    else if (!this.isListed[variable]) {
      this.isListed[variable] = 1;
      this.unsolved[this.unsolvedCount++] = variable;
    }
  }

  /** Of the entries that are large enough, the one with the shortest column. −1 if the row has vanished. */
  private choosePivot(): number {
    const { work, unsolved, unsolvedCount } = this;
    const { start } = this.columns;
    let least = SINGULAR;
    for (let entry = 0; entry < unsolvedCount; entry++)
      least = Math.max(least, STABLE_SHARE * Math.abs(work[unsolved[entry]]));
    let best = -1;
    for (let entry = 0; entry < unsolvedCount; entry++) {
      const variable = unsolved[entry];
      if (Math.abs(work[variable]) < least) continue;
      if (best < 0 || start[variable + 1] - start[variable] < start[best + 1] - start[best]) best = variable;
    }
    return best;
  }

  private endStep(row: number, variable: number, pivot: number): void {
    const step = this.upper.lineCount;
    this.rowAt[step] = row;
    this.variableAt[step] = variable;
    this.stepOf[variable] = step;
    this.pivots[step] = pivot;
    this.lower.endLine();
    this.upper.endLine();
  }
}
