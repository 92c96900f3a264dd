import type { Id, JobKind } from '../generated/types.js';
import type { Instance } from '../instance/instance.js';
import { entriesOf, indexed, type Indexed } from '../support/indexed.js';

/** A flip or a margin lists only the items that differ, which seldom take more than this. */
const WHAT_IF_BYTES = 5000;

/** Each selection may name every item, and a clash a thousand demands. The rest of an answer is short. */
export function mostAnswerBytes(instance: Instance, kind: JobKind | undefined): number {
  if (kind === 'frontier') return 1000 + 70 * instance.maxPoints;
  const { ids, labels, quantity, alternatives, rules, include, exclude, timeline, modes, baseline } = instance;
  const periods = timeline?.periods ?? [];
  const budgets = [...instance.budgets, ...periods.flatMap((period) => period.budgets)];
  const lengthOf = (list?: Indexed<Id>): number => Buffer.byteLength(JSON.stringify(list ? entriesOf(list) : []));
  const selection =
    lengthOf(ids) +
    // In `via`, each item may name the one with the longest id.
    (instance.roots.length > 0
      ? ids.length * entriesOf(ids).reduce((most: number, id) => Math.max(most, lengthOf(indexed([id]))), 5)
      : 0) +
    lengthOf(labels) +
    (quantity ? 10 * ids.length : 0) +
    (modes?.names ? Buffer.byteLength(JSON.stringify(modes.names)) : 0) +
    ((modes?.parts ? 2 : 1) * ids.length + periods.length) *
      Math.max(0, ...periods.map(({ name }) => lengthOf(indexed([name])))) +
    100 * periods.length +
    100 * budgets.length +
    3 * lengthOf(indexed(budgets.map(({ name }) => name)));
  const whatIfCount = (instance.about?.length ?? 0) + (instance.margins?.length ?? 0);
  return (
    1000 +
    whatIfCount * (300 + Math.min(selection, WHAT_IF_BYTES)) +
    Math.max(
      (1 + alternatives) * (100 + selection) +
        (baseline ? 60 * baseline.items.length + 2 * selection + JSON.stringify(baseline.places).length : 0),
      300 *
        Math.min(
          1000,
          rules.length + include.length + exclude.length + (timeline ? 3 * ids.length + periods.length : 0),
        ),
    )
  );
}
