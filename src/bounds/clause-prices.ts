// A bound for any clauses. Each clause pays a reward to every true literal and takes back one for each that it needs,
// which never lowers the value of a selection that satisfies it. What remains is the circuit, and variables that are
// independent. So any rewards and prices give a bound in one pass. That bound has a kink wherever two choices tie, so to
// find low ones, each choice is softened: within a `softness` of a tie it takes a share of both sides. The softened bound
// is smooth, and is lowered again and again as the softness shrinks. Some hundred passes in all.
import type { Incumbent } from '../engine/incumbent.js';
import { propagate } from '../engine/valuation.js';
import { FREE } from '../model/propagator.js';
import { floats } from '../support/arrays.js';
import type { Budget } from '../support/budget.js';
import { dot } from '../support/sparse.js';
import { Descent } from './descent.js';
import type { Ledger } from './ledger.js';
import type { Prices, Relaxation } from './relaxation.js';

/** The first softness, in mean profits, and what it is divided by from one stage to the next. */
const FIRST_SOFTNESS = 0.25;
const WARM_SOFTNESS = 0.2;
const HARDENING = 4;
/** The steps of a stage. Many clauses get more, since a later stage cannot make up for one that was cut short. */
const stepsFor = (clauseCount: number): number => Math.max(80, 0.55 * Math.sqrt(clauseCount));
/** A stage ends at a step that gains less than this share of the softness. */
const LEAST_GAIN = 0.02;
/** The last stage is the one whose softening costs less than this many mean profits, divided by the items. */
const ACCURACY = 10;
/** In a branch, the same as a share of what its bound would have to fall. */
const BRANCH_ACCURACY = 0.1;
const PRICE_UNIT = 0.6;

export function priceClauses(ledger: Ledger, incumbent: Incumbent, budget: Budget, start?: Prices): Relaxation {
  const bound = new SoftBound(ledger, budget);
  const descent = new Descent(bound.pointOf(start), budget);
  const meanProfit = ledger.profitScale / ledger.item.length;
  const ignored = floats(descent.point.length);
  let best = { point: descent.point.slice(), value: bound.at(descent.point, 0, ignored) };
  let shares = bound.share.slice();
  for (
    let softness = meanProfit * (start?.clauses ? WARM_SOFTNESS : FIRST_SOFTNESS);
    best.value >= incumbent.target;
    softness /= HARDENING
  ) {
    const soft = descent.run(
      (point, slope) => bound.at(point, softness, slope),
      softness / 2,
      stepsFor(descent.point.length),
      LEAST_GAIN * softness,
      incumbent.target,
    );
    bound.at(descent.point, softness, ignored);
    shares = bound.share.slice();
    const hard = bound.at(descent.point, 0, ignored);
    if (hard < best.value) best = { point: descent.point.slice(), value: hard };
    const accuracy = Math.max(
      0.1,
      (ACCURACY * meanProfit) / ledger.item.length,
      (incumbent.epsilon * Math.abs(hard)) / 10,
      start && incumbent.items ? BRANCH_ACCURACY * Math.min(meanProfit / 2, hard - incumbent.target) : 0,
    );
    if (!(soft - hard > accuracy)) break;
  }
  return { ...bound.relaxationAt(best.point), shares: () => shares };
}

/** The bound as a function of a point: the rewards of the clauses, and then the prices of the limits in `units`. */
class SoftBound {
  /** By slot, as of the last call. */
  readonly share: Float64Array;
  /** By entry of the clauses: the slot of its variable, doubled, and 1 more if the literal is negative. */
  private readonly literals: Int32Array;
  /** By clause: its negative literals less its need. */
  private readonly offset: Int32Array;
  /** Chosen so that a price bends the bound about as much as a reward does. */
  private readonly units: Float64Array;
  private readonly value: Float64Array;
  private readonly flow: Float64Array;
  private readonly rightShare: Float64Array;

  constructor(
    private readonly ledger: Ledger,
    private readonly budget: Budget,
  ) {
    const { circuit, formula } = ledger.mixture;
    const { start, entries, need } = formula.clauses;
    this.literals = entries.map((literal) => 2 * ledger.slotOf[literal >> 1] + (literal & 1));
    this.offset = need.map((needed, clause) => {
      for (let at = start[clause]; at < start[clause + 1]; at++) needed -= entries[at] & 1;
      return -needed;
    });
    this.units = Float64Array.from(
      ledger.amounts,
      ({ values }) => PRICE_UNIT * Math.sqrt(values.reduce((sum, amount) => sum + amount ** 2, 1)),
    );
    this.share = floats(ledger.item.length);
    [this.value, this.flow, this.rightShare] = [
      floats(circuit.nodeCount),
      floats(circuit.nodeCount),
      floats(circuit.nodeCount),
    ];
  }

  pointOf({ prices, clauses }: Prices = { prices: this.ledger.averagePrices }): Float64Array {
    const { origin } = this.ledger.mixture.formula;
    const point = floats(origin.length + prices.length);
    for (let clause = 0, earlier = 0; clauses && clause < origin.length; clause++) {
      while (clauses.origin[earlier] < origin[clause]) earlier++;
      if (clauses.origin[earlier] === origin[clause]) point[clause] = clauses.reward[earlier];
    }
    prices.forEach((price, limit) => (point[origin.length + limit] = price * this.units[limit]));
    return point;
  }

  at(point: Float64Array, softness: number, slope: Float64Array): number {
    const { ledger, share, literals, offset } = this;
    const { circuit, formula, limits } = ledger.mixture;
    const { start } = formula.clauses;
    const { worth, refund } = this.worthAt(point);
    let bound = refund + this.soften(worth, softness);
    for (let slot = circuit.leafCount; slot < worth.length; slot++) {
      const own = worth[slot];
      share[slot] = own >= softness ? 1 : own <= -softness ? 0 : (own + softness) / (2 * softness);
      bound += own >= softness ? own : softness * share[slot] * share[slot];
    }

    for (let clause = 0; clause < offset.length; clause++) {
      let surplus = offset[clause];
      for (let at = start[clause]; at < start[clause + 1]; at++)
        surplus += (1 - 2 * (literals[at] & 1)) * share[literals[at] >> 1];
      slope[clause] = surplus;
    }
    ledger.amounts.forEach((amounts, limit) => {
      slope[offset.length + limit] = (limits[limit].most - dot(amounts, share)) / this.units[limit];
    });
    this.budget.spend(2 * (circuit.nodeCount + literals.length + ledger.entryCount) + 100);
    return bound;
  }

  relaxationAt(point: Float64Array): Omit<Relaxation, 'shares'> {
    const { ledger, budget, value } = this;
    const { circuit, formula } = ledger.mixture;
    const { start } = formula.clauses;
    const { prices, refund, worth } = this.worthAt(point);
    const reward = point.subarray(0, formula.clauseCount);
    const paid = reward.reduce((sum, own, clause) => sum + own * (start[clause + 1] - start[clause]), 0);
    const own = worth.subarray(circuit.leafCount);
    const gains = own.reduce((sum, amount) => sum + Math.max(0, amount), 0);
    value.set(worth.subarray(0, circuit.leafCount));
    return {
      prices,
      clauses: { origin: formula.origin, reward },
      valuation: propagate(circuit, value, refund + gains + ledger.marginAt(prices, paid), budget),
      fix(affordable) {
        const values = formula.blank();
        ledger.slotOf.forEach((slot, variable) => {
          values[variable] =
            slot >= circuit.leafCount && Math.abs(worth[slot]) > affordable ? Number(worth[slot] > 0) : FREE;
        });
        return values;
      },
    };
  }

  private worthAt(point: Float64Array): { prices: Float64Array; worth: Float64Array; refund: number } {
    const { ledger, literals, offset } = this;
    const { start } = ledger.mixture.formula.clauses;
    const prices = this.units.map((unit, limit) => point[offset.length + limit] / unit);
    const worth = ledger.worthAt(prices);
    let refund = ledger.refundAt(prices);
    for (let clause = 0; clause < offset.length; clause++) {
      const reward = point[clause];
      if (reward === 0) continue;
      refund += reward * offset[clause];
      for (let at = start[clause]; at < start[clause + 1]; at++)
        worth[literals[at] >> 1] += (1 - 2 * (literals[at] & 1)) * reward;
    }
    return { prices, worth, refund };
  }

  /** The circuit's softened value, going up, and then the share of each leaf, going down. */
  private soften(worth: Float64Array, softness: number): number {
    const { value, flow, rightShare } = this;
    const { leafCount, nodeCount, root, isOr, left, right } = this.ledger.mixture.circuit;
    value.set(worth.subarray(0, leafCount));
    for (let gate = leafCount; gate < nodeCount; gate++) {
      const first = value[left[gate]];
      const second = value[right[gate]];
      if (!isOr[gate]) value[gate] = first + second;
      else {
        const lead = second - first;
        const share = (rightShare[gate] =
          lead >= softness ? 1 : lead <= -softness ? 0 : (lead + softness) / (2 * softness));
        value[gate] = lead >= softness ? second : first + softness * share * share;
      }
    }
    flow.fill(0)[root] = 1;
    for (let gate = nodeCount - 1; gate >= leafCount; gate--) {
      const own = flow[gate];
      if (own === 0) continue;
      flow[left[gate]] += isOr[gate] ? own - own * rightShare[gate] : own;
      flow[right[gate]] += isOr[gate] ? own * rightShare[gate] : own;
    }
    this.share.set(flow.subarray(0, leafCount));
    return value[root];
  }
}
