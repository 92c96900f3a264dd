// One step at one branch of branch and cut. The simplex method only proposes: each bound is computed afresh from its prices,
// each cut is derived in whole numbers, and each selection passes the model's check. Exact for any numbers.
import { chosen, leftOut, type Literal } from '../../model/clauses.js';
import { FREE, type Assignment } from '../../model/propagator.js';
import { bytes, copyOf } from '../../support/arrays.js';
import type { Means, Tools } from '../context.js';
import type { Brancher } from '../tree.js';
import { Domain } from './domain.js';
import { offerTo, type Program, type Row, type Separator } from './program.js';
import { Relaxation } from './relaxation.js';
import { cliquesOf } from './separators/cliques.js';
import { coversOf } from './separators/covers.js';
import { roundingsOf } from './separators/rounding.js';
import { selectCuts } from './separators/selection.js';
import type { Start } from './simplex.js';
import { narrow, sideOf, Splitter, type Assumptions, type Pseudocosts, type Split } from './splits.js';

/** By the name under which it can be switched off. To add one, give it a line here. */
export const SEPARATORS: Record<string, (program: Program, means: Means, domain: Domain) => Separator> = {
  covers: coversOf,
  cliques: cliquesOf,
  'rounding cuts': roundingsOf,
};

const [BYTES_PER_BRANCH, BYTES_PER_BASIC] = [500, 10];
/** Should the rounds of cuts go in circles, the branch is split after so many. */
const MOST_ROUNDS = 200;

/** What a branch assumes beyond its parent. */
interface Node extends Assumptions {
  readonly parent: Node | undefined;
  readonly depth: number;
}

/** The split that has made a branch, its side of that, and the linear bound before. */
interface Origin {
  readonly split: Split;
  readonly side: number;
  readonly linear: number;
}

/** To the tree, a round of cuts is a branch that has one child. */
export class Branch {
  readonly byteCount: number;

  constructor(
    readonly node: Node,
    readonly bound: number,
    /** The basis to go on from, until that has been done, and the linear bound there. */
    public start: Start | undefined,
    readonly linear: number,
    /** How many rounds of cuts it has had. */
    readonly round: number,
    /** Until its rounds are over, and what the split has lowered the bound by is known. */
    readonly origin?: Origin,
  ) {
    this.byteCount = BYTES_PER_BRANCH + BYTES_PER_BASIC * (start?.columns.length ?? 0);
  }
}

/** The root's linear bound, its reduced profits, the values under which those hold, and its cuts. */
interface Root {
  readonly bound: number;
  readonly reduced: Float64Array;
  readonly values: Assignment;
  readonly cuts: Row[];
}

export class LinearBrancher implements Brancher<Branch> {
  readonly domain: Domain;
  readonly relaxation: Relaxation;
  /** Called with each fractional point at which it splits. */
  onPoint?: (point: Float64Array) => void;
  root: Root | undefined;
  private readonly splitter: Splitter;
  private readonly separators: Separator[];
  /** The nodes that the domain has assumed, from the root down, each with the length of the trail after it. */
  private readonly path: { readonly node: Node; length: number }[] = [];
  private readonly firstLength: number;

  constructor(
    readonly program: Program,
    private readonly pseudocosts: Pseudocosts,
    private readonly tools: Tools,
    /** Whether it uses more separators than the program's own, and whether it tries splits out. */
    { isCutting, isProbing }: { isCutting: boolean; isProbing: boolean },
  ) {
    const { meter } = tools;
    this.domain = new Domain(program, meter);
    this.firstLength = this.domain.length;
    this.relaxation = new Relaxation(program, this.domain.values, tools);
    this.splitter = new Splitter(program, this.domain, this.relaxation, pseudocosts, tools, isProbing);
    this.separators = Object.entries(isCutting ? SEPARATORS : {})
      .filter(([name]) => meter.roster.isOn(name))
      .map(([, separatorOf]) => separatorOf(program, tools, this.domain));
  }

  get cutoff(): number {
    return this.relaxation.cutoffFor(this.tools.incumbent.target);
  }

  firstBranch(): Branch {
    const ranges = this.relaxation.sums.map((sum) => ({ sum, least: sum.least, most: sum.most }));
    return new Branch(
      { literals: [], ranges, parent: undefined, depth: 0 },
      this.tools.incumbent.bound,
      undefined,
      Infinity,
      0,
    );
  }

  bytesOf({ byteCount }: Branch): number {
    return byteCount;
  }

  /** Where each branch needs rounds of cuts, a dive is too dear a way to better a selection. */
  steer(_: Branch, next: Branch[]): boolean {
    return next.length === 1 || !this.program.separator || !this.tools.incumbent.ways;
  }

  expand(branch: Branch): Branch[] {
    const { relaxation, cutoff } = this;
    const { node, origin } = branch;
    if (branch.bound < cutoff || !this.enter(node)) return [];
    if (branch.start) relaxation.resume(branch.start);
    branch.start = undefined;
    const linear = relaxation.solve(cutoff);
    const bound = Math.min(branch.bound, linear);
    const splits = linear < cutoff ? [] : this.splitter.list();
    if (linear >= cutoff && splits.length === 0) this.offerPoint();
    const isOpen = bound >= this.cutoff && this.fixByReducedCosts(linear);

    const cuts = isOpen ? this.separate(branch, linear, splits.length === 0) : [];
    if (cuts.length > 0) {
      relaxation.addCuts(cuts);
      return [new Branch(node, bound, relaxation.simplex.save(), linear, branch.round + 1, origin)];
    }
    if (origin) this.pseudocosts.learn(origin.split, origin.side, origin.linear - Math.max(linear, cutoff - 1));
    if (!isOpen) return [];
    if (node.depth === 0) this.noteRoot(linear);
    return this.divide(new Branch(node, bound, relaxation.simplex.save(), linear, 0), splits);
  }

  /** False on a contradiction. */
  private fixByReducedCosts(linear: number): boolean {
    const literals = reducedCostFixings(this.domain.values, this.relaxation.reduced, linear - this.cutoff);
    return this.assume({ literals, ranges: [] });
  }

  /** The side that loses less comes first. One that is cut off is not made, and the other then stays the same node. */
  private divide(solved: Branch, splits: Split[]): Branch[] {
    const { node, bound, start, linear } = solved;
    const open = splits.filter((split) => this.splitter.isOpen(split));
    // What has just been fixed has cut the point off.
    if (open.length === 0 && splits.length > 0) return [solved];
    if (open.length > 0) this.onPoint?.(this.relaxation.point);
    const split = open.length > 0 ? this.splitter.choose(open, linear, this.cutoff) : this.splitAnywhere();
    if (!split) return [];
    const { losses } = split;
    const sides = (losses[1] < losses[0] ? [1, 0] : [0, 1]).filter((side) => losses[side] < Infinity);
    if (sides.length === 1) return this.assume(sideOf(split, sides[0])) ? [solved] : [];
    return sides.map((side) => {
      const { literals, ranges } = sideOf(split, side);
      const child = { literals, ranges, parent: node, depth: node.depth + 1 };
      return new Branch(child, bound, start, linear, 0, { split, side, linear });
    });
  }

  /** Brings the domain to a node, by way of the last ancestor that it has. False on a contradiction. */
  private enter(node: Node): boolean {
    const { path, domain } = this;
    const missing: Node[] = [];
    let known: Node | undefined = node;
    for (; known && path[known.depth]?.node !== known; known = known.parent) missing.push(known);
    path.length = known ? known.depth + 1 : 0;
    domain.retract(path.at(-1)?.length ?? this.firstLength);
    for (let next = missing.pop(); next; next = missing.pop()) {
      if (!domain.isPossible || !domain.assume(next.literals)) return false;
      path.push({ node: next, length: domain.length });
    }
    if (this.program.sums.length > 0) for (const own of path) narrow(own.node.ranges);
    return true;
  }

  /** Adds to what the node in hand assumes. */
  private assume({ literals, ranges }: Assumptions): boolean {
    const last = this.path[this.path.length - 1];
    if (!this.domain.assume(literals)) return false;
    for (const literal of literals) last.node.literals.push(literal);
    last.node.ranges.push(...ranges);
    narrow(ranges);
    last.length = this.domain.length;
    return true;
  }

  private offerPoint(): void {
    const [{ point }, { values }] = [this.relaxation, this.domain];
    const isChosen = bytes(values.length).map((_, column) =>
      values[column] === FREE ? Number(point[column] > 0.5) : values[column],
    );
    offerTo(this.tools.incumbent, this.program, isChosen);
  }

  /**
   * The program's own separator comes first, and works at every branch. The others work at the root alone, since further down
   * they cost more than they save. Rounds go on while the last has closed enough of the gap, or a whole point is refused.
   */
  private separate({ node, round, linear: before }: Branch, linear: number, isWhole: boolean): Row[] {
    const { program, relaxation, tools } = this;
    const { leastGain, rootPatience, widestGap } = tools.tuning.cuts;
    const patience = node.depth === 0 ? rootPatience : 1;
    const gap = Math.min(linear - this.cutoff, widestGap * Math.abs(linear));
    const isGaining = round < patience || patience * (before - linear) >= leastGain * gap;
    if (round >= MOST_ROUNDS || !(isGaining || isWhole)) return [];
    const { point } = relaxation;
    const needed = program.separator?.(point) ?? [];
    if (isWhole || needed.length > 0 || node.depth > 0) return needed;
    return selectCuts(
      this.separators.flatMap((separator) => separator(point)),
      point,
      tools,
    );
  }

  private noteRoot(bound: number): void {
    const { current } = this.tools.meter.roster;
    if (current) current.rootBound ??= bound;
    this.root = {
      bound,
      reduced: this.relaxation.reduced.slice(),
      values: copyOf(this.domain.values),
      cuts: this.relaxation.cuts,
    };
  }

  /** On large numbers the bound may stay above a whole point, and then any free column is split on. */
  private splitAnywhere(): Split | undefined {
    const column = this.domain.values.subarray(0, this.program.decisionCount).indexOf(FREE);
    if (column < 0) this.offerPoint();
    return column < 0 ? undefined : this.splitter.splitAt(column, Math.round(this.relaxation.point[column]));
  }
}

/** A column stays as the relaxation has it if the other value would cost more than the `gap` between the bound and the cutoff. */
export function reducedCostFixings(values: Assignment, reduced: Float64Array, gap: number): Literal[] {
  const literals: Literal[] = [];
  for (let column = 0; column < values.length; column++)
    if (values[column] === FREE && Math.abs(reduced[column]) > Math.max(0, gap))
      literals.push(reduced[column] > 0 ? chosen(column) : leftOut(column));
  return literals;
}
