import type { Circuit, Node } from '../../../circuit/circuit.js';
import { bytes, integers, magnitude } from '../../../support/arrays.js';
import { Interruption, type Meter } from '../../../support/meter.js';
import type { Point } from '../passes.js';
import { bitAt, bitCells, HOLE, profitCells, type Cells, type Operand, type Table, type Winners } from './cells.js';
import { Kernel } from './kernel.js';
import type { Arc, Trellis, Stage } from './trellis.js';
import type { CompletionBounds } from './completion-bounds.js';

const WIDEST_TABLE = 2 ** 30;
/** A stage that takes this much work is sampled, in so many windows of so many cells, to see whether a list would take less. */
const [DEAR_STAGE, WINDOW_COUNT, WINDOW_WIDTH] = [1e5, 64, 64];

/** Ends a run whose tables have become mostly holes. */
export const TOO_SPARSE = new Error('Lists would be faster');

/** The whole number by which every profit is the size's multiple, if there is one. */
function commonRatio({ size, profit }: Circuit): number | undefined {
  const sample = size.findIndex((own) => own > 0);
  const ratio = profit[sample] / size[sample];
  return Number.isInteger(ratio) && profit.every((own, leaf) => own === ratio * size[leaf]) ? ratio : undefined;
}

export function fitsTables(circuit: Circuit): boolean {
  return (
    magnitude(circuit.size) < WIDEST_TABLE &&
    (magnitude(circuit.profit) < -HOLE / 2 || commonRatio(circuit) !== undefined)
  );
}

/** What traceback needs of a stage: the arc that starts lower, the other, and who won where their ranges overlap. */
interface Decision extends Winners {
  readonly arcs: [Arc, Arc];
  readonly firstHigh: number;
  readonly secondLow: number;
  readonly secondHigh: number;
}

/**
 * The dynamic program on dense tables, for a trellis with no back. Each table is cut at both ends to the sizes that
 * the completion bounds allows. O(stages · width), in vector steps.
 */
class Tables {
  private readonly kernel: Kernel;
  private readonly cells: Cells;

  constructor(
    private readonly trellis: Trellis,
    private readonly completionBounds: CompletionBounds,
    private readonly meter: Meter,
    private readonly mayGiveUp = false,
  ) {
    const ratio = commonRatio(trellis.circuit);
    this.kernel = new Kernel(meter);
    this.cells = ratio === undefined ? profitCells(this.kernel) : bitCells(this.kernel, ratio);
  }

  /** Computes the stages up to `last`, and returns its table, which is undefined if empty. */
  run(last: Stage, record?: (stage: Stage, decision: Decision) => void): Table | undefined {
    const { trellis, cells, kernel } = this;
    const lastReader = trellis.lastReaders();
    const tables: (Table | undefined)[] = [cells.start()];
    const release = (source: Stage): void => {
      if (tables[source]) kernel.release(tables[source].block);
      tables[source] = undefined;
    };
    for (let stage = 1; stage <= last; stage++) {
      const arcs: [Arc, Arc] = [trellis.first[stage], trellis.second[stage]];
      let [first, second] = arcs.map((arc) => this.operand(tables[trellis.from[arc]], arc, stage));
      if (second && (!first || second.low < first.low)) {
        [first, second] = [second, first];
        arcs.reverse();
      }
      tables[stage] = undefined;
      if (first) {
        second ??= { ...first, low: first.high + 1, high: -1 };
        if (this.mayGiveUp && this.isSparse(first, second)) throw TOO_SPARSE;
        const { table, winners } = cells.merge(first, second);
        record?.(stage, {
          origin: winners.origin,
          bits: winners.bits,
          arcs,
          firstHigh: first.high,
          secondLow: second.low,
          secondHigh: second.high,
        });
        this.meter.spend(100 + cells.work * (table.high - table.low));
        this.trim(table, stage);
        tables[stage] = table;
      }
      for (const arc of arcs) if (lastReader[trellis.from[arc]] === stage) release(trellis.from[arc]);
    }
    for (let stage = 0; stage < last; stage++) release(stage);
    return tables[last];
  }

  /** Calls `visit` for each Pareto point at the front, in rising size. */
  forEachPoint(table: Table | undefined, visit: (point: Point) => void): void {
    const { trellis, completionBounds, cells } = this;
    if (!table) return;
    const high = Math.min(table.high, completionBounds.capacity - trellis.size[trellis.front]);
    for (let size = table.low, best = -Infinity; size <= high; size++) {
      const profit = cells.profitAt(table, size);
      if (profit <= best) continue;
      best = profit;
      this.meter.spend(4);
      visit({ size: size + trellis.size[trellis.front], profit: profit + trellis.profit[trellis.front] });
    }
  }

  private operand(table: Table | undefined, arc: Arc, stage: Stage): Operand | undefined {
    if (!table) return undefined;
    const shift = this.trellis.size[arc];
    const low = table.low + shift;
    const high = Math.min(table.high + shift, this.completionBounds.room[stage]);
    return low > high
      ? undefined
      : { block: table.block, origin: table.origin + shift, low, high, profit: this.trellis.profit[arc] };
  }

  private isSparse(first: Operand, second: Operand): boolean {
    const { cells } = this;
    const work = cells.work * (Math.max(first.high, second.high) - first.low);
    if (work < DEAR_STAGE) return false;
    const width = first.high - first.low + 1;
    let points = 0;
    for (let window = 0, best = -Infinity; window < WINDOW_COUNT; window++) {
      const from = first.low + Math.floor((width * (window + ((window * 0.618) % 1))) / WINDOW_COUNT);
      for (let size = from; size < from + WINDOW_WIDTH && size <= first.high; size++) {
        const profit = cells.profitAt(first, size);
        points += Number(profit > best);
        best = Math.max(best, profit);
      }
    }
    return (3 * points * width) / (WINDOW_COUNT * WINDOW_WIDTH) < work;
  }

  private trim(table: Table, stage: Stage): void {
    const { cells, completionBounds } = this;
    const skipHopeless = (from: number, end: number): number => {
      for (let size = from, last = NaN; ;) {
        if (size === end || size === last) return size;
        const { floor, price } = completionBounds.lineAt(stage, (last = size));
        size = cells.skipBelow(table, size, end, floor, price);
      }
    };
    const width = table.high - table.low;
    table.low = skipHopeless(table.low, table.high + 1);
    table.high = skipHopeless(table.high, table.low - 1);
    this.meter.spend((width - table.high + table.low) / 4);
  }
}

/** The decisions of the latest stages, as many as fit in `mostBytes`. */
class Decisions {
  readonly byStage = new Map<Stage, Decision>();
  private bytes = 0;

  constructor(private readonly mostBytes: number) {}

  readonly record = (stage: Stage, decision: Decision): void => {
    if (decision.bits.length > this.mostBytes) throw new Interruption('memory');
    this.bytes += decision.bits.length;
    this.byStage.set(stage, { ...decision, bits: decision.bits.slice() });
    if (this.bytes <= this.mostBytes) return;
    for (const [oldest, { bits }] of this.byStage) {
      if (oldest === stage || this.bytes <= 0.9 * this.mostBytes) break;
      this.bytes -= bits.length;
      this.byStage.delete(oldest);
    }
  };
}

/**
 * One run of the tables, whose points can be traced back to their selections. That keeps a bit for each cell. Where those
 * outgrow the memory, the oldest are dropped, and computed again when the walk back gets to them.
 */
export class TracedTables {
  private readonly tables: Tables;
  private readonly mostBytes: number;
  private decisions: Decisions;

  constructor(
    private readonly trellis: Trellis,
    completionBounds: CompletionBounds,
    private readonly meter: Meter,
    memoryShare: number,
    mayGiveUp = false,
  ) {
    this.mostBytes = Math.min(memoryShare * meter.freeBytes, 2 ** 28);
    meter.hold(this.mostBytes);
    this.tables = new Tables(trellis, completionBounds, meter, mayGiveUp);
    this.decisions = new Decisions(this.mostBytes);
  }

  /** Runs the program, and calls `visit` for each Pareto point at the front, in rising size. */
  run(visit: (point: Point) => void): void {
    const { tables, trellis } = this;
    tables.forEachPoint(tables.run(trellis.from[trellis.front], this.decisions.record), visit);
  }

  /** The leaves of each of some points of that run, in O(stages) each. As many as the memory allows walk back together. */
  *leavesOf(points: readonly Point[]): Generator<Node[], void> {
    const { trellis } = this;
    const { front, from, first, second, stageCount } = trellis;
    const batchSize = Math.ceil(this.mostBytes / stageCount);
    for (let start = 0; start < points.length; start += batchSize) {
      const batch = points.slice(start, start + batchSize);
      const turns = this.walkBack(batch);
      for (let walk = 0; walk < batch.length; walk++) {
        const path = [front];
        for (let stage = from[front], arc; stage > 0; stage = from[arc])
          path.push((arc = (bitAt(turns, walk * stageCount + stage) ? second : first)[stage]));
        yield trellis.leavesOn(path);
      }
    }
  }

  /** A bit for each point and stage: whether the point's path comes to the stage by its second arc. */
  private walkBack(points: readonly Point[]): Uint8Array {
    const { trellis, meter } = this;
    const { front, from, stageCount } = trellis;
    const turns = bytes(Math.ceil((points.length * stageCount) / 8));
    const sizes = Int32Array.from(points, ({ size }) => size - trellis.size[front]);
    const stages = integers(points.length).fill(from[front]);
    for (let stage = from[front], next = 0; stage > 0; stage = next, next = 0) {
      const { arcs, origin, bits, firstHigh, secondLow, secondHigh } = this.decisionAt(stage);
      for (let walk = 0; walk < points.length; walk++) {
        if (stages[walk] === stage) {
          const [size, at] = [sizes[walk], walk * stageCount + stage];
          const isInSecond = size >= secondLow && size <= secondHigh;
          const arc = arcs[isInSecond && (size > firstHigh || bitAt(bits, size - origin)) ? 1 : 0];
          if (arc === trellis.second[stage]) turns[at >>> 3] |= 1 << (at & 7);
          sizes[walk] -= trellis.size[arc];
          stages[walk] = from[arc];
        }
        next = Math.max(next, stages[walk]);
      }
      meter.spend(points.length - 1);
    }
    return turns;
  }

  private decisionAt(stage: Stage): Decision {
    if (!this.decisions.byStage.has(stage))
      this.tables.run(stage, (this.decisions = new Decisions(this.mostBytes)).record);
    return this.decisions.byStage.get(stage)!;
  }
}

/** The best selection that reaches the target. */
export function bestOfTables(
  trellis: Trellis,
  completionBounds: CompletionBounds,
  meter: Meter,
  mayGiveUp = false,
): { profit: number; leaves: Node[] } | undefined {
  const tables = new TracedTables(trellis, completionBounds, meter, 1 / 2, mayGiveUp);
  let best: Point = { size: 0, profit: -Infinity };
  tables.run((point) => (best = point));
  if (best.profit < completionBounds.target) return undefined;
  const [leaves] = tables.leavesOf([best]);
  return { profit: best.profit, leaves };
}
