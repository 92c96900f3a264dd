// Branch and bound on the linear relaxation, for problems whose tableau is small. A branch takes some microseconds, where
// one on circuits takes a millisecond. The simplex method only proposes prices: each bound is computed afresh from those,
// with a margin for rounding, and each selection is checked in whole numbers. Exact for any numbers; exponential at worst.
import { FREE, type Assignment } from '../../model/propagator.js';
import { bytes, indicesWhere } from '../../support/arrays.js';
import { Heap } from '../../support/heap.js';
import type { Meter } from '../../support/meter.js';
import { dot } from '../../support/sparse.js';
import { restrictProgram } from '../presolve/rows.js';
import type { Incumbent } from '../problem/incumbent.js';
import { programOf, type Program } from '../problem/program.js';
import { Knapsacks } from '../relaxations/knapsacks.js';
import { Lagrangian } from '../relaxations/lagrangian.js';
import { Simplex } from '../relaxations/simplex.js';
import type { Technique } from '../technique.js';
import { Pseudocosts } from './pseudocosts.js';

const WHOLE = 1e-6;
/** Rates are kept between these, so that a product of two of them still tells columns apart. */
const [LEAST_LOSS, HIGHEST_RATE] = [1e-3, 1e12];
/** The search restarts on what is left once the root's reduced costs fix this share of the columns. */
const RESTART_SHARE = 0.2;
const BYTES_PER_BRANCH = 300;
/** Columns times rows. */
const LARGEST_TABLEAU = 200_000;

export const LINEAR_BRANCHING: Technique = {
  name: 'linear branching',
  appliesTo: ({ residual: { circuit, formula, limits } }) =>
    (circuit.leafCount + formula.variableCount) * (limits.length + formula.clauseCount) <= LARGEST_TABLEAU,
  begin() {
    let tree: Tree | undefined;
    let pseudocosts: Pseudocosts | undefined;
    return ({ residual, incumbent, meter, allowance }) => {
      if (!tree) {
        const flat = residual.flatten(meter);
        if (!flat || flat.formula.variableCount * (flat.limits.length + flat.formula.clauseCount) > LARGEST_TABLEAU)
          return flat !== undefined;
        pseudocosts = new Pseudocosts(residual.model.size.length);
        tree = new Tree(restrictProgram(programOf(flat), flat.formula.blank()), pseudocosts, incumbent, meter);
      }
      const outcome = meter.attempt(allowance, () => {
        for (let rest = tree!.run(); rest; rest = tree.run()) tree = new Tree(rest, pseudocosts!, incumbent, meter);
      });
      return outcome === 'allowance';
    };
  },
};

interface Branch {
  readonly values: Assignment;
  readonly bound: number;
  /** The bound of its parent's linear relaxation, the column that was branched on, and how far that had to move. */
  readonly from?: { readonly linear: number; readonly column: number; readonly distance: number };
}

/** A bound, and by column how far below it any selection stays that goes against the sign. */
interface Bound {
  readonly bound: number;
  readonly reduced: Float64Array;
}

class Tree {
  private readonly simplex: Simplex;
  private readonly lagrangian: Lagrangian;
  private readonly knapsacks: Knapsacks;
  private readonly open = new Heap<Branch>((a, b) => a.bound > b.bound);
  /** The branch in hand is the last, and stays here until it is done. */
  private readonly deep: Branch[];
  /** The root's bound, and the target for which it last fixed columns. */
  private root: (Bound & { target: number }) | undefined;

  constructor(
    private readonly program: Program,
    private readonly pseudocosts: Pseudocosts,
    private readonly incumbent: Incumbent,
    private readonly meter: Meter,
  ) {
    this.simplex = new Simplex(program, meter);
    this.lagrangian = new Lagrangian(program, meter);
    this.knapsacks = new Knapsacks(program, meter);
    this.deep = [{ values: this.blank(), bound: incumbent.bound }];
  }

  /**
   * Takes the best bound first, and dives from there. It goes depth first while memory is short. It ends when nothing better
   * is left to find, or with a much smaller program to start again on. It can be interrupted and resumed.
   */
  run(): Program | undefined {
    const { incumbent, meter, open, deep } = this;
    for (;;) {
      if (deep.length === 0) incumbent.limit(open.entries[0]?.bound ?? -Infinity);
      const rest = incumbent.isSettled ? undefined : this.shrink();
      if (rest || incumbent.isSettled) return rest;
      if (deep.length === 0) deep.push(open.pop()!);
      meter.spend(100);
      const [first, second] = this.expand(deep[deep.length - 1]);
      deep.pop();
      const isShort = open.entries.length * (BYTES_PER_BRANCH + this.program.item.length) > meter.freeBytes / 4;
      if (second) (isShort ? deep : open).push(second);
      if (first) deep.push(first);
    }
  }

  private shrink(): Program | undefined {
    const { root, incumbent } = this;
    if (!root || root.target === incumbent.target) return undefined;
    root.target = incumbent.target;
    const values = this.blank();
    return this.fix(values, root) > RESTART_SHARE * values.length ? restrictProgram(this.program, values) : undefined;
  }

  /** Gives what is left of a branch, with the one to dive into first. */
  private expand({ values, bound: inherited, from }: Branch): Branch[] {
    const { program, simplex, lagrangian } = this;
    if (inherited < this.cutoff) return [];
    simplex.solve(values, this.cutoff - program.fixedProfit);
    const linear = lagrangian.boundAt(simplex.prices, values);
    if (from && from.distance > WHOLE && from.linear < Infinity) {
      const loss = Math.max(0, from.linear - Math.max(linear, this.cutoff - 1));
      this.pseudocosts.record(program.item[from.column], values[from.column], loss / from.distance);
    }
    if (linear < this.cutoff) return [];
    const own = this.keepKnapsacksWhole(values, linear);
    const bound = Math.min(inherited, own.bound);
    if (bound < this.cutoff) return [];
    if (!from) {
      this.root = { bound: own.bound, reduced: own.reduced.slice(), target: NaN };
      this.incumbent.limit(bound);
    }

    const choice = this.choose(values) ?? this.round(values);
    if (!choice || bound < this.cutoff) return [];
    const { column, value } = choice;
    this.fix(values, own);
    return [value, 1 - value].map((taken) => {
      const next = copyOf(values);
      next[column] = taken;
      return { values: next, bound, from: { linear, column, distance: Math.abs(taken - simplex.value[column]) } };
    });
  }

  /** A column's row has paid its loss already, so only what a departure costs beyond that counts against the new bound. */
  private keepKnapsacksWhole(values: Assignment, linear: number): Bound {
    const { knapsacks, simplex } = this;
    const { reduced } = this.lagrangian;
    if (knapsacks.isEmpty || linear === Infinity) return { bound: linear, reduced };
    const loss = knapsacks.lossAt(simplex.prices, reduced, values, linear - this.cutoff);
    if (loss < Infinity) this.offer(knapsacks.selection);
    for (let column = 0; column < reduced.length; column++)
      reduced[column] = Math.sign(reduced[column]) * Math.max(0, Math.abs(reduced[column]) - knapsacks.lossOf[column]);
    return { bound: linear - loss, reduced };
  }

  /** The fractional column whose two branches together promise to lower the bound most, and the value that costs less. */
  private choose(values: Assignment): { column: number; value: number } | undefined {
    const { simplex, pseudocosts, program } = this;
    const lossOf = (column: number, value: number): number => {
      const least = Math.min(HIGHEST_RATE, simplex.rateOf(column, 2 * value - 1));
      return (
        LEAST_LOSS + Math.abs(value - simplex.value[column]) * pseudocosts.estimate(program.item[column], value, least)
      );
    };
    let best: { column: number; value: number; score: number } | undefined;
    for (let column = 0; column < values.length; column++) {
      if (values[column] !== FREE || !(simplex.value[column] > WHOLE && simplex.value[column] < 1 - WHOLE)) continue;
      const down = lossOf(column, 0);
      const up = lossOf(column, 1);
      if (!best || down * up > best.score) best = { column, value: Number(up < down), score: down * up };
    }
    return best;
  }

  /** Offers a point that is whole. On large numbers the bound may stay above it, and then any free column is branched on. */
  private round(values: Assignment): { column: number; value: number } | undefined {
    const isChosen = Uint8Array.from(values, (own, column) =>
      own === FREE ? Number(this.simplex.value[column] > 0.5) : own,
    );
    this.offer(isChosen);
    const column = values.indexOf(FREE);
    return column < 0 ? undefined : { column, value: isChosen[column] };
  }

  private offer(isChosen: Uint8Array): void {
    const { item, profit, rows, fixed, fixedProfit } = this.program;
    let total = fixedProfit;
    for (let column = 0; column < profit.length; column++) total += isChosen[column] * profit[column];
    if (total <= this.incumbent.profit || rows.some(({ amounts, most }) => dot(amounts, isChosen) > most)) return;
    this.incumbent.offer(total, () =>
      fixed.concat(indicesWhere(item.length, (column) => isChosen[column] === 1).map((column) => item[column])),
    );
  }

  /** Fixing by reduced cost: a column stays as the relaxation has it if the other value would miss the cutoff. Counts them. */
  private fix(values: Assignment, { bound, reduced }: Bound): number {
    const threshold = Math.max(0, bound - this.cutoff);
    let count = 0;
    for (let column = 0; column < values.length; column++) {
      if (values[column] !== FREE || !(Math.abs(reduced[column]) > threshold)) continue;
      values[column] = Number(reduced[column] > 0);
      count++;
    }
    return count;
  }

  private get cutoff(): number {
    return this.lagrangian.cutoffFor(this.incumbent.target);
  }

  private blank(): Assignment {
    return new Int8Array(this.program.item.length).fill(FREE);
  }
}

/** Many small arrays are made far sooner from one buffer. */
function copyOf(values: Assignment): Assignment {
  const { buffer, byteOffset, length } = bytes(values.length);
  const copy = new Int8Array(buffer, byteOffset, length);
  copy.set(values);
  return copy;
}
