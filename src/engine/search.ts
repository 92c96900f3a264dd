import { BYTES_PER_NODE } from '../circuit/builder.js';
import { countOrGates, itemsChosen } from '../circuit/circuit.js';
import { demand } from '../circuit/demand.js';
import { Interruption, type Budget } from '../support/budget.js';
import { Heap } from '../support/heap.js';
import { boundByCardinality } from './cardinality.js';
import { breakTies, closeAllButCore, type Guide } from './core.js';
import { solveExactly } from './exact.js';
import { Incumbent } from './incumbent.js';
import { findLumpCenter } from './lump.js';
import { relax } from './relaxation.js';
import { boundByRounding } from './rounding.js';
import { Subproblem } from './subproblem.js';
import { closeDetours, valueAtPrice, valueRoom } from './valuation.js';

const FIRST_CORE_WIDTH = 20;
const CORE_GROWTH = 1.6;
const FIRST_ALLOWANCE = 2e6;
const ALLOWANCE_GROWTH = 3;
/** The round from which the dearer techniques join in. */
const CARDINALITY_ROUND = 2;
const FEWEST_CHOICES_TO_SHRINK = 30_000;
const SHRINKAGE = 100;
const SHRUNKEN_PASSES = 30;

/** An open subproblem, and how hard it has been tried. */
interface Task {
  subproblem: Subproblem;
  bound: number;
  /** The relaxation of `subproblem`, while that is unchanged. */
  guide?: Guide;
  round: number;
  width: number;
  allowance: number;
  readonly depth: number;
}

export interface SearchOptions {
  /** False if the subproblem is only a part of what the incumbent bounds. */
  readonly isWhole?: boolean;
  /** False in the search that the cardinality bound itself starts. */
  readonly usesCardinality?: boolean;
}

/**
 * Finds the best selection that reaches the incumbent's target, or proves that there is none. `visit` says which
 * technique runs when. Branching alone could take exponential time, so the dynamic program on the undivided problem
 * gets a fixed share of the work, which keeps the whole pseudo-polynomial.
 */
export function search(
  subproblem: Subproblem,
  incumbent: Incumbent,
  budget: Budget,
  options: SearchOptions = {},
): void {
  new Search(subproblem, incumbent, budget, { isWhole: true, usesCardinality: true, ...options }).run();
}

class Search {
  private readonly open = new Heap<Task>((a, b) => (a.round - b.round || b.bound - a.bound || b.depth - a.depth) < 0);
  /** The open tasks take even turns. This one is kept apart and gets half the work, since one may be all it takes. */
  private leader?: Task;
  /** The highest bound among the tasks given up for lack of memory. */
  private abandoned = -Infinity;

  private readonly whole: Task;
  private readonly startedAt: number;
  private leaderWork = 0;
  private nextWholeTurn: number;

  constructor(
    subproblem: Subproblem,
    private readonly incumbent: Incumbent,
    private readonly budget: Budget,
    private readonly options: Required<SearchOptions>,
  ) {
    this.whole = {
      subproblem,
      bound: incumbent.bound,
      round: 0,
      width: FIRST_CORE_WIDTH,
      allowance: FIRST_ALLOWANCE,
      depth: 0,
    };
    this.open.push(this.whole);
    this.startedAt = budget.work;
    this.nextWholeTurn = 20 * FIRST_ALLOWANCE + 1000 * subproblem.circuit.nodeCount;
  }

  private get work(): number {
    return this.budget.work - this.startedAt;
  }

  run(): void {
    const { incumbent, open } = this;
    while (!incumbent.isSettled && (this.leader || open.entries.length > 0)) {
      const { work, leader } = this;
      const task = leader && (2 * this.leaderWork < work || open.entries.length === 0) ? leader : open.pop()!;
      if (task === leader) this.leader = undefined;
      if (task.bound >= incumbent.target) this.visit(task);
      if (task === leader) this.leaderWork += this.work - work;
      this.publishBound();
      if (task.depth > 0 && !incumbent.isSettled) this.tryUndivided(task.round);
    }
    const isGivenUp = this.abandoned > -Infinity && this.abandoned >= incumbent.target;
    if (isGivenUp && !incumbent.isSettled) throw new Interruption('memory');
  }

  private visit(task: Task): void {
    if (!task.guide && !this.tighten(task)) return;
    if (this.splitLump(task)) return;
    const hadRoom = this.solveCore(task);
    const isLate = task.round >= CARDINALITY_ROUND;
    if (isLate && task.round % 2 === 0) this.limitCardinality(task);
    const mayRoundAgain = isLate && this.roundProfits(task);
    if (task.bound < this.incumbent.target) return;
    task.round++;
    if (!hadRoom && !mayRoundAgain && isLate) this.abandoned = Math.max(this.abandoned, task.bound);
    else if (this.leader) this.open.push(task);
    else this.leader = task;
  }

  /** Bounds the undivided problem by cardinality once a branch has needed that, and gives it its share of the work. */
  private tryUndivided(branchRound: number): void {
    const { whole } = this;
    if (branchRound > CARDINALITY_ROUND && whole.round < CARDINALITY_ROUND) {
      whole.round = CARDINALITY_ROUND;
      this.limitCardinality(whole);
      this.limitAll(whole.bound);
    }
    if (this.work < this.nextWholeTurn) return;
    const turn = { ...whole, width: Infinity, allowance: this.nextWholeTurn / 2 };
    this.nextWholeTurn *= 3;
    if (this.tighten(turn)) this.solveCore(turn);
    this.roundProfits(turn);
    this.limitAll(turn.bound);
  }

  /** A bound on the undivided problem holds for each of its branches. */
  private limitAll(bound: number): void {
    for (const task of this.open.entries) task.bound = Math.min(task.bound, bound);
    if (this.leader) this.leader.bound = Math.min(this.leader.bound, bound);
    this.abandoned = Math.min(this.abandoned, bound);
    this.publishBound();
  }

  /** Relaxes, and closes the branches that cannot fit or reach the target, until little changes. False ends the task. */
  private tighten(task: Task): boolean {
    const { incumbent, budget } = this;
    for (;;) {
      const { subproblem } = task;
      const { circuit, capacity } = subproblem;
      const crossing = relax(circuit, capacity, budget);
      if (!crossing) return this.lower(task, -Infinity);
      subproblem.offer(incumbent, crossing.under.profit, () => itemsChosen(circuit, crossing.under.choices));
      if (!crossing.over) return this.lower(task, -Infinity);
      const valuation = valueAtPrice(circuit, capacity, crossing.price, budget);
      if (!this.lower(task, subproblem.total(valuation.bound))) return false;
      task.guide = breakTies(circuit, capacity, { crossing, valuation }, FIRST_CORE_WIDTH, budget);

      if (task.round === 0) this.scout(task);
      if (task.bound < incumbent.target) return false;
      const room = valueRoom(circuit, capacity, budget);
      const closures = closeDetours(circuit, valuation, valuation.bound - subproblem.needed(incumbent));
      const narrowed = subproblem.narrow(closeDetours(circuit, room, room.bound, closures), budget);
      if (!narrowed) return this.lower(task, -Infinity);
      if (narrowed.circuit.nodeCount > 0.9 * circuit.nodeCount) return true;
      task.subproblem = narrowed;
    }
  }

  /** Looks for a selection close to the bound, after which most branches close. */
  private scout(task: Task): void {
    const { incumbent, budget } = this;
    const { subproblem } = task;
    const choiceCount = countOrGates(subproblem.circuit);
    if (choiceCount <= 4 * FIRST_CORE_WIDTH) return;
    if (choiceCount < FEWEST_CHOICES_TO_SHRINK) return void this.solveCore({ ...task, width: FIRST_CORE_WIDTH });
    // Passes over a large circuit are dear, so a whole search on a fraction of it pays.
    budget.attempt(SHRUNKEN_PASSES * subproblem.circuit.nodeCount, () => {
      const core = subproblem.narrow(closeAllButCore(subproblem.circuit, task.guide!, choiceCount / SHRINKAGE), budget);
      if (core) search(core, incumbent, budget, { isWhole: false });
    });
  }

  private splitLump(task: Task): boolean {
    const { subproblem, bound, depth } = task;
    const { circuit } = subproblem;
    if (countOrGates(circuit) <= 2 * FIRST_CORE_WIDTH) return false;
    const center = findLumpCenter(circuit, task.guide!.crossing);
    if (center === undefined) return false;
    const openNodes = this.open.entries.reduce((sum, other) => sum + other.subproblem.circuit.nodeCount, 0);
    if ((openNodes + 2 * circuit.nodeCount) * BYTES_PER_NODE > this.budget.freeBytes) return false;
    for (const closures of [demand(circuit, [center], []), demand(circuit, [], [center])]) {
      const half = subproblem.narrow(closures, this.budget);
      if (half) this.open.push({ ...task, subproblem: half, bound, guide: undefined, depth: depth + 1 });
    }
    return true;
  }

  /** Solves the core exactly. Once the core is all that is left, that ends the task. False if memory ran out. */
  private solveCore(task: Task): boolean {
    const { incumbent, budget } = this;
    const { subproblem, width } = task;
    const isAll = CORE_GROWTH * width >= countOrGates(subproblem.circuit);
    const { target } = incumbent;
    const startedAt = budget.work;
    const outcome = budget.attempt(task.allowance + 20 * subproblem.circuit.nodeCount, () => {
      const core = isAll
        ? subproblem
        : subproblem.narrow(closeAllButCore(subproblem.circuit, task.guide!, width), budget);
      const best = core && solveExactly(core.circuit, core.capacity, core.needed(incumbent), budget);
      if (best) core.offer(incumbent, best.profit, () => best.leaves.map((leaf) => core.circuit.item[leaf]));
    });
    if (outcome === 'allowance') task.allowance *= ALLOWANCE_GROWTH;
    // Where nothing is pruned, lists double with every two choices, and a core can only grow by a few.
    const isExplosive = budget.work - startedAt - 20 * subproblem.circuit.nodeCount > 2 ** (width / 2);
    if (outcome === 'done')
      task.width = isExplosive && width > FIRST_CORE_WIDTH ? width + 4 : Math.ceil(CORE_GROWTH * width);
    if (outcome === 'done' && isAll) this.lower(task, -Infinity);
    if (incumbent.target > target) task.guide = undefined;
    return outcome !== 'memory';
  }

  private limitCardinality(task: Task): void {
    const { incumbent, budget } = this;
    if (!this.options.usesCardinality || task.bound < incumbent.target) return;
    const { subproblem } = task;
    const { circuit, capacity } = subproblem;
    const most = new Incumbent(circuit.leafCount);
    const counting = new Subproblem({ ...circuit, profit: circuit.profit.map((_, leaf) => Math.sign(leaf)) }, capacity);
    budget.attempt(task.allowance + 200 * circuit.nodeCount, () =>
      search(counting, most, budget, { usesCardinality: false }),
    );
    const { bound, closures } = boundByCardinality(circuit, capacity, most.bound, subproblem.needed(incumbent), budget);
    if (!this.lower(task, subproblem.total(bound))) return;
    const narrowed = subproblem.narrow(closures, budget);
    if (!narrowed) this.lower(task, -Infinity);
    else if (narrowed.circuit.nodeCount < circuit.nodeCount)
      Object.assign(task, { subproblem: narrowed, guide: undefined });
  }

  /** Takes a turn at the FPTAS. False if another turn would do no more. */
  private roundProfits(task: Task): boolean {
    const { incumbent, budget } = this;
    const { bound } = task;
    if (incumbent.epsilon === 0 || bound < incumbent.target) return false;
    const outcome = budget.attempt(task.allowance, () => {
      this.lower(task, boundByRounding(task.subproblem, bound, incumbent, budget));
    });
    if (outcome === 'allowance') task.allowance *= 1.5;
    return outcome === 'allowance' || task.bound < bound;
  }

  /** Records a bound on the task in hand. False if that ends it. */
  private lower(task: Task, bound: number): boolean {
    task.bound = Math.min(task.bound, bound);
    if (task.depth === 0) this.publishBound(task.bound);
    return task.bound >= this.incumbent.target && task.bound > -Infinity;
  }

  private publishBound(inHand = -Infinity): void {
    if (!this.options.isWhole) return;
    this.budget.work += this.open.entries.length;
    this.incumbent.limit(
      this.open.entries.reduce(
        (most, { bound }) => Math.max(most, bound),
        Math.max(inHand, this.abandoned, this.leader?.bound ?? -Infinity),
      ),
    );
  }
}
