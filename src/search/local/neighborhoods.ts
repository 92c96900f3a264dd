// Large neighborhood search on ways. Each step frees the items around a few limits, holds the rest, and gives what is left to
// branch and cut. A neighborhood grows while its solves are finished. When that has long gained nothing, each step also bars one
// item from its way, and takes a small loss as annealing does. Writing a neighborhood down takes time in its own size and in that
// of its limits, but not in the plan's. It proves nothing.
import { digraphOf, listOf } from '../../graph/digraph.js';
import { NO_CLAUSES } from '../../model/clauses.js';
import { limitsBetween } from '../../model/limits.js';
import type { Limit, Model } from '../../model/model.js';
import { OUT } from '../../model/ways.js';
import { floats, gather, integers } from '../../support/arrays.js';
import { Random } from '../../support/random.js';
import { SparseWriter } from '../../support/sparse.js';
import type { Context, Technique } from '../context.js';
import { Incumbent } from '../incumbent.js';
import { BranchAndCut } from '../linear/branch-and-cut.js';
import { programOfPlain, rowOf } from '../linear/program.js';
import { latestGuide } from '../ways/guide.js';
import { hasRoomForRows, rowsOfWays, type WayRows } from '../ways/rows.js';
import { Picker } from './picker.js';

export const NEIGHBORHOODS: Technique = {
  name: 'neighborhoods',
  kind: 'time',
  appliesTo: (context) => context.incumbent.ways !== undefined && hasRoomForRows(context),
  begin() {
    let walk: Walk | undefined;
    return (context) => {
      const { model, incumbent, meter, tuning, allowance } = context;
      const { stepWork, stepsPerItem } = tuning.neighborhoods;
      const work = Math.max(stepWork, allowance / (stepsPerItem * model.time!.itemCount));
      walk ??= new Walk(context.shared(rowsOfWays), context);
      if (incumbent.profit > walk.best.profit) walk.adopt(incumbent.ways!);
      // Checking an offer takes time in the whole plan, so there is one at the end of the turn.
      try {
        for (const end = meter.work + allowance; meter.work < end && !walk.isCloseEnough;) walk.step(work);
      } finally {
        incumbent.offer(model, walk.best.ways);
      }
      return true;
    };
  },
};

class Walk {
  best = { profit: -Infinity, ways: [] as number[] };
  private profit = 0;
  private readonly random = new Random(2);
  /** By item: its way. And by row: what that leaves of it, and whether it has no negative amount. */
  private readonly way: Int32Array;
  private readonly room: Float64Array;
  private readonly isPacking: boolean[];
  private readonly picker: Picker;
  /** How many items a step frees. */
  private count: number;
  /** How many it has freed since it last passed its best. */
  private freedInVain = 0;

  constructor(
    private readonly written: WayRows,
    private readonly context: Context,
  ) {
    this.way = integers(written.ways.start.length - 1).fill(OUT);
    this.room = Float64Array.from(written.rows, ({ most }) => most);
    this.isPacking = written.rows.map(({ amounts }) => amounts.values.every((amount) => amount >= 0));
    this.picker = new Picker(written, this.way, context);
    this.count = context.tuning.neighborhoods.firstCount;
  }

  private get ways(): number[] {
    return [...this.way.filter((way) => way !== OUT)];
  }

  get isCloseEnough(): boolean {
    const { bound, epsilon } = this.context.incumbent;
    return bound - this.profit <= epsilon * Math.abs(bound);
  }

  adopt(ways: readonly number[]): void {
    for (const way of this.ways) this.charge(way, -1);
    for (const way of ways) this.charge(way, 1);
    this.noteBest();
  }

  step(work: number): void {
    const { meter, tuning } = this.context;
    const { growth, shrinkage, leastCount, patience } = tuning.neighborhoods;
    const isStuck = (this.freedInVain += this.count) > patience * this.way.length;
    const [items, target] = [this.picker.items(this.count), this.profit + (isStuck ? -this.drawLoss() : 1)];
    let taken = items.map((item) => this.way[item]).filter((way) => way !== OUT);
    for (const way of taken) this.charge(way, -1);
    try {
      const groups = items.map((item) => this.waysFor(item, taken, target));
      const ways = groups.flat();
      const barred = isStuck && taken.length > 0 ? [ways.indexOf(taken[this.random.below(taken.length)])] : [];
      const model = { ...this.modelOf(groups), exclude: barred };
      const incumbent = Incumbent.of(model).seek(target - this.profit);
      meter.attempt(work, () => new BranchAndCut(programOfPlain(model), { incumbent, meter, tuning }).run());
      taken = incumbent.ways?.map((place) => ways[place]) ?? taken;
      this.count = Math.min(
        this.way.length,
        Math.max(leastCount, (incumbent.isSettled ? growth : shrinkage) * this.count),
      );
    } finally {
      for (const way of taken) this.charge(way, 1);
      if (this.profit > this.best.profit) this.noteBest();
    }
  }

  private noteBest(): void {
    [this.best, this.freedInVain] = [{ profit: this.profit, ways: this.ways }, 0];
    this.context.meter.work += 2 * this.way.length;
  }

  /** What a step may lose. The temperature is a share of the gap that falls to a neighborhood. */
  private drawLoss(): number {
    const { incumbent, tuning } = this.context;
    const gap = ((incumbent.bound - this.best.profit) * this.count) / this.way.length;
    return Math.floor(-tuning.neighborhoods.heat * gap * Math.log(1 - this.random.fraction()));
  }

  /** The way that a freed item had, and the most appealing of those that fit beside the items that are held. */
  private waysFor(item: number, taken: number[], target: number): number[] {
    const [{ ways, uses }, { guide }] = [this.written, this.context.shared(latestGuide)];
    const fits = (way: number): boolean => {
      for (let at = uses.start[way]; at < uses.start[way + 1]; at++)
        if (uses.value[at] > this.room[uses.vector[at]] && this.isPacking[uses.vector[at]]) return false;
      return !guide || guide.allows(way, target);
    };
    const all = [...listOf(ways, item)];
    const others = all.filter((way) => !taken.includes(way) && fits(way));
    return [
      ...all.filter((way) => taken.includes(way)),
      ...this.picker.mostAppealing(others, this.context.tuning.neighborhoods.mostWays),
    ];
  }

  /** A plain model with an item for each of the ways, of which each group may have one, in the room that is left. */
  private modelOf(groups: number[][]): Model {
    const { uses } = this.written;
    const [limits, writers] = [[] as Limit[], new Map<number, SparseWriter>()];
    let count = 0;
    for (const group of groups) {
      if (group.length > 1)
        limits.push(
          rowOf(
            group.map((_, place) => count + place),
            [],
            1,
          ),
        );
      for (const way of group) {
        for (let at = uses.start[way]; at < uses.start[way + 1]; at++) {
          if (!writers.has(uses.vector[at])) writers.set(uses.vector[at], new SparseWriter());
          writers.get(uses.vector[at])!.add(count, uses.value[at]);
        }
        count++;
      }
    }
    for (const [row, writer] of writers) limits.push(...limitsBetween(writer.finish(), -Infinity, this.room[row]));
    this.context.meter.work += 3000 + 100 * (count + writers.size);
    return {
      constraint: 'all-neighbors',
      capacity: 0,
      size: floats(count),
      profit: gather(this.context.model.profit, groups.flat()),
      graph: digraphOf(count, [], []),
      include: [],
      exclude: [],
      firstPiece: undefined,
      clauses: NO_CLAUSES,
      limits,
    };
  }

  private charge(way: number, sign: number): void {
    const { uses, itemOf } = this.written;
    for (let at = uses.start[way]; at < uses.start[way + 1]; at++) this.room[uses.vector[at]] -= sign * uses.value[at];
    this.way[itemOf[way]] = sign > 0 ? way : OUT;
    this.profit += sign * this.context.model.profit[way];
  }
}
