// Branch and cut, for a model of any kind. A branch takes some tens of microseconds, where one on circuits takes a millisecond.
// It starts again on a smaller program whenever the root's reduced profits fix enough columns. Most programs are solved
// sooner without cuts, so those begin only after some work, with such a restart. Exact; exponential at worst.
import { valueFor } from '../../model/clauses.js';
import { copyOf } from '../../support/arrays.js';
import type { Technique, Tools } from '../context.js';
import { Tree } from '../tree.js';
import { LinearBrancher, reducedCostFixings, type Branch } from './brancher.js';
import { presolved, shareFixed } from './domain.js';
import { Neighborhoods, recentPoints } from './neighborhoods.js';
import type { Program } from './program.js';
import { extentOf, programOf } from './programs.js';
import { Pseudocosts } from './splits.js';

const BYTES_PER_COLUMN = 1000;

/** It waits until it gets about the work that its first branch takes. */
export const BRANCH_AND_CUT: Technique = {
  name: 'branch and cut',
  begin() {
    let search: BranchAndCut | undefined;
    return (context) => {
      const { meter, tuning, allowance } = context;
      if (!search) {
        const extent = extentOf(context);
        if (BYTES_PER_COLUMN * extent > meter.freeBytes) return false;
        if (allowance < tuning.linear.waitPerSquaredExtent * extent ** 2) return true;
        const program = programOf(context);
        if (!program) return false;
        search = BranchAndCut.ofWhole(program, context, program.separator && context.shared(recentPoints));
      }
      return meter.attempt(allowance, () => search!.run()) === 'allowance';
    };
  },
};

export class BranchAndCut {
  private brancher?: LinearBrancher;
  private tree?: Tree<Branch>;
  /** The program to start again on, and the target for which the root last fixed columns. */
  private next?: Program;
  private fixedFor = NaN;
  private isCutting: boolean;
  private workBeforeCuts: number;
  private neighborhoods?: Neighborhoods;

  /** One of many small searches, which tries no split out and has no neighborhoods of its own. */
  constructor(
    program: Program,
    private readonly tools: Tools,
    private readonly pseudocosts = new Pseudocosts(program.way.length + program.sums.length),
  ) {
    const { firstWait, waitPerColumn } = tools.tuning.cuts;
    this.next = presolved(program, undefined, tools.meter);
    // A program with a separator of its own has a dear root, which a restart would solve twice.
    this.isCutting = program.separator !== undefined;
    this.workBeforeCuts = firstWait + waitPerColumn * program.way.length;
  }

  /** A search that has both. It leaves some of its points in `points`. */
  static ofWhole(program: Program, tools: Tools, points?: Float64Array[]): BranchAndCut {
    const search = new BranchAndCut(program, tools);
    search.neighborhoods = new Neighborhoods(
      tools,
      (part, own) => new BranchAndCut(part, own, search.pseudocosts).run(),
      points,
    );
    return search;
  }

  /** Searches until the incumbent is settled. It can be interrupted, and called again. */
  run(): void {
    const { neighborhoods } = this;
    const { incumbent, meter } = this.tools;
    while (!incumbent.isSettled) {
      if (this.next) this.restart(this.next);
      if (!this.tree) return incumbent.complete();
      let last = meter.work;
      this.tree.run(() => {
        [this.workBeforeCuts, last] = [this.workBeforeCuts - (meter.work - last), meter.work];
        return neighborhoods?.isDue === true || this.shrink();
      });
      if (neighborhoods?.isDue && !incumbent.isSettled) neighborhoods.search(this.brancher!);
    }
  }

  private restart(program: Program): void {
    const { tools, pseudocosts, isCutting, neighborhoods } = this;
    const brancher = new LinearBrancher(program, pseudocosts, tools, {
      isCutting,
      isProbing: neighborhoods !== undefined,
    });
    brancher.onPoint = neighborhoods && ((point) => neighborhoods.note(point, program));
    [this.brancher, this.tree] = [brancher, new Tree(brancher.firstBranch(), brancher, tools)];
    [this.next, this.fixedFor] = [undefined, NaN];
  }

  /** Makes a smaller program to start again on, if the target has risen far enough for that, or cuts are due. */
  private shrink(): boolean {
    const { incumbent, meter, tuning } = this.tools;
    const { root, program, cutoff } = this.brancher!;
    const beginsCuts = !this.isCutting && this.workBeforeCuts <= 0;
    if (!root || (this.fixedFor === incumbent.target && !beginsCuts)) return false;
    this.fixedFor = incumbent.target;
    const values = copyOf(root.values);
    for (const literal of reducedCostFixings(values, root.reduced, root.bound - cutoff))
      values[literal >> 1] = valueFor(literal);
    if (shareFixed(values) <= tuning.linear.restartShare && !beginsCuts) return false;
    this.isCutting ||= beginsCuts;
    [this.tree, this.next] = [undefined, presolved({ ...program, cuts: root.cuts }, values, meter)];
    return true;
  }
}
