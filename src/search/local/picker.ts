// Picks the items of a neighborhood. In a limit, those are the ones that use it though the relaxation doubts them, and as many
// that it would rather see there. The next limit is one that some of them would like to go to.
import { listOf } from '../../graph/digraph.js';
import { Random } from '../../support/random.js';
import type { Context } from '../context.js';
import { latestGuide } from '../ways/guide.js';
import type { WayRows } from '../ways/rows.js';

export class Picker {
  private readonly random = new Random(1);

  /** `way` is by item, and may change between calls. */
  constructor(
    private readonly written: WayRows,
    private readonly way: Int32Array,
    private readonly context: Context,
  ) {}

  /** About so many. */
  items(count: number): number[] {
    const { random } = this;
    const { rows, limitCount, itemOf } = this.written;
    const { mostLimits, tiedShare } = this.context.tuning.neighborhoods;
    const freed = new Set<number>();
    const perLimit = Math.ceil(count / (2 + random.below(mostLimits - 1)));
    for (let tries = 0; freed.size < count && tries < 4 * mostLimits && rows.length > 0; tries++) {
      const row =
        (freed.size > 0 ? this.limitFor(this.anyOf([...freed])) : undefined) ?? random.below(limitCount || rows.length);
      for (const way of this.keenestIn(row, perLimit, freed)) {
        freed.add(itemOf[way]);
        // What a need or a rule ties to it may have to move too.
        const tie = this.anyOf(this.rowsOf(way));
        if (tie >= limitCount && random.fraction() < tiedShare)
          freed.add(itemOf[this.anyOf(rows[tie].amounts.indices)]);
      }
    }
    return [...freed];
  }

  mostAppealing(ways: number[], count: number): number[] {
    return this.bestOf(ways, count, (way) => this.appealOf(way));
  }

  private limitFor(item: number): number | undefined {
    const ways = [...listOf(this.written.ways, item)];
    const [way] = this.bestOf(ways, 1, (own) => (own === this.way[item] ? 0.5 : this.appealOf(own)));
    return this.anyOf(this.rowsOf(way).filter((row) => row < this.written.limitCount));
  }

  private keenestIn(row: number, count: number, freed: Set<number>): number[] {
    const { rows, itemOf } = this.written;
    const [taken, others]: number[][] = [[], []];
    for (const way of rows[row].amounts.indices)
      if (!freed.has(itemOf[way])) (this.way[itemOf[way]] === way ? taken : others).push(way);
    this.context.meter.spend(100 + 10 * rows[row].amounts.indices.length);
    const leaving = this.bestOf(taken, Math.ceil(count / 2), (way) => 1 - this.appealOf(way));
    return [...leaving, ...this.mostAppealing(others, count - leaving.length)];
  }

  private appealOf(way: number): number {
    return this.context.shared(latestGuide).guide?.appealOf(way) ?? 0.5;
  }

  /** By scores with some noise. */
  private bestOf(ways: number[], count: number, scoreOf: (way: number) => number): number[] {
    const { noise } = this.context.tuning.neighborhoods;
    const scored = ways.map((way) => ({ way, score: scoreOf(way) + noise * this.random.fraction() }));
    return scored
      .sort((a, b) => b.score - a.score)
      .slice(0, count)
      .map(({ way }) => way);
  }

  private rowsOf(way: number): Int32Array {
    const { start, vector } = this.written.uses;
    return vector.subarray(start[way], start[way + 1]);
  }

  private anyOf(list: ArrayLike<number>): number {
    return list[this.random.below(list.length)];
  }
}
