// Branch and bound on the linear relaxation. A branch takes some tens of microseconds, where one on circuits takes a
// millisecond. The simplex method only proposes prices: each bound is computed afresh from those, with a margin for
// rounding, and each selection is checked in whole numbers. Exact for any numbers; exponential at worst.
import { FREE, type Assignment } from '../../model/propagator.js';
import { copyOf } from '../../support/arrays.js';
import type { Meter } from '../../support/meter.js';
import { restrictProgram, RowPropagator } from './rows.js';
import type { Incumbent } from '../incumbent.js';
import { blankOf, offerTo, programOf, type Program } from './program.js';
import { Knapsacks } from './knapsacks.js';
import { fixByReducedCost, Lagrangian } from './lagrangian.js';
import { Simplex } from './simplex.js';
import type { Technique } from '../technique.js';
import { Pseudocosts } from './pseudocosts.js';
import { Tree, type Brancher } from '../tree.js';
import { TUNING } from '../tuning.js';

const BYTES_PER_BRANCH = 400;
/** What it has taken to write a row, and to tighten it. */
const WORK_PER_ROW = 600;

export const LINEAR_BRANCHING: Technique = {
  name: 'linear branching',
  appliesTo: ({ residual: { circuit, formula, limits } }) =>
    circuit.leafCount + formula.variableCount + limits.length + formula.clauseCount <= TUNING.linear.largestProgram,
  begin() {
    let search: (() => void) | undefined;
    return ({ residual, incumbent, meter, allowance }) => {
      if (!search) {
        const flat = residual.flatten(meter);
        if (!flat || flat.formula.variableCount + flat.formula.clauseCount > TUNING.linear.largestProgram)
          return flat !== undefined;
        search = searchProgram(programOf(flat), incumbent, meter);
      }
      return meter.attempt(allowance, search) === 'allowance';
    };
  },
};

/** Gives the function that searches until the incumbent is settled. It can be interrupted, and called again. */
export function searchProgram(whole: Program, incumbent: Incumbent, meter: Meter): () => void {
  const pseudocosts = new Pseudocosts(whole.item.reduce((most, item) => Math.max(most, item + 1), 0));
  let rest: Program | undefined = restrictProgram(whole, blankOf(whole));
  let [brancher, tree]: [LinearBrancher?, Tree<Branch>?] = [];
  return () => {
    while (!incumbent.isSettled) {
      if (rest) {
        meter.spend(WORK_PER_ROW * rest.rows.length);
        brancher = new LinearBrancher(rest, pseudocosts, incumbent, meter);
        tree = new Tree({ values: blankOf(rest), bound: incumbent.bound }, brancher, incumbent, meter);
        rest = undefined;
      }
      tree!.run(() => (rest = brancher!.shrink()) !== undefined);
    }
  };
}

interface Branch {
  readonly values: Assignment;
  readonly bound: number;
  /** Its parent's basis and linear bound, the column that was branched on, and how far that had to move. */
  readonly from?: {
    readonly basis: Uint8Array;
    readonly linear: number;
    readonly column: number;
    readonly distance: number;
  };
}

/** A bound, and by column how far below it any selection stays that goes against the sign. */
interface Bound {
  readonly bound: number;
  readonly reduced: Float64Array;
}

class LinearBrancher implements Brancher<Branch> {
  private readonly propagator: RowPropagator;
  private readonly simplex: Simplex;
  private readonly lagrangian: Lagrangian;
  private readonly knapsacks: Knapsacks;
  /** The root's bound, the values under which that holds, and the target for which it last fixed columns. */
  private root: (Bound & { values: Assignment; target: number }) | undefined;

  constructor(
    private readonly program: Program,
    private readonly pseudocosts: Pseudocosts,
    private readonly incumbent: Incumbent,
    meter: Meter,
  ) {
    this.propagator = new RowPropagator(program, meter);
    this.simplex = new Simplex(program.profit, program.rows, meter);
    this.lagrangian = new Lagrangian(program, meter);
    this.knapsacks = new Knapsacks(program, meter);
  }

  bytesOf(): number {
    return BYTES_PER_BRANCH + 2 * this.program.item.length + this.program.rows.length;
  }

  /** A much smaller program to start again on, if the target has risen far enough for that. */
  shrink(): Program | undefined {
    const { root, incumbent, program } = this;
    if (!root || root.target === incumbent.target) return undefined;
    root.target = incumbent.target;
    const { values } = root;
    fixByReducedCost(values, root.reduced, root.bound - this.cutoff);
    this.propagator.follow(values);
    const fixedCount = values.reduce((count, value) => count + Number(value !== FREE), 0);
    return fixedCount > TUNING.linear.restartShare * values.length ? restrictProgram(program, values) : undefined;
  }

  expand({ values, bound: inherited, from }: Branch): Branch[] {
    const { program, simplex, lagrangian } = this;
    if (inherited < this.cutoff || !this.propagator.follow(values)) return [];
    simplex.solve(values, this.cutoff - program.fixedProfit, from?.basis);
    const linear = lagrangian.boundAt(simplex.prices, values);
    if (from)
      this.pseudocosts.learn(program.item[from.column], values[from.column], from, Math.max(linear, this.cutoff - 1));
    if (linear < this.cutoff) return [];
    const own = this.keepKnapsacksWhole(values, linear);
    const bound = Math.min(inherited, own.bound);
    if (bound < this.cutoff) return [];
    if (!from) this.root = { bound: own.bound, reduced: own.reduced.slice(), values: copyOf(values), target: NaN };

    const choice =
      this.pseudocosts.choose(simplex, values, program.item, TUNING.linear.reliableCount) ?? this.round(values);
    if (!choice || bound < this.cutoff) return [];
    const { column, value } = choice;
    const basis = simplex.save();
    fixByReducedCost(values, own.reduced, own.bound - this.cutoff);
    return [value, 1 - value].map((taken) => {
      const next = copyOf(values);
      next[column] = taken;
      return {
        values: next,
        bound,
        from: { basis, linear, column, distance: Math.abs(taken - simplex.value[column]) },
      };
    });
  }

  /** A column's row has paid its loss already, so only what a departure costs beyond that counts against the new bound. */
  private keepKnapsacksWhole(values: Assignment, linear: number): Bound {
    const { knapsacks, simplex } = this;
    const { reduced } = this.lagrangian;
    if (knapsacks.isEmpty || linear === Infinity) return { bound: linear, reduced };
    const loss = knapsacks.lossAt(simplex.prices, reduced, values, linear - this.cutoff);
    if (loss < Infinity) offerTo(this.incumbent, this.program, knapsacks.selection);
    for (let column = 0; column < reduced.length; column++)
      reduced[column] = Math.sign(reduced[column]) * Math.max(0, Math.abs(reduced[column]) - knapsacks.lossOf[column]);
    return { bound: linear - loss, reduced };
  }

  /** Offers a point that is whole. On large numbers the bound may stay above it, and then any free column is branched on. */
  private round(values: Assignment): { column: number; value: number } | undefined {
    const isChosen = Uint8Array.from(values, (own, column) =>
      own === FREE ? Number(this.simplex.value[column] > 0.5) : own,
    );
    offerTo(this.incumbent, this.program, isChosen);
    const column = values.indexOf(FREE);
    return column < 0 ? undefined : { column, value: isChosen[column] };
  }

  private get cutoff(): number {
    return this.lagrangian.cutoffFor(this.incumbent.target);
  }
}
