// What a solve falls back on when its time ends before the search has anything to show. Both parts are linear.
import { roundingMargin } from '../circuit/valuation.js';
import { withRelays } from '../../expression/relays.js';
import { undirected, type Digraph } from '../../graph/digraph.js';
import { allowsNothing, type Model } from '../../model/model.js';
import { bytes, floats, indicesWhere, integers, magnitude } from '../../support/arrays.js';
import { byIndex, type ByIndex } from '../../support/sparse.js';
import { alongShortestPaths, isNetwork } from '../../model/network.js';
import type { Incumbent } from '../incumbent.js';
import type { Tuning } from '../tuning.js';

const SAMPLE_SIZE = 4000;

export const FIRST_PASS = 'first pass';

/** For a model with no time. No limit of the meter cuts it short. */
export function firstPass(model: Model, incumbent: Incumbent, tuning: Tuning): void {
  const { price, bound } = fractionalBound(model);
  const prices = tuning.firstPass.priceFactors.map((factor) => factor * price);
  const items = firstSelection(isNetwork(model) ? alongShortestPaths(model) : model, prices, tuning);
  if (items) incumbent.offer(model, items);
  incumbent.prove(bound);
}

/** The plain knapsack's price, from a sample, and its bound at that price, which ignores the logic. */
export function fractionalBound({ size, profit, capacity }: Model): { price: number; bound: number } {
  const stride = Math.ceil(size.length / SAMPLE_SIZE);
  const sample = indicesWhere(size.length, (item) => item % stride === 0 && profit[item] > 0 && size[item] > 0);
  let room = capacity / stride;
  const last = sample
    .sort((a, b) => profit[b] / size[b] - profit[a] / size[a])
    .find((item) => (room -= size[item]) < 0);
  const price = last === undefined ? 0 : profit[last] / size[last];
  let bound = price * capacity;
  for (let item = 0; item < size.length; item++) bound += Math.max(0, profit[item] - price * size[item]);
  const total = magnitude(profit) + price * (magnitude(size) + capacity);
  return { price, bound: Math.floor(bound + roundingMargin(size.length, total, false)) };
}

/** Has the last word on each group of items that the pass is about to take. Each item comes after those that it needs. */
export type Admission = (items: Int32Array) => boolean;

/**
 * At falling prices, takes each item with what it still needs, if that is little, fits and pays. It stays clear of items
 * that could break a rule, and gives up where choosing nothing is not allowed.
 */
export function firstSelection(
  model: Model,
  prices: readonly number[],
  tuning: Tuning,
  admits?: Admission,
): number[] | undefined {
  if (!allowsNothing(model)) return undefined;
  const filler = new Filler(model, tuning.firstPass.mostArcs, admits);
  for (const price of prices) for (const vertex of filler.order) filler.offer(vertex, price);
  return filler.items();
}

/** The vertices, each after those that it points to, as far as cycles allow. */
function postorder({ vertexCount, successors: { start, entries } }: Digraph): Int32Array {
  const [order, path, nextArc, isSeen] = [
    integers(vertexCount),
    integers(vertexCount),
    start.slice(),
    bytes(vertexCount),
  ];
  for (let root = 0, count = 0; root < vertexCount; root++) {
    if (isSeen[root]) continue;
    isSeen[(path[0] = root)] = 1;
    for (let depth = 0; depth >= 0;) {
      const vertex = path[depth];
      if (nextArc[vertex] === start[vertex + 1]) order[count++] = path[depth--];
      else if (!isSeen[entries[nextArc[vertex]++]]) isSeen[(path[++depth] = entries[nextArc[vertex] - 1])] = 1;
    }
  }
  return order;
}

const [OPEN, CHOSEN, BARRED] = [0, 1, 2];

class Filler {
  readonly order: Int32Array;
  private readonly graph: Digraph;
  /** By vertex: its place in the order. */
  private readonly rank: Int32Array;
  private readonly constraint: Model['constraint'];
  /** By vertex. A relay of an expression has no size and no profit. */
  private readonly state: Uint8Array;
  private readonly size: Float64Array;
  private readonly profit: Float64Array;
  private readonly group: Int32Array;
  private readonly pieces: number[] = [];
  private readonly isPieceTaken: Uint8Array;
  private room: number;
  private readonly rooms: number[];
  private readonly amounts: ByIndex;

  constructor(
    private readonly model: Model,
    private readonly mostArcs: number,
    private readonly admits?: Admission,
  ) {
    const { graph, constraint, clauses } = model;
    // With all that they need, items are feasible under one-neighbor too, which spares telling relays apart.
    this.constraint = graph.kind === 'expression' ? 'all-neighbors' : constraint;
    this.graph =
      graph.kind === 'expression' ? withRelays(graph) : constraint === 'conflict' ? undirected(graph) : graph;
    this.group = integers(mostArcs + 1);
    this.order = postorder(this.graph);
    this.rank = integers(this.order.length);
    this.order.forEach((vertex, place) => (this.rank[vertex] = place));
    [this.size, this.profit] = [model.size, model.profit].map((amounts) => {
      const padded = floats(this.graph.vertexCount);
      padded.set(amounts.subarray(0, graph.vertexCount));
      return padded;
    });
    this.state = bytes(this.graph.vertexCount).fill(
      graph.kind === 'expression' && constraint === 'conflict' ? BARRED : OPEN,
    );
    for (const item of model.exclude) if (item < graph.vertexCount) this.state[item] = BARRED;
    for (const literal of clauses.entries)
      if (literal & 1 && literal >> 1 < graph.vertexCount) this.state[literal >> 1] = BARRED;
    this.isPieceTaken = bytes(model.size.length);
    this.room = model.capacity;
    this.rooms = model.limits.map(({ most }) => most);
    this.amounts = byIndex(
      model.limits.map(({ amounts }) => amounts),
      this.rooms.length > 0 || admits ? model.size.length : 0,
    );
  }

  items(): number[] {
    return indicesWhere(this.model.graph.vertexCount, (item) => this.state[item] === CHOSEN).concat(this.pieces);
  }

  offer(vertex: number, price: number): void {
    const { state, group, size, profit } = this;
    if (state[vertex] === OPEN && profit[vertex] >= price * size[vertex] && size[vertex] <= this.room) {
      const found = this.gather(vertex, price);
      const count = Math.abs(found);
      let groupSize = 0;
      let groupProfit = 0;
      for (let index = 0; index < count; index++) {
        groupSize += size[group[index]];
        groupProfit += profit[group[index]];
      }
      if (found < 0 || groupProfit < price * groupSize || !this.take(count, groupSize, this.model.graph.vertexCount)) {
        for (let index = 0; index < count; index++) state[group[index]] = OPEN;
      }
    }
    if (this.model.firstPiece && state[vertex] === CHOSEN) this.offerPieces(vertex, this.model.firstPiece, price);
  }

  /** Marks the vertex and what it needs as chosen, and lists them in `group`. Gives their number, negated on failure. */
  private gather(vertex: number, price: number): number {
    const { state, group, size, profit, constraint } = this;
    const { start, entries } = this.graph.successors;
    let count = 0;
    let arcsLeft = this.mostArcs + start[vertex + 1] - start[vertex];
    state[(group[count++] = vertex)] = CHOSEN;
    for (let index = 0; index < count; index++) {
      let best = -1;
      let isServed = start[group[index]] === start[group[index] + 1];
      for (let arc = start[group[index]]; arc < start[group[index] + 1] && !isServed; arc++) {
        const head = entries[arc];
        if (--arcsLeft < 0 || count === group.length) return -count;
        if (constraint === 'one-neighbor') {
          isServed = state[head] === CHOSEN;
          if (
            state[head] === OPEN &&
            (best < 0 || profit[head] - price * size[head] > profit[best] - price * size[best])
          )
            best = head;
        } else if (state[head] === (constraint === 'conflict' ? CHOSEN : BARRED)) return -count;
        else if (state[head] === OPEN && constraint !== 'conflict') state[(group[count++] = head)] = CHOSEN;
      }
      if (constraint !== 'one-neighbor' || isServed) continue;
      if (best < 0) return -count;
      state[(group[count++] = best)] = CHOSEN;
    }
    return count;
  }

  /** Takes the group from the limits if it keeps them all. Only its members below `itemCount` are items. */
  private take(count: number, size: number, itemCount: number): boolean {
    if (size > this.room) return false;
    const { admits, rank } = this;
    if (this.rooms.length > 0 || admits) {
      const items = this.group.subarray(0, count).filter((item) => item < itemCount);
      if (!this.charge(items, 1) || admits?.(items.sort((a, b) => rank[a] - rank[b])) === false) {
        this.charge(items, -1);
        return false;
      }
    }
    this.room -= size;
    return true;
  }

  /** Takes the items' amounts from the rooms, or with a `sign` of −1 gives them back. Says whether none is overdrawn. */
  private charge(items: Int32Array, sign: number): boolean {
    const { rooms } = this;
    const { start, vector: limit, value } = this.amounts;
    for (const item of items)
      for (let at = start[item]; at < start[item + 1]; at++) rooms[limit[at]] -= sign * value[at];
    return items.every((item) => limit.subarray(start[item], start[item + 1]).every((own) => rooms[own] >= 0));
  }

  private offerPieces(vertex: number, firstPiece: Int32Array, price: number): void {
    const { size, profit } = this.model;
    for (let piece = firstPiece[vertex + 1] - 1; piece >= firstPiece[vertex]; piece--) {
      this.group[0] = piece;
      if (this.isPieceTaken[piece] || profit[piece] <= price * size[piece] || !this.take(1, size[piece], size.length))
        continue;
      this.isPieceTaken[piece] = 1;
      this.pieces.push(piece);
    }
  }
}
