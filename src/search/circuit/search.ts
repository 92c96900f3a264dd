import { BYTES_PER_NODE } from '../../circuit/builder.js';
import { Interruption, type Meter } from '../../support/meter.js';
import { Heap } from '../../support/heap.js';
import { limitCardinality } from './cardinality.js';
import { solveCore } from './core.js';
import type { Incumbent } from '../incumbent.js';
import { roundProfits } from './rounding.js';
import { isLate, STEPS } from './schedule.js';
import type { Subproblem } from './subproblem.js';
import type { Searcher, SearchOptions, Task } from './task.js';
import { tighten } from './tighten.js';
import type { Tools } from '../context.js';
import type { Tuning } from '../tuning.js';

/** What even the smallest search takes beyond its passes. It matters where thousands of them share a turn. */
const WORK_PER_SEARCH = 10_000;

/**
 * Finds the best selection that reaches the incumbent's target, or proves that there is none. Open tasks take turns at
 * the schedule. Branching alone could take exponential time, so the dynamic program on the undivided problem gets a
 * fixed share of the work, which keeps the whole pseudo-polynomial. It is the twin of `../tree.ts`: there a branch is
 * worked on once, and here it is taken up again with more work each time, since most often that settles it unsplit.
 * On instances like the benchmark's `race`, branch and cut in that tree takes some 70 times as long.
 */
export function searchCircuit(subproblem: Subproblem, tools: Tools, options: SearchOptions = {}): void {
  const { incumbent, meter, tuning } = tools;
  meter.roster.run('engine', () => new Engine(subproblem, incumbent, meter, tuning, options).run());
  meter.work += WORK_PER_SEARCH;
}

class Engine implements Searcher {
  private readonly open = new Heap<Task>((a, b) => (a.round - b.round || b.bound - a.bound || b.depth - a.depth) < 0);
  /** The open tasks take even turns. This one is kept apart and gets half the work, since one may be all it takes. */
  private leader?: Task;
  /** The highest bound among the tasks given up for lack of memory. */
  private abandoned = -Infinity;

  readonly options: Required<SearchOptions>;
  private readonly whole: Task;
  private readonly startedAt: number;
  private leaderWork = 0;
  private nextWholeTurn: number;

  constructor(
    subproblem: Subproblem,
    readonly incumbent: Incumbent,
    readonly meter: Meter,
    readonly tuning: Tuning,
    options: SearchOptions,
  ) {
    this.options = { isWhole: true, usesCardinality: true, widestGap: Infinity, ...options };
    const { firstCoreWidth: width, firstAllowance: allowance } = tuning.engine;
    this.whole = { subproblem, bound: incumbent.bound, round: 0, width, allowance, spent: 0, depth: 0 };
    this.open.push(this.whole);
    this.startedAt = meter.work;
    this.nextWholeTurn = 20 * allowance + 1000 * subproblem.circuit.nodeCount;
  }

  private get work(): number {
    return this.meter.work - this.startedAt;
  }

  run(): boolean {
    const { incumbent, open } = this;
    while (!incumbent.isSettled && (this.leader || open.entries.length > 0)) {
      const { work, leader } = this;
      const task = leader && (2 * this.leaderWork < work || open.entries.length === 0) ? leader : open.pop()!;
      if (task === leader) this.leader = undefined;
      if (this.isOpen(task)) this.visit(task);
      if (this.isOpen(task) && task.bound - incumbent.profit > this.options.widestGap) return false;
      task.spent += this.work - work;
      if (task === leader) this.leaderWork += this.work - work;
      this.publishBound();
      if (task.depth > 0 && !incumbent.isSettled) this.tryUndivided(task.round);
    }
    const isGivenUp = this.abandoned > -Infinity && this.abandoned >= incumbent.target;
    if (isGivenUp && !incumbent.isSettled) throw new Interruption('memory');
    return true;
  }

  lower(task: Task, bound: number): boolean {
    task.bound = Math.min(task.bound, bound);
    if (task.depth === 0) this.publishBound(task.bound);
    return this.isOpen(task);
  }

  split(task: Task, divide: () => Subproblem[]): void {
    const openNodes = this.open.entries.reduce((sum, other) => sum + other.subproblem.circuit.nodeCount, 0);
    if ((openNodes + 2 * task.subproblem.circuit.nodeCount) * BYTES_PER_NODE > this.meter.freeBytes) return;
    for (const subproblem of divide())
      this.open.push({ ...task, subproblem, guide: undefined, room: undefined, depth: task.depth + 1 });
    task.isSplit = true;
  }

  search(subproblem: Subproblem, incumbent: Incumbent, options: SearchOptions): boolean {
    return new Engine(subproblem, incumbent, this.meter, this.tuning, options).run();
  }

  private isOpen({ bound }: Task): boolean {
    return bound >= this.incumbent.target && bound > -Infinity;
  }

  private visit(task: Task): void {
    for (const { name, step, when } of STEPS) {
      if (when?.(task, this.tuning) === false) continue;
      this.meter.roster.run(name, () => step(task, this));
      if (task.isSplit || !this.isOpen(task)) return;
    }
    task.round++;
    if (task.room === 'stuck') this.abandoned = Math.max(this.abandoned, task.bound);
    else if (this.leader) this.open.push(task);
    else this.leader = task;
  }

  /** Bounds the undivided problem by cardinality once a branch has needed that, and gives it its share of the work. */
  private tryUndivided(branchRound: number): void {
    const { whole, tuning } = this;
    if (branchRound > tuning.engine.lateRound && !isLate(whole, tuning)) {
      whole.round = tuning.engine.lateRound;
      if (this.isOpen(whole)) this.meter.roster.run('cardinality price', () => limitCardinality(whole, this));
      this.limitAll(whole.bound);
    }
    if (this.work < this.nextWholeTurn) return;
    const turn = { ...whole, width: Infinity, allowance: this.nextWholeTurn / 2 };
    this.nextWholeTurn *= 3;
    for (const step of [tighten, solveCore, roundProfits])
      if (this.isOpen(turn))
        this.meter.roster.run(STEPS.find((own) => own.step === step)!.name, () => step(turn, this));
    this.limitAll(turn.bound);
  }

  /** A bound on the undivided problem holds for each of its branches. */
  private limitAll(bound: number): void {
    for (const task of this.open.entries) task.bound = Math.min(task.bound, bound);
    if (this.leader) this.leader.bound = Math.min(this.leader.bound, bound);
    this.abandoned = Math.min(this.abandoned, bound);
    this.publishBound();
  }

  private publishBound(inHand = -Infinity): void {
    if (!this.options.isWhole) return;
    this.meter.work += this.open.entries.length;
    const highest = Math.max(inHand, this.abandoned, this.leader?.bound ?? -Infinity);
    this.incumbent.prove(this.open.entries.reduce((most, { bound }) => Math.max(most, bound), highest));
  }
}
