import { forEachArc, listOf, type Digraph } from '../graph/digraph.js';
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
