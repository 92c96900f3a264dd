import { floats } from '../../../support/arrays.js';
import type { Meter } from '../../../support/meter.js';

/** A selection, as the master problem sees it. */
export interface Column {
  readonly profit: number;
  /** By limit: by how much it is overstepped, or if negative, what is left of it. */
  readonly excess: Float64Array;
}

const SMALL_PIVOT = 1e-9;
const SMALL_GAIN = 1e-13;

/**
 * The best mix of the selections met so far, where a limit may be overstepped at its price `ceiling`. Its dual values are
 * the prices to try next. It is a small linear program, with a row for each limit and one that makes the shares add up
 * to 1, solved by the revised simplex method. Its rounding errors can only make prices worse, never a bound wrong.
 * Amounts should be scaled to about 1. O(rows · (rows + columns)) a pivot.
 */
export class Master<Mixed extends Column> {
  private columns: Mixed[];
  /** By row: a column, or ~i for what is left of limit i, or i for its overstepping. */
  private readonly basis: (Mixed | number)[];
  private readonly inverse: Float64Array[];
  private readonly duals: Float64Array;
  private readonly limitCount: number;

  constructor(
    first: Mixed,
    readonly ceiling: Float64Array,
    private readonly meter: Meter,
  ) {
    const count = (this.limitCount = ceiling.length);
    this.columns = [first];
    this.basis = [...Array.from(first.excess, (excess, limit) => (excess > 0 ? limit : ~limit)), first];
    this.duals = floats(count + 1);
    this.inverse = this.basis.map((_, row) => {
      const entries = floats(count + 1);
      entries[row] = row < count && first.excess[row] > 0 ? -1 : 1;
      if (row < count) entries[count] = Math.abs(first.excess[row]);
      return entries;
    });
  }

  get prices(): Float64Array {
    return this.duals
      .subarray(0, this.limitCount)
      .map((price, limit) => Math.max(0, Math.min(price, this.ceiling[limit])));
  }

  /** The profit of the best mix, less what it pays for overstepping. */
  get value(): number {
    return this.duals[this.limitCount];
  }

  /** The selections that have a share in the best mix. */
  get mix(): { column: Mixed; share: number }[] {
    return this.basis.flatMap((column, row) => {
      const share = this.inverse[row][this.limitCount];
      return typeof column === 'object' && share > SMALL_PIVOT ? [{ column, share }] : [];
    });
  }

  /** What a selection would add to the mix for each unit of its share. */
  gainOf({ profit, excess }: Column): number {
    let gain = profit - this.duals[this.limitCount];
    for (let limit = 0; limit < excess.length; limit++) gain -= this.duals[limit] * excess[limit];
    return gain;
  }

  /** Forgets the oldest selections that are out of the mix, once there are many. */
  add(column: Mixed): void {
    const spare = this.columns.push(column) - 10 * (this.limitCount + 2);
    if (spare > 0) this.columns = this.columns.filter((old, age) => age >= spare || this.basis.includes(old));
  }

  solve(): void {
    for (let pivots = 0; pivots < 20 * (this.limitCount + 2); pivots++) {
      this.updateDuals();
      const entering = this.findEntering();
      if (entering === undefined || !this.pivot(entering)) return;
    }
    this.updateDuals();
  }

  private updateDuals(): void {
    const { duals, basis, inverse, ceiling } = this;
    duals.fill(0);
    basis.forEach((basic, row) => {
      const profit = typeof basic === 'object' ? basic.profit : basic >= 0 ? -ceiling[basic] : 0;
      for (let index = 0; index < duals.length; index++) duals[index] += profit * inverse[row][index];
    });
    this.meter.spend(duals.length * (3 * duals.length + this.columns.length) + 50);
  }

  private findEntering(): Mixed | number | undefined {
    let entering: Mixed | number | undefined;
    let best = SMALL_GAIN;
    const consider = (candidate: Mixed | number, gain: number): void => {
      if (gain > best && !this.basis.includes(candidate)) [entering, best] = [candidate, gain];
    };
    for (let limit = 0; limit < this.limitCount; limit++) {
      consider(~limit, -this.duals[limit]);
      consider(limit, this.duals[limit] - this.ceiling[limit]);
    }
    for (const column of this.columns) consider(column, this.gainOf(column));
    return entering;
  }

  private pivot(entering: Mixed | number): boolean {
    const { inverse, limitCount: last } = this;
    const direction = inverse.map((entries) => {
      if (typeof entering === 'number') return entering < 0 ? entries[~entering] : -entries[entering];
      let sum = entries[last];
      for (let limit = 0; limit < last; limit++) sum += entries[limit] * entering.excess[limit];
      return sum;
    });
    let leaving = -1;
    let shortest = Infinity;
    direction.forEach((slope, row) => {
      // The small addend makes the steeper row win a tie.
      const step = (Math.max(0, inverse[row][last]) + 1e-15) / slope;
      if (slope > SMALL_PIVOT && step < shortest) [leaving, shortest] = [row, step];
    });
    if (leaving < 0) return false;
    const pivotRow = inverse[leaving];
    for (let index = 0; index <= last; index++) pivotRow[index] /= direction[leaving];
    inverse.forEach((entries, row) => {
      if (row !== leaving)
        for (let index = 0; index <= last; index++) entries[index] -= direction[row] * pivotRow[index];
    });
    this.basis[leaving] = entering;
    return true;
  }
}
