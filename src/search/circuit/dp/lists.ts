import type { Node } from '../../../circuit/circuit.js';
import { floats, integers } from '../../../support/arrays.js';
import type { Meter } from '../../../support/meter.js';
import type { Arc, Trellis, Stage } from './trellis.js';
import type { CompletionBounds } from './completion-bounds.js';
import { BackPointers } from './back-pointers.js';
import type { Means } from '../../context.js';
import type { Tuning } from '../../tuning.js';

export const TOO_DENSE = 'too dense';

const BYTES_PER_STATE = 20;
const STATES_BETWEEN_CHECKS = 1 << 16;

export interface Entry {
  readonly size: number;
  readonly profit: number;
  readonly leaves: () => Node[];
}

/** States in rising size and rising profit. `totals` holds a size and a profit for each, and then an infinite size. */
export interface List {
  length: number;
  readonly totals: Float64Array;
  readonly backPointer: Int32Array;
}

export function emptyList(room: number): List {
  return { length: 0, totals: floats(2 * room + 2), backPointer: integers(room) };
}

/**
 * The dynamic program on Pareto lists. A stage's list merges the lists of its two arcs, less the states that are
 * dominated or that the completion bounds rules out. O(stages · L) for lists of length L, whatever the size of the numbers.
 */
class Lists {
  private readonly lists: (List | undefined)[] = [];
  private readonly spare: List[] = [];
  private readonly backPointers: BackPointers;

  constructor(
    private readonly trellis: Trellis,
    private readonly completionBounds: CompletionBounds,
    private readonly meter: Meter,
  ) {
    this.backPointers = new BackPointers(meter);
  }

  /** Returns false as soon as `shouldStop` holds for a list's length and its span of sizes. */
  run(shouldStop: (length: number, span: number) => boolean): boolean {
    const { trellis, lists } = this;
    const lastReader = trellis.lastReaders();
    const release = (source: Stage, stage: Stage): void => {
      if (lastReader[source] !== stage || !lists[source]) return;
      this.spare.push(lists[source]);
      lists[source] = undefined;
    };
    const start = (lists[0] = this.allocate(1));
    start.length = 1;
    start.totals[2] = Infinity;
    for (let stage = 1; stage < trellis.stageCount; stage++) {
      const { length, totals } = (lists[stage] = this.merge(stage));
      if (length > 0 && shouldStop(length, totals[2 * length - 2] - totals[0])) return false;
      release(trellis.from[trellis.first[stage]], stage);
      release(trellis.from[trellis.second[stage]], stage);
    }
    return true;
  }

  /** The list at the stage that an arc leaves. */
  before(arc: Arc): List {
    return this.lists[this.trellis.from[arc]]!;
  }

  leavesOf(arc: Arc, state: number): Node[] {
    return this.trellis.leavesOn([arc].concat(this.backPointers.arcsOf(this.before(arc).backPointer[state])));
  }

  private allocate(length: number): List {
    for (let list = this.spare.pop(); list; list = this.spare.pop()) {
      if (list.backPointer.length >= length) return list;
      this.meter.release(BYTES_PER_STATE * list.backPointer.length);
    }
    const room = 16 + length + (length >> 2);
    this.meter.hold(BYTES_PER_STATE * room);
    return emptyList(room);
  }

  private merge(stage: Stage): List {
    const { trellis, backPointers, meter } = this;
    const { prices, floors } = this.completionBounds;
    const room = this.completionBounds.room[stage];
    const firstArc = trellis.first[stage];
    const secondArc = trellis.second[stage];
    const { totals: firstTotals, backPointer: firstBackPointer, length: firstLength } = this.before(firstArc);
    const { totals: secondTotals, backPointer: secondBackPointer, length: secondLength } = this.before(secondArc);
    const firstTakes = trellis.shorter[firstArc] >= 0;
    const secondTakes = trellis.shorter[secondArc] >= 0;
    backPointers.reserve((firstTakes ? firstLength : 0) + (secondTakes ? secondLength : 0), () =>
      this.lists.flatMap((list) => (list ? [list.backPointer.subarray(0, list.length)] : [])),
    );
    const merged = this.allocate(firstLength + secondLength);
    const { totals, backPointer } = merged;
    const { steps } = backPointers;
    const firstSizeShift = trellis.size[firstArc];
    const secondSizeShift = trellis.size[secondArc];
    const firstProfitShift = trellis.profit[firstArc];
    const secondProfitShift = trellis.profit[secondArc];
    const floorsAt = stage * prices.length;

    let stepCount = backPointers.count;
    let length = 0;
    let bestProfit = -Infinity;
    // The completion bounds's line that binds. It only moves on, since sizes and prices both rise.
    let line = -1;
    let floor = -Infinity;
    let price = 0;
    let nextFloor = prices.length > 0 ? floors[floorsAt] : NaN;
    let nextPrice = prices.length > 0 ? prices[0] : 0;
    for (let first = 0, second = 0; ;) {
      const firstSize = firstTotals[2 * first] + firstSizeShift;
      const secondSize = secondTotals[2 * second] + secondSizeShift;
      const firstProfit = firstTotals[2 * first + 1] + firstProfitShift;
      const secondProfit = secondTotals[2 * second + 1] + secondProfitShift;
      const isFirst = firstSize < secondSize || (firstSize === secondSize && firstProfit >= secondProfit);
      const size = isFirst ? firstSize : secondSize;
      if (!(size <= room)) break;
      const profit = isFirst ? firstProfit : secondProfit;
      const source = isFirst ? first++ : second++;
      if (profit <= bestProfit) continue;
      bestProfit = profit;
      while (nextFloor + nextPrice * size >= floor + price * size) {
        floor = nextFloor;
        price = nextPrice;
        const hasNext = ++line + 1 < prices.length;
        nextFloor = hasNext ? floors[floorsAt + line + 1] : NaN;
        nextPrice = hasNext ? prices[line + 1] : 0;
      }
      if (profit < floor + price * size) continue;
      totals[2 * length] = size;
      totals[2 * length + 1] = profit;
      backPointer[length] = isFirst ? firstBackPointer[source] : secondBackPointer[source];
      if (isFirst ? firstTakes : secondTakes) {
        steps[2 * stepCount] = isFirst ? firstArc : secondArc;
        steps[2 * stepCount + 1] = backPointer[length];
        backPointer[length] = stepCount++;
      }
      if (++length % STATES_BETWEEN_CHECKS === 0) meter.check();
    }
    totals[2 * length] = Infinity;
    merged.length = length;
    backPointers.count = stepCount;
    meter.spend(10 + firstLength + secondLength);
    return merged;
  }
}

export function isDense(length: number, span: number, tuning: Tuning): boolean {
  return length >= tuning.programming.shortestDense && length >= tuning.programming.denseShare * span;
}

/** The best selection that reaches the target. The lists of the two ends are joined in one sweep. */
export function bestOfLists(
  trellis: Trellis,
  completionBounds: CompletionBounds,
  stopsWhenDense: boolean,
  { meter, tuning }: Means,
): { profit: number; leaves: Node[] } | undefined | typeof TOO_DENSE {
  const lists = new Lists(trellis, completionBounds, meter);
  if (!lists.run((length, span) => stopsWhenDense && isDense(length, span, tuning))) return TOO_DENSE;
  const { front, back } = trellis;
  const fronts = lists.before(front);
  const backs = lists.before(back);
  const room = completionBounds.capacity - trellis.size[front] - trellis.size[back];
  let best = { profit: -Infinity, first: 0, second: 0 };
  for (let first = 0, second = backs.length - 1; first < fronts.length; first++) {
    while (second >= 0 && fronts.totals[2 * first] + backs.totals[2 * second] > room) second--;
    if (second < 0) break;
    const profit = fronts.totals[2 * first + 1] + backs.totals[2 * second + 1];
    if (profit > best.profit) best = { profit, first, second };
  }
  const profit = best.profit + trellis.profit[front] + trellis.profit[back];
  if (profit < completionBounds.target) return undefined;
  return { profit, leaves: lists.leavesOf(front, best.first).concat(lists.leavesOf(back, best.second)) };
}

/** The Pareto points at the front of a trellis with no back. Undefined if `shouldStop` holds for some list. */
export function paretoList(
  trellis: Trellis,
  completionBounds: CompletionBounds,
  shouldStop: (length: number, span: number) => boolean,
  meter: Meter,
): Entry[] | undefined {
  const lists = new Lists(trellis, completionBounds, meter);
  if (!lists.run(shouldStop)) return undefined;
  const { front } = trellis;
  const { length, totals } = lists.before(front);
  meter.hold(10 * BYTES_PER_STATE * length);
  return Array.from({ length }, (_, state) => ({
    size: totals[2 * state] + trellis.size[front],
    profit: totals[2 * state + 1] + trellis.profit[front],
    leaves: () => lists.leavesOf(front, state),
  })).filter(({ size }) => size <= completionBounds.capacity);
}
