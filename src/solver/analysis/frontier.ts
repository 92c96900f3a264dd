import { emptyIncumbent, type Incumbent } from '../../search/problem/incumbent.js';
import type { Residual } from '../../search/problem/residual.js';
import { CircuitBuilder } from '../../circuit/builder.js';
import { withLeaves, type Circuit } from '../../circuit/circuit.js';
import { exactCurve } from '../../search/exact/engine/curve.js';
import type { Point } from '../../search/relaxations/passes.js';
import type { FrontierAnswer, StoppedBy } from '../../generated/types.js';
import type { Instance } from '../../instance/instance.js';
import { allowsNothing, type Model } from '../../model/model.js';
import { isNetwork, type Network } from '../../model/network.js';
import { translate } from '../../model/translate.js';
import { magnitude, sequence, sumAt } from '../../support/arrays.js';
import { Meter, limitOf, WORK_PER_MILLISECOND } from '../../support/meter.js';
import {
  ALL_TECHNIQUES,
  optimize,
  optimizeModel,
  rosterOf,
  withoutHighs,
  type Settings,
  type Techniques,
} from '../optimize.js';
import { makePlan } from '../plan.js';
import { meterFor, type Run } from '../run.js';

const QUICK_ALLOWANCE = 2e7;
/** Capacities, in sixteenths, that are solved one by one in case the exact curve takes too long. */
const SAMPLES = [16, 8, 4, 12, 2, 6, 10, 14, 1, 3, 5, 7, 9, 11, 13, 15];
const SAMPLING_SHARE = 0.1;

/** The best profit for every capacity, or as many attainable points as time and memory allow. */
export async function frontier(
  instance: Instance,
  run: Run,
  techniques: Techniques = ALL_TECHNIQUES,
): Promise<FrontierAnswer> {
  const meter = meterFor(instance, run, rosterOf(techniques, run.without));
  const tracer = new Tracer(meter, instance.timeLimitMs, techniques);
  let stoppedBy: StoppedBy = 'proof';
  const { model } = translate(instance);
  if (allowsNothing(model)) tracer.found.push({ size: 0, profit: 0 });
  try {
    const residual = isNetwork(model)
      ? undefined
      : makePlan(model, { ...techniques, first: techniques.later }, meter).residual;
    if (residual) await tracer.trace(residual);
    else if (isNetwork(model)) await tracer.traceNetwork(model);
  } catch (error) {
    stoppedBy = limitOf(error);
  }

  const points = paretoPoints(tracer.found);
  const isComplete = stoppedBy === 'proof';
  return {
    status: points.length > 0 ? (isComplete ? 'optimal' : 'feasible') : isComplete ? 'infeasible' : 'unknown',
    stoppedBy,
    points: thin(points, instance.maxPoints).map(({ size, profit }) => ({
      size: instance.sizeScale.restore(size),
      profit: instance.profitScale.restore(profit),
    })),
    ...(points.length > instance.maxPoints && { thinned: true }),
    ...(instance.tolerance && { tolerance: instance.tolerance }),
  };
}

/** A problem that can be searched under any capacity. */
interface Searchable {
  readonly model: Model;
  /** About how many entries it has. */
  readonly size: number;
  search(capacity: number, incumbent: Incumbent, settings: Settings): Promise<void>;
}

class Tracer {
  /** Attainable points, in no order. */
  found: Point[] = [];

  constructor(
    private readonly meter: Meter,
    private readonly timeLimitMs: number,
    private readonly techniques: Techniques,
  ) {}

  async trace(residual: Residual): Promise<void> {
    const { meter } = this;
    const { capacity, fixedProfit, model } = residual;
    const traceCircuit = (circuit: Circuit): void => {
      const fixedSize = model.capacity - capacity;
      this.found = exactCurve(circuit, capacity, meter).map(({ size, profit }) => ({
        size: size + fixedSize,
        profit: profit + fixedProfit,
      }));
    };
    if (residual.suitsEngine && meter.attempt(QUICK_ALLOWANCE, () => traceCircuit(residual.circuit)) === 'done') return;
    await this.sample(this.searchableOf(residual));
    if (residual.suitsEngine) return traceCircuit(residual.circuit);
    // A formula is swept alone, unless it is all there is, or shares more than the capacity with the circuit.
    if (residual.circuit.leafCount === 1 || residual.isLinked || residual.limits.length > 1) {
      return void (await this.sweep(this.searchableOf(residual), model.capacity, (point) => this.found.push(point)));
    }
    const paretoList = await this.sweep(this.searchableOf(residual.withOnly(residual.formula, [], meter)), capacity);
    traceCircuit(withParetoList(residual.circuit, paretoList, meter));
  }

  async traceNetwork(model: Network): Promise<void> {
    const problem: Searchable = {
      model,
      size: 20 * model.graph.successors.entries.length,
      search: (capacity, incumbent, settings) => optimizeModel({ ...model, capacity }, incumbent, this.meter, settings),
    };
    await this.sample(problem);
    await this.sweep(problem, model.capacity, (point) => this.found.push(point));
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
    const { meter, timeLimitMs } = this;
    const share = (SAMPLING_SHARE * timeLimitMs) / SAMPLES.length;
    const settings = { techniques: withoutHighs(this.techniques) };
    const allowance = share * WORK_PER_MILLISECOND + 200 * problem.size;
    const largest = Math.min(problem.model.capacity, magnitude(problem.model.size));
    for (const sixteenths of SAMPLES) {
      const capacity = Math.floor((largest / 16) * sixteenths);
      await meter.attemptAsync(allowance, () => this.solve(problem, capacity, settings, this.found));
    }
  }

  /** The problem's curve, by one solve for each point, from the largest down. */
  private async sweep(problem: Searchable, largest: number, onPoint?: (point: Point) => void): Promise<Point[]> {
    const settings = { techniques: this.techniques };
    const points: Point[] = [];
    for (let room = largest; room >= 0;) {
      const known = points.length;
      await this.solve(problem, room, settings, points);
      if (points.length === known) break;
      onPoint?.(points[known]);
      room = points[known].size - 1;
    }
    return paretoPoints(points);
  }

  /** Adds the best point that is found, even if the solve is interrupted. */
  private async solve(problem: Searchable, capacity: number, settings: Settings, points: Point[]): Promise<void> {
    const incumbent = emptyIncumbent({ ...problem.model, capacity });
    try {
      await problem.search(capacity, incumbent, settings);
    } finally {
      if (incumbent.items) points.push({ size: sumAt(problem.model.size, incumbent.items), profit: incumbent.profit });
    }
  }
}

/** The circuit joined with a choice of exactly one of the points. With no points, nothing fits. */
function withParetoList(circuit: Circuit, points: Point[], meter: Meter): Circuit {
  const paretoList = points.length > 0 ? points : [{ size: 2 ** 53, profit: 0 }];
  const extended = (field: keyof Point): Float64Array =>
    Float64Array.from([...circuit[field], ...paretoList.map((point) => point[field])]);
  const builder = new CircuitBuilder({ size: extended('size'), profit: extended('profit') }, meter);
  const choice = paretoList
    .map((_, index) => builder.take(circuit.leafCount + index))
    .reduce((first, second) => builder.or(first, second));
  return builder.finish(
    builder.and(builder.embed(withLeaves(circuit, { item: sequence(circuit.leafCount) }))[circuit.root], choice),
  );
}

function paretoPoints(points: Point[]): Point[] {
  const kept: Point[] = [];
  for (const point of points.sort((a, b) => a.size - b.size || b.profit - a.profit)) {
    if (kept.length === 0 || point.profit > kept.at(-1)!.profit) kept.push(point);
  }
  return kept;
}

/** Both ends, and between them the best point within each of evenly spaced sizes, or else the next one. */
function thin(points: Point[], most: number): Point[] {
  if (points.length <= most) return points;
  const last = points.length - 1;
  const spacing = (points[last].size - points[0].size) / (most - 1);
  const kept = [points[0]];
  for (let slot = 1, index = 0; slot < most - 1; slot++) {
    index++;
    while (index < last - (most - 1 - slot) && points[index + 1].size <= points[0].size + slot * spacing) index++;
    kept.push(points[index]);
  }
  kept.push(points[last]);
  return kept;
}
