// A bound from directed cuts, with the limits priced (Wong 1984; Leitner, Ljubić, Luipersbeck and Sinnl 2018). At prices,
// each vertex has either a prize or a cost, which it pays on the arc by which it is joined. A vertex with a prize, a terminal,
// must leave every set around it that has no root, or else forgo its prize. So it can pay off the arcs out of such a set
// together, until one of them is free and the set grows. What all terminals pay is lost to every selection. Small sets go
// first, and it may stop at any time. O(m × n) at worst.
import type { Digraph } from '../../graph/digraph.js';
import type { Network } from '../../model/network.js';
import { bytes, floats, integers } from '../../support/arrays.js';
import type { Means } from '../context.js';
import { KeyedQueue } from '../../support/queue.js';
import type { Assignment } from '../../model/propagator.js';
import { roundingMargin } from '../circuit/valuation.js';
import type { Prices } from './prices.js';
import { demandsOf } from './reach.js';

export class DualAscent {
  /** By arc, and for a root by the number of arcs plus its own: what is left of its cost. */
  private readonly reduced: Float64Array;
  /** By vertex: what is left of its prize. */
  private readonly prize: Float64Array;
  private readonly graph: Digraph;
  private readonly values: Assignment;
  private readonly isRooted: Uint8Array;
  private readonly visitedAt: Int32Array;
  private readonly members: Int32Array;
  private readonly cut: Int32Array;
  private visits = 0;
  private memberCount = 0;
  private cutLength = 0;
  private paid = 0;
  private steps = 0;

  constructor(
    private readonly network: Network,
    private readonly means: Means,
    private readonly onCut?: (terminal: number, cut: Int32Array) => void,
  ) {
    const { vertexCount, successors } = (this.graph = network.graph);
    this.reduced = floats(successors.entries.length + vertexCount);
    this.values = demandsOf(network);
    this.cut = integers(this.reduced.length);
    [this.prize, this.isRooted] = [floats(vertexCount), bytes(vertexCount)];
    [this.visitedAt, this.members] = [integers(vertexCount), integers(vertexCount)];
  }

  /** On the profit of any selection. It stops raising the terminals after this much `work`. */
  boundAt(prices: Prices, work = Infinity): number {
    const { reduced, prize, values } = this;
    const { meter, tuning } = this.means;
    const { size } = this.network;
    const { start, entries } = this.graph.successors;
    const { worths, refund, total } = prices.valuation();
    const queue = new KeyedQueue();
    let bound = refund;
    for (let item = 0; item < size.length; item++) {
      const worth = worths[item];
      if (values[item] === 1 || (values[item] !== 0 && worth > 0)) bound += worth;
      if (item >= prize.length) continue;
      const cost = values[item] === 0 ? Infinity : values[item] === 1 ? 0 : Math.max(0, -worth);
      for (let arc = start[item]; arc < start[item + 1]; arc++)
        reduced[arc] = values[entries[arc]] === 0 ? Infinity : cost;
      reduced[entries.length + item] = cost;
      prize[item] = values[item] === 0 ? 0 : values[item] === 1 ? Infinity : Math.max(0, worth);
      if (prize[item] > 0) queue.push(item, 0);
    }
    this.isRooted.fill(0);
    this.paid = this.steps = 0;
    meter.spend(4 * size.length + entries.length);
    for (const end = meter.work + work; queue.length > 0 && meter.work < end && this.paid < Infinity;) {
      const terminal = queue.pop();
      if (this.raise(terminal, tuning.networks.patience * queue.leastKey)) queue.push(terminal, this.cutLength);
    }
    if (this.paid === Infinity) return -Infinity;
    return bound - this.paid + roundingMargin(size.length + 4 * (this.steps + prices.rows.length), total, false);
  }

  /** Lets a terminal pay while its cut has at most `longest` arcs. Gives whether it could go on. */
  private raise(terminal: number, longest: number): boolean {
    const { reduced, prize, cut, members, visitedAt } = this;
    const { entries } = this.graph.successors;
    visitedAt[terminal] = ++this.visits;
    members[0] = terminal;
    [this.memberCount, this.cutLength] = [1, 0];
    for (let explored = 0; ;) {
      if (this.explore(explored)) return !(this.isRooted[terminal] = 1);
      explored = this.memberCount;
      let [length, step] = [0, prize[terminal]];
      for (let place = 0; place < this.cutLength; place++) {
        const arc = cut[place];
        if (arc < entries.length && visitedAt[entries[arc]] === this.visits) continue;
        cut[length++] = arc;
        if (reduced[arc] < step) step = reduced[arc];
      }
      this.cutLength = length;
      this.means.meter.spend(10 + 2 * length);
      if (length > longest) return true;
      this.onCut?.(terminal, cut.subarray(0, length));
      this.paid += step;
      this.steps++;
      if (step === Infinity) return false;
      for (let place = 0; place < length; place++) {
        const arc = cut[place];
        if ((reduced[arc] -= step) > 0) continue;
        if (arc >= entries.length) this.isRooted[terminal] = 1;
        else if (visitedAt[entries[arc]] !== this.visits)
          visitedAt[(members[this.memberCount++] = entries[arc])] = this.visits;
      }
      if ((prize[terminal] -= step) <= 0 || this.isRooted[terminal]) return false;
    }
  }

  /** Grows the set along free arcs, from its members at `first` and after, and adds the other arcs to the cut. Gives whether it met a root. */
  private explore(first: number): boolean {
    const { reduced, cut, members, visitedAt, visits, isRooted } = this;
    const { start, entries } = this.graph.successors;
    for (let place = first; place < this.memberCount; place++) {
      const tail = members[place];
      if (isRooted[tail]) return true;
      if (start[tail] === start[tail + 1]) {
        if (reduced[entries.length + tail] <= 0) return true;
        cut[this.cutLength++] = entries.length + tail;
      }
      for (let arc = start[tail]; arc < start[tail + 1]; arc++) {
        if (visitedAt[entries[arc]] === visits || reduced[arc] === Infinity) continue;
        if (reduced[arc] > 0) cut[this.cutLength++] = arc;
        else visitedAt[(members[this.memberCount++] = entries[arc])] = visits;
      }
      this.means.meter.work += 3 + start[tail + 1] - start[tail];
    }
    return false;
  }
}
