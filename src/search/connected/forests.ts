// Within one spanning forest, the best connected selection is a tree knapsack, which the engine solves exactly. So this draws
// a forest around the selection in hand, solves it, and goes on from the result. Near one vertex the paths are drawn afresh,
// at shaken costs, so that they can be exchanged for others. It proves nothing.
import { listOf } from '../../graph/digraph.js';
import type { Forest } from '../../graph/paths.js';
import { bytes, flagsAt, floats } from '../../support/arrays.js';
import { Random } from '../../support/random.js';
import type { Technique } from '../technique.js';
import { TUNING } from '../tuning.js';
import { growForest } from './growth.js';
import { demandsOf } from './reach.js';
import type { NetworkTurn } from './turn.js';

/** The share of its cost that a vertex keeps where the forest should go through it. */
const TINY = 1e-6;

export const FORESTS: Technique<NetworkTurn> = {
  name: 'forests',
  begin() {
    const random = new Random(1);
    let [seen, selection]: (number[] | undefined)[] = [];
    return async (turn) => {
      const { incumbent, meter, allowance } = turn;
      for (const end = meter.work + allowance; meter.work < end && !incumbent.isSettled;) {
        if (incumbent.items !== seen) selection = seen = incumbent.items;
        const forest = drawAround(turn, selection ?? [], random);
        selection = (await turn.solveAlong(forest, incumbent.profit)) ?? selection;
      }
      return true;
    };
  },
};

function drawAround(turn: NetworkTurn, selection: number[], random: Random): Forest {
  const { network, roots, meter } = turn;
  const { graph, size, profit } = network;
  const { noise, priceSpread } = TUNING.networks;
  const price = turn.price * priceSpread ** (2 * random.fraction() - 1);
  const values = demandsOf(network);
  const isChosen = flagsAt(selection, size.length);
  const isLoose = looseAround(turn, selection, random);
  const shake = noise * random.fraction();
  const costs = costsAt(turn, selection.length > 0 ? price : Infinity, random);
  for (let vertex = 0; vertex < graph.vertexCount; vertex++)
    costs[vertex] *= isChosen[vertex] && !isLoose[vertex] ? TINY : 1 + shake * (2 * random.fraction() - 1);
  const pays = (vertex: number): boolean => profit[vertex] > price * size[vertex];
  const isKept = (vertex: number): boolean =>
    values[vertex] === 1 || (isChosen[vertex] === 1 && (!isLoose[vertex] || pays(vertex)));
  return growForest(graph, roots, costs, [isKept, pays], meter);
}

/** A forest that follows a fractional selection, which has a share for each vertex. */
export function drawAlong(turn: NetworkTurn, shares: Float64Array, random: Random): Forest {
  const { network, roots, price, meter } = turn;
  const { graph, size, profit } = network;
  const costs = costsAt(turn, price, random).map((cost, vertex) => cost * Math.max(TINY, 1 - shares[vertex]));
  const pays = (vertex: number): boolean => profit[vertex] > price * size[vertex];
  const threshold = (1 + 3 * random.fraction()) / 5;
  const isKept = (vertex: number): boolean => shares[vertex] > (pays(vertex) ? threshold : 1 - TINY);
  return growForest(graph, roots, costs, [isKept, pays], meter);
}

/**
 * By vertex: what its size is worth beyond its profit, in units of size. Those that pay cost next to nothing, with ties broken at
 * random, and those that are excluded cost infinitely much.
 */
function costsAt({ network, typicalSize }: NetworkTurn, price: number, random: Random): Float64Array {
  const { graph, size, profit, include, exclude } = network;
  const least = TUNING.networks.leastCost * typicalSize;
  const costs = floats(graph.vertexCount);
  for (let vertex = 0; vertex < costs.length; vertex++)
    costs[vertex] = Math.max(0, size[vertex] - profit[vertex] / price) + least * random.fraction() + TINY * least;
  for (const item of include) if (item < costs.length) costs[item] = TINY * least;
  for (const item of exclude) if (item < costs.length) costs[item] = Infinity;
  return costs;
}

/** Some vertices near a chosen one: from a few to all, with each order of magnitude as likely. */
function looseAround({ network: { graph } }: NetworkTurn, selection: number[], random: Random): Uint8Array {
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
