// Branch and cut, for a model of any kind. A branch takes some tens of microseconds, where one on circuits takes a millisecond.
// It starts again on a smaller program whenever the root's reduced profits fix enough columns. In between, it searches the
// neighborhoods in which its point agrees with the incumbent (RINS: Danna, Rothberg and Le Pape 2005). Exact; exponential at worst.
import { valueFor } from '../../model/clauses.js';
import { FREE, type Assignment } from '../../model/propagator.js';
import { restrictedTo } from '../../model/view.js';
import { copyOf, floats } from '../../support/arrays.js';
import { Random } from '../../support/random.js';
import type { Technique, Tools } from '../context.js';
import { Tree } from '../tree.js';
import { CLIQUES, COVERS, LinearBrancher, reducedCostFixings, ROUNDING_CUTS, type Branch } from './brancher.js';
import { Domain } from './domain.js';
import { NONE, valuesOf, type Program } from './program.js';
import { extentOf, programOf } from './programs.js';
import { restrictProgram } from './restrict.js';
import { Pseudocosts } from './splits.js';

const RINS = 'RINS';
/** What can be switched off within it. */
export const PARTS = [COVERS, CLIQUES, ROUNDING_CUTS, RINS];
const BYTES_PER_COLUMN = 1000;

/** By way, for other techniques to follow: how much of it some recent points of the relaxation take. */
export const recentPoints = (): Float64Array[] => [];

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
        search = new BranchAndCut(program, context, { points: program.separator && context.shared(recentPoints) });
      }
      return meter.attempt(allowance, () => search!.run()) === 'allowance';
    };
  },
};

interface Options {
  /** One of many small searches has no neighborhoods of its own, and tries no split out. */
  readonly isPart?: boolean;
  /** Those of the whole, to start from. */
  readonly pseudocosts?: Pseudocosts;
  /** Where its points go. */
  readonly points?: Float64Array[];
}

export class BranchAndCut {
  private brancher?: LinearBrancher;
  private tree?: Tree<Branch>;
  /** The program to start again on, and the target for which the root last fixed columns. */
  private next?: Program;
  private fixedFor = NaN;
  /** Most programs are solved sooner without cuts. So those wait for some work, which also gives them a smaller program. */
  private isCutting = false;
  private workBeforeCuts: number;
  private readonly pseudocosts: Pseudocosts;
  private readonly random = new Random(1);
  /** The point that the next neighborhood is drawn around, and the work at which that is due. */
  private point?: Float64Array;
  private neighborhoodAt = 0;
  private neighborhoodShare: number;

  constructor(
    program: Program,
    private readonly tools: Tools,
    private readonly options: Options = {},
  ) {
    this.pseudocosts = options.pseudocosts ?? new Pseudocosts(program.way.length + program.sums.length);
    this.next = presolved(program, undefined, tools);
    this.workBeforeCuts = tools.tuning.cuts.waitPerColumn * (program.way.length + 100);
    this.neighborhoodShare = tools.tuning.linear.neighborhoodShare;
  }

  /** Searches until the incumbent is settled. It can be interrupted, and called again. */
  run(): void {
    const { incumbent, meter } = this.tools;
    while (!incumbent.isSettled) {
      if (this.next) this.restart(this.next);
      if (!this.tree) return incumbent.complete();
      let last = meter.work;
      this.tree.run(() => {
        [this.workBeforeCuts, last] = [this.workBeforeCuts - (meter.work - last), meter.work];
        return this.point !== undefined || this.shrink();
      });
      const { point } = this;
      this.point = undefined;
      if (point && !incumbent.isSettled) this.searchAround(point);
    }
  }

  private restart(program: Program): void {
    const {
      tools,
      isCutting,
      options: { isPart },
    } = this;
    const brancher = (this.brancher = new LinearBrancher(program, this.pseudocosts, tools, {
      isCutting,
      isProbing: !isPart,
    }));
    [this.tree, this.next, this.fixedFor] = [new Tree(brancher.firstBranch(), brancher, tools), undefined, NaN];
    if (isPart) return;
    brancher.onPoint = (point) => {
      this.publish(point);
      if (tools.meter.work >= this.neighborhoodAt) this.point = point.slice(0, program.way.length);
    };
  }

  /** Makes a much smaller program to start again on, if the target has risen far enough for that. */
  private shrink(): boolean {
    const { incumbent, tuning } = this.tools;
    const { root, program, cutoff } = this.brancher!;
    const beginsCuts = !this.isCutting && this.workBeforeCuts <= 0;
    if (!root || (this.fixedFor === incumbent.target && !beginsCuts)) return false;
    this.fixedFor = incumbent.target;
    const values = copyOf(root.values);
    for (const literal of reducedCostFixings(values, root, cutoff)) values[literal >> 1] = valueFor(literal);
    if (shareFixed(values) <= tuning.linear.restartShare && !beginsCuts) return false;
    this.isCutting ||= beginsCuts;
    [this.tree, this.next] = [undefined, presolved({ ...program, cuts: root.cuts }, values, this.tools)];
    return true;
  }

  /** Holds the columns at which the point agrees with the incumbent, or with no incumbent those that are whole, and solves the rest. */
  private searchAround(point: Float64Array): void {
    const { incumbent, meter, tuning } = this.tools;
    const { program, root, relaxation } = this.brancher!;
    const { neighborhoodWork, leastHeldShare } = tuning.linear;
    const known = incumbent.ways && valuesOf(program, incumbent.ways);
    const values = copyOf(root!.values);
    for (let column = 0; column < program.decisionCount; column++) {
      const value = known?.[column] ?? Math.round(point[column]);
      if (values[column] === FREE && Math.abs(point[column] - value) < 0.01) values[column] = value;
    }
    const [startedAt, { profit }] = [meter.work, incumbent];
    const work = neighborhoodWork * (program.way.length + 100);
    if (shareFixed(values.subarray(0, program.decisionCount)) >= leastHeldShare) {
      const tools = { incumbent: incumbent.through(restrictedTo(program.model, program.model)), meter, tuning };
      meter.roster.run(RINS, () => {
        const part = presolved({ ...program, cuts: relaxation.cuts }, values, tools);
        if (part)
          meter.attempt(work, () =>
            new BranchAndCut(part, tools, { isPart: true, pseudocosts: this.pseudocosts }).run(),
          );
      });
    }
    this.neighborhoodShare =
      incumbent.profit > profit
        ? tuning.linear.neighborhoodShare
        : Math.max(tuning.linear.leastNeighborhoodShare, 0.8 * this.neighborhoodShare);
    this.neighborhoodAt =
      meter.work + (meter.work - startedAt + 10 * program.model.size.length) / this.neighborhoodShare;
  }

  private publish(point: Float64Array): void {
    const [{ points }, { model, way, fixed }] = [this.options, this.brancher!.program];
    if (!points) return;
    const shares = floats(model.size.length);
    for (const own of fixed) shares[own] = 1;
    way.forEach((own, column) => own !== NONE && (shares[own] = point[column]));
    if (points.push(shares) > this.tools.tuning.linear.mostPoints) points.splice(this.random.below(points.length), 1);
  }
}

/** The program without the columns that have `values`, or that its rows then force. Undefined if those cannot be kept. */
function presolved(program: Program, values: Assignment | undefined, { meter }: Tools): Program | undefined {
  const rest = values ? restrictProgram(program, values, meter) : program;
  const domain = new Domain(rest, meter);
  if (!domain.isPossible) return undefined;
  return values && domain.length === 0 ? rest : restrictProgram(rest, domain.values, meter);
}

function shareFixed(values: Assignment): number {
  return values.reduce((count, value) => count + Number(value !== FREE), 0) / values.length;
}
