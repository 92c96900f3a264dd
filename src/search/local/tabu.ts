// Tabu search that swings about the capacity (Glover and Kochenberger 1996), for a model of decisions and terms. While the
// selection fits, it adds the decision that gains most for its size, and while it does not, it drops the one that loses least.
// What it has just flipped stays for a few steps. Each decision knows what flipping it would change, with all its terms, so a
// step is linear in the decisions and in the terms that it touches. It proves nothing.
import { bytes, floats, gather, integers } from '../../support/arrays.js';
import { power } from '../../support/power.js';
import { Random } from '../../support/random.js';
import type { Residual } from '../lagrangian/residual.js';
import type { Technique, Context } from '../context.js';
import { termsIn, type Kind, type Terms } from './terms.js';

/** Where the clauses can be read in both ways, as for a union of sets, it is the first that counts. */
const READINGS: Kind[][] = [['charge'], ['bonus', 'charge']];

export const TABU_SEARCH: Technique = {
  name: 'tabu search',
  kind: 'plain',
  appliesTo: ({ residual }) => residual.limits.length === 1,
  begin() {
    let searcher: Searcher | undefined;
    return (context) => {
      searcher ??= searcherFor(context);
      searcher?.run(context.allowance);
      return searcher !== undefined;
    };
  },
};

function searcherFor(context: Context): Searcher | undefined {
  const { residual, meter } = context;
  // Each reading needs items with no size, which most models lack.
  const flat = residual.model.size.includes(0) ? residual.flatten(meter) : undefined;
  if (!flat) return undefined;
  const [size, profit] = [flat.model.size, flat.model.profit].map((amounts) => gather(amounts, flat.formula.item));
  meter.spend(20 * flat.formula.clauses.entries.length);
  for (const kinds of READINGS) {
    const terms = termsIn(flat.formula, size, profit, kinds);
    if (terms) return new Searcher(flat, terms, size, profit, context);
  }
  return undefined;
}

class Searcher {
  private readonly random = new Random(1);
  private readonly values: Uint8Array;
  /** By term: how many of its decisions are chosen. */
  private readonly count: Int32Array;
  /** By decision: the profit and the size that come with it, or would, and the step until which it is not flipped. */
  private readonly gain: Float64Array;
  private readonly growth: Float64Array;
  private readonly tabuUntil: Float64Array;
  private total: number;
  private room: number;
  private step = 0;
  /** The best profit since the last shake, and the step at which the next one is due. */
  private record = -Infinity;
  private shakeAt = 0;
  private tenure = 1;

  constructor(
    private readonly flat: Residual,
    private readonly terms: Terms,
    private readonly size: Float64Array,
    private readonly profit: Float64Array,
    private readonly context: Context,
  ) {
    [this.values, this.count, this.tabuUntil] = [bytes(size.length), integers(size.length), floats(size.length)];
    [this.gain, this.growth, this.total, this.room] = [profit.slice(), size.slice(), flat.fixedProfit, flat.capacity];
    terms.threshold.forEach((threshold, term) => threshold === 1 && this.credit(term, 0, 1));
  }

  run(work: number): void {
    const { meter, incumbent } = this.context;
    const { decisions } = this.terms;
    for (const end = meter.work + work; meter.work < end && !incumbent.isSettled; this.step++) {
      if (this.step >= this.shakeAt) this.shake();
      const { next, closer } = this.choose();
      if (closer >= 0) this.note(closer);
      if (next >= 0) this.flip(next);
      if (next >= 0) this.tabuUntil[next] = this.step + 2 + this.random.below(this.tenure);
      meter.spend(20 + decisions.length);
    }
  }

  /** The next decision to flip, and the flip that would give the best selection that fits, if that beats the record. */
  private choose(): { next: number; closer: number } {
    const { values, gain, growth, tabuUntil, room, total, step } = this;
    const { decisions } = this.terms;
    const sign = room >= 0 ? 1 : -1;
    let [next, closer, bestRatio, bestTotal] = [-1, -1, -Infinity, this.record];
    for (let place = 0; place < decisions.length; place++) {
      const decision = decisions[place];
      if (values[decision] !== (sign > 0 ? 0 : 1)) continue;
      const change = sign * gain[decision];
      if (total + change > bestTotal && sign * growth[decision] <= room)
        [closer, bestTotal] = [decision, total + change];
      if (change <= bestRatio * (growth[decision] + TINY) || tabuUntil[decision] > step) continue;
      next = decision;
      bestRatio = change / (growth[decision] + TINY);
    }
    return { next, closer };
  }

  /** Takes note of the selection that one flip would give. */
  private note(decision: number): void {
    const { incumbent, tuning } = this.context;
    this.record = this.total + (this.values[decision] ? -1 : 1) * this.gain[decision];
    this.shakeAt = this.step + tuning.tabu.patience * this.terms.decisions.length;
    if (this.record <= incumbent.profit) return;
    this.flip(decision);
    this.flat.offer(incumbent, this.flat.formula.itemsChosen(this.values));
    this.flip(decision);
  }

  /** Drops a random share of the selection, which then stays out for a while, and draws a new tenure. */
  private shake(): void {
    const { random, values, step } = this;
    const { decisions } = this.terms;
    const { patience, longestTenure } = this.context.tuning.tabu;
    const share = random.fraction();
    const dropped = decisions.filter((decision) => values[decision] === 1 && random.fraction() < share);
    for (const decision of dropped) {
      this.flip(decision);
      this.tabuUntil[decision] = step + dropped.length + random.below(dropped.length);
    }
    this.tenure = Math.ceil(2 * power(longestTenure / 2, random.fraction()));
    [this.record, this.shakeAt] = [-Infinity, step + patience * decisions.length];
  }

  private flip(decision: number): void {
    const { values, count, terms } = this;
    const { start, entries } = terms.termsOf;
    const sign = values[decision] ? -1 : 1;
    this.total += sign * this.gain[decision];
    this.room -= sign * this.growth[decision];
    // Its own numbers stay as they are, so it is hidden from its terms meanwhile.
    values[decision] = 2;
    for (let at = start[decision]; at < start[decision + 1]; at++) {
      const term = entries[at];
      const without = sign > 0 ? count[term]++ : --count[term];
      const missing = terms.threshold[term] - without;
      if (missing < 0 || missing > 2) continue;
      if (missing === 1) values[term] = Number(sign > 0);
      if (missing > 0) this.credit(term, 0, missing === 2 ? sign : -sign);
      if (missing < 2) this.credit(term, 1, missing === 1 ? sign : -sign);
    }
    values[decision] = Number(sign > 0);
    this.context.meter.work += 2 * (start[decision + 1] - start[decision]);
  }

  /** Adds a term's numbers to those of its decisions that have this value, or with `sign` −1 takes them away. */
  private credit(term: number, value: number, sign: number): void {
    const { values, gain, growth } = this;
    const { start, entries } = this.terms.decisionsOf;
    const profit = sign * this.profit[term];
    const size = sign * this.size[term];
    for (let at = start[term]; at < start[term + 1]; at++) {
      if (values[entries[at]] !== value) continue;
      gain[entries[at]] += profit;
      growth[entries[at]] += size;
    }
    this.context.meter.work += start[term + 1] - start[term];
  }
}

/** Stands for a size of 0 in a ratio. */
const TINY = 1e-3;
