// Coverage: a few items have a size, and the many others are free to have once what they need is chosen. The relaxation is
// of little use there, so this searches the few depth first. An item can add no more than its own profit and that of the
// followers which it helps, and the best of those gains that fit bound a branch. Exponential in the few.
import type { Residual } from './residual.js';
import type { Technique, Context } from '../context.js';
import type { Incumbent } from '../incumbent.js';
import { chosen, leftOut } from '../../model/clauses.js';
import { floats, gather, indicesWhere, integers } from '../../support/arrays.js';
import type { Meter } from '../../support/meter.js';

/** More than the rounding error of a sum of gains. */
const MARGIN = 1 + 1e-9;

export const MAXIMUM_COVERAGE: Technique = {
  name: 'maximum coverage',
  kind: 'plain',
  appliesTo: ({ residual }) => !residual.isCircuit && residual.limits.length === 1,
  begin: () => searchCovers,
};

function searchCovers({ residual, incumbent, meter, tuning, allowance }: Context): boolean {
  const { formula, circuit, model } = residual;
  const costlyIn = (items: Int32Array): number =>
    items.reduce((count, item) => count + Number(model.size[item] > 0 || model.profit[item] < 0), 0);
  if (costlyIn(formula.item) > tuning.branching.mostSources || costlyIn(circuit.item) > tuning.branching.mostSources)
    return false;
  const flat = residual.flatten(meter);
  const followerOf = flat && findFollowers(flat);
  if (!followerOf) return false;
  const outcome = meter.attempt(allowance, () => new CoverSearch(flat, followerOf, incumbent, meter).run());
  if (outcome === 'done') incumbent.complete();
  return outcome === 'allowance';
}

/** By clause: the one variable that it keeps from being chosen, if each has such a one with no size that nothing needs. */
function findFollowers({ formula, model }: Residual): Int32Array | undefined {
  const { clauses, occurrences, item } = formula;
  const followerOf = integers(formula.clauseCount);
  for (let clause = 0; clause < followerOf.length; clause++) {
    const [literal, another] = clauses.entries
      .subarray(clauses.start[clause], clauses.start[clause + 1])
      .filter((literal) => literal & 1);
    if (literal === undefined || another !== undefined || clauses.need[clause] !== 1) return undefined;
    const follower = (followerOf[clause] = literal >> 1);
    if (model.size[item[follower]] > 0 || occurrences.start[chosen(follower) + 1] > occurrences.start[chosen(follower)])
      return undefined;
  }
  return followerOf;
}

class CoverSearch {
  private readonly size: Float64Array;
  private readonly profit: Float64Array;
  /** By clause: its chosen sources, and what its follower is worth while it has none. */
  private readonly hits: Int32Array;
  private readonly unmetReducedProfit: Float64Array;
  /** By variable: its clauses with no chosen source. */
  private readonly unmet: Int32Array;
  private readonly taken: number[] = [];
  private value = 0;

  constructor(
    private readonly flat: Residual,
    private readonly followerOf: Int32Array,
    private readonly incumbent: Incumbent,
    private readonly meter: Meter,
  ) {
    const { formula, model } = flat;
    const { start } = formula.occurrences;
    [this.size, this.profit] = [gather(model.size, formula.item), gather(model.profit, formula.item)];
    this.hits = integers(formula.clauseCount);
    this.unmetReducedProfit = gather(this.profit, followerOf).map((profit) => Math.max(0, profit));
    this.unmet = formula.item.map((_, variable) => start[leftOut(variable) + 1] - start[leftOut(variable)]);
  }

  run(): void {
    const { size, profit, unmet } = this;
    const sources = indicesWhere(size.length, (variable) => unmet[variable] === 0);
    const isGift = (source: number): boolean => size[source] === 0 && profit[source] >= 0;
    const others = sources.filter((source) => !isGift(source));
    for (const source of sources.filter(isGift)) this.change(source, 1);
    this.extend(others, this.flat.capacity);
  }

  private extend(sources: number[], room: number): void {
    const { size, incumbent, flat } = this;
    if (flat.fixedProfit + this.value > incumbent.profit) this.offer();
    const gain = floats(sources.length).map((_, index) =>
      size[sources[index]] <= room ? this.gainOf(sources[index]) : 0,
    );
    const rateOf = (index: number): number => gain[index] / size[sources[index]];
    const order = indicesWhere(sources.length, (index) => gain[index] > 0).sort(
      (a, b) => rateOf(b) - rateOf(a) || a - b,
    );
    const ranked = order.map((index) => sources[index]);
    this.meter.spend(150 + 5 * sources.length + 40 * ranked.length);
    for (let first = 0; first < ranked.length; first++) {
      let gains = 0;
      for (let rank = first, left = room; rank < ranked.length && left >= 0; left -= size[ranked[rank++]]) {
        gains += size[ranked[rank]] <= left ? gain[order[rank]] : left * rateOf(order[rank]);
      }
      if (flat.fixedProfit + this.value + Math.floor(MARGIN * gains) < incumbent.target) return;
      this.change(ranked[first], 1);
      this.extend(ranked.slice(first + 1), room - size[ranked[first]]);
      this.change(ranked[first], -1);
    }
  }

  private gainOf(source: number): number {
    const { start, entries } = this.flat.formula.occurrences;
    let gain = 0;
    for (let at = start[chosen(source)]; at < start[chosen(source) + 1]; at++)
      gain += this.unmetReducedProfit[entries[at]];
    this.meter.spend(10 + (start[chosen(source) + 1] - start[chosen(source)]) / 2);
    return MARGIN * gain + this.profit[source];
  }

  /** Takes a source (`step` 1), or the last one back (`step` −1). */
  private change(source: number, step: 1 | -1): void {
    const { hits, unmet, unmetReducedProfit, followerOf, profit } = this;
    const { start, entries } = this.flat.formula.occurrences;
    if (step > 0) this.taken.push(source);
    else this.taken.pop();
    this.value += step * profit[source];
    for (let at = start[chosen(source)]; at < start[chosen(source) + 1]; at++) {
      const clause = entries[at];
      if ((hits[clause] += step) !== Math.max(0, step)) continue;
      const follower = followerOf[clause];
      const reducedProfit = Math.max(0, profit[follower]);
      unmetReducedProfit[clause] = step > 0 ? 0 : reducedProfit;
      if ((unmet[follower] -= step) === Math.max(0, -step)) this.value += step * reducedProfit;
    }
    this.meter.spend(start[chosen(source) + 1] - start[chosen(source)]);
  }

  private offer(): void {
    const { flat, unmet, profit } = this;
    const followers = [...new Set(this.followerOf)].filter((follower) => unmet[follower] === 0 && profit[follower] > 0);
    flat.offer(
      this.incumbent,
      this.taken.concat(followers).map((variable) => flat.formula.item[variable]),
    );
  }
}
