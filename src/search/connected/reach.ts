// Presolve by distances: a vertex cannot be chosen if its shortest path to a root does not fit beside what must be chosen.
import { distancesTo, sinksOf } from '../../graph/paths.js';
import { itemsAndArcsOf, reduceNetwork, type Network } from '../../model/network.js';
import { FREE, type Assignment } from '../../model/propagator.js';
import { floats, indicesWhere } from '../../support/arrays.js';
import type { Meter } from '../../support/meter.js';
import { once, type Technique } from '../context.js';
import type { Model } from '../../model/model.js';

export const REACH: Technique = {
  name: 'reach',
  kind: 'connected',
  begin: once((context) => {
    const [network, { incumbent, meter }] = [context.model as Network, context];
    const far = outOfReach(network, meter);
    const reduced =
      far.length > 0 ? reduceNetwork({ ...network, exclude: [...network.exclude, ...far] }, rootsOf(network)) : network;
    meter.spend(30 * itemsAndArcsOf(network));
    const values = demandsOf(reduced);
    if (reduced.include.some((item) => values[item] === 0)) incumbent.complete();
    else context.narrow({ ...reduced, constraint: 'connected' });
  }),
};

/** The sinks that are not excluded. */
export function rootsOf(network: Network): number[] {
  const values = demandsOf(network);
  return sinksOf(network.graph).filter((sink) => values[sink] !== 0);
}

/** By item: 1 if it is included, 0 if it is excluded, and otherwise `FREE`. */
export function demandsOf({ size, include, exclude }: Model): Assignment {
  const values = new Int8Array(size.length).fill(FREE);
  for (const item of include) values[item] = 1;
  for (const item of exclude) values[item] = 0;
  return values;
}

/** The vertices that are not excluded, and that no selection can have. O(m log n). */
function outOfReach(network: Network, meter: Meter): number[] {
  const [{ graph, size, capacity }, roots, values] = [network, rootsOf(network), demandsOf(network)];
  const costs = floats(graph.vertexCount);
  let room = capacity;
  for (let item = 0; item < size.length; item++) if (values[item] === 1) room -= size[item];
  for (let vertex = 0; vertex < costs.length; vertex++)
    costs[vertex] = values[vertex] === FREE ? size[vertex] : values[vertex] === 1 ? 0 : Infinity;
  const distance = distancesTo(graph, roots, costs, meter);
  return indicesWhere(costs.length, (vertex) => values[vertex] !== 0 && distance[vertex] > room);
}
