// Branch and cut, on the linear relaxation that `cuts.ts` describes. The root starts from the cuts of dual ascent. Each branch
// keeps the cuts that bind it, and adds those that its point violates. It branches on items alone, since a whole point that no
// cut separates is connected. As in linear branching, each bound is computed afresh from the prices, and each selection is
// checked. Exact for any model; exponential at worst.
import { forEachArc } from '../../graph/digraph.js';
import { pathsTo } from '../../graph/paths.js';
import type { Limit } from '../../model/model.js';
import { itemsAndArcsOf, relaxationOf, type Network } from '../../model/network.js';
import { FREE, type Assignment } from '../../model/propagator.js';
import { bytes, copyOf, indicesWhere } from '../../support/arrays.js';
import { Random } from '../../support/random.js';
import { Pseudocosts } from '../linear/pseudocosts.js';
import { Tree, type Brancher } from '../tree.js';
import { RowPropagator } from '../linear/rows.js';
import { offerTo, programOfModel, type Program } from '../linear/program.js';
import { fixByReducedCost, Lagrangian } from '../linear/lagrangian.js';
import { Simplex } from '../linear/simplex.js';
import type { Technique } from '../technique.js';
import { TUNING } from '../tuning.js';
import { firstCutsOf, programWithArcs, Separator } from './cuts.js';
import { drawAlong } from './forests.js';
import { demandsOf, outOfReach } from './reach.js';
import type { NetworkTurn } from './turn.js';

const [BYTES_PER_BRANCH, BYTES_PER_CUT, BYTES_PER_COLUMN] = [400, 100, 1000];
/** Should the rounds of cuts go in circles, the branch is split after so many. */
const MOST_ROUNDS = 200;
/** A cut with more slack than this goes, even while further rounds follow. */
const LOOSE = 0.01;

/** It waits until it gets about the work that its first branch takes. In between, forests follow its linear solutions. */
export const BRANCH_AND_CUT: Technique<NetworkTurn> = {
  name: 'branch and cut',
  begin() {
    let search: { brancher: CutBrancher; tree: Tree<Branch> } | undefined;
    let roundingWork = 0;
    const random = new Random(1);
    return async (turn) => {
      const { network, incumbent, meter, allowance } = turn;
      const { waitPerSquaredColumn, roundingShare } = TUNING.networks;
      const columnCount = itemsAndArcsOf(network);
      if (BYTES_PER_COLUMN * columnCount > meter.freeBytes) return false;
      if (allowance < waitPerSquaredColumn * columnCount ** 2) return true;
      for (const end = meter.work + allowance; meter.work < end && !incumbent.isSettled;) {
        const { brancher, tree } = (search ??= plant(turn));
        const roundingAt = meter.work + roundingWork / roundingShare;
        const isToPause = (): boolean => meter.work >= (brancher.point ? Math.min(end, roundingAt) : end);
        if (meter.attempt(2 * allowance, () => tree.run(isToPause)) === 'memory') return false;
        const { point } = brancher;
        if (!point || incumbent.isSettled) continue;
        const startedAt = meter.work;
        await turn.solveAlong(drawAlong(turn, point, random), incumbent.profit + 1);
        [roundingWork, brancher.point] = [meter.work - startedAt, undefined];
        const spare = brancher.spareVertices();
        if (spare.length === 0) continue;
        turn.exclude(spare);
        search = undefined;
      }
      return true;
    };
  },
};

function plant(turn: NetworkTurn): { brancher: CutBrancher; tree: Tree<Branch> } {
  const { network, roots, price, incumbent, meter } = turn;
  const values = new Int8Array(itemsAndArcsOf(network)).fill(FREE);
  values.set(demandsOf(network));
  const root = {
    values,
    bound: incumbent.bound,
    cuts: firstCutsOf(network, price, values, meter),
    round: 0,
    linear: Infinity,
  };
  const brancher = new CutBrancher(turn, network, roots);
  return { brancher, tree: new Tree<Branch>(root, brancher, incumbent, meter) };
}

interface Branch {
  /** By column: the items, and then the arcs. */
  readonly values: Assignment;
  readonly bound: number;
  readonly cuts: readonly Limit[];
  /** By column and then by row, of which the cuts come last. The slack of a row past its end is basic. */
  readonly basis?: Uint8Array;
  /** How many rounds of cuts it has had, and its linear bound in the last. */
  readonly round: number;
  readonly linear: number;
  /** Its parent's linear bound, the item that was branched on, and how far that had to move. */
  readonly from?: { readonly linear: number; readonly item: number; readonly distance: number };
}

/** To the tree, a round of cuts is a branch that has one child. */
class CutBrancher implements Brancher<Branch> {
  /** The linear solution of the last branch that was split. */
  point: Float64Array | undefined;
  /** The rows on the items alone, under one-neighbor. */
  private readonly plain: Program;
  private readonly program: Program;
  private readonly propagator: RowPropagator;
  private readonly separator: Separator;
  private readonly pseudocosts: Pseudocosts;
  /** The root's values and its linear bound, with the reduced profits that go with that. */
  private root: { values: Assignment; linear: number; reduced: Float64Array } | undefined;

  constructor(
    private readonly turn: Pick<NetworkTurn, 'incumbent' | 'meter'>,
    private readonly network: Network,
    private readonly roots: readonly number[],
  ) {
    this.plain = programOfModel(relaxationOf(network));
    this.program = programWithArcs(network);
    this.propagator = new RowPropagator(this.plain, turn.meter);
    this.separator = new Separator(network, turn.meter);
    this.pseudocosts = new Pseudocosts(network.size.length);
  }

  bytesOf({ values, cuts }: Branch): number {
    return BYTES_PER_BRANCH + 2 * values.length + BYTES_PER_CUT * cuts.length;
  }

  /** The vertices that the root's prices rule out by now, if they are so many that starting again without them pays. */
  spareVertices(): number[] {
    const { root, network, turn } = this;
    if (!root) return [];
    fixByReducedCost(root.values, root.reduced, root.linear - turn.incumbent.target);
    const before = demandsOf(network);
    const open = indicesWhere(network.graph.vertexCount, (vertex) => before[vertex] !== 0);
    const spare = open.filter((vertex) => root.values[vertex] === 0);
    return spare.length > TUNING.networks.restartShare * open.length ? spare : [];
  }

  /** Selections come from the forests, so it does not dive. */
  steer(_: Branch, next: Branch[]): boolean {
    return next.length === 1;
  }

  expand(branch: Branch): Branch[] {
    const { incumbent, meter } = this.turn;
    const { values, cuts, round, from } = branch;
    if (round === 0 && !this.propagate(values)) return [];
    const program = { ...this.program, rows: [...this.program.rows, ...cuts] };
    const [simplex, lagrangian] = [new Simplex(program.profit, program.rows, meter), new Lagrangian(program, meter)];
    const cutoff = lagrangian.cutoffFor(incumbent.target);
    const start = branch.basis && bytes(values.length + program.rows.length).fill(1);
    start?.set(branch.basis!);
    simplex.solve(values, cutoff, start);
    const linear = lagrangian.boundAt(simplex.prices, values);
    const bound = Math.min(branch.bound, linear);
    const ofItems = values.subarray(0, this.network.size.length);
    const isWhole = this.pseudocosts.choose(simplex, ofItems, program.item, 0) === undefined;
    const wantsCuts = bound >= cutoff && round < MOST_ROUNDS && (isWhole || isGaining(branch, linear, cutoff));
    const violated = wantsCuts ? this.separator.separate(simplex.value, values) : [];
    if (from && violated.length === 0)
      this.pseudocosts.learn(from.item, values[from.item], from, Math.max(linear, cutoff - 1));
    if (bound < cutoff) return [];

    fixByReducedCost(values, lagrangian.reduced, linear - cutoff);
    const { kept, basis } = bindingOf(cuts, simplex, violated.length > 0 ? LOOSE : -Infinity);
    if (violated.length > 0)
      return [{ values, bound, cuts: [...kept, ...violated], basis, round: round + 1, linear, from }];
    this.point = simplex.value;
    if (!from) this.root = { values: copyOf(values), linear, reduced: lagrangian.reduced };
    const choice = this.pseudocosts.choose(simplex, ofItems, program.item, TUNING.networks.reliableCount);
    if (!choice) this.offer(simplex.value, ofItems);
    const item = choice?.column ?? ofItems.indexOf(FREE);
    return (item < 0 ? [] : [1, 0]).map((value) => {
      const own = copyOf(values);
      own[item] = value;
      const distance = Math.abs(value - simplex.value[item]);
      return { values: own, bound, cuts: kept, basis, round: 0, linear, from: { linear, item, distance } };
    });
  }

  /** Adds to `values` what the rows and the distances force. False if no selection has them. */
  private propagate(values: Assignment): boolean {
    const { network, roots } = this;
    const ofItems = values.subarray(0, network.size.length);
    if (!this.propagator.follow(ofItems)) return false;
    for (const vertex of outOfReach(network, roots, ofItems, this.turn.meter)) {
      if (values[vertex] === 1) return false;
      values[vertex] = 0;
    }
    let column = ofItems.length;
    forEachArc(network.graph, (tail, head) => {
      if (values[tail] === 0 || values[head] === 0) values[column] = 0;
      column++;
    });
    return true;
  }

  /** Offers the rounded point, if it is connected and keeps the rows. */
  private offer(point: Float64Array, values: Assignment): void {
    const { graph } = this.network;
    const isChosen = Uint8Array.from(values, (own, item) => (own === FREE ? Number(point[item] > 0.5) : own));
    const isIn = (vertex: number): boolean => isChosen[vertex] === 1;
    if (pathsTo(graph, this.roots, isIn).order.length === indicesWhere(graph.vertexCount, isIn).length)
      offerTo(this.turn.incumbent, this.plain, isChosen);
  }
}

/** Whether the last round has closed enough of the gap to be worth another. The root is more patient. */
function isGaining({ round, from, linear: before }: Branch, linear: number, cutoff: number): boolean {
  const { leastRounds, leastGain, rootPatience, widestGap } = TUNING.networks;
  const patience = from ? 1 : rootPatience;
  const gap = Math.min(linear - cutoff, widestGap * Math.abs(linear));
  return round < patience * leastRounds || patience * (before - linear) >= leastGain * gap;
}

/** The cuts that bind or have less than this `slack`, and the basis without the others. */
function bindingOf(cuts: readonly Limit[], simplex: Simplex, slack: number): { kept: Limit[]; basis: Uint8Array } {
  const isBasic = simplex.save();
  const first = isBasic.length - cuts.length;
  const isKept = (variable: number): boolean =>
    variable < first || !isBasic[variable] || simplex.value[variable] < slack;
  return {
    kept: cuts.filter((_, index) => isKept(first + index)),
    basis: isBasic.filter((_, variable) => isKept(variable)),
  };
}
