// Presolve by distances: a vertex cannot be chosen if its shortest path to a root does not fit beside what must be chosen.
import { distancesTo } from '../../graph/paths.js';
import type { Network } from '../../model/network.js';
import { FREE, type Assignment } from '../../model/propagator.js';
import { floats, indicesWhere } from '../../support/arrays.js';
import type { Meter } from '../../support/meter.js';
import { once, type Technique } from '../technique.js';
import type { NetworkTurn } from './turn.js';

export const REACH: Technique<NetworkTurn> = {
  name: 'reach',
  begin: once((turn) => {
    const { network, roots, meter } = turn;
    const values = demandsOf(network);
    turn.exclude(outOfReach(network, roots, values, meter));
  }),
};

/** By item: 1 if it is included, 0 if it is excluded, and otherwise `FREE`. */
export function demandsOf({ size, include, exclude }: Network): Assignment {
  const values = new Int8Array(size.length).fill(FREE);
  for (const item of include) values[item] = 1;
  for (const item of exclude) values[item] = 0;
  return values;
}

/** The vertices that are not left out yet, and that no selection with these values can have. O(m log n). */
export function outOfReach(
  { graph, size, capacity }: Network,
  roots: readonly number[],
  values: Assignment,
  meter: Meter,
): number[] {
  const costs = floats(graph.vertexCount);
  let room = capacity;
  for (let item = 0; item < size.length; item++) if (values[item] === 1) room -= size[item];
  for (let vertex = 0; vertex < costs.length; vertex++)
    costs[vertex] = values[vertex] === FREE ? size[vertex] : values[vertex] === 1 ? 0 : Infinity;
  const distance = distancesTo(graph, roots, costs, meter);
  return indicesWhere(costs.length, (vertex) => values[vertex] !== 0 && distance[vertex] > room);
}
