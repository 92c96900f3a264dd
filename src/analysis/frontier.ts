import { CircuitBuilder } from '../circuit/builder.js';
import { withLeaves, type Circuit } from '../circuit/circuit.js';
import { digraphOf, type Digraph } from '../graph/digraph.js';
import { verified } from '../instance/describe.js';
import type { Instance } from '../instance/instance.js';
import { sizeOf } from '../instance/totals.js';
import { allowsNothing, type Model } from '../model/model.js';
import { isNetwork } from '../model/network.js';
import { translate, withoutWays, type Translation } from '../model/translate.js';
import {
  compile,
  exactCurve,
  Incumbent,
  Search,
  withoutHighs,
  type Curve,
  type Means,
  type Point,
  type Residual,
  type Strategy,
} from '../search/index.js';
import { gather, magnitude, sequence, sumAt } from '../support/arrays.js';
import { WORK_PER_MILLISECOND, type Meter } from '../support/meter.js';
import { coarseToFine, paretoPoints, thin } from './points.js';

const QUICK_ALLOWANCE = 2e7;
/** Capacities, in sixteenths, that are solved one by one in case the exact curve takes too long. */
const SAMPLES = [16, 8, 4, 12, 2, 6, 10, 14, 1, 3, 5, 7, 9, 11, 13, 15];
const SAMPLING_SHARE = 0.1;

/** A point with a selection that attains it. */
interface Attained extends Point {
  readonly items: number[];
}

/** A model that is searched under many capacities, with its residual problem if it has one. */
interface Searchable {
  readonly model: Model;
  readonly residual?: Residual;
}

export class Tracer {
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
    private readonly strategy: Strategy,
  ) {
    this.translation = withoutWays(translate(instance), meter);
  }

  async run(): Promise<undefined> {
    const { model } = this.translation;
    if (allowsNothing(model)) this.record({ size: 0, profit: 0, items: [] });
    if (isNetwork(model)) {
      await this.sample({ model });
      return void (await this.sweep({ model }, this.record));
    }
    const { residual, reduction } = compile(model, this.means);
    if (reduction) this.restore = (items) => reduction.lift(items);
    if (residual) await this.trace(residual);
    return undefined;
  }

  /** Nothing can be fixed for all capacities at once, so wide circuits are built from the start. */
  private get means(): Means {
    const { tuning } = this.strategy;
    const { later } = tuning.decompositions;
    return { meter: this.meter, tuning: { ...tuning, decompositions: { first: later, later } } };
  }

  /** Throws unless the selection is feasible, with just this size and this profit. Linear. */
  private readonly record = ({ size, profit, items }: Attained): void => {
    const { instance } = this;
    const selection = verified(instance, this.translation, { ways: this.restore(items), profit, bound: profit });
    if (sizeOf(instance, selection) !== size) throw new Error('A point of the frontier failed its verification');
    this.found.push({ size, profit });
  };

  private async trace(residual: Residual): Promise<void> {
    const { meter, means } = this;
    const { circuit, capacity, model, formula } = residual;
    let curve: Curve | undefined;
    if (residual.suitsEngine) meter.attempt(QUICK_ALLOWANCE, () => (curve = exactCurve(circuit, capacity, means)));
    if (!curve) await this.sample({ model, residual });
    if (residual.suitsEngine) return this.adopt(curve ?? exactCurve(circuit, capacity, means), residual);
    // A formula is swept alone, unless it is all there is, or shares more than the capacity with the circuit.
    if (circuit.leafCount === 1 || residual.isLinked || residual.limits.length > 1)
      return this.sweep({ model, residual }, this.record);
    const points: Attained[] = [];
    const alone = modelOfFormula(residual);
    const onPoint = (point: Attained): number =>
      points.push({ ...point, items: point.items.map((variable) => formula.item[variable]) });
    await this.sweep({ model: alone, residual: compile(alone, means).residual }, onPoint);
    this.adopt(curveBeside(circuit, paretoPoints(points), capacity, means), residual);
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

  private async sample(problem: Searchable): Promise<void> {
    const { model, residual } = problem;
    const share = (SAMPLING_SHARE * (this.instance.workLimit ?? this.instance.timeLimitMs)) / SAMPLES.length;
    const entries = residual?.formula.clauses.entries ?? (model.graph as Digraph).successors.entries;
    const allowance = share * WORK_PER_MILLISECOND + 200 * ((residual?.circuit.nodeCount ?? 0) + 20 * entries.length);
    const largest = Math.min(model.capacity, magnitude(model.size));
    for (const sixteenths of SAMPLES) {
      const capacity = Math.floor((largest / 16) * sixteenths);
      await this.meter.attemptAsync(allowance, () =>
        this.solve(problem, capacity, withoutHighs(this.strategy), this.record),
      );
    }
  }

  /** The problem's curve, by one solve for each point, from the largest down. */
  private async sweep(problem: Searchable, onPoint: (point: Attained) => void): Promise<void> {
    for (let room = problem.model.capacity; room >= 0;) {
      const capacity = room;
      room = -1;
      await this.solve(problem, capacity, this.strategy, (point) => {
        room = point.size - 1;
        onPoint(point);
      });
    }
  }

  /** Gives the best point that is found, even if the solve is interrupted. */
  private async solve(
    problem: Searchable,
    capacity: number,
    strategy: Strategy,
    onPoint: (point: Attained) => void,
  ): Promise<void> {
    const model = { ...problem.model, capacity };
    const incumbent = Incumbent.of(model);
    try {
      await new Search(problem.residual?.withNumbers({ capacity }) ?? model, incumbent, this.meter, strategy).run();
    } finally {
      const { ways, profit } = incumbent;
      if (ways) onPoint({ size: sumAt(model.size, ways), profit, items: ways });
    }
  }
}

/** The formula of a residual problem as a model of its own, whose items are its variables. */
function modelOfFormula({ model, formula: { item, clauses }, capacity }: Residual): Model {
  const [size, profit, graph] = [gather(model.size, item), gather(model.profit, item), digraphOf(item.length, [], [])];
  return {
    ...model,
    capacity,
    size,
    profit,
    graph,
    clauses,
    include: [],
    exclude: [],
    firstPiece: undefined,
    copies: undefined,
  };
}

/** The curve of the circuit joined with a choice of exactly one of the points. With no points, nothing fits. */
function curveBeside(circuit: Circuit, paretoList: Attained[], capacity: number, means: Means): Curve {
  if (paretoList.length === 0) return { points: [], trace: () => {} };
  const { leafCount } = circuit;
  const extended = (field: keyof Point): Float64Array =>
    Float64Array.from([...circuit[field], ...paretoList.map((point) => point[field])]);
  const builder = new CircuitBuilder({ size: extended('size'), profit: extended('profit') }, means.meter);
  const choice = paretoList
    .map((_, index) => builder.take(leafCount + index))
    .reduce((first, second) => builder.or(first, second));
  const own = builder.embed(withLeaves(circuit, { item: sequence(leafCount) }))[circuit.root];
  const { points, trace } = exactCurve(builder.finish(builder.and(own, choice)), capacity, means);
  const itemsOf = (leaf: number): number | number[] =>
    leaf < leafCount ? circuit.item[leaf] : paretoList[leaf - leafCount].items;
  return { points, trace: (places, visit) => trace(places, (leaves, place) => visit(leaves.flatMap(itemsOf), place)) };
}
