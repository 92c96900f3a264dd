// A selection of ways that is changed move by move. A move takes along what the graph's needs call for, so those always
// hold, and what is plainly better taken or dropped with it. Limits and rules are rows that may be broken, each at a weight for every unit of its excess. A change of one item is
// linear in its uses and its arcs.
import { digraphOf, listOf, type Digraph, type Lists } from '../../graph/digraph.js';
import { isNeed } from '../../instance/instance.js';
import { NEVER } from '../../model/check.js';
import type { Limit, Model } from '../../model/model.js';
import { finishOf, itemCountOf, OUT, startOf } from '../../model/ways.js';
import { floats, integers, sequence } from '../../support/arrays.js';
import type { Random } from '../../support/random.js';
import { type ByIndex } from '../../support/sparse.js';
import { WayRows } from '../ways/rows.js';

export class Mover {
  /** By item: its ways, the earliest first, and the way that it has, with its first and last period. */
  readonly ways: Lists;
  readonly way: Int32Array;
  readonly start: Int32Array;
  private readonly finish: Int32Array;
  /** By way. */
  readonly itemOf: Int32Array;
  private readonly startOf: Int32Array;
  private readonly finishOf: Int32Array;
  /** The last of the limits that it uses. */
  private readonly homeOf: Int32Array;
  /** The limits that can be broken, and then the rules. */
  readonly rows: readonly Limit[];
  readonly limitCount: number;
  /** By row: by how much it is overstepped, which is negative while it has room, and what a unit of that costs. */
  readonly excess: Float64Array;
  readonly weights: Float64Array;
  brokenCount = 0;
  profit = 0;
  /** Since `begin`: the profit gained less the weights incurred, and the last row that was overstepped further, or −1. */
  gain = 0;
  strained = -1;
  work = 0;
  /** The items that have changed since `begin`, and the ways that they had. */
  readonly changed: number[] = [];
  private readonly before: number[] = [];
  private readonly uses: ByIndex;
  private readonly needs: Digraph;
  /** By item, if there are any: whether it has a way that earns something and uses nothing. */
  private readonly isFollower: Uint8Array | undefined;
  /** Whether there are ways that earn nothing, and are never wanted for a floor. */
  private readonly hasBurdens: boolean;
  private readonly lag: number;
  private readonly needsAll: boolean;

  /** It starts with nothing chosen. The model's graph must be a digraph. */
  constructor(
    private readonly model: Model,
    /** What is paid back for each unit of a limit's room, as a share of its weight. */
    private readonly refund: number,
    private readonly random: Random,
  ) {
    const { size, constraint, graph, time } = model;
    const written = new WayRows(model, false);
    [this.ways, this.itemOf, this.work] = [written.ways, written.itemOf, written.work];
    [this.rows, this.limitCount, this.uses] = [written.rows, written.limitCount, written.uses];
    [this.startOf, this.finishOf] = [startOf, finishOf].map((of) => sequence(size.length).map((way) => of(model, way)));
    [this.way, this.start, this.finish] = [OUT, NEVER, NEVER].map((none) => integers(itemCountOf(model)).fill(none));
    this.homeOf = integers(size.length).fill(-1);
    this.rows
      .slice(0, this.limitCount)
      .forEach(({ amounts }, row) => amounts.indices.forEach((way) => (this.homeOf[way] = row)));
    this.needs = isNeed(constraint) ? (graph as Digraph) : digraphOf(0, [], []);
    [this.lag, this.needsAll] = [time?.lag ?? 0, constraint === 'all-neighbors'];
    [this.excess, this.weights] = [Float64Array.from(this.rows, ({ most }) => -most), floats(this.rows.length)];
    const isFree = (way: number): boolean => model.profit[way] > 0 && this.uses.start[way] === this.uses.start[way + 1];
    const isFollower = Uint8Array.from(this.way, (_, item) => Number(listOf(this.ways, item).some(isFree)));
    this.isFollower = isFollower.includes(1) ? isFollower : undefined;
    this.hasBurdens =
      this.rows.every(({ most }) => most >= 0) && this.ways.entries.some((way) => model.profit[way] <= 0);
    this.brokenCount = this.excess.filter((excess) => excess > 0).length;
  }

  /** Goes to a selection that keeps the needs. */
  adopt(ways: readonly number[]): void {
    this.way.forEach((_, item) => this.change(item, OUT));
    for (const way of ways) this.change(this.itemOf[way], way);
  }

  begin(): void {
    this.changed.length = this.before.length = this.gain = 0;
    this.strained = -1;
  }

  undo(): void {
    const { changed, before } = this;
    while (changed.length > 0) this.change(changed.pop()!, before.pop()!);
  }

  /** Gives an item this way, pulls in what it needs, and pushes back what needs it. False if that fails or changes too many. */
  move(item: number, way: number, mostChanges: number): boolean {
    const { changed, start, finish, needs } = this;
    const { successors, predecessors } = needs;
    let next = changed.length;
    for (this.record(item, way); next < changed.length; next++) {
      const own = changed[next];
      if (changed.length > mostChanges) return false;
      if (own >= needs.vertexCount) continue;
      if (start[own] < NEVER && this.readyAt(own) > start[own] && !this.pullNeeds(own, successors)) return false;
      if (this.before[next] === OUT && this.isFollower) this.addFollowers(own, this.isFollower);
      if (finish[own] < (this.before[next] === OUT ? NEVER : this.finishOf[this.before[next]])) continue;
      if (start[own] === NEVER && this.hasBurdens) this.dropBurdens(own);
      for (let arc = predecessors.start[own]; arc < predecessors.start[own + 1]; arc++) {
        const other = predecessors.entries[arc];
        if (start[other] === NEVER || start[other] >= finish[own] + this.lag) continue;
        const ready = this.readyAt(other);
        if (ready > start[other]) this.record(other, this.wayFrom(other, ready));
      }
      this.work += predecessors.start[own + 1] - predecessors.start[own];
    }
    return true;
  }

  /** A way of the item into the limit that another way takes, or `OUT`. */
  wayBeside(item: number, other: number): number {
    const { ways, homeOf } = this;
    for (let at = ways.start[item]; at < ways.start[item + 1] && other !== OUT; at++)
      if (homeOf[ways.entries[at]] === homeOf[other]) return ways.entries[at];
    return OUT;
  }

  /** The item's earliest way that starts no sooner than this, or `OUT`. */
  private wayFrom(item: number, start: number): number {
    const { ways, startOf } = this;
    for (let at = ways.start[item]; at < ways.start[item + 1]; at++)
      if (startOf[ways.entries[at]] >= start) return this.anyLike(item, at, 1);
    return OUT;
  }

  /** One of the item's ways that start with the one at this place, from which they follow in the direction `step`. */
  private anyLike(item: number, at: number, step: number): number {
    const {
      ways: { start, entries },
      startOf,
    } = this;
    let end = at + step;
    while (end >= start[item] && end < start[item + 1] && startOf[entries[end]] === startOf[entries[at]]) end += step;
    return entries[end === at + step ? at : at + step * this.random.below(step * (end - at))];
  }

  /** The first start that the item's needs allow. */
  readyAt(item: number): number {
    const { start, entries } = this.needs.successors;
    if (item >= this.needs.vertexCount || start[item] === start[item + 1]) return 0;
    let ready = this.finish[entries[start[item]]];
    for (let arc = start[item] + 1; arc < start[item + 1]; arc++) {
      const own = this.finish[entries[arc]];
      if (own > ready === this.needsAll) ready = own;
    }
    this.work += start[item + 1] - start[item];
    return ready + this.lag;
  }

  /** What needs the item, is ready now, earns and uses nothing, comes too. */
  private addFollowers(item: number, isFollower: Uint8Array): void {
    const { start, entries } = this.needs.predecessors;
    for (let arc = start[item]; arc < start[item + 1]; arc++) {
      const other = entries[arc];
      const way = isFollower[other] && this.way[other] === OUT ? this.wayFrom(other, this.readyAt(other)) : OUT;
      if (way !== OUT) this.record(other, way);
    }
    this.work += start[item + 1] - start[item];
  }

  /** What the item needed, if that earns nothing and nothing else has it for a neighbor, goes too. */
  private dropBurdens(item: number): void {
    const { successors, predecessors } = this.needs;
    for (let arc = successors.start[item]; arc < successors.start[item + 1]; arc++) {
      const need = successors.entries[arc];
      if (this.way[need] === OUT || this.model.profit[this.way[need]] > 0) continue;
      let at = predecessors.start[need];
      while (at < predecessors.start[need + 1] && this.way[predecessors.entries[at]] === OUT) at++;
      if (at === predecessors.start[need + 1]) this.record(need, OUT);
      this.work += 2 + at - predecessors.start[need];
    }
  }

  /** Each need that is late, or one need at random, takes its latest way that is in time. */
  private pullNeeds(item: number, { start, entries }: Lists): boolean {
    const { ways, finishOf } = this;
    const due = this.start[item] - this.lag;
    const first = start[item] + (this.needsAll ? 0 : this.random.below(start[item + 1] - start[item]));
    for (let arc = first; arc < (this.needsAll ? start[item + 1] : first + 1); arc++) {
      const need = entries[arc];
      if (this.finish[need] <= due) continue;
      let at = ways.start[need + 1] - 1;
      while (at >= ways.start[need] && finishOf[ways.entries[at]] > due) at--;
      if (at < ways.start[need]) return false;
      const way = this.anyLike(need, at, -1);
      this.record(need, finishOf[way] <= due ? way : ways.entries[at]);
    }
    return true;
  }

  private record(item: number, way: number): void {
    this.changed.push(item);
    this.before.push(this.way[item]);
    this.change(item, way);
  }

  private change(item: number, way: number): void {
    if (this.way[item] !== OUT) this.charge(this.way[item], -1);
    if (way !== OUT) this.charge(way, 1);
    this.way[item] = way;
    this.start[item] = way === OUT ? NEVER : this.startOf[way];
    this.finish[item] = way === OUT ? NEVER : this.finishOf[way];
  }

  private charge(way: number, sign: number): void {
    const { excess, weights, limitCount } = this;
    const { start, vector: rowAt, value } = this.uses;
    let gain = sign * this.model.profit[way];
    this.profit += gain;
    for (let at = start[way]; at < start[way + 1]; at++) {
      const row = rowAt[at];
      const refund = row < limitCount ? this.refund : 0;
      const before = excess[row];
      const after = (excess[row] += sign * value[at]);
      gain -= weights[row] * ((after > 0 ? after : refund * after) - (before > 0 ? before : refund * before));
      this.brokenCount += Number(after > 0) - Number(before > 0);
      if (after > 0 && after > before) this.strained = row;
    }
    this.gain += gain;
    this.work += 3 + 2 * (start[way + 1] - start[way]);
  }
}
