import type { Id, SolveAnswer } from '../generated/types.js';
import { forEachArc, listOf, type Digraph } from '../graph/digraph.js';
import type { Instance } from '../instance/instance.js';
import { entriesOf } from '../support/indexed.js';
import type { Arrow } from './diagram.js';

/** One arrow for each pair of neighbors, with two heads where they need each other. */
export function arrowsOf(graph: Digraph): Arrow[] {
  const arrows: Arrow[] = [];
  forEachArc(graph, (from, to) => {
    const isMutual = listOf(graph.successors, to).includes(from);
    if (!isMutual || from < to) arrows.push({ from, to, heads: isMutual ? 'both' : 'forward' });
  });
  return arrows;
}

/** The answer's `via`, by the places of the items. */
export function nextItemsOf(
  { ids }: Instance,
  { selected = [], via = [] }: SolveAnswer,
): Map<number, number | undefined> {
  const itemOf = new Map<Id | null, number>(via.length > 0 ? entriesOf(ids).map((id, item) => [id, item]) : []);
  return new Map(via.map((next, place) => [itemOf.get(selected[place])!, itemOf.get(next)]));
}

/** An arrow that is on a path to a root is strong, and points that way. All others are faint. */
export function alongPaths(arrow: Arrow, nextOf: Map<number, number | undefined>): Arrow {
  const { from, to } = arrow;
  if (nextOf.get(from) === to) return { from, to, heads: 'forward', isStrong: true };
  return nextOf.get(to) === from
    ? { from: to, to: from, heads: 'forward', isStrong: true }
    : { ...arrow, isFaint: true };
}
