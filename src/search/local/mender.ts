// Makes a selection hold again, with few changes. What is too early for its needs is put off. Then each overstepped row gets
// the one move that costs least for what it relieves, until none is left. Last, the room that this has made is filled, the
// densest items first. It can fail.
// A move looks at a few dozen ways, each in time linear in its uses and arcs.
import { listOf } from '../../graph/digraph.js';
import { NEVER } from '../../model/check.js';
import { withArcs, type Model } from '../../model/model.js';
import { entryCountOf } from '../../model/time/timetable.js';
import { OUT } from '../../model/ways.js';
import { flagsAt, floats, magnitude, sequence } from '../../support/arrays.js';
import type { Meter } from '../../support/meter.js';
import { Random } from '../../support/random.js';
import type { Means } from '../context.js';
import type { Incumbent } from '../incumbent.js';
import { Mover } from './mover.js';

const BYTES_PER_ENTRY = 200;
/** Even at this share of its weight, relieving a limit is worth more than any profit. */
const LEAST_SHARE = 0.05;

/** Of a move, from its gain with the weights of the rows, and from its change in profit alone. */
type Score = (gain: number, profit: number) => number;

/** The profit that a move keeps for each unit of relief. Of those that cost nothing, the one that relieves most is best. */
const thriftOf: Score = (gain, profit) =>
  gain <= 0 || gain <= profit ? -Infinity : profit >= 0 ? gain : profit / (gain - profit);

export class Mender {
  private readonly mover: Mover;
  private readonly isOpen: Uint8Array;
  private readonly weights: Float64Array;
  private readonly byDensity: Int32Array;

  /** The model's graph must be a digraph. O(n log n). */
  constructor(
    private readonly model: Model,
    private readonly means: Means,
  ) {
    const mover = (this.mover = new Mover(model, 0, new Random(1)));
    this.isOpen = flagsAt(mover.ways.entries, model.size.length);
    // Relieving a row is worth more than any profit, and those of the logic come first.
    const dearest = 1 + magnitude(model.profit);
    const strain = floats(model.size.length);
    mover.rows.forEach(({ amounts }, row) => {
      const unit =
        row < mover.limitCount ? amounts.values.reduce((most, own) => Math.max(most, Math.abs(own)), 1) : 0.01;
      mover.weights[row] = (100 * dearest) / unit;
      if (row < mover.limitCount)
        amounts.indices.forEach((way, entry) => (strain[way] += Math.max(0, amounts.values[entry]) / unit));
    });
    this.weights = mover.weights.slice();
    const density = floats(mover.way.length);
    for (const way of mover.ways.entries)
      density[mover.itemOf[way]] = Math.max(
        density[mover.itemOf[way]],
        model.profit[way] / (strain[way] + Number.EPSILON),
      );
    this.byDensity = sequence(density.length).sort((a, b) => density[b] - density[a]);
  }

  /** With a `demand`, that item is taken (`value` 1) or left out. The result has not been checked. */
  mended(ways: readonly number[], demand?: { item: number; value: number }): number[] | undefined {
    const { mover } = this;
    const holds = (): boolean => !demand || Number(mover.way[demand.item] !== OUT) === demand.value;
    mover.adopt(ways.filter((way) => this.isOpen[way]));
    const priced = this.pricedWeights();
    mover.weights.set(priced);
    for (let item = 0; item < mover.way.length; item++)
      if (mover.start[item] < NEVER && mover.readyAt(item) > mover.start[item])
        this.makeBest([item], () => true, -Infinity);
    if (!holds() && !this.makeBest([demand!.item], holds, -Infinity)) return undefined;
    for (let row = 0, idleCount = 0; mover.brokenCount > 0; row = (row + 1) % mover.rows.length) {
      if (mover.excess[row] > 0) mover.weights.set(row < mover.limitCount ? this.weights : priced);
      if (mover.excess[row] > 0 && this.makeBest(this.culpritsOf(row), holds, -Infinity, thriftOf)) idleCount = 0;
      else if (++idleCount > mover.rows.length) return undefined;
    }
    for (const item of this.byDensity)
      if (mover.way[item] === OUT) this.makeBest([item], () => holds() && mover.brokenCount === 0, 0);
    return [...mover.way.filter((way) => way !== OUT)];
  }

  /** Room is cheapest in the limit whose poorest item earns least for it, so what must come in is steered there. Linear. */
  private pricedWeights(): Float64Array {
    const { mover, model, weights } = this;
    const prices = mover.rows.slice(0, mover.limitCount).map(({ amounts: { indices, values } }, row) => {
      let least = Infinity;
      indices.forEach((way, entry) => {
        if (values[entry] > 0 && mover.way[mover.itemOf[way]] === way)
          least = Math.min(least, model.profit[way] / values[entry]);
      });
      mover.work += indices.length;
      return least / weights[row];
    });
    const highest = prices.reduce((most, price) => (price < Infinity ? Math.max(most, price) : most), 0);
    return weights.map((weight, row) =>
      highest > 0 && row < prices.length ? weight * Math.max(LEAST_SHARE, Math.min(1, prices[row] / highest)) : weight,
    );
  }

  /** The items whose change would relieve a row, those that earn least for that first. */
  private culpritsOf(row: number): number[] {
    const { mover, model } = this;
    const { indices, values } = mover.rows[row].amounts;
    const entries = [...indices.keys()].filter(
      (entry) => (mover.way[mover.itemOf[indices[entry]]] === indices[entry]) === values[entry] > 0,
    );
    const costOf = (entry: number): number =>
      (Math.sign(values[entry]) * model.profit[indices[entry]]) / Math.min(mover.excess[row], Math.abs(values[entry]));
    mover.work += 10 * indices.length;
    const cheapest = entries.sort((a, b) => costOf(a) - costOf(b)).slice(0, this.means.tuning.mending.mostCulprits);
    return [...new Set(cheapest.map((entry) => mover.itemOf[indices[entry]]))];
  }

  /** Of all moves of these items after which `isAllowed`, makes the best, if that scores more than `least`. */
  private makeBest(items: number[], isAllowed: () => boolean, least: number, scoreOf: Score = (gain) => gain): boolean {
    const [{ mover }, { profit }] = [this, this.mover];
    const { mostChanges } = this.means.tuning.mending;
    const tryOut = (item: number, way: number): boolean => (
      mover.begin(),
      mover.move(item, way, mostChanges) && isAllowed()
    );
    let best: [number, number] | undefined;
    for (const item of items) {
      for (const way of [OUT, ...listOf(mover.ways, item)].filter((own) => own !== mover.way[item])) {
        const score = tryOut(item, way) ? scoreOf(mover.gain, mover.profit - profit) : -Infinity;
        if (score > least) [best, least] = [[item, way], score];
        mover.undo();
      }
    }
    this.means.meter.spend(20 + mover.work);
    mover.work = 0;
    // Under one-neighbor a move picks a need at random, so the same move may now fail.
    return best !== undefined && (tryOut(...best) || (mover.undo(), false));
  }
}

/** Offers the mended selection, if that is found soon. */
export function mendInto(incumbent: Incumbent, given: Model, ways: number[], means: Means): void {
  const { meter, tuning } = means;
  const model = hasRoomToMend(given, meter) && withArcs(given);
  if (!model) return;
  meter.attempt(tuning.mending.work + tuning.mending.workPerWay * model.size.length, () => {
    const mended = new Mender(model, means).mended(ways);
    if (mended) incumbent.offer(given, mended);
  });
}

export function hasRoomToMend({ time, size }: Model, meter: Meter): boolean {
  return BYTES_PER_ENTRY * (time ? entryCountOf(time) : size.length) < meter.freeBytes;
}
