// Lagrangian decomposition (Guignard and Kim 1987). Pricing every row lets each team take a fraction of an item and fill its
// budget to the brim. So rows that share no column are kept whole: each is solved as a knapsack on the reduced profits, and
// what it must lose, by departing from those or by leaving room unused, comes off the bound. The losses of such rows add up.
import { FREE, type Assignment } from '../../model/propagator.js';
import { bytes, floats, integers } from '../../support/arrays.js';
import type { Means } from '../context.js';
import type { Line } from './line.js';

export class Knapsacks {
  /** By column: what its row loses, and its value in the rows' best selections, as of the last call. */
  readonly lossOf: Float64Array;
  readonly selection: Uint8Array;
  private readonly lines: Line[] = [];
  /** The free columns of one row, cheapest first: what departing costs, and the room that it adds. */
  private readonly columns: Int32Array;
  private readonly costs: Float64Array;
  private readonly gains: Float64Array;
  private readonly path: Int32Array;
  private readonly bestPath: Int32Array;
  /** By depth: the cost before that departure. Subtracting it again would let rounding errors add up. */
  private readonly spent: Float64Array;

  /** `all` are the lines of a program with `length` columns. */
  constructor(
    all: readonly Line[],
    length: number,
    private readonly means: Means,
  ) {
    const isTaken = bytes(length);
    const lengthOf = ({ amounts }: Line): number => amounts.indices.length;
    for (const line of all.filter(({ scale }) => scale > 1).sort((a, b) => lengthOf(a) - lengthOf(b))) {
      const { indices } = line.amounts;
      if (indices.some((column) => isTaken[column])) continue;
      for (const column of indices) isTaken[column] = 1;
      this.lines.push(line);
    }
    // One row alone gains too little on the linear bound to pay for this.
    if (this.lines.length < 2) this.lines = [];
    [this.lossOf, this.costs, this.gains, this.spent] = [
      floats(length),
      floats(length),
      floats(length),
      floats(length),
    ];
    [this.columns, this.path, this.bestPath] = [integers(length), integers(length), integers(length)];
    this.selection = bytes(length);
  }

  get isEmpty(): boolean {
    return this.lines.length === 0;
  }

  /** What every selection with these values loses against the Lagrangian bound, or Infinity if that is above `gap`. */
  lossAt(reduced: Float64Array, values: Assignment, gap: number): number {
    const { selection, lossOf } = this;
    for (let column = 0; column < values.length; column++)
      selection[column] = values[column] === FREE ? Number(reduced[column] > 0) : values[column];
    let total = 0;
    for (const line of this.lines) {
      const loss = this.solve(line, reduced, values, gap - total);
      if ((total += loss) > gap) return Infinity;
      for (const column of line.amounts.indices) lossOf[column] = loss;
    }
    return total;
  }

  /** Tries the sets of departures depth first, as long as they cost less than the best so far. Exponential in those. */
  private solve({ amounts, most, price }: Line, reduced: Float64Array, values: Assignment, gap: number): number {
    const { selection, columns, costs, gains, path, bestPath, spent } = this;
    const { meter, tuning } = this.means;
    let room = most;
    let count = 0;
    for (let entry = 0; entry < amounts.indices.length; entry++) {
      const column = amounts.indices[entry];
      const cost = Math.abs(reduced[column]);
      room -= selection[column] * amounts.values[entry];
      if (values[column] !== FREE || cost > gap) continue;
      let place = count++;
      for (; place > 0 && costs[place - 1] > cost; place--) {
        columns[place] = columns[place - 1];
        costs[place] = costs[place - 1];
        gains[place] = gains[place - 1];
      }
      columns[place] = column;
      costs[place] = cost;
      gains[place] = (2 * selection[column] - 1) * amounts.values[entry];
    }

    let best = room >= 0 ? price * room : Infinity;
    let [bestDepth, depth, cost, next, steps] = [0, 0, 0, 0, 0];
    for (; steps < tuning.linear.mostKnapsackSteps && best > 0; steps++) {
      if (next < count && cost + costs[next] < best && cost + costs[next] <= gap) {
        spent[depth] = cost;
        cost += costs[next];
        room += gains[next];
        path[depth++] = next++;
        if (room < 0 || cost + price * room >= best) continue;
        best = cost + price * room;
        for (bestDepth = 0; bestDepth < depth; bestDepth++) bestPath[bestDepth] = path[bestDepth];
      } else if (depth === 0) break;
      else {
        next = path[--depth];
        cost = spent[depth];
        room -= gains[next++];
      }
    }
    for (let level = 0; level < bestDepth; level++) selection[columns[bestPath[level]]] ^= 1;
    meter.work += 2 * amounts.indices.length + (count * count) / 8 + steps;
    return steps < tuning.linear.mostKnapsackSteps ? best : 0;
  }
}
