// In a model, `connected` says that each chosen vertex has a path of chosen vertices to a sink. So the roots are the
// sinks, and one-neighbor on the same graph is a relaxation, which differs only in that a cycle supports itself.
import { digraphOf, forEachArc, lengthOf, type Digraph } from '../graph/digraph.js';
import { findDominators } from '../graph/dominators.js';
import { CUT_OFF, pathsTo, sinksOf, type Forest } from '../graph/paths.js';
import { findStrongComponents } from '../graph/strong-components.js';
import { flagsAt, indicesWhere, integers } from '../support/arrays.js';
import { Meter } from '../support/meter.js';
import { kindOf, type Model } from './model.js';

/** A model whose constraint is `connected`, and that has no time. */
export type Network = Model & { readonly graph: Digraph };

export function isNetwork(model: Model): model is Network {
  return kindOf(model) === 'connected';
}

export function itemsAndArcsOf({ size, graph }: Network): number {
  return size.length + graph.successors.entries.length;
}

/** The relaxation in which a cycle may support itself. */
export function unconnected(model: Model): Model {
  return isNetwork(model) ? { ...model, constraint: 'one-neighbor' } : model;
}

/**
 * The same selections, with these roots as the only sinks that can be chosen. What has no path to a root is excluded. No
 * path needs an arc out of a root, nor one to a vertex whose own paths all come back, so those go. If no cycle is left, as
 * with any tree that has one root, the constraint becomes one-neighbor. O(m log n).
 */
export function reduceNetwork(network: Network, roots: readonly number[] = sinksOf(network.graph)): Model {
  const { graph, exclude, size } = network;
  const { vertexCount, successors } = graph;
  const areRootsSinks =
    roots.every((root) => lengthOf(successors, root) === 0) && sinksOf(graph).length === roots.length;
  if (areRootsSinks && isAcyclic(graph)) return unconnected(network);

  const [isRoot, isExcluded] = [flagsAt(roots, vertexCount), flagsAt(exclude, size.length)];
  const dominators = findDominators(graph, roots, isExcluded);
  const [tails, heads] = [integers(successors.entries.length), integers(successors.entries.length)];
  let count = 0;
  forEachArc(graph, (tail, head) => {
    if (isRoot[tail] || !dominators.reaches(tail) || !dominators.reaches(head) || dominators.dominates(tail, head))
      return;
    tails[count] = tail;
    heads[count++] = head;
  });
  const reduced = {
    ...network,
    graph: digraphOf(vertexCount, tails.subarray(0, count), heads.subarray(0, count)),
    exclude: indicesWhere(
      size.length,
      (item) => isExcluded[item] === 1 || (item < vertexCount && !dominators.reaches(item)),
    ),
  };
  return isAcyclic(reduced.graph) ? unconnected(reduced) : reduced;
}

function isAcyclic(graph: Digraph): boolean {
  return findStrongComponents(graph, new Meter()).count === graph.vertexCount;
}

/** The selections that are connected within a forest, as a model of trees. Linear. */
export function alongForest(network: Network, forest: Forest): Model {
  const tails = indicesWhere(forest.length, (vertex) => forest[vertex] >= 0);
  const isExcluded = flagsAt(network.exclude, network.size.length);
  return {
    ...network,
    constraint: 'all-neighbors',
    graph: digraphOf(
      forest.length,
      tails,
      tails.map((tail) => forest[tail]),
    ),
    exclude: indicesWhere(
      isExcluded.length,
      (item) => isExcluded[item] === 1 || (item < forest.length && forest[item] === CUT_OFF),
    ),
  };
}

/** The same for a forest that takes linear time. */
export function alongShortestPaths(network: Network): Model {
  const isExcluded = flagsAt(network.exclude, network.size.length);
  return alongForest(network, pathsTo(network.graph, sinksOf(network.graph), (vertex) => !isExcluded[vertex]).forest);
}
