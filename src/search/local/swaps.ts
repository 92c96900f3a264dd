import type { Residual } from '../lagrangian/residual.js';
import type { Technique, Context } from '../context.js';
import { digraphOf, type Lists } from '../../graph/digraph.js';
import type { Formula } from '../../model/formula.js';
import { bytes, floats, gather, integers, meanOfPositive } from '../../support/arrays.js';
import { power } from '../../support/power.js';
import { Random } from '../../support/random.js';

/**
 * Annealing for formulas that only say "at most one of these". A move adds an item and drops its rivals, or drops an item.
 * Each item knows the totals of its chosen rivals, so a move is judged in O(1), and only the few that are made cost more.
 */
export const SWAPS: Technique = {
  name: 'swaps',
  kind: 'plain',
  appliesTo: ({ residual }) => residual.limits.length === 1,
  begin() {
    let swapper: Swapper | undefined;
    let run = 0;
    return (context) => {
      const { residual, meter, tuning, allowance, incumbent } = context;
      if (!swapper) {
        const flat = residual.flatten(meter);
        const rivals = flat && rivalsIn(flat.formula, tuning.swaps.largestGroup);
        if (!rivals) return false;
        swapper = new Swapper(flat, rivals, context);
      }
      const runCount = Math.min(
        tuning.swaps.mostRuns,
        Math.ceil(allowance / (tuning.swaps.shortestRunPerVariable * residual.model.size.length)),
      );
      for (const end = run + runCount; run < end && !incumbent.isSettled; run++)
        swapper.cool(tuning.swaps.schedules[run % tuning.swaps.schedules.length], allowance / runCount);
      return true;
    };
  },
};

function rivalsIn(
  { clauses: { start, entries, need }, variableCount }: Formula,
  largestGroup: number,
): Lists | undefined {
  const isGroup = (needed: number, clause: number): boolean =>
    needed === start[clause + 1] - start[clause] - 1 && needed < largestGroup;
  if (need.length === 0 || !entries.every((literal) => literal & 1) || !need.every(isGroup)) return undefined;
  const tails: number[] = [];
  const heads: number[] = [];
  for (let clause = 0; clause < need.length; clause++) {
    for (let one = start[clause]; one < start[clause + 1]; one++) {
      for (let other = start[clause]; other < start[clause + 1]; other++) {
        tails.push(entries[one] >> 1);
        heads.push(entries[other] >> 1);
      }
    }
  }
  return digraphOf(variableCount, tails, heads).successors;
}

class Swapper {
  private readonly random = new Random(1);
  private readonly size: Float64Array;
  private readonly profit: Float64Array;
  private readonly values: Uint8Array;
  /** By variable: the totals of its chosen rivals. */
  private readonly rivalSize: Float64Array;
  private readonly rivalProfit: Float64Array;
  /** The chosen variables, and by variable its place among them. */
  private readonly members: number[] = [];
  private readonly place: Int32Array;
  private excess: number;
  private total: number;
  private price: number;

  constructor(
    private readonly flat: Residual,
    private readonly rivals: Lists,
    private readonly context: Context,
  ) {
    const { formula, model } = flat;
    this.size = gather(model.size, formula.item);
    this.profit = gather(model.profit, formula.item);
    this.values = bytes(formula.variableCount);
    this.rivalSize = floats(formula.variableCount);
    this.rivalProfit = floats(formula.variableCount);
    this.place = integers(formula.variableCount);
    this.excess = -flat.capacity;
    this.total = flat.fixedProfit;
    this.price = context.dual.prices[0];
  }

  /**
   * The capacity is charged at a price that is steered to hold the walk near it, and the square of the distance is charged too,
   * down to where the two cancel. Every other move also drops a chosen item at random.
   */
  cool([first, last]: number[], work: number): void {
    const { random, size, profit, values, rivalSize, rivalProfit, members } = this;
    const { meter, incumbent, tuning } = this.context;
    const [typicalProfit, typicalSize] = [profit, size].map(meanOfPositive);
    for (const startedAt = meter.work; meter.work < startedAt + work; meter.spend(5 * tuning.swaps.movesPerStep)) {
      const temperature = typicalProfit * first * power(last / first, (meter.work - startedAt) / work);
      const stiffness = temperature / (tuning.swaps.leeway * typicalSize) ** 2;
      const { price } = this;
      const chargeAt = (excess: number): number => {
        const charged = Math.max(excess, -price / (2 * stiffness));
        return charged * (price + stiffness * charged);
      };
      for (let move = 0; move < tuning.swaps.movesPerStep; move++) {
        const variable = random.below(values.length);
        const isChosen = values[variable] === 1;
        const isFree = !isChosen && rivalProfit[variable] === 0 && rivalSize[variable] === 0;
        const dropped = isChosen
          ? variable
          : isFree && move & 1 && members.length > 0
            ? members[random.below(members.length)]
            : -1;
        const gain = (isChosen ? 0 : profit[variable] - rivalProfit[variable]) - (dropped < 0 ? 0 : profit[dropped]);
        const growth = (isChosen ? 0 : size[variable] - rivalSize[variable]) - (dropped < 0 ? 0 : size[dropped]);
        const change = gain - chargeAt(this.excess + growth) + chargeAt(this.excess);
        if (change < 0 && (change < -14 * temperature || change < temperature * Math.log(random.fraction()))) continue;
        if (dropped >= 0) this.toggle(dropped);
        if (!isChosen) this.toggle(variable);
        if (this.excess <= 0 && this.total > incumbent.profit)
          this.flat.offer(incumbent, this.flat.formula.itemsChosen(values));
      }
      this.price = Math.max(0, price + 0.02 * stiffness * this.excess);
    }
  }

  /** Choosing a variable drops its rivals, which drop nothing in turn. */
  private toggle(variable: number): void {
    const { values, rivalSize, rivalProfit, members, place } = this;
    const { start, entries } = this.rivals;
    const sign = 2 * (values[variable] ^= 1) - 1;
    const size = sign * this.size[variable];
    const profit = sign * this.profit[variable];
    this.excess += size;
    this.total += profit;
    if (sign > 0) place[variable] = members.push(variable) - 1;
    else {
      const last = members.pop()!;
      if (last !== variable) members[(place[last] = place[variable])] = last;
    }
    for (let index = start[variable]; index < start[variable + 1]; index++) {
      const rival = entries[index];
      rivalSize[rival] += size;
      rivalProfit[rival] += profit;
      if (sign > 0 && values[rival]) this.toggle(rival);
    }
    this.context.meter.work += 4 + (start[variable + 1] - start[variable]) / 2;
  }
}
