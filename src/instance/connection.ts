// The constraint `connected`: its roots, and how a selection reaches them.
import type { SolveRequest } from '../generated/types.js';
import type { Digraph } from '../graph/digraph.js';
import { pathsTo, type Forest } from '../graph/paths.js';
import { flagsAt } from '../support/arrays.js';
import { invalid } from '../support/errors.js';
import type { Instance, Selection } from './instance.js';

export function checkRoots({ constraint, roots, graph }: SolveRequest): void {
  if (constraint !== 'connected') {
    if (roots)
      throw invalid('/roots', 'Only a connected selection has roots. Set `constraint` to connected, or remove them.');
  } else if (!roots?.length)
    throw invalid('/roots', 'A connected selection needs a root to reach. Name at least one item in `roots`.');
  else if (graph?.lag)
    throw invalid('/graph/lag', 'Under connected, a path may be built within one period. Remove the lag.');
}

/** The chosen items that reach a root, from the roots outwards. Each goes through none that is placed after it. O(n + m). */
export function connectionOf(
  { graph, roots }: Instance,
  { items, placed }: Selection,
): { forest: Forest; order: number[] } {
  const isChosen = flagsAt(items, graph.vertexCount);
  return pathsTo(
    graph as Digraph,
    roots,
    (item, next) => isChosen[item] === 1 && (!placed || next < 0 || placed[next] <= placed[item]),
  );
}
