import type { SolveAnswer } from '../generated/types.js';
import { listOf } from '../graph/digraph.js';
import { totalsOf } from '../instance/amounts.js';
import type { Instance } from '../instance/instance.js';
import { nameOf } from '../instance/names.js';
import { findViolations } from '../instance/violations.js';
import { flagsAt, indicesWhere, sumAt } from '../support/arrays.js';
import type { Budget } from '../support/budget.js';
import { describeWish, findClash } from './clash.js';

const MOST_LISTED = 1000;
const MOST_SPELLED_OUT = 12;

/** Says why an instance that is known to be infeasible is so: the demands that clash, and how, as plainly as it can. */
export async function explainInfeasibility(
  instance: Instance,
  budget: Budget,
): Promise<Pick<SolveAnswer, 'reason' | 'clash'>> {
  const wishes = await findClash(instance, budget);
  const clash = wishes.slice(0, MOST_LISTED).map((wish) => describeWish(instance, wish));
  const details = clash.slice(0, MOST_SPELLED_OUT).map(({ detail }) => detail);
  if (wishes.length > details.length) details.push(`and ${wishes.length - details.length} more`);
  const { graph, constraint } = instance;
  const hasArcs = graph.kind === 'expression' || graph.successors.entries.length > 0;
  const setting = hasArcs ? ` under the ${constraint} constraint` : '';
  const reason =
    plainReason(instance) ??
    `No selection meets ${wishes.length > 1 ? 'all of these' : 'this'}${setting}: ${details.join('; ')}.`;
  return { reason, ...(wishes.length <= MOST_LISTED && { clash }) };
}

/** The cause, where `include`, `exclude` and the graph alone show it. O(n + m). */
function plainReason(instance: Instance): string | undefined {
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
    return `${what} have size ${totalsOf(instance, { items: [...required.keys()] }).size}, which is over the capacity ${given.capacity}.`;
  }

  if (constraint === 'conflict') return undefined;
  const includedIds = new Set(include.map((item) => ids[item]));
  const plain = findViolations(instance, { items: indicesWhere(ids.length, (item) => !isExcluded[item]) }).find(
    ({ kind, item }) => kind === 'forcing' || (item !== null && includedIds.has(item)),
  );
  return plain && `Even with every item that is not excluded, ${plain.detail}`;
}
