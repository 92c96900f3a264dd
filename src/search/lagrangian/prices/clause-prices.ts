// A bound for any clauses. Each clause pays its price to every true literal and takes back one for each that it needs,
// which never lowers the value of a selection that satisfies it. What remains is the circuit, and variables that are
// independent. So any prices give a bound in one pass. That bound has a kink wherever two choices tie, so to
// find low ones, each choice is softened: within a `softness` of a tie it takes a share of both sides. The softened bound
// is smooth, and is lowered again and again as the softness shrinks. Some hundred passes in all.
import type { Tools } from '../../context.js';
import { propagate } from '../../circuit/valuation.js';
import { FREE } from '../../../model/propagator.js';
import { floats } from '../../../support/arrays.js';
import type { Meter } from '../../../support/meter.js';
import { dot } from '../../../support/sparse.js';
import { Descent } from './descent.js';
import type { Coefficients } from './coefficients.js';
import type { Prices, Relaxation } from './relaxation.js';

export function priceClauses(
  coefficients: Coefficients,
  { incumbent, meter, tuning }: Tools,
  start?: Prices,
): Relaxation {
  const bound = new SoftBound(coefficients, tuning.prices.priceUnit, meter);
  const descent = new Descent(bound.pointOf(start), meter);
  const meanProfit = coefficients.profitScale / coefficients.item.length;
  const ignored = floats(descent.point.length);
  let best = { point: descent.point.slice(), value: bound.at(descent.point, 0, ignored) };
  const allowedGap = (): number => incumbent.epsilon * Math.abs(best.value);
  let shares = bound.share.slice();
  for (
    let softness = meanProfit * (start?.clauses ? tuning.prices.warmSoftness : tuning.prices.firstSoftness);
    best.value >= incumbent.target;
    softness /= tuning.prices.hardening
  ) {
    const soft = descent.run(
      (point, slope) => bound.at(point, softness, slope),
      softness / 2,
      Math.max(tuning.prices.fewestSteps, tuning.prices.stepsPerRoot * Math.sqrt(descent.point.length)),
      Math.max(tuning.prices.leastGain * softness, tuning.prices.leastGainOfGap * allowedGap()),
      incumbent.target,
    );
    bound.at(descent.point, softness, ignored);
    shares = bound.share.slice();
    const hard = bound.at(descent.point, 0, ignored);
    if (hard < best.value) best = { point: descent.point.slice(), value: hard };
    const accuracy = Math.max(
      0.1,
      (tuning.prices.accuracy * meanProfit) / coefficients.item.length,
      tuning.prices.gapAccuracy * allowedGap(),
      start && incumbent.ways ? tuning.prices.branchAccuracy * Math.min(meanProfit / 2, hard - incumbent.target) : 0,
    );
    if (!(soft - hard > accuracy)) break;
  }
  return { ...bound.relaxationAt(best.point), shares: () => shares };
}

/** The bound as a function of a point: the prices of the clauses, and then those of the limits in `units`. */
class SoftBound {
  /** By slot, as of the last call. */
  readonly share: Float64Array;
  /** By entry of the clauses: the slot of its variable, doubled, and 1 more if the literal is negative. */
  private readonly literals: Int32Array;
  /** By clause: its negative literals less its need. */
  private readonly offset: Int32Array;
  /** Chosen so that the price of a limit bends the bound about as much as that of a clause. */
  private readonly units: Float64Array;
  private readonly value: Float64Array;
  private readonly flow: Float64Array;
  private readonly rightShare: Float64Array;

  constructor(
    private readonly coefficients: Coefficients,
    priceUnit: number,
    private readonly meter: Meter,
  ) {
    const { circuit, formula } = coefficients.residual;
    const { start, entries, need } = formula.clauses;
    this.literals = entries.map((literal) => 2 * coefficients.slotOf[literal >> 1] + (literal & 1));
    this.offset = need.map((needed, clause) => {
      for (let at = start[clause]; at < start[clause + 1]; at++) needed -= entries[at] & 1;
      return -needed;
    });
    this.units = Float64Array.from(
      coefficients.amounts,
      ({ values }) => priceUnit * Math.sqrt(values.reduce((sum, amount) => sum + amount ** 2, 1)),
    );
    this.share = floats(coefficients.item.length);
    [this.value, this.flow, this.rightShare] = [
      floats(circuit.nodeCount),
      floats(circuit.nodeCount),
      floats(circuit.nodeCount),
    ];
  }

  pointOf({ prices, clauses }: Prices = { prices: this.coefficients.averagePrices }): Float64Array {
    const { origin } = this.coefficients.residual.formula;
    const point = floats(origin.length + prices.length);
    for (let clause = 0, earlier = 0; clauses && clause < origin.length; clause++) {
      while (clauses.origin[earlier] < origin[clause]) earlier++;
      if (clauses.origin[earlier] === origin[clause]) point[clause] = clauses.clausePrice[earlier];
    }
    prices.forEach((price, limit) => (point[origin.length + limit] = price * this.units[limit]));
    return point;
  }

  at(point: Float64Array, softness: number, slope: Float64Array): number {
    const { coefficients, share, literals, offset } = this;
    const { circuit, formula, limits } = coefficients.residual;
    const { start } = formula.clauses;
    const { reducedProfit, refund } = this.reducedProfitAt(point);
    let bound = refund + this.soften(reducedProfit, softness);
    for (let slot = circuit.leafCount; slot < reducedProfit.length; slot++) {
      const own = reducedProfit[slot];
      share[slot] = own >= softness ? 1 : own <= -softness ? 0 : (own + softness) / (2 * softness);
      bound += own >= softness ? own : softness * share[slot] * share[slot];
    }

    for (let clause = 0; clause < offset.length; clause++) {
      let surplus = offset[clause];
      for (let at = start[clause]; at < start[clause + 1]; at++)
        surplus += (1 - 2 * (literals[at] & 1)) * share[literals[at] >> 1];
      slope[clause] = surplus;
    }
    coefficients.amounts.forEach((amounts, limit) => {
      slope[offset.length + limit] = (limits[limit].most - dot(amounts, share)) / this.units[limit];
    });
    this.meter.spend(2 * (circuit.nodeCount + literals.length + coefficients.entryCount) + 100);
    return bound;
  }

  relaxationAt(point: Float64Array): Omit<Relaxation, 'shares'> {
    const { coefficients, meter, value } = this;
    const { circuit, formula } = coefficients.residual;
    const { start } = formula.clauses;
    const { prices, refund, reducedProfit } = this.reducedProfitAt(point);
    const clausePrice = point.subarray(0, formula.clauseCount);
    const paid = clausePrice.reduce((sum, own, clause) => sum + own * (start[clause + 1] - start[clause]), 0);
    const own = reducedProfit.subarray(circuit.leafCount);
    const gains = own.reduce((sum, amount) => sum + Math.max(0, amount), 0);
    value.set(reducedProfit.subarray(0, circuit.leafCount));
    return {
      prices,
      clauses: { origin: formula.origin, clausePrice },
      valuation: propagate(circuit, value, refund + gains + coefficients.marginAt(prices, paid), meter),
      fix(threshold) {
        const values = formula.blank();
        coefficients.slotOf.forEach((slot, variable) => {
          values[variable] =
            slot >= circuit.leafCount && Math.abs(reducedProfit[slot]) > threshold
              ? Number(reducedProfit[slot] > 0)
              : FREE;
        });
        return values;
      },
    };
  }

  private reducedProfitAt(point: Float64Array): { prices: Float64Array; reducedProfit: Float64Array; refund: number } {
    const { coefficients, literals, offset } = this;
    const { start } = coefficients.residual.formula.clauses;
    const prices = this.units.map((unit, limit) => point[offset.length + limit] / unit);
    const reducedProfit = coefficients.reducedProfitAt(prices);
    let refund = coefficients.refundAt(prices);
    for (let clause = 0; clause < offset.length; clause++) {
      const clausePrice = point[clause];
      if (clausePrice === 0) continue;
      refund += clausePrice * offset[clause];
      for (let at = start[clause]; at < start[clause + 1]; at++)
        reducedProfit[literals[at] >> 1] += (1 - 2 * (literals[at] & 1)) * clausePrice;
    }
    return { prices, reducedProfit, refund };
  }

  /** The circuit's softened value, going up, and then the share of each leaf, going down. */
  private soften(reducedProfit: Float64Array, softness: number): number {
    const { value, flow, rightShare } = this;
    const { leafCount, nodeCount, root, isOr, left, right } = this.coefficients.residual.circuit;
    value.set(reducedProfit.subarray(0, leafCount));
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
