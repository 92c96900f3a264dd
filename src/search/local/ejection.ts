// Annealing on ways, with ejection chains (Yagiura, Ibaraki and Glover 2004). A move gives one item another way, or none. While
// that oversteps a row, it moves one more item out of that row, often into the room that the first has left. A row's weight
// rises while it is broken, and all fall while none is, so the walk keeps crossing the edge of what fits. Where a
// relaxation guides it, it starts from a rounding of that, and mostly tries the ways that appeal there. It proves nothing.
import type { Digraph } from '../../graph/digraph.js';
import { isConnected } from '../../model/check.js';
import { withArcs, type Model } from '../../model/model.js';
import { entryCountOf } from '../../model/time/timetable.js';
import { OUT } from '../../model/ways.js';
import { meanOfPositive } from '../../support/arrays.js';
import { power } from '../../support/power.js';
import { Random } from '../../support/random.js';
import type { Context, Technique } from '../context.js';
import type { Tuning } from '../tuning.js';
import { Guide, latestGuide } from '../ways/guide.js';
import { Mover } from './mover.js';

const BYTES_PER_ENTRY = 60;
const DRAW_COUNT = 32;

/** Each run starts from the incumbent, and cools on the next of some schedules. */
export const EJECTION_CHAINS: Technique = {
  name: 'ejection chains',
  begin() {
    let annealer: Annealer | undefined;
    let run = 0;
    return (context) => {
      const { model, incumbent, meter, tuning, allowance } = context;
      const { schedules, mostRuns, shortestRunPerWay } = tuning.ejection;
      const runCount = Math.min(mostRuns, Math.floor(allowance / (shortestRunPerWay * model.size.length)));
      if (runCount === 0) return true;
      const entryCount = model.time ? entryCountOf(model.time) : model.size.length;
      const expanded = !annealer && BYTES_PER_ENTRY * entryCount < meter.freeBytes && withArcs(model);
      if (expanded) annealer = new Annealer(expanded, context);
      for (const end = run + runCount; annealer && run < end && !incumbent.isSettled; run++)
        annealer.cool(schedules[run % schedules.length], allowance / runCount);
      return annealer !== undefined;
    };
  },
};

class Annealer {
  private readonly random = new Random(1);
  private readonly mover: Mover;
  private readonly typicalProfit: number;
  /** By row: the weight at which a typical use of it costs a typical profit. */
  private readonly units: Float64Array;

  /** By item, where there is a guide: some draws of a way. */
  private draws?: Int32Array;
  private guide?: Guide;
  /** The weights before the last run was quenched. */
  private settledWeights?: Float64Array;
  private readonly manner: Tuning['ejection']['fewLimits'];

  constructor(
    private readonly model: Model,
    private readonly context: Context,
  ) {
    const { tuning } = context;
    const { mostFewLimits, fewLimits, manyLimits } = tuning.ejection;
    this.manner = model.limits.length < mostFewLimits ? fewLimits : manyLimits;
    const mover = (this.mover = new Mover(model, this.manner.refund, this.random));
    this.typicalProfit = meanOfPositive(model.profit.map(Math.abs));
    this.units = Float64Array.from(
      mover.rows,
      ({ amounts }) => this.typicalProfit / meanOfPositive(amounts.values.map(Math.abs)),
    );
    mover.weights.set(this.units);
  }

  /** From the first temperature to the last, in typical profits. It offers its best even if it is interrupted. */
  cool([first, last]: number[], work: number): void {
    const { model, mover, random } = this;
    const { incumbent, meter, tuning } = this.context;
    // Each step weighs every row, so with many rows it has more moves.
    const movesPerStep = tuning.ejection.movesPerStep + (mover.rows.length >> 3);
    const { guide } = this.context.shared(latestGuide);
    if (guide && guide !== this.guide) this.round((this.guide = guide));
    if (incumbent.ways) mover.adopt(incumbent.ways);
    if (this.settledWeights) mover.weights.set(this.settledWeights);
    this.settledWeights = undefined;
    this.draws = guide?.draws(DRAW_COUNT, random);
    const best = { profit: incumbent.profit, way: mover.way.slice() };
    try {
      for (const startedAt = meter.work; meter.work < startedAt + work;) {
        const progress = (meter.work - startedAt) / work;
        const temperature =
          (this.draws ? tuning.ejection.guidedHeat : 1) * this.typicalProfit * first * power(last / first, progress);
        for (let count = 0; count < movesPerStep; count++) {
          mover.begin();
          const isMade = this.tryChain(temperature * Math.log(random.fraction())) && this.staysConnected();
          if (!isMade) mover.undo();
          else if (mover.brokenCount === 0 && mover.profit > best.profit) {
            best.profit = mover.profit;
            best.way.set(mover.way);
          }
        }
        const isQuenching = progress > 1 - tuning.ejection.quenchShare;
        if (isQuenching) this.settledWeights ??= mover.weights.slice();
        this.reweigh(isQuenching);
        meter.spend(mover.work + 12 * movesPerStep + mover.rows.length);
        mover.work = 0;
      }
    } finally {
      if (best.profit > incumbent.profit) incumbent.offer(model, [...best.way.filter((way) => way !== OUT)]);
    }
  }

  /** From nothing, takes the ways in the order of their appeal, each with what it needs, as far as they fit and pay. */
  private round(guide: Guide): void {
    const { model, mover } = this;
    const { incumbent, meter } = this.context;
    mover.adopt([]);
    for (const way of guide.ranked()) {
      if (mover.way[mover.itemOf[way]] !== OUT) continue;
      const { profit, brokenCount } = mover;
      mover.begin();
      const isMade = mover.move(mover.itemOf[way], way, this.manner.mostChanges) && mover.strained < 0;
      if (!isMade || (mover.profit <= profit && mover.brokenCount >= brokenCount)) mover.undo();
    }
    meter.work += 40 * mover.itemOf.length;
    incumbent.offer(model, [...mover.way.filter((way) => way !== OUT)]);
  }

  /** Whether some start of a random chain gains at least `least`. The chain ends there. */
  private tryChain(least: number): boolean {
    const { mover, random } = this;
    const { longestChain } = this.context.tuning.ejection;
    const { mostChanges, ejectsFromLimits } = this.manner;
    const firstRow = ejectsFromLimits ? 0 : mover.limitCount;
    let item = random.below(mover.way.length);
    let way = this.anyWayOf(item);
    const vacated = mover.way[item];
    for (let length = 1; way !== mover.way[item] && mover.move(item, way, mostChanges); length++) {
      if (mover.gain >= least) return true;
      const relief = length < longestChain && mover.strained >= firstRow ? this.reliefOf(mover.strained) : OUT;
      if (relief === OUT) break;
      item = mover.itemOf[relief];
      way =
        relief !== mover.way[item] ? relief : random.bits() & 1 ? mover.wayBeside(item, vacated) : this.anyWayOf(item);
    }
    return false;
  }

  /** At random, another than it has, which may be none. */
  private anyWayOf(item: number): number {
    const { draws, random } = this;
    if (draws && random.fraction() < this.context.tuning.ejection.guidedShare)
      return draws[item * DRAW_COUNT + random.below(DRAW_COUNT)];
    const { start, entries } = this.mover.ways;
    const way =
      start[item] < start[item + 1] ? entries[start[item] + this.random.below(start[item + 1] - start[item])] : OUT;
    return way === this.mover.way[item] ? OUT : way;
  }

  /** A way in an overstepped row that is taken and uses it, or is not taken and makes room. `OUT` if a few tries find none. */
  private reliefOf(row: number): number {
    const { mover, random } = this;
    const { indices, values } = mover.rows[row].amounts;
    const first = random.below(indices.length);
    for (
      let tries = 0, end = Math.min(indices.length, this.context.tuning.ejection.mostTries);
      tries < end && mover.excess[row] > 0;
      tries++
    ) {
      const entry = first + tries - (first + tries < indices.length ? 0 : indices.length);
      const way = indices[entry];
      mover.work++;
      if ((mover.way[mover.itemOf[way]] === way) === values[entry] > 0 && !mover.changed.includes(mover.itemOf[way]))
        return way;
    }
    return OUT;
  }

  /** Moves keep only that each item has a neighbor. So a network is checked, once a move is good in all else. */
  private staysConnected(): boolean {
    const { mover } = this;
    const { constraint, graph } = this.model;
    if (constraint !== 'connected') return true;
    mover.work += 4 * graph.vertexCount;
    return isConnected(graph as Digraph, mover.start);
  }

  /** Many rows are seldom all kept at once. So towards the end of a run, those that are broken gain weight much faster. */
  private reweigh(isQuenching: boolean): void {
    const { excess, weights, brokenCount } = this.mover;
    const { fall, quenchingRise, rise: usualRise } = this.context.tuning.ejection;
    const rise = isQuenching ? quenchingRise : usualRise;
    for (let row = 0; row < weights.length; row++) {
      if (excess[row] > 0) weights[row] = Math.min(1e6 * this.units[row], weights[row] * rise);
      else if (brokenCount === 0) weights[row] = Math.max(1e-3 * this.units[row], weights[row] * fall);
    }
  }
}
