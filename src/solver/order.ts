import { withRelays } from '../expression/relays.js';
import { groupBy, induced, listOf } from '../graph/digraph.js';
import { findStrongComponents } from '../graph/strong-components.js';
import type { Knapsack } from '../instance/instance.js';
import { bytes, sequence } from '../support/arrays.js';
import { Meter } from '../support/meter.js';

/**
 * Orders a feasible selection so that an item follows what it needs, as far as cycles allow. Strong components come
 * sinks first, which settles all-neighbors. Under one-neighbor, each item placed also places all that lead to it, so
 * only one item of a cycle with no way out comes early. O(n + m).
 */
export function needsFirst({ graph, constraint }: Knapsack, selected: readonly number[]): readonly number[] {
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
