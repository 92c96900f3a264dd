import { listOf } from '../graph/digraph.js';
import { totalSize } from '../instance/amounts.js';
import type { Instance } from '../instance/instance.js';
import { nameOf } from '../instance/names.js';
import { findViolations } from '../instance/violations.js';
import { flagsAt, indicesWhere, sumAt } from '../support/arrays.js';

/** Says why an instance that is known to be infeasible is so, as plainly as it can. O(n + m). */
export function explainInfeasibility(instance: Instance): string {
  const { ids, include, exclude, graph, constraint, capacity, given } = instance;
  const isExcluded = flagsAt(exclude, ids.length);
  const both = include.find((item) => isExcluded[item]);
  if (both !== undefined) return `${nameOf(instance, both)} is both included and excluded.`;

  // Each item that must be chosen, with the included item that it is chosen for.
  const required = new Map(include.map((item) => [item, item]));
  if (constraint === 'all-neighbors' && graph.kind === 'digraph') {
    for (const [item, cause] of required) {
      for (const needed of listOf(graph.successors, item)) {
        if (isExcluded[needed])
          return `${nameOf(instance, cause)} is included, but needs ${nameOf(instance, needed)}, which is excluded.`;
        if (!required.has(needed)) required.set(needed, cause);
      }
    }
  }
  const size = sumAt(instance.size, [...required.keys()]);
  if (size > capacity) {
    const what = required.size > include.length ? 'The included items and all that they need' : 'The included items';
    return `${what} have size ${totalSize(instance, [...required.keys()])}, which is over the capacity ${given.capacity}.`;
  }

  const includedIds = new Set(include.map((item) => ids[item]));
  const plain = findViolations(
    instance,
    indicesWhere(ids.length, (item) => !isExcluded[item]),
  ).find(({ kind, item }) => kind === 'forcing' || (item !== null && includedIds.has(item)));
  if (plain) return `Even with every item that is not excluded, ${plain.detail}`;
  return `No selection within the capacity ${given.capacity} meets the ${constraint} constraint with the included and excluded items.`;
}
