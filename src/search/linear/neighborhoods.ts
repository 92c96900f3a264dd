// Neighborhoods from the relaxation (RINS: Danna, Rothberg and Le Pape 2005). The columns at which a branch's point agrees with
// the incumbent are held, and the rest is searched for a while. With no incumbent, those that are whole are held. They get a
// share of the work, which falls while they gain nothing. It proves nothing.
import { FREE } from '../../model/propagator.js';
import { restrictedTo } from '../../model/view.js';
import { copyOf, floats } from '../../support/arrays.js';
import { Random } from '../../support/random.js';
import type { Tools } from '../context.js';
import type { LinearBrancher } from './brancher.js';
import { presolved, shareFixed } from './domain.js';
import { NONE, valuesOf, type Program } from './program.js';

export const RINS = 'RINS';
const AGREEMENT = 0.01;

/** By way, for other techniques to follow: how much of it some recent points of the relaxation take. */
export const recentPoints = (): Float64Array[] => [];

export class Neighborhoods {
  private readonly random = new Random(1);
  /** The point that the next is drawn around, and the work from which a point is taken for that. */
  private point?: Float64Array;
  private dueAt = 0;
  private share: number;

  constructor(
    private readonly tools: Tools,
    private readonly solve: (program: Program, tools: Tools) => void,
    private readonly points?: Float64Array[],
  ) {
    this.share = tools.tuning.rins.mostShare;
  }

  get isDue(): boolean {
    return this.point !== undefined;
  }

  note(point: Float64Array, { model, way, fixed }: Program): void {
    const [{ points }, { meter, tuning }] = [this, this.tools];
    if (meter.work >= this.dueAt) this.point = point.slice(0, way.length);
    if (!points) return;
    const shares = floats(model.size.length);
    for (const own of fixed) shares[own] = 1;
    way.forEach((own, column) => own !== NONE && (shares[own] = point[column]));
    if (points.push(shares) > tuning.rins.mostPoints) points.splice(this.random.below(points.length), 1);
  }

  search({ program, root, relaxation }: LinearBrancher): void {
    const { incumbent, meter, tuning } = this.tools;
    const { firstWork, workPerColumn, leastHeldShare, mostShare, leastShare, decay } = tuning.rins;
    const { model, way, decisionCount } = program;
    const [point, startedAt, { profit }] = [this.point!, meter.work, incumbent];
    this.point = undefined;
    const [known, values] = [incumbent.ways && valuesOf(program, incumbent.ways), copyOf(root!.values)];
    for (let column = 0; column < decisionCount; column++) {
      const value = known?.[column] ?? Math.round(point[column]);
      if (values[column] === FREE && Math.abs(point[column] - value) < AGREEMENT) values[column] = value;
    }
    meter.work += 10 * model.size.length;
    if (shareFixed(values.subarray(0, decisionCount)) >= leastHeldShare) {
      meter.roster.run(RINS, () => {
        const part = presolved({ ...program, cuts: relaxation.cuts }, values, meter);
        const tools = { incumbent: incumbent.through(restrictedTo(model, model)), meter, tuning };
        if (part) meter.attempt(firstWork + workPerColumn * way.length, () => this.solve(part, tools));
      });
    }
    this.share = incumbent.profit > profit ? mostShare : Math.max(leastShare, decay * this.share);
    this.dueAt = meter.work + (meter.work - startedAt) / this.share;
  }
}
