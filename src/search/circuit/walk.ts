import type { Choices, Circuit, Node } from '../../circuit/circuit.js';
import { floats, integers } from '../../support/arrays.js';
import type { Meter } from '../../support/meter.js';
import { orderOf } from '../../support/order.js';
import type { Random } from '../../support/random.js';
import type { Point } from './passes.js';

/** A selection, with the totals of what each node would choose. */
export class Walk {
  private readonly sizes: Float64Array;
  private readonly profits: Float64Array;
  /** The OR gates of the selection are numbered so that those at and below a node are the `span` from its `place` on. */
  private readonly span: Int32Array;
  private readonly place: Int32Array;

  constructor(
    private readonly circuit: Circuit,
    readonly choices: Choices,
    private readonly meter: Meter,
  ) {
    (this.sizes = floats(circuit.nodeCount)).set(circuit.size);
    (this.profits = floats(circuit.nodeCount)).set(circuit.profit);
    [this.span, this.place] = [integers(circuit.nodeCount), integers(circuit.nodeCount)];
    this.switchAll([]);
  }

  get size(): number {
    return this.sizes[this.circuit.root];
  }

  get profit(): number {
    return this.profits[this.circuit.root];
  }

  /** What taking the gate's other branch adds, in any selection that passes it. */
  switchAt(gate: Node): Point {
    return { size: this.change(this.sizes, gate), profit: this.change(this.profits, gate) };
  }

  /** No gate may lie below another. */
  profitAfter(gates: Node[]): number {
    return gates.reduce((profit, gate) => profit + this.change(this.profits, gate), this.profit);
  }

  switchAll(gates: Node[]): void {
    const { sizes, profits, span, choices } = this;
    const { leafCount, nodeCount, isOr, left, right } = this.circuit;
    for (const gate of gates) choices[gate] ^= 1;
    for (let gate = leafCount; gate < nodeCount; gate++) {
      const one = left[gate] ^ ((left[gate] ^ right[gate]) & -choices[gate]);
      const other = right[gate] & (isOr[gate] - 1);
      sizes[gate] = sizes[one] + sizes[other];
      profits[gate] = profits[one] + profits[other];
      span[gate] = isOr[gate] + span[one] + span[other];
    }
    this.meter.spend(nodeCount);
  }

  /** The OR gates of the selection whose switch loses at most `threshold` at the price, or a sample of `most` of those. */
  switches(price: number, threshold: number, most: number, random: Random): Node[] {
    const { sizes, profits, span, place, choices } = this;
    const { leafCount, nodeCount, root, isOr, left, right } = this.circuit;
    const gates: Node[] = [];
    place.fill(-1)[root] = 0;
    for (let gate = nodeCount - 1, seen = 0; gate >= leafCount; gate--) {
      if (place[gate] < 0) continue;
      place[choices[gate] ? right[gate] : left[gate]] = place[gate] + isOr[gate];
      if (!isOr[gate]) place[right[gate]] = place[gate] + span[left[gate]];
      else if (price * this.change(sizes, gate) - this.change(profits, gate) <= threshold) {
        const slot = seen++ < most ? gates.length : random.below(seen);
        if (slot < most) gates[slot] = gate;
      }
    }
    this.meter.spend(2 * nodeCount);
    return gates;
  }

  /** The one or two gates whose switch adds the most profit, and at most `room` in size. A loss counts only if it makes the selection fit. */
  bestPair(gates: Node[], room: number): Node[] | undefined {
    const [size, profit, leader] = [floats(gates.length), floats(gates.length), integers(gates.length)];
    for (let index = 0; index < gates.length; index++) {
      size[index] = this.change(this.sizes, gates[index]);
      profit[index] = this.change(this.profits, gates[index]);
    }
    const order = orderOf(size);
    let best: Node[] | undefined;
    let gain = room < 0 ? -Infinity : 0;
    for (let rank = 0, fitting = order.length - 1; rank < order.length; rank++) {
      const own = order[rank];
      leader[rank] = rank > 0 && profit[leader[rank - 1]] >= profit[own] ? leader[rank - 1] : own;
      if (size[own] <= room && profit[own] > gain) [best, gain] = [[gates[own]], profit[own]];
      while (fitting >= 0 && size[own] + size[order[fitting]] > room) fitting--;
      if (fitting < 0 || rank === 0) continue;
      const other = leader[Math.min(fitting, rank - 1)];
      if (profit[own] + profit[other] > gain && this.areApart(gates[own], gates[other])) {
        [best, gain] = [[gates[own], gates[other]], profit[own] + profit[other]];
      }
    }
    this.meter.spend(20 * gates.length);
    return best;
  }

  private change(totals: Float64Array, gate: Node): number {
    const { left, right } = this.circuit;
    return totals[this.choices[gate] ? left[gate] : right[gate]] - totals[gate];
  }

  private areApart(one: Node, other: Node): boolean {
    const { place, span } = this;
    return place[one] + span[one] <= place[other] || place[other] + span[other] <= place[one];
  }
}
