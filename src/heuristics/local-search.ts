import type { Dual } from '../bounds/dual.js';
import type { Turn } from '../bounds/turn.js';
import type { Formula } from '../model/formula.js';
import { bytes, indicesWhere, sumAt } from '../support/arrays.js';
import type { Budget } from '../support/budget.js';
import { Random } from '../support/random.js';
import { Walker } from './walker.js';

const MOST_FLIPS = 400;
const MOVES_PER_STEP = 64;
/** The first and last temperatures of a run, in typical profits. They are taken in turn. */
const SCHEDULES = [
  [0.3, 0.1],
  [0.15, 0.025],
  [0.5, 0.06],
];
/** Straying this many typical sizes from the capacity costs one temperature. */
const LEEWAY = 1.6;
const SHORTEST_RUN_PER_VARIABLE = 3000;

type Start = Omit<Turn, 'dual' | 'solveCircuit'> & { dual: Pick<Dual, 'price'> };

function localSearchOn({ mixture, dual, incumbent, budget }: Start): LocalSearch | undefined {
  const flat = mixture.flatten(budget);
  if (!flat) return undefined;
  const report = (values: Uint8Array): void => flat.offer(incumbent, flat.formula.itemsChosen(values));
  return new LocalSearch(flat.formula, flat.capacity, dual.price, flat.valuesOf(incumbent), report, budget);
}

export function greedy(turn: Start): void {
  const search = localSearchOn(turn);
  turn.budget.attempt(turn.allowance, () => search?.greedy());
}

/** Annealing, for no more work than `workFor` says that so many variables can use. */
export function anneal(workFor: (variableCount: number) => number): (turn: Turn) => void {
  return (turn) => localSearchOn(turn)?.anneal(Math.min(turn.allowance, workFor(turn.mixture.formula.variableCount)));
}

/** Good selections of a formula within a capacity, with no proof. Each is handed to `report` as it is found. */
export class LocalSearch {
  private readonly random = new Random(1);
  private readonly walker: Walker;
  /** The best selection that fits, and the variables at which the walker may differ from it. */
  private readonly best: Uint8Array;
  private bestProfit = -Infinity;
  private readonly changed: number[] = [];
  private readonly isChanged: Uint8Array;

  /** Starts from `start` if that satisfies the formula, and else from nothing or from everything. */
  constructor(
    private readonly formula: Formula,
    private readonly capacity: number,
    private price: number,
    start: Uint8Array,
    private readonly report: (values: Uint8Array) => void,
    private readonly budget: Budget,
  ) {
    if (!formula.isSatisfiedBy(start)) start.fill(0);
    if (!formula.isSatisfiedBy(start)) start.fill(1);
    this.walker = new Walker(formula, start, this.random);
    this.best = start.slice();
    this.isChanged = bytes(formula.variableCount);
    this.keep();
  }

  /**
   * Sheds the least rewarding items until the selection fits, and then adds each item with all that it needs, at a
   * falling price, whenever that fits and pays.
   */
  greedy(): void {
    const { walker, formula, capacity } = this;
    const { size, profit } = formula;
    const ratioOf = (variable: number): number => profit[variable] / (size[variable] + 1e-9);
    const order = indicesWhere(formula.variableCount, () => true).sort((a, b) => ratioOf(b) - ratioOf(a));
    const pass = (variables: number[], value: number, price: number): void => {
      for (const variable of variables) {
        if (walker.values[variable] === value || (value === 0 && walker.size <= capacity)) continue;
        const { size, profit } = walker;
        walker.begin();
        const isValid =
          walker.flip(variable, price, MOST_FLIPS) && (value === 0 ? walker.size < size : walker.size <= capacity);
        if (isValid && walker.profit - profit > price * (walker.size - size)) this.keep();
        else walker.undo();
        this.account();
      }
    };
    this.reporting(() => {
      for (const factor of [0.5, 1, 2, 2 ** 60]) pass(order.toReversed(), 0, factor * (this.price + 1e-9));
      for (const factor of [2, 1.5, 1.2, 1, 1, 1, 0.9, 0.7, 0.4, 0]) pass(order, 1, factor * this.price);
    });
  }

  /** Simulated annealing, in runs of doubling length, for about this much work. */
  anneal(work: number): void {
    const { variableCount } = this.formula;
    const end = this.budget.work + work;
    let length = Math.min(work, Math.max(work / 30, SHORTEST_RUN_PER_VARIABLE * variableCount));
    for (let run = 0; variableCount > 0 && this.budget.work + length / 2 < end; run++) {
      this.reporting(() => this.cool(SCHEDULES[run % SCHEDULES.length], Math.min(length, end - this.budget.work)));
      if (run % SCHEDULES.length === SCHEDULES.length - 1) length *= 2;
    }
  }

  /**
   * A move flips one variable, or two in opposite directions. The walker may overfill the knapsack: size is charged at
   * a price that is steered to hold it near the capacity, and the square of the distance is charged too.
   */
  private cool([first, last]: number[], work: number): void {
    const { walker, random, budget, formula, capacity } = this;
    const typicalProfit = meanOfPositive(formula.profit);
    const typicalSize = meanOfPositive(formula.size);
    const startedAt = budget.work;
    while (budget.work < startedAt + work) {
      const temperature = typicalProfit * first * (last / first) ** ((budget.work - startedAt) / work);
      const stiffness = temperature / (LEEWAY * typicalSize) ** 2;
      const { price } = this;
      const worth = (): number =>
        walker.profit - (walker.size - capacity) * (price + stiffness * (walker.size - capacity));
      for (let move = 0; move < MOVES_PER_STEP; move++) {
        const before = worth();
        const value = random.bits() & 1;
        walker.begin();
        const isValid =
          walker.flip(this.pick(value), price, MOST_FLIPS) &&
          (move % 2 === 0 || walker.flip(this.pick(1 - value), price, MOST_FLIPS));
        if (isValid && worth() - before >= temperature * Math.log(random.fraction())) this.keep();
        else walker.undo();
      }
      this.price = Math.max(0, price + 0.02 * stiffness * (walker.size - capacity));
      walker.work += 30 * MOVES_PER_STEP;
      this.account();
    }
  }

  /** A random variable, most often one that has this value. */
  private pick(value: number): number {
    const { values } = this.walker;
    let variable = this.random.below(values.length);
    for (let tries = 0; tries < 8 && values[variable] !== value; tries++) variable = this.random.below(values.length);
    return variable;
  }

  /** Accepts the walker's move. */
  private keep(): void {
    const { walker, changed, isChanged, best } = this;
    for (let index = 0; index < walker.flipCount; index++) {
      const variable = walker.flipped[index];
      if (!isChanged[variable]) changed.push(variable);
      isChanged[variable] = 1;
    }
    if (walker.size > this.capacity || walker.profit <= this.bestProfit) return;
    this.bestProfit = walker.profit;
    for (let variable = changed.pop(); variable !== undefined; variable = changed.pop()) {
      best[variable] = walker.values[variable];
      isChanged[variable] = 0;
    }
  }

  private account(): void {
    const { work } = this.walker;
    this.walker.work = 0;
    this.budget.spend(work);
  }

  /** Reports the best selection after `task`, even if that is interrupted. */
  private reporting(task: () => void): void {
    try {
      task();
    } finally {
      if (this.bestProfit > -Infinity) this.report(this.best);
    }
  }
}

export function meanOfPositive(values: Float64Array): number {
  const positive = indicesWhere(values.length, (index) => values[index] > 0);
  return positive.length > 0 ? sumAt(values, positive) / positive.length : 1;
}
