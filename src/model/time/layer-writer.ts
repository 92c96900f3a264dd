// Writes down a plan's logic and limits on the variables of some layers. Linear in the result.
import { digraphOf, type Digraph } from '../../graph/digraph.js';
import { isNeed } from '../../instance/instance.js';
import { floats, magnitude } from '../../support/arrays.js';
import type { Meter } from '../../support/meter.js';
import { sparseOf, SparseWriter, type Sparse } from '../../support/sparse.js';
import { chosen, type Literal } from '../clauses.js';
import { limitsBetween } from '../limits.js';
import { Logic } from '../logic.js';
import type { Limit, Model } from '../model.js';
import { FALSE, Layers, TRUE } from './layers.js';
import { type Resource, type Timetable, type Windows } from './timetable.js';

const BYTES_PER_ENTRY = 60;

export class LayerWriter {
  readonly logic: Logic;
  private readonly tails: number[] = [];
  private readonly heads: number[] = [];
  private readonly limits: Limit[] = [];
  /** Whether the last layer is the whole plan. Before that, only those demands hold that no further item can mend. */
  private readonly isFinal: boolean;
  private isPossible = true;

  constructor(
    private readonly timetable: Timetable,
    private readonly windows: Windows,
    private readonly layers: Layers,
    private readonly meter: Meter,
  ) {
    const { whole, itemCount, periodCount } = timetable;
    this.isFinal = layers.ends.at(-1) === periodCount - 1;
    const helperCount = this.isFinal ? whole.size.length - itemCount : 0;
    meter.ensure(BYTES_PER_ENTRY * layers.variableCount);
    this.logic = new Logic(layers.variableCount + helperCount);
  }

  /** Its capacity is still one of the limits. Undefined if it plainly has no selection. */
  write(profit: Float64Array, hasSums: boolean): Model | undefined {
    const { timetable, windows, layers, logic, limits } = this;
    const { constraint } = timetable.whole;
    for (let item = 0; item < timetable.itemCount; item++) {
      if (windows.isRequired[item] && windows.first[item] > windows.last[item]) return undefined;
      if (layers.isCertain(item)) this.require([layers.literalAt(item, layers.to[item])]);
      if (!isNeed(constraint)) this.writeEdges(item);
      for (let layer = layers.from[item]; layer <= layers.to[item]; layer++) this.writeNeeds(item, layer);
    }
    for (const resource of timetable.resources) this.writeResource(resource, hasSums);
    this.writeWhole();
    if (!this.isPossible) return undefined;
    return {
      constraint,
      capacity: 0,
      size: floats(logic.itemCount),
      profit,
      graph: digraphOf(logic.itemCount, this.tails, this.heads),
      include: [...logic.demanded[1]],
      exclude: [...logic.demanded[0]],
      firstPiece: undefined,
      clauses: logic.clauses.finish(),
      limits,
    };
  }

  /** What is done stays done, and what it needs was done `lag` periods before. */
  private writeNeeds(item: number, layer: number): void {
    const { layers, windows, meter } = this;
    const { whole, lag } = this.timetable;
    const { start, entries } = (whole.graph as Digraph).successors;
    const own = layers.literalAt(item, layer);
    const next = layers.literalAt(item, layer + 1);
    if (next !== own) this.entail(own, next);
    if (!isNeed(whole.constraint) || start[item] === start[item + 1]) return;

    const period = Math.min(layers.ends[layer], windows.last[item]) - lag;
    const choices: Literal[] = [];
    for (let arc = start[item]; arc < start[item + 1]; arc++) {
      const need = period < windows.first[entries[arc]] ? FALSE : layers.literalBy(entries[arc], period);
      if (whole.constraint !== 'all-neighbors') choices.push(need);
      else if (own >= 0 && need >= 0) this.link(own, need);
      else if (need !== TRUE) this.require([own ^ 1, need]);
    }
    if (whole.constraint !== 'all-neighbors') this.imply(own, choices);
    meter.spend(10 + 2 * (start[item + 1] - start[item]));
    meter.ensure(BYTES_PER_ENTRY * this.tails.length);
  }

  /** Forcing and conflict speak of the plan as a whole. */
  private writeEdges(item: number): void {
    const { constraint, graph } = this.timetable.whole;
    const { start, entries } = (graph as Digraph).successors;
    const negation = Number(constraint === 'conflict');
    for (let arc = start[item]; arc < start[item + 1] && (this.isFinal || negation); arc++) {
      const [tail, head] = [this.inPlan(chosen(item)), this.inPlan(chosen(entries[arc]))];
      if (tail >= 0 && head >= 0) this.link(tail, head);
      else this.require([tail ^ negation, head ^ negation]);
    }
  }

  /** A row for each layer, on what is done in it and not before. Where that spans two layers, the sum so far is a row too. */
  private writeResource(
    { amounts: { indices, values }, most, origins, isCumulative }: Resource,
    hasSums: boolean,
  ): void {
    const { layers } = this;
    const { ends, from, to } = layers;
    const rows = ends.map(() => new SparseWriter());
    const [certain, hasEarlier] = [floats(ends.length), floats(ends.length)];
    const open: number[] = [];
    indices.forEach((item, entry) => {
      if (layers.hasVariable(item)) open.push(entry);
      for (let layer = from[item]; layer <= to[item]; layer++) {
        const literal = layers.literalAt(item, layer);
        if (literal === TRUE) certain[layer] += values[entry];
        else rows[layer].add(literal >> 1, values[entry]);
        if (layer === from[item]) continue;
        rows[layer].add(layers.literalAt(item, layer - 1) >> 1, -values[entry]);
        hasEarlier[layer] = 1;
      }
    });
    this.meter.spend(4 * indices.length + 8 * rows.reduce((count, { length }) => count + length, 0));

    let [left, doneSoFar] = [0, 0];
    let sum: { amounts: Sparse; most: number; origin?: string } = {
      amounts: new SparseWriter().finish(),
      most: Infinity,
    };
    ends.forEach((end, layer) => {
      let room = 0;
      for (let period = layer > 0 ? ends[layer - 1] + 1 : 0; period <= end; period++) room += most[period];
      doneSoFar += certain[layer];
      left = isCumulative ? most[end] - doneSoFar : left + room - certain[layer];
      if (!isCumulative) this.limit(rows[layer].finish(), room - certain[layer], origins[end]);
      if (rows[layer].length > 0 && (isCumulative || (hasSums && hasEarlier[layer]))) {
        this.limit(sum.amounts, sum.most, sum.origin);
        const amounts = new SparseWriter();
        for (const entry of open) {
          const literal = layers.literalAt(indices[entry], layer);
          if (literal >= 0) amounts.add(literal >> 1, values[entry]);
        }
        sum = { amounts: amounts.finish(), most: left, origin: origins[end] };
      } else if (isCumulative) sum.most = Math.min(sum.most, left);
    });
    this.limit(sum.amounts, sum.most, sum.origin);
  }

  private writeWhole(): void {
    const { isFinal } = this;
    const { whole, itemCount } = this.timetable;
    const { start, entries, need } = whole.clauses;
    const isLasting = (literal: Literal): boolean => isFinal || (literal % 2 === 1 && literal >> 1 < itemCount);
    const requireIfLasting = (literals: Literal[], count = 1): void => {
      if (literals.every(isLasting))
        this.require(
          literals.map((literal) => this.inPlan(literal)),
          count,
        );
    };
    for (const item of whole.include) requireIfLasting([chosen(item)]);
    for (const item of whole.exclude) requireIfLasting([chosen(item) ^ 1]);
    need.forEach((count, clause) => requireIfLasting([...entries.subarray(start[clause], start[clause + 1])], count));
    const capacity =
      whole.capacity < magnitude(whole.size)
        ? [{ amounts: sparseOf(whole.size), most: whole.capacity, origin: '/capacity' }]
        : [];
    for (const { amounts, most, origin } of [...capacity, ...whole.limits]) {
      if (!isFinal && amounts.values.some((amount) => amount < 0)) continue;
      const row = new SparseWriter();
      let room = most;
      amounts.indices.forEach((item, entry) => {
        const literal = amounts.values[entry] === 0 ? FALSE : this.inPlan(chosen(item));
        if (literal === TRUE) room -= amounts.values[entry];
        else if (literal !== FALSE) row.add(literal >> 1, amounts.values[entry]);
      });
      this.limit(row.finish(), room, origin);
      this.meter.spend(4 * amounts.indices.length);
    }
    this.meter.spend(20 * (entries.length + itemCount));
  }

  /** A literal of the whole plan's model, in the last layer. */
  private inPlan(literal: Literal): Literal {
    const { layers } = this;
    const helper = (literal >> 1) - this.timetable.itemCount;
    const own =
      helper < 0 ? layers.literalAt(literal >> 1, layers.ends.length - 1) : chosen(layers.variableCount + helper);
    return own ^ (literal & 1);
  }

  /** If `tail` is true, so is `head`. */
  entail(tail: Literal, head: Literal): void {
    if (this.timetable.whole.constraint === 'all-neighbors') this.imply(tail, [head]);
    else this.require([tail ^ 1, head]);
  }

  /** If `tail` is true, so is one of the `heads`. Where it can, it says so by arcs, whose structure is then recognized. */
  private imply(tail: Literal, heads: Literal[]): void {
    if (heads.includes(TRUE)) return;
    if (tail < 0 || heads.every((head) => head === FALSE)) return this.require([tail ^ 1, ...heads]);
    for (const head of heads) if (head !== FALSE) this.link(tail, head);
  }

  private link(tail: Literal, head: Literal): void {
    this.tails.push(tail >> 1);
    this.heads.push(head >> 1);
  }

  require(literals: Literal[], need = 1): void {
    const open = literals.filter((literal) => literal >= 0);
    const missing = need - literals.filter((literal) => literal === TRUE).length;
    if (missing > open.length) this.isPossible = false;
    else if (missing > 0) this.logic.require(open, missing);
  }

  private limit(amounts: Sparse, most: number, origin?: string): void {
    if (amounts.indices.length > 0) this.limits.push(...limitsBetween(amounts, -Infinity, most, origin));
    else if (most < 0) this.isPossible = false;
  }
}
