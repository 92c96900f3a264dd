import type { SolveAnswer } from '../generated/types.js';
import { listOf, type Digraph } from '../graph/digraph.js';
import { distancesTo } from '../graph/paths.js';
import { misfitsOf } from '../instance/doubts.js';
import type { Instance, Selection } from '../instance/instance.js';
import { nameOf } from '../instance/names.js';
import { sizeOf, smallestWith, totalsOf } from '../instance/totals.js';
import { findViolations } from '../instance/violations.js';
import { flagsAt, indicesWhere } from '../support/arrays.js';
import { Meter } from '../support/meter.js';
import { findClash } from './clash.js';
import { describeConstraint } from './constraints.js';

const MOST_LISTED = 1000;
const MOST_SPELLED_OUT = 12;

/** Says why an instance that is known to be infeasible is so: the demands that clash, and how, as plainly as it can. */
export async function explainInfeasibility(
  instance: Instance,
  meter: Meter,
): Promise<Pick<SolveAnswer, 'reason' | 'clash' | 'clashIsMinimal'>> {
  const { constraints: userConstraints, isMinimal } = await findClash(instance, meter);
  const clash = userConstraints
    .slice(0, MOST_LISTED)
    .map((userConstraint) => describeConstraint(instance, userConstraint));
  const details = clash.slice(0, MOST_SPELLED_OUT).map(({ detail }) => detail);
  if (userConstraints.length > details.length) details.push(`and ${userConstraints.length - details.length} more`);
  const { graph, constraint } = instance;
  const hasArcs = graph.kind === 'expression' || graph.successors.entries.length > 0;
  const setting = hasArcs ? ` under the ${constraint} constraint` : '';
  const doubt = isMinimal ? '' : ' The search for the cause was cut short, so some of these may play no part.';
  const reason =
    plainReason(instance) ??
    `No selection meets ${userConstraints.length > 1 ? 'all of these' : 'this'}${setting}: ${details.join('; ')}.${doubt}`;
  return { reason, ...(userConstraints.length <= MOST_LISTED && { clash }), clashIsMinimal: isMinimal };
}

/** Why no selection takes the item (`value` 1) or leaves it out (`value` 0), given that none does. */
export async function whyNotReversed(instance: Instance, item: number, value: number, meter: Meter): Promise<string> {
  const { include, exclude, size, capacity, given } = instance;
  meter.spend(size.length);
  if ((value ? exclude : include).includes(item)) return `It is ${value ? 'excluded' : 'included'} by the request.`;
  const items = value ? [...requiredBy(instance, [item]).keys()] : [];
  const smallest = smallestWith(instance, items);
  if (sizeOf(instance, smallest) > capacity) {
    const subject = items.length > 1 ? 'With what it needs, its' : 'Its';
    return `${subject} size is ${sizeInWords(instance, smallest)}, and the capacity is ${given.capacity}.`;
  }
  const whyNot = instance.timeline && misfitsOf(instance);
  const misfit = items.find((own) => whyNot?.(own));
  if (misfit !== undefined)
    return `${misfit === item ? 'It' : `It needs ${nameOf(instance, misfit)}, which`} fits no period: ${whyNot!(misfit)!()}.`;
  const reversed = value ? { ...instance, include: [...include, item] } : { ...instance, exclude: [...exclude, item] };
  return (await explainInfeasibility(reversed, meter)).reason!;
}

function sizeInWords(instance: Instance, smallest: Selection): string {
  return `${instance.modes?.names ? 'at least ' : ''}${totalsOf(instance, smallest).size}`;
}

/** Each item that the graph plainly forces in with `items`, and the one of those that it is forced in by. */
function requiredBy({ constraint, graph }: Instance, items: readonly number[]): Map<number, number> {
  const required = new Map(items.map((item) => [item, item]));
  if (graph.kind !== 'digraph') return required;
  for (const [item, cause] of required) {
    const needs = listOf(graph.successors, item);
    const areAllNeeded = constraint === 'all-neighbors' || (constraint === 'one-neighbor' && needs.length === 1);
    for (const needed of areAllNeeded ? needs : []) if (!required.has(needed)) required.set(needed, cause);
  }
  return required;
}

/** The cause, where `include`, `exclude` and the graph alone show it. O(n + m). */
function plainReason(instance: Instance): string | undefined {
  const { ids, include, exclude, constraint, capacity, given } = instance;
  const isExcluded = flagsAt(exclude, ids.length);
  const both = include.find((item) => isExcluded[item]);
  if (both !== undefined) return `${nameOf(instance, both)} is both included and excluded.`;

  const required = requiredBy(instance, include);
  for (const [needed, cause] of required) {
    if (isExcluded[needed])
      return `${nameOf(instance, cause)} is included, but needs ${nameOf(instance, needed)}, which is excluded.`;
  }
  const smallest = smallestWith(instance, [...required.keys()]);
  if (sizeOf(instance, smallest) > capacity) {
    const what = required.size > include.length ? 'The included items and all that they need' : 'The included items';
    return `${what} have size ${sizeInWords(instance, smallest)}, which is over the capacity ${given.capacity}.`;
  }

  if (constraint === 'connected') return whyOutOfReach(instance, isExcluded);
  if (constraint === 'conflict') return undefined;
  const includedIds = new Set(include.map((item) => ids.at(item)));
  const plain = findViolations(
    { ...instance, timeline: undefined, baseline: undefined },
    smallestWith(
      instance,
      indicesWhere(ids.length, (item) => !isExcluded[item]),
    ),
  ).find(({ kind, item }) => kind === 'forcing' || (item !== null && includedIds.has(item)));
  return plain && `Even with every item that is not excluded, ${plain.detail}`;
}

/** An included item that no root can reach, or not within the capacity. O(m log n). */
function whyOutOfReach(instance: Instance, isExcluded: Uint8Array): string | undefined {
  const { graph, roots, include, size, capacity, sizeScale, given } = instance;
  const { modes } = smallestWith(instance, []);
  const costs = Float64Array.from(isExcluded, (flag, item) => (flag ? Infinity : size[modes?.[item] ?? item]));
  const distance = distancesTo(graph as Digraph, roots, costs, new Meter());
  const item = include.find((own) => distance[own] > capacity);
  if (item === undefined) return undefined;
  return distance[item] === Infinity
    ? `${nameOf(instance, item)} is included, but has no path to a root${instance.exclude.length > 0 ? ' without an excluded item' : ''}.`
    : `${nameOf(instance, item)} is included, but its shortest path to a root has size ${sizeScale.restore(distance[item])}, which is over the capacity ${given.capacity}.`;
}
