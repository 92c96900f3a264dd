// Presolve on the rows of an integer program. No step loses a selection that keeps them.
import type { Limit } from '../../model/model.js';
import { FREE, type Assignment } from '../../model/propagator.js';
import {
  commonDivisor,
  floats,
  gather,
  indicesWhere,
  integers,
  largestMagnitude,
  sumAt,
} from '../../support/arrays.js';
import { Matrix } from '../../support/matrix.js';
import type { Meter } from '../../support/meter.js';
import { dot, gatherer, withoutZeros } from '../../support/sparse.js';
import type { Program } from './program.js';

/** Bound propagation: a column is fixed if its other value would overstep a row, even if all the rest took the least. */
export class RowPropagator {
  private readonly rows: Matrix;
  private readonly columns: Matrix;
  /** By row: its room if every column takes the least, the same for the values in hand, and its largest amount. */
  private readonly wholeRoom: Float64Array;
  private readonly room: Float64Array;
  private readonly largest: Float64Array;
  /** The columns that have a value, in order. */
  private readonly settled: Int32Array;

  constructor(
    { item, rows }: Program,
    private readonly meter: Meter,
  ) {
    this.rows = Matrix.of(rows.map(({ amounts }) => amounts));
    this.columns = this.rows.transposed(item.length);
    this.wholeRoom = Float64Array.from(rows, ({ amounts, most }) => most - lowestOf(amounts.values));
    this.largest = Float64Array.from(rows, ({ amounts }) => largestMagnitude(amounts.values));
    this.room = floats(rows.length);
    this.settled = integers(item.length);
  }

  /** Adds to `values` what the rows force. False if they cannot all be kept. About linear in the entries. */
  follow(values: Assignment): boolean {
    const { rows, room, largest, settled } = this;
    let count = 0;
    room.set(this.wholeRoom);
    for (let column = 0; column < values.length; column++) if (values[column] !== FREE) settled[count++] = column;
    for (let followed = 0; ;) {
      for (; followed < count; followed++) this.charge(settled[followed], values[settled[followed]]);
      this.meter.spend(room.length + 100);
      for (let row = 0; row < room.length; row++) {
        if (room[row] < 0) return false;
        if (room[row] >= largest[row]) continue;
        for (let at = rows.start[row]; at < rows.start[row + 1]; at++) {
          const column = rows.index[at];
          if (values[column] !== FREE || Math.abs(rows.value[at]) <= room[row]) continue;
          values[column] = rows.value[at] < 0 ? 1 : 0;
          settled[count++] = column;
        }
      }
      if (followed === count) return true;
    }
  }

  private charge(column: number, value: number): void {
    const { start, index, value: amount } = this.columns;
    const sign = 2 * value - 1;
    for (let at = start[column]; at < start[column + 1]; at++)
      if (sign * amount[at] > 0) this.room[index[at]] -= sign * amount[at];
    this.meter.work += start[column + 1] - start[column];
  }
}

/** The program on its free columns. Rows that nothing can break are dropped, and the others are tightened. Linear. */
export function restrictProgram({ item, profit, rows, fixed, fixedProfit }: Program, values: Assignment): Program {
  const free = Int32Array.from(indicesWhere(values.length, (column) => values[column] === FREE));
  const chosen = indicesWhere(values.length, (column) => values[column] === 1);
  const isChosen = Uint8Array.from(values, (value) => Number(value === 1));
  const onFree = gatherer(free, values.length);
  return {
    item: free.map((column) => item[column]),
    profit: gather(profit, free),
    rows: rows.flatMap(
      ({ amounts, most }) =>
        tightened({ amounts: withoutZeros(onFree(amounts)), most: most - dot(amounts, isChosen) }) ?? [],
    ),
    fixed: fixed.concat(chosen.map((column) => item[column])),
    fixedProfit: fixedProfit + sumAt(profit, chosen),
  };
}

/**
 * No amount needs to be larger than the most by which the row can be overstepped, and the limit rounds down to a multiple
 * of what divides them all. Both keep the same selections, and cut off fractional ones. Undefined if nothing oversteps it.
 */
function tightened({ amounts: { indices, values }, most }: Limit): Limit | undefined {
  const highest = (amounts: Float64Array): number => amounts.reduce((sum, amount) => sum + Math.max(0, amount), 0);
  if (highest(values) <= most) return undefined;
  if (lowestOf(values) > most) return { amounts: { indices, values }, most };
  const excess = highest(values) - most;
  const clipped = values.map((amount) => Math.max(-excess, Math.min(excess, amount)));
  const divisor = commonDivisor(clipped);
  const room = highest(clipped) - excess;
  const rest = room % divisor;
  return {
    amounts: { indices, values: clipped.map((amount) => amount / divisor) },
    most: (room - rest) / divisor - Number(rest < 0),
  };
}

function lowestOf(amounts: Float64Array): number {
  return amounts.reduce((sum, amount) => sum + Math.min(0, amount), 0);
}
