// The basis of the simplex method: one variable for each row, and the means to solve equations in those. It is factored
// as L·U by Gaussian elimination. Rows and columns with one entry left go first, since they cause no fill, and then the
// shortest rows. Each later exchange adds a factor of one column (the product form), so it can be taken back. A solve is
// linear in the rows, and in the entries of the factors that its values meet.
import { bytes, floats, integers } from '../../support/arrays.js';
import { Matrix } from '../../support/matrix.js';
import type { Meter } from '../../support/meter.js';

export const NEGLIGIBLE = 1e-12;
const SINGULAR = 1e-9;
/** A pivot is at least this share of the largest entry in its row. */
const STABLE_SHARE = 0.1;
/** The rows that have no single entry are taken in passes, each up to this many entries. */
const LENGTHS = [2, 3, 5, 12, Infinity];
const MOST_EXCHANGES = 80;

export class Basis {
  /** By variable: the columns, and then a slack for each row. */
  readonly isBasic: Uint8Array;
  /** By step of the elimination: its row, and the variable that it solved for, until that is exchanged. */
  private readonly rowAt: Int32Array;
  readonly variableAt: Int32Array;
  /** By variable: its step, or −1. */
  readonly stepOf: Int32Array;
  private readonly pivots: Float64Array;
  /** The factors, with a line for each step's row, and the same with a line for each step's column. */
  private readonly lower = new Matrix(0, 0);
  private readonly upper = new Matrix(0, 0);
  private readonly lowerColumns = new Matrix(0, 0);
  private readonly upperColumns = new Matrix(0, 0);
  /** A line for each exchange. Its step, its pivot and the variable that left are in the lists. */
  private readonly exchanges = new Matrix(0, 0);
  private readonly exchangedSteps: number[] = [];
  private readonly exchangePivots: number[] = [];
  private readonly leavers: number[] = [];
  /** While it factors, by variable: the rows that still have a column, or the unsolved columns of a slack's row. */
  private readonly remaining: Int32Array;
  /** By column: the exclusive or of those rows, which is the row itself once there is just one. */
  private readonly lastRow: Int32Array;
  private readonly ready: number[] = [];
  /** The row that is being eliminated: its entries, those with no step yet, and a bit for each step that it meets. */
  private readonly work: Float64Array;
  private readonly unsolved: Int32Array;
  private readonly isListed: Uint8Array;
  private readonly pending: Int32Array;
  private unsolvedCount = 0;
  /** The steps before this one are those of basic slacks. */
  private firstTight = 0;
  /** The work of the last factoring, less what the exchanges have added to the pivots since. */
  private workToSpare = 0;

  /** `rows` have no entries for the slacks, and `columns` is the same matrix. They may change, to up to `room` rows. */
  constructor(
    private readonly rows: Matrix,
    private readonly columns: Matrix,
    private readonly width: number,
    room: number,
    private readonly meter: Meter,
  ) {
    const count = width + room;
    [this.rowAt, this.variableAt, this.pivots] = [integers(room), integers(room), floats(room)];
    [this.isBasic, this.stepOf, this.remaining, this.lastRow] = [
      bytes(count),
      integers(count),
      integers(count),
      integers(width),
    ];
    [this.work, this.unsolved, this.isListed] = [floats(count), integers(count), bytes(count)];
    this.pending = integers((room >> 5) + 1);
  }

  get exchangeCount(): number {
    return this.exchanges.lineCount;
  }

  /** Whether the exchanges have by now cost the solves as much as factoring afresh does, or have made them inexact. */
  get isStale(): boolean {
    return this.workToSpare < 0 || this.exchanges.lineCount > MOST_EXCHANGES;
  }

  /** Factors the variables that `isBasic` marks. Where those depend on one another, slacks take their place. */
  factor(): void {
    const { isBasic, stepOf, upper, lower, width, remaining, ready } = this;
    const [height, startedAt] = [this.rows.lineCount, this.meter.work];
    stepOf.fill(-1);
    for (const matrix of [lower, upper, this.exchanges]) matrix.clear();
    this.exchangedSteps.length = this.exchangePivots.length = this.leavers.length = 0;
    for (let row = 0; row < height; row++) if (isBasic[width + row]) this.addSlack(row);
    this.firstTight = upper.lineCount;
    this.countEntries();
    for (let pass = 0; upper.lineCount < height; pass++) {
      for (let row = 0; row < height; row++) {
        if (ready.length === 0 && !isBasic[width + row] && remaining[width + row] <= LENGTHS[pass]) ready.push(row);
        while (ready.length > 0) this.eliminate(ready.pop()!);
      }
    }
    for (let variable = 0; variable < width + height; variable++) isBasic[variable] = stepOf[variable] < 0 ? 0 : 1;
    // From here on, U is indexed by step. What it holds of a variable that got none goes to the spare place after them.
    for (let at = 0; at < upper.entryCount; at++)
      upper.index[at] = isBasic[upper.index[at]] ? stepOf[upper.index[at]] : height;
    lower.transposed(height, this.lowerColumns);
    upper.transposed(height + 1, this.upperColumns);
    this.meter.work += this.rows.entryCount + 3 * width + 20 * height + 5 * (lower.entryCount + upper.entryCount);
    this.workToSpare = this.meter.work - startedAt;
  }

  /** Gives, by step, the values of the basic variables that make the rows add up to `byRow`. */
  solve(byRow: Float64Array, byStep: Float64Array): void {
    const { rowAt, pivots, lowerColumns, upperColumns, exchanges, exchangedSteps, exchangePivots, firstTight } = this;
    const height = this.rows.lineCount;
    let work = 3 * height;
    for (let step = 0; step < height; step++) byStep[step] = byRow[rowAt[step]];
    for (let step = firstTight; step < height; step++)
      if (Math.abs(byStep[step]) > NEGLIGIBLE) work += lowerColumns.addTo(byStep, step, -byStep[step]);
    for (let step = height - 1; step >= firstTight; step--)
      if (Math.abs(byStep[step]) > NEGLIGIBLE)
        work += upperColumns.addTo(byStep, step, -(byStep[step] /= pivots[step]));
    for (let line = 0; line < exchanges.lineCount; line++) {
      const value = (byStep[exchangedSteps[line]] /= exchangePivots[line]);
      if (Math.abs(value) > NEGLIGIBLE) work += exchanges.addTo(byStep, line, -value);
    }
    this.meter.work += work / 2;
  }

  /** Gives the multipliers of the rows whose sum has the entries `byStep`, which it uses up. That has one spare place. */
  solveTransposed(byStep: Float64Array, byRow: Float64Array): void {
    const { rowAt, pivots, lower, upper, exchanges, exchangedSteps, exchangePivots } = this;
    const height = this.rows.lineCount;
    let work = 3 * height + exchanges.entryCount;
    for (let line = exchanges.lineCount - 1; line >= 0; line--) {
      const step = exchangedSteps[line];
      byStep[step] = (byStep[step] - exchanges.dot(line, byStep)) / exchangePivots[line];
    }
    for (let step = 0; step < height; step++)
      if (Math.abs(byStep[step]) > NEGLIGIBLE) work += upper.addTo(byStep, step, -(byStep[step] /= pivots[step]));
    for (let step = height - 1; step >= 0; step--) {
      const value = Math.abs(byStep[step]) > NEGLIGIBLE ? byStep[step] : 0;
      byRow[rowAt[step]] = value;
      if (value !== 0) work += lower.addTo(byStep, step, -value);
    }
    this.meter.work += work / 2;
  }

  /** Puts `entering` in the place of the variable at `step`. `solved` is what `solve` gives for its column. */
  exchange(step: number, entering: number, solved: Float64Array): void {
    const { exchanges } = this;
    for (let other = 0, height = this.rows.lineCount; other < height; other++)
      if (other !== step && Math.abs(solved[other]) > NEGLIGIBLE) exchanges.add(other, solved[other]);
    exchanges.endLine();
    this.exchangedSteps.push(step);
    this.exchangePivots.push(solved[step]);
    this.leavers.push(this.variableAt[step]);
    this.seat(step, entering);
    this.workToSpare -= exchanges.entryCount;
  }

  /** Takes back all exchanges but the first so many. */
  rewind(count: number): void {
    const { exchanges, exchangedSteps, leavers } = this;
    while (leavers.length > count) this.seat(exchangedSteps.pop()!, leavers.pop()!);
    exchanges.entryCount = exchanges.start[(exchanges.lineCount = this.exchangePivots.length = count)];
  }

  private seat(step: number, variable: number): void {
    const { variableAt, stepOf, isBasic } = this;
    isBasic[variableAt[step]] = 0;
    stepOf[variableAt[step]] = -1;
    isBasic[variable] = 1;
    stepOf[variable] = step;
    variableAt[step] = variable;
  }

  /** No other row has this row's slack, so its step needs no elimination and causes none. */
  private addSlack(row: number): void {
    const { start, index, value } = this.rows;
    for (let at = start[row]; at < start[row + 1]; at++)
      if (this.isBasic[index[at]]) this.upper.add(index[at], value[at]);
    this.endStep(row, this.width + row, 1);
  }

  private countEntries(): void {
    const { isBasic, remaining, lastRow, ready, width } = this;
    const { start, index, lineCount } = this.rows;
    remaining.fill(0);
    lastRow.fill(0);
    for (let row = 0; row < lineCount; row++) {
      if (isBasic[width + row]) continue;
      for (let at = start[row]; at < start[row + 1]; at++) {
        if (!isBasic[index[at]]) continue;
        remaining[width + row]++;
        remaining[index[at]]++;
        lastRow[index[at]] ^= row;
      }
      if (remaining[width + row] === 1) ready.push(row);
    }
    for (let column = 0; column < width; column++) if (remaining[column] === 1) ready.push(lastRow[column]);
  }

  /** Subtracts the earlier steps from the row, in their order, and solves what is left for one of its variables. */
  private eliminate(row: number): void {
    const { rows, upper, work, pending, unsolved, variableAt, isBasic, remaining, lastRow, width } = this;
    // Until all is factored, the flag of its slack says that a row is done.
    if (isBasic[width + row]) return;
    isBasic[width + row] = 1;
    for (let at = rows.start[row]; at < rows.start[row + 1]; at++) {
      const column = rows.index[at];
      if (!isBasic[column]) continue;
      this.accumulate(column, rows.value[at]);
      lastRow[column] ^= row;
      if (--remaining[column] === 1 && this.stepOf[column] < 0) this.ready.push(lastRow[column]);
    }
    for (let word = this.firstTight >> 5; word <= upper.lineCount >> 5; word++) {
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
        this.meter.work += upper.start[step + 1] - upper.start[step];
      }
    }
    const variable = this.choosePivot();
    const pivot = variable < 0 ? 1 : work[variable];
    for (; this.unsolvedCount > 0; this.unsolvedCount--) {
      const other = unsolved[this.unsolvedCount - 1];
      if (other !== variable && Math.abs(work[other]) > NEGLIGIBLE) upper.add(other, work[other]);
      work[other] = this.isListed[other] = 0;
    }
    this.endStep(row, variable < 0 ? width + row : variable, pivot);
    const { start, index } = this.columns;
    if (variable < 0) return;
    for (let at = start[variable]; at < start[variable + 1]; at++)
      if (--remaining[width + index[at]] === 1) this.ready.push(index[at]);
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

  /** Of the entries that are large enough, the one that the fewest other rows have. −1 if the row has vanished. */
  private choosePivot(): number {
    const { work, unsolved, unsolvedCount, remaining } = this;
    let least = SINGULAR;
    for (let entry = 0; entry < unsolvedCount; entry++)
      least = Math.max(least, STABLE_SHARE * Math.abs(work[unsolved[entry]]));
    let best = -1;
    for (let entry = 0; entry < unsolvedCount; entry++) {
      const variable = unsolved[entry];
      if (Math.abs(work[variable]) >= least && (best < 0 || remaining[variable] < remaining[best])) best = variable;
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
