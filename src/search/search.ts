import { averagePrice, relaxMixture, type Dual } from '../bounds/dual.js';
import { Mixture } from '../bounds/mixture.js';
import type { Incumbent } from '../engine/incumbent.js';
import { search } from '../engine/search.js';
import type { Digraph } from '../graph/digraph.js';
import { LocalSearch, meanOfPositive } from '../heuristics/local-search.js';
import { searchNeighborhoods } from '../heuristics/neighborhoods.js';
import { fitsHighs, runHighs } from '../milp/run.js';
import { formulaOf, FREE, type Formula } from '../model/formula.js';
import { flagsAt, sequence } from '../support/arrays.js';
import { WORK_PER_MILLISECOND, type Budget } from '../support/budget.js';
import { Branching } from './branching.js';

/** The techniques that can be left out, so that tests can force each of the others. */
export interface Techniques {
  readonly maxWidth: number;
  readonly localSearch: boolean;
  readonly cores: boolean;
  readonly earlyBranching: boolean;
  readonly highs: boolean;
}

/** Shares of the time limit, as work. */
const GREEDY_SHARE = 0.05;
const CORE_SHARE = 0.1;
const NEIGHBORHOOD_SHARE = 0.08;
const BRANCHING_SHARE = 0.05;
/** Branching gets another turn if the last one cut the gap to this share. */
const PAYING_GAP_FACTOR = 0.75;
/** Where the gap stays this wide, a proof is unlikely, and annealing gets much more. */
const WIDE_GAP = 0.02;
const LONGEST_PLAN_MILLISECONDS = 120_000;
const FIRST_CORE_ITEMS = 30;
const MANY_VARIABLES = 10_000;

/** A turn of annealing: a share of the time limit, but no more work than its variables can use. */
interface Effort {
  readonly share: number;
  readonly workFor: (variableCount: number) => number;
}

const BRIEF: Effort = { share: 0.02, workFor: (count) => 20_000 * count };
const ON_A_CORE: Effort = { share: 0.05, workFor: (count) => 100_000 * count };
const THOROUGH: Effort = { share: 0.1, workFor: (count) => 300_000 * count };
const LAST_RESORT: Effort = { share: 0.4, workFor: (count) => 10_000 * count ** 2 };

/** Solves a mixture whose formula is not empty. `run` says which technique runs when. */
export class GeneralSearch {
  usedHighs = false;
  private mixture: Mixture;
  private everything?: Formula;
  private branching?: Branching;
  private readonly plannedWork: number;

  constructor(
    private readonly whole: Mixture,
    private readonly incumbent: Incumbent,
    private readonly budget: Budget,
    timeLimitMs: number,
    private readonly techniques: Techniques,
  ) {
    this.mixture = whole;
    this.plannedWork = Math.min(timeLimitMs, LONGEST_PLAN_MILLISECONDS) * WORK_PER_MILLISECOND;
  }

  async run(): Promise<void> {
    const { incumbent, budget, techniques } = this;
    const { formula } = this.whole;
    // Clause prices take seconds on a large formula and, unlike cuts, give no selection on the way.
    if (formula.variableCount > MANY_VARIABLES && !formula.isClosureProblem()) this.greedy(averagePrice(this.whole));
    const dual = relaxMixture(this.whole, incumbent, budget);
    incumbent.limit(dual.bound);
    if (!incumbent.isSettled) this.greedy(dual.price);
    const steps: (() => unknown)[] = [
      () => techniques.cores && this.solveCores(dual),
      () => this.anneal(this.mixture, dual, BRIEF),
      () => techniques.earlyBranching && this.branchWhileItPays(),
      () => this.anneal(this.mixture, dual, THOROUGH),
      () => this.searchNearby(),
      () => this.hasWideGap && this.anneal(this.mixture, dual, LAST_RESORT),
      () => this.hasWideGap && this.searchNearby(),
      () => techniques.highs && this.askHighs(),
      () => this.branch(),
    ];
    for (const step of steps) {
      if (incumbent.isSettled) return;
      const { target } = incumbent;
      await step();
      if (incumbent.target > target && !incumbent.isSettled) this.narrow(dual);
    }
  }

  private get hasWideGap(): boolean {
    const { bound, profit } = this.incumbent;
    return bound - profit > WIDE_GAP * Math.abs(bound);
  }

  private searchNearby(): void {
    const { mixture, incumbent, budget } = this;
    if (!this.techniques.localSearch) return;
    budget.attempt(NEIGHBORHOOD_SHARE * this.plannedWork, () => searchNeighborhoods(mixture, incumbent, budget));
  }

  private greedy(price: number): void {
    const search = this.localSearch(this.whole, price);
    this.budget.attempt(GREEDY_SHARE * this.plannedWork, () => search?.greedy());
  }

  private anneal(mixture: Mixture, { price }: Dual, { share, workFor }: Effort): void {
    this.localSearch(mixture, price)?.anneal(
      Math.min(share * this.plannedWork, workFor(mixture.formula.variableCount)),
    );
  }

  /** Fixes what no better selection can change. If that leaves a circuit, the engine ends the search. */
  private narrow(dual: Dual): void {
    const { incumbent } = this;
    const narrowed = dual.narrow(dual.bound - incumbent.target);
    if (!narrowed) incumbent.limit(-Infinity);
    else if (narrowed.isCircuit) search(narrowed.toSubproblem(), incumbent, this.budget);
    else this.mixture = narrowed;
  }

  /** Fixes all but the cheapest choices, and solves the rest exactly, for as long as that has a circuit. */
  private solveCores(dual: Dual): void {
    const { incumbent, budget, whole } = this;
    const itemCount = whole.formula.variableCount + whole.circuit.leafCount;
    let affordable = (meanOfPositive(whole.formula.profit) * FIRST_CORE_ITEMS) / itemCount;
    budget.attempt(CORE_SHARE * this.plannedWork + 3000 * itemCount, () => {
      for (; affordable < dual.bound - incumbent.target; affordable *= 3) {
        const core = dual.narrow(affordable);
        if (core && !core.isCircuit) return this.anneal(core, dual, ON_A_CORE);
        if (core) search(core.toSubproblem(), incumbent, budget, { isWhole: false });
        incumbent.limit(dual.bound - affordable);
      }
    });
    if (incumbent.items && !incumbent.isSettled && this.mixture === whole) this.narrow(dual);
  }

  private branchWhileItPays(): void {
    const { incumbent, budget } = this;
    for (let gap = Infinity; incumbent.bound - incumbent.profit < PAYING_GAP_FACTOR * gap || !this.branching;) {
      gap = incumbent.bound - incumbent.profit;
      if (budget.attempt(BRANCHING_SHARE * this.plannedWork, () => this.branch()) !== 'allowance') return;
    }
  }

  /** Goes on where it left off. */
  private branch(): void {
    (this.branching ??= new Branching(this.mixture, this.incumbent, this.budget)).run();
  }

  private localSearch(mixture: Mixture, price: number): LocalSearch | undefined {
    const flat = this.techniques.localSearch && this.flatten(mixture);
    if (!flat) return undefined;
    return new LocalSearch(
      flat.formula,
      flat.capacity,
      price,
      this.incumbentOn(flat.formula),
      (values) => this.offer(flat, values),
      this.budget,
    );
  }

  private async askHighs(): Promise<void> {
    const { incumbent, budget } = this;
    const flat = this.flatten(this.mixture);
    if (!flat || !fitsHighs(flat.formula, budget)) return;
    const { formula, capacity, fixedProfit } = flat;
    const start = this.incumbentOn(formula);
    const fits = formula.size.reduce((sum, size, variable) => sum + size * start[variable], 0) <= capacity;
    this.usedHighs = true;
    await runHighs(
      formula,
      capacity,
      fits && formula.isSatisfiedBy(start) ? start : undefined,
      {
        onSelection: (values) => this.offer(flat, values),
        onBound: (bound) => incumbent.limit(fixedProfit + Math.floor(bound)),
        isSatisfied: () => incumbent.isSettled,
      },
      budget,
    );
  }

  /** The mixture with its circuit's items put into the formula too, for the techniques that know only clauses. */
  private flatten({ knapsack, circuit, formula, fixed }: Mixture): Mixture | undefined {
    const everything = (this.everything ??= formulaOf(
      knapsack,
      knapsack.graph as Digraph,
      sequence(knapsack.size.length),
    ));
    const values = everything.blank().fill(0);
    for (const item of fixed) values[item] = 1;
    for (const items of [formula.item, circuit.item.subarray(1)]) for (const item of items) values[item] = FREE;
    const rest = everything.assign(values, this.budget);
    return rest && Mixture.of(knapsack, rest, everything.itemsChosen(values), this.budget);
  }

  private incumbentOn(formula: Formula): Uint8Array {
    const isChosen = flagsAt(this.incumbent.items ?? [], this.whole.knapsack.size.length);
    return Uint8Array.from(formula.item, (item) => isChosen[item]);
  }

  private offer(flat: Mixture, values: Uint8Array): void {
    flat.offer(this.incumbent, flat.formula.itemsChosen(values));
  }
}
