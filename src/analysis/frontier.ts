import { emptyIncumbent, type Incumbent } from '../search/incumbent.js';
import type { Residual } from '../search/lagrangian/residual.js';
import { CircuitBuilder } from '../circuit/builder.js';
import { withLeaves, type Circuit } from '../circuit/circuit.js';
import { exactCurve, type Curve } from '../search/circuit/curve.js';
import type { Point } from '../search/circuit/passes.js';
import type { FrontierAnswer } from '../generated/types.js';
import type { Instance } from '../instance/instance.js';
import { allowsNothing, type Model } from '../model/model.js';
import { isNetwork, type Network } from '../model/network.js';
import { translate, type Translation } from '../model/translate.js';
import { magnitude, sequence, sumAt, weightedSum } from '../support/arrays.js';
import { Meter, limitOf, WORK_PER_MILLISECOND } from '../support/meter.js';
import { verified } from '../instance/describe.js';
import {
  ALL_TECHNIQUES,
  optimize,
  optimizeModel,
  rosterOf,
  withoutHighs,
  type Settings,
  type Techniques,
} from '../solver/optimize.js';
import { makePlan } from '../search/lagrangian/compile.js';
import { meterFor, type Run } from '../solver/run.js';
import { coarseToFine, paretoPoints, thin } from './points.js';

const QUICK_ALLOWANCE = 2e7;
/** Capacities, in sixteenths, that are solved one by one in case the exact curve takes too long. */
const SAMPLES = [16, 8, 4, 12, 2, 6, 10, 14, 1, 3, 5, 7, 9, 11, 13, 15];
const SAMPLING_SHARE = 0.1;

/** The best profit for every capacity, or as many attainable points as time and memory allow. Each point is verified. */
export async function frontier(
  instance: Instance,
  run: Run,
  techniques: Techniques = ALL_TECHNIQUES,
): Promise<FrontierAnswer> {
  const meter = meterFor(instance, run, rosterOf(techniques, run.without));
  const tracer = new Tracer(instance, meter, techniques);
  const stoppedBy = (await tracer.run().catch(limitOf)) ?? 'proof';
  const points = paretoPoints(tracer.found);
  const isComplete = stoppedBy === 'proof';
  return {
    status: points.length > 0 ? (isComplete ? 'optimal' : 'feasible') : isComplete ? 'infeasible' : 'unknown',
    stoppedBy,
    points: thin(points, instance.maxPoints).map((place) => ({
      size: instance.sizeScale.restore(points[place].size),
      profit: instance.profitScale.restore(points[place].profit),
    })),
    ...((tracer.isThinned || points.length > instance.maxPoints) && { thinned: true }),
    ...(instance.tolerance && { tolerance: instance.tolerance }),
  };
}

/** A point with a selection that attains it. */
interface Attained extends Point {
  readonly items: number[];
}

/** A problem that can be searched under any capacity. */
interface Searchable {
  readonly model: Model;
  /** About how many entries it has. */
  readonly size: number;
  search(capacity: number, incumbent: Incumbent, settings: Settings): Promise<void>;
}

class Tracer {
  /** Verified points, in no order. */
  found: Point[] = [];
  /** Whether they are only some of the exact curve's. */
  isThinned = false;
  private readonly translation: Translation;
  /** From the items that are searched to those of the model. */
  private restore = (items: number[]): number[] => items;

  constructor(
    private readonly instance: Instance,
    private readonly meter: Meter,
    private readonly techniques: Techniques,
  ) {
    this.translation = translate(instance);
  }

  async run(): Promise<undefined> {
    const { meter, techniques } = this;
    const { model } = this.translation;
    if (allowsNothing(model)) this.record({ size: 0, profit: 0, items: [] });
    if (isNetwork(model)) return void (await this.traceNetwork(model));
    const { residual, restore } = makePlan(model, { ...techniques, first: techniques.later }, meter);
    this.restore = restore;
    if (residual) await this.trace(residual);
    return undefined;
  }

  /** Throws unless the selection is feasible, with just this size and this profit. Linear. */
  private readonly record = ({ size, profit, items }: Attained): void => {
    const { instance } = this;
    const selection = verified(instance, this.translation, { items: this.restore(items), profit, bound: profit });
    if (weightedSum(instance.size, selection.items, selection.copies) !== size)
      throw new Error('A point of the frontier failed its verification');
    this.found.push({ size, profit });
  };

  private async trace(residual: Residual): Promise<void> {
    const { meter } = this;
    const { circuit, capacity, model } = residual;
    let curve: Curve | undefined;
    if (residual.suitsEngine) meter.attempt(QUICK_ALLOWANCE, () => (curve = exactCurve(circuit, capacity, meter)));
    if (!curve) await this.sample(this.searchableOf(residual));
    if (residual.suitsEngine) return this.adopt(curve ?? exactCurve(circuit, capacity, meter), residual);
    // A formula is swept alone, unless it is all there is, or shares more than the capacity with the circuit.
    if (circuit.leafCount === 1 || residual.isLinked || residual.limits.length > 1)
      return this.sweep(this.searchableOf(residual), model.capacity, this.record);
    const points: Attained[] = [];
    const formula = this.searchableOf(residual.withOnly(residual.formula, [], meter));
    await this.sweep(formula, capacity, (point) => points.push(point));
    this.adopt(curveBeside(circuit, paretoPoints(points), capacity, meter), residual);
  }

  private async traceNetwork(model: Network): Promise<void> {
    const problem: Searchable = {
      model,
      size: 20 * model.graph.successors.entries.length,
      search: (capacity, incumbent, settings) => optimizeModel({ ...model, capacity }, incumbent, this.meter, settings),
    };
    await this.sample(problem);
    await this.sweep(problem, model.capacity, this.record);
  }

  /** Verifies those points of the exact curve that the answer gives. Once all are, they replace the samples. */
  private adopt({ points, trace }: Curve, { model, capacity, fixed, fixedProfit }: Residual): void {
    const { instance, meter } = this;
    const [sampleCount, fixedSize] = [this.found.length, model.capacity - capacity];
    const places = coarseToFine(thin(points, instance.maxPoints));
    trace(places, (items, place) => {
      const { size, profit } = points[place];
      meter.check();
      this.record({ size: size + fixedSize, profit: profit + fixedProfit, items: items.concat(fixed) });
    });
    this.found = this.found.slice(sampleCount);
    this.isThinned = places.length < points.length;
  }

  private searchableOf(residual: Residual): Searchable {
    return {
      model: residual.model,
      size: residual.circuit.nodeCount + 20 * residual.formula.clauses.entries.length,
      search: (capacity, incumbent, settings) =>
        optimize(residual.withNumbers({ capacity }), incumbent, this.meter, settings),
    };
  }

  private async sample(problem: Searchable): Promise<void> {
    const { meter } = this;
    const share = (SAMPLING_SHARE * this.instance.timeLimitMs) / SAMPLES.length;
    const settings = { techniques: withoutHighs(this.techniques) };
    const allowance = share * WORK_PER_MILLISECOND + 200 * problem.size;
    const largest = Math.min(problem.model.capacity, magnitude(problem.model.size));
    for (const sixteenths of SAMPLES) {
      const capacity = Math.floor((largest / 16) * sixteenths);
      await meter.attemptAsync(allowance, () => this.solve(problem, capacity, settings, this.record));
    }
  }

  /** The problem's curve, by one solve for each point, from the largest down. */
  private async sweep(problem: Searchable, largest: number, onPoint: (point: Attained) => void): Promise<void> {
    for (let room = largest; room >= 0;) {
      const capacity = room;
      room = -1;
      await this.solve(problem, capacity, { techniques: this.techniques }, (point) => {
        room = point.size - 1;
        onPoint(point);
      });
    }
  }

  /** Gives the best point that is found, even if the solve is interrupted. */
  private async solve(
    problem: Searchable,
    capacity: number,
    settings: Settings,
    onPoint: (point: Attained) => void,
  ): Promise<void> {
    const incumbent = emptyIncumbent({ ...problem.model, capacity });
    try {
      await problem.search(capacity, incumbent, settings);
    } finally {
      const { items, profit } = incumbent;
      if (items) onPoint({ size: sumAt(problem.model.size, items), profit, items });
    }
  }
}

/** The curve of the circuit joined with a choice of exactly one of the points. With no points, nothing fits. */
function curveBeside(circuit: Circuit, paretoList: Attained[], capacity: number, meter: Meter): Curve {
  if (paretoList.length === 0) return { points: [], trace: () => {} };
  const { leafCount } = circuit;
  const extended = (field: keyof Point): Float64Array =>
    Float64Array.from([...circuit[field], ...paretoList.map((point) => point[field])]);
  const builder = new CircuitBuilder({ size: extended('size'), profit: extended('profit') }, meter);
  const choice = paretoList
    .map((_, index) => builder.take(leafCount + index))
    .reduce((first, second) => builder.or(first, second));
  const own = builder.embed(withLeaves(circuit, { item: sequence(leafCount) }))[circuit.root];
  const { points, trace } = exactCurve(builder.finish(builder.and(own, choice)), capacity, meter);
  const itemsOf = (leaf: number): number | number[] =>
    leaf < leafCount ? circuit.item[leaf] : paretoList[leaf - leafCount].items;
  return { points, trace: (places, visit) => trace(places, (leaves, place) => visit(leaves.flatMap(itemsOf), place)) };
}
