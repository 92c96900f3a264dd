// Within one spanning forest, the best connected selection is a tree knapsack, which the engine solves exactly. So this draws
// a forest around the selection in hand, solves it, and goes on from the result. Near one vertex the paths are drawn afresh,
// at shaken costs, so that they can be exchanged for others. Other forests follow the points of branch and cut. It proves nothing.
import { listOf } from '../../graph/digraph.js';
import type { Forest } from '../../graph/paths.js';
import { alongForest, type Network } from '../../model/network.js';
import type { Assignment } from '../../model/propagator.js';
import { restrictedTo } from '../../model/view.js';
import { bytes, flagsAt, floats } from '../../support/arrays.js';
import { Random } from '../../support/random.js';
import type { Context, Technique } from '../context.js';
import { recentPoints } from '../linear/branch-and-cut.js';
import { growForest } from './growth.js';
import { pricesOf } from './prices.js';
import { demandsOf, rootsOf } from './reach.js';

/** The share of its cost that a vertex keeps where the forest should go through it. */
const TINY = 1e-6;

export const FORESTS: Technique = {
  name: 'forests',
  kind: 'connected',
  begin() {
    const random = new Random(1);
    let [seen, selection]: (number[] | undefined)[] = [];
    return async (context) => {
      const { incumbent, meter, tuning, allowance } = context;
      const { workPerForest, workPerForestItem, forestAllowance, forestAllowancePerItem } = tuning.networks;
      const [network, points] = [context.model as Network, context.shared(recentPoints)];
      const forester = new Forester(network, random, context);
      for (let step = 0, end = meter.work + allowance; meter.work < end && !incumbent.isSettled; step++) {
        if (incumbent.ways !== seen) selection = seen = incumbent.ways;
        const point = step % 2 === 0 ? points.pop() : undefined;
        const forest = point ? forester.drawAlong(point) : forester.drawAround(selection ?? []);
        meter.spend(workPerForest + workPerForestItem * network.size.length);
        const work = forestAllowance + forestAllowancePerItem * network.size.length;
        selection =
          (await context.solve(restrictedTo(network, alongForest(network, forest)), work, incumbent.profit)).ways ??
          selection;
      }
      return true;
    };
  },
};

class Forester {
  private readonly roots: number[];
  private readonly values: Assignment;
  /** The median of what the items that are not excluded are charged, apart from those that are charged nothing. */
  private readonly typicalCharge: number;

  constructor(
    private readonly network: Network,
    private readonly random: Random,
    private readonly context: Context,
  ) {
    [this.roots, this.values] = [rootsOf(network), demandsOf(network)];
    const { worths } = context.shared(pricesOf).valuation();
    const charges = worths
      .map((worth, item) => Math.max(0, network.profit[item]) - worth)
      .filter((charge, item) => charge > 0 && this.values[item] !== 0);
    this.typicalCharge = charges.sort()[charges.length >> 1] ?? 1;
  }

  drawAround(selection: number[]): Forest {
    const { network, random, values } = this;
    const { noise, priceSpread } = this.context.tuning.networks;
    const worths = this.worthsAt(priceSpread ** (2 * random.fraction() - 1));
    const [isChosen, isLoose] = [flagsAt(selection, worths.length), this.looseAround(selection)];
    const shake = noise * random.fraction();
    const costs = this.costsOf(worths);
    for (let vertex = 0; vertex < network.graph.vertexCount; vertex++)
      costs[vertex] *= isChosen[vertex] && !isLoose[vertex] ? TINY : 1 + shake * (2 * random.fraction() - 1);
    const isKept = (vertex: number): boolean =>
      values[vertex] === 1 || (isChosen[vertex] === 1 && (!isLoose[vertex] || worths[vertex] > 0));
    return growForest(network.graph, this.roots, costs, [isKept, (vertex) => worths[vertex] > 0], this.context.meter);
  }

  /** A forest that follows a fractional selection, which has a share for each vertex. */
  drawAlong(shares: Float64Array): Forest {
    const worths = this.worthsAt(1);
    const costs = this.costsOf(worths).map((cost, vertex) => cost * Math.max(TINY, 1 - shares[vertex]));
    const threshold = (1 + 3 * this.random.fraction()) / 5;
    const isKept = (vertex: number): boolean => shares[vertex] > (worths[vertex] > 0 ? threshold : 1 - TINY);
    return growForest(
      this.network.graph,
      this.roots,
      costs,
      [isKept, (vertex) => worths[vertex] > 0],
      this.context.meter,
    );
  }

  private worthsAt(factor: number): Float64Array {
    return this.context.shared(pricesOf).scaled(factor).valuation().worths;
  }

  /** By vertex: what taking it loses. Those that pay cost next to nothing, with ties broken at random. */
  private costsOf(worths: Float64Array): Float64Array {
    const { network, values, random } = this;
    const least = this.context.tuning.networks.leastCost * this.typicalCharge;
    const costs = floats(network.graph.vertexCount);
    for (let vertex = 0; vertex < costs.length; vertex++) {
      const own = values[vertex] === 1 ? 0 : Math.max(0, -worths[vertex]) + least * random.fraction();
      costs[vertex] = values[vertex] === 0 ? Infinity : own + TINY * least;
    }
    return costs;
  }

  /** Some vertices near a chosen one: from a few to all, with each order of magnitude as likely. */
  private looseAround(selection: number[]): Uint8Array {
    const [{ graph }, { random }] = [this.network, this];
    const isLoose = bytes(graph.vertexCount);
    const center = selection[random.below(selection.length)];
    const count = 4 * graph.vertexCount ** random.fraction();
    const ball = center < graph.vertexCount ? [center] : [];
    for (const vertex of ball) isLoose[vertex] = 1;
    for (let next = 0; next < ball.length && ball.length < count; next++) {
      for (const lists of [graph.successors, graph.predecessors]) {
        for (const other of listOf(lists, ball[next])) {
          if (!isLoose[other]) ball.push(other);
          isLoose[other] = 1;
        }
      }
    }
    return isLoose;
  }
}
