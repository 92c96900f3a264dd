// Strategic oscillation for several limits and no logic, after Vasquez and Hao (2001). It keeps the profit at the target or above, and
// lowers by how much the limits are overstepped, until they are not. A step swaps two items or flips one, among those that the
// prices leave most in doubt, and never comes back to a selection that it has met. O(core² × limits) a step. It proves nothing.
import { bytes, floats, indicesWhere, integers, meanOfPositive, sequence } from '../../support/arrays.js';
import { Random, scramble } from '../../support/random.js';
import { addTo, denseOf } from '../../support/sparse.js';
import { offerTo, programOfFormula, type Program } from '../linear/program.js';
import type { Technique, Context } from '../context.js';

const HASH_BITS = 22;

export const OSCILLATION: Technique = {
  name: 'strategic oscillation',
  kind: 'plain',
  appliesTo: ({ residual: { limits }, incumbent, tuning }) =>
    limits.length > 2 && limits.length <= tuning.oscillation.mostLimits && incumbent.ways !== undefined,
  begin() {
    const random = new Random(1);
    let isMet: Uint8Array | undefined;
    return (context) => {
      const { residual, meter, incumbent, tuning, allowance } = context;
      const flat = residual.flatten(meter);
      if (!flat || flat.formula.clauseCount > 0) return false;
      const program = programOfFormula(flat);
      const reduced = program.profit.slice();
      program.rows.forEach(({ amounts }, row) => addTo(reduced, amounts, -context.dual.prices[row]));
      const inDoubt = sequence(reduced.length).sort((a, b) => Math.abs(reduced[a]) - Math.abs(reduced[b]));
      for (const end = meter.work + allowance; meter.work < end && !incumbent.isSettled;) {
        const { smallestCore, fewestSteps, mostSteps } = tuning.oscillation;
        const steps = fewestSteps * (mostSteps / fewestSteps) ** random.fraction();
        const core = inDoubt.subarray(0, (smallestCore + program.rows.length / 2) * (1 + random.fraction()));
        const isChosen = Uint8Array.from(reduced, (own) => Number(own > 0));
        for (const column of core.subarray(0, core.length / 2)) isChosen[column] = random.below(2);
        const walk = new Walk(program, core, isChosen, (isMet ??= bytes(1 << HASH_BITS)).fill(0), context);
        for (let step = 0; step < steps && meter.work < end + allowance && walk.step(); step++);
      }
      return true;
    };
  },
};

/** The core's variables go by their places. One more place stands for no variable, which makes a flip a swap. */
class Walk {
  private readonly profit: Float64Array;
  /** By place and then by row, in units of the row's typical amount. */
  private readonly amounts: Float64Array;
  private readonly excess: Float64Array;
  private readonly rest: Float64Array;
  private readonly keys: Int32Array;
  private total: number;
  private hash = 0;

  constructor(
    private readonly program: Program,
    private readonly core: Int32Array,
    private readonly isChosen: Uint8Array,
    private readonly isMet: Uint8Array,
    private readonly context: Context,
  ) {
    const { rows, profit, fixedProfit } = program;
    [this.profit, this.keys] = [floats(core.length + 1), integers(core.length + 1)];
    [this.amounts, this.excess, this.rest] = [
      floats((core.length + 1) * rows.length),
      floats(rows.length),
      floats(rows.length),
    ];
    this.total = profit.reduce((sum, own, column) => sum + own * isChosen[column], fixedProfit);
    core.forEach((column, place) => {
      this.profit[place] = profit[column];
      this.keys[place] = scramble(column + 1) >>> (32 - HASH_BITS);
    });
    rows.forEach(({ amounts, most }, row) => {
      const [dense, unit] = [denseOf(amounts, profit.length), meanOfPositive(amounts.values.map(Math.abs))];
      core.forEach((column, place) => (this.amounts[place * rows.length + row] = dense[column] / unit));
      this.excess[row] = dense.reduce((sum, own, column) => sum + own * isChosen[column], -most) / unit;
    });
    context.meter.spend(4 * rows.length * profit.length + isMet.length / 64);
  }

  /** False if there is no move. */
  step(): boolean {
    const { core, isChosen, amounts, excess, rest, profit, keys, isMet } = this;
    const { incumbent, meter } = this.context;
    const width = excess.length;
    const placesWith = (value: number): number[] =>
      indicesWhere(core.length + 1, (place) => place === core.length || isChosen[core[place]] === value);
    const candidates = placesWith(0).sort((a, b) => profit[b] - profit[a]);
    // Below the target, any gain will do.
    const least = Math.min(incumbent.target - this.total, 1);
    let [dropped, added, lowest, work] = [-1, -1, Infinity, 20 * core.length];
    for (const out of placesWith(1)) {
      for (let row = 0; row < width; row++) rest[row] = excess[row] - amounts[out * width + row];
      for (let index = 0; index < candidates.length && profit[candidates[index]] - profit[out] >= least; index++) {
        const into = candidates[index];
        let overstep = 0;
        let row = 0;
        for (; row < width && overstep < lowest; row++) {
          const own = rest[row] + amounts[into * width + row];
          overstep += own + Math.abs(own);
        }
        work += row / 2;
        if (overstep < lowest && into !== out && !isMet[this.hash ^ keys[out] ^ keys[into]])
          [dropped, added, lowest] = [out, into, overstep];
      }
    }
    meter.spend(work);
    if (added < 0) return false;
    for (let row = 0; row < width; row++) excess[row] += amounts[added * width + row] - amounts[dropped * width + row];
    for (const place of [dropped, added]) if (place < core.length) isChosen[core[place]] ^= 1;
    this.total += profit[added] - profit[dropped];
    isMet[(this.hash ^= keys[dropped] ^ keys[added])] = 1;
    if (lowest < NEGLIGIBLE) offerTo(incumbent, this.program, isChosen);
    return true;
  }
}

const NEGLIGIBLE = 1e-9;
