// One limit as a knapsack, solved again and again at other profits, by a table over its room. O(entries that pay × room).
import type { Limit } from '../../model/model.js';
import { bytes, commonDivisor, floats } from '../../support/arrays.js';

export class Knapsack {
  readonly ways: Int32Array;
  /** By entry: what it earns, which the caller sets, and whether the last solve took it. */
  readonly profits: Float64Array;
  readonly isTaken: Uint8Array;
  readonly room: number;
  private readonly weights: Float64Array;
  /** By room: the most that fits into it. */
  private readonly best: Float64Array;
  /** What a solve has taken. */
  work = 0;
  /** By entry that pays, and by room: whether the best set has it. Solves never overlap, so they share this. */
  private static choices = bytes(0);

  /** The limit has no negative number. */
  constructor({ amounts: { indices, values }, most }: Limit) {
    const divisor = commonDivisor(values);
    [this.ways, this.room, this.weights] = [
      indices,
      Math.floor(most / divisor),
      values.map((amount) => amount / divisor),
    ];
    [this.profits, this.isTaken, this.best] = [floats(values.length), bytes(values.length), floats(this.room + 1)];
  }

  solve(): number {
    const { profits, weights, best, room, isTaken } = this;
    const paying: number[] = [];
    for (let entry = 0; entry < profits.length; entry++)
      if (profits[entry] > 0 && weights[entry] <= room) paying.push(entry);
    const width = room + 1;
    if (Knapsack.choices.length < paying.length * width) Knapsack.choices = bytes(2 * paying.length * width);
    const choices = Knapsack.choices.fill(0, 0, paying.length * width);
    best.fill(0);
    for (let place = 0; place < paying.length; place++) {
      const weight = weights[paying[place]] | 0;
      const profit = profits[paying[place]];
      for (let left = room; left >= weight; left--) {
        if (best[left - weight] + profit <= best[left]) continue;
        best[left] = best[left - weight] + profit;
        choices[place * width + left] = 1;
      }
    }
    isTaken.fill(0);
    for (let place = paying.length - 1, left = room; place >= 0; place--)
      if ((isTaken[paying[place]] = choices[place * width + left])) left -= weights[paying[place]];
    this.work = 20 + profits.length + (paying.length * width) / 3;
    return best[room];
  }

  /** After a solve: at least how much is lost by taking an entry. */
  lossOf(entry: number): number {
    const { profits, weights, best, room } = this;
    return weights[entry] > room ? Infinity : Math.max(0, best[room] - profits[entry] - best[room - weights[entry]]);
  }
}
