import { withRelays } from '../expression/relays.js';
import { digraphOf, forEachArc, groupBy, induced, listOf, type Digraph } from '../graph/digraph.js';
import { findStrongComponents } from '../graph/strong-components.js';
import { bytes, sequence } from '../support/arrays.js';
import { Meter } from '../support/meter.js';
import type { Instance, Knapsack, Selection } from './instance.js';
import { lastPeriodOf } from './totals.js';

/** Period by period, if there are periods, and within each an item follows what it needs. */
export function needsFirst(instance: Instance, selection: Selection): readonly number[] {
  const { items: selected, placed } = selection;
  if (!placed) return inOrderOfNeeds(instance, selected);
  // Under one-neighbor, a need in a later period supports nothing.
  const [tails, heads]: number[][] = [[], []];
  forEachArc(instance.graph as Digraph, (tail, head) => {
    if (lastPeriodOf(instance, selection, head) > placed[tail]) return;
    tails.push(tail);
    heads.push(head);
  });
  const graph = digraphOf(placed.length, tails, heads);
  return inOrderOfNeeds({ ...instance, graph }, selected).toSorted((a, b) => placed[a] - placed[b]);
}

/**
 * Orders a feasible selection so that an item follows what it needs, as far as cycles allow. Strong components come
 * sinks first, which settles all-neighbors. Under one-neighbor, each item placed also places all that lead to it, so
 * only one item of a cycle with no way out comes early. O(n + m).
 */
function inOrderOfNeeds({ graph, constraint }: Knapsack, selected: readonly number[]): readonly number[] {
  if (constraint !== 'all-neighbors' && constraint !== 'one-neighbor') return selected;
  const whole = graph.kind === 'digraph' ? graph : withRelays(graph);
  const part = induced(whole, [...selected, ...sequence(whole.vertexCount).subarray(graph.vertexCount)]);
  const { count, componentOf } = findStrongComponents(part, new Meter());
  const isItem = (vertex: number): boolean => vertex < selected.length;
  const sinksFirst = [...groupBy(count, componentOf, sequence(part.vertexCount)).entries].filter(isItem);
  if (constraint === 'all-neighbors') return sinksFirst.map((vertex) => selected[vertex]);

  const isPlaced = bytes(part.vertexCount);
  const placed: number[] = [];
  const place = (vertex: number): void => {
    if (!isPlaced[vertex]) placed.push(vertex);
    isPlaced[vertex] = 1;
  };
  let next = 0;
  for (const first of sinksFirst) {
    place(first);
    while (next < placed.length) listOf(part.predecessors, placed[next++]).forEach(place);
  }
  return placed.filter(isItem).map((vertex) => selected[vertex]);
}
