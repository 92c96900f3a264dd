// Draws spanning forests of a network, along paths that are cheap at the shared prices. O(m log n) for each.
import { listOf } from '../../graph/digraph.js';
import { ROOT, type Forest } from '../../graph/paths.js';
import { alongForest, type Network } from '../../model/network.js';
import type { Assignment } from '../../model/propagator.js';
import { restrictedTo } from '../../model/view.js';
import { bytes, flagsAt, floats, indicesWhere, integers } from '../../support/arrays.js';
import { power } from '../../support/power.js';
import type { Random } from '../../support/random.js';
import type { Context } from '../context.js';
import { growForest } from './growth.js';
import { pricesOf } from './prices.js';
import { demandsOf, rootsOf } from './reach.js';

/** The share of its cost that a vertex keeps where the forest should go through it. */
const TINY = 1e-6;

export class Forester {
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

  /** The best selection within a forest, if that has a profit of at least `target`. */
  async solve(forest: Forest, target: number): Promise<number[] | undefined> {
    const { network, context } = this;
    const { workPerForest, workPerForestItem, forestAllowance, forestAllowancePerItem } = context.tuning.networks;
    context.meter.spend(workPerForest + workPerForestItem * network.size.length);
    const work = forestAllowance + forestAllowancePerItem * network.size.length * (1 + network.limits.length);
    return (await context.solve(restrictedTo(network, alongForest(network, forest)), work, target)).ways;
  }

  drawAround(selection: number[]): Forest {
    const { network, random, values } = this;
    const { noise, priceSpread } = this.context.tuning.networks;
    const worths = this.worthsAt(() => power(priceSpread, 2 * random.fraction() - 1));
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
    const worths = this.worthsAt();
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

  /** The vertices that are worth most at the prices, whatever the limits, within a forest that joins all that pay. */
  bestSubtree(): number[] {
    const { network, values } = this;
    const worths = this.worthsAt();
    const waves = [(vertex: number) => values[vertex] === 1, (vertex: number) => worths[vertex] > 0];
    const forest = growForest(network.graph, this.roots, this.costsOf(worths), waves, this.context.meter);
    const childCount = integers(forest.length);
    for (const next of forest) if (next >= 0) childCount[next]++;
    const leavesFirst = indicesWhere(forest.length, (vertex) => childCount[vertex] === 0 && forest[vertex] >= ROOT);
    for (const vertex of leavesFirst) {
      if (values[vertex] === 1) worths[vertex] = Infinity;
      if (forest[vertex] === ROOT) continue;
      worths[forest[vertex]] += Math.max(0, worths[vertex]);
      if (--childCount[forest[vertex]] === 0) leavesFirst.push(forest[vertex]);
    }
    const isChosen = bytes(forest.length);
    for (const vertex of leavesFirst.reverse())
      isChosen[vertex] = Number(worths[vertex] > 0 && (forest[vertex] === ROOT || isChosen[forest[vertex]] === 1));
    return leavesFirst.filter((vertex) => isChosen[vertex]);
  }

  private worthsAt(factorOf = (): number => 1): Float64Array {
    return this.context.shared(pricesOf).scaled(factorOf).valuation().worths;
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
    const count = 4 * power(graph.vertexCount, random.fraction());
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
