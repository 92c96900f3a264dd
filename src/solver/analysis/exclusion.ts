// The next best sets of a network: each is the best selection that differs from all those before it, which one clause for
// each of them says. The whole list is worked out in rounds of growing work, and each round starts from what the last found.
import type { Alternative, SolveAnswer } from '../../generated/types.js';
import { totalsOf } from '../../instance/totals.js';
import { chosen, ClauseWriter, leftOut } from '../../model/clauses.js';
import { listOf } from '../../graph/digraph.js';
import type { Model } from '../../model/model.js';
import { emptyIncumbent } from '../../search/problem/incumbent.js';
import { flagsAt } from '../../support/arrays.js';
import { limitOf } from '../../support/meter.js';
import { listItems, verified } from '../describe.js';
import type { PostOptimalAnalysis } from './post-optimal.js';

interface Found {
  readonly profit: number;
  readonly items: readonly number[];
  readonly described: Omit<Alternative, 'status'>;
}

export async function findByExclusion(
  analysis: PostOptimalAnalysis,
): Promise<Pick<SolveAnswer, 'alternatives' | 'alternativesStoppedBy'>> {
  const { instance, first } = analysis;
  /** By their items. The first `settled` of them, by profit, are final, and the first `proven` are known to be best. */
  const known = new Map<string, Found>();
  const ranked = (): Found[] => [...known.values()].sort((a, b) => b.profit - a.profit).slice(0, instance.alternatives);
  let [settled, proven, isExhausted, isExact] = [0, 0, false, true];

  const solve = async (place: number, round: number): Promise<void> => {
    const { translation } = analysis;
    const list = ranked();
    const model = differingFrom(translation.model, instance.ids.length, [first.selection, ...list.slice(0, place)]);
    const incumbent = emptyIncumbent(model, instance.epsilon);
    if (list[place]) incumbent.seek(list[place].profit + 1);
    try {
      await analysis.searchModel(model, incumbent, round);
    } finally {
      if (incumbent.items) {
        const selection = verified(instance, translation, incumbent);
        const described = { ...totalsOf(instance, selection), ...listItems(instance, selection) };
        analysis.holdIds(selection.items.length);
        known.set(selection.items.join(), { profit: incumbent.profit, items: selection.items, described });
      }
    }
    if (place !== settled || !incumbent.isSettled) return;
    if (known.size === place) return void (isExhausted = true);
    settled++;
    if ((isExact &&= !incumbent.items || incumbent.bound === incumbent.profit)) proven++;
  };
  const run = async (): Promise<undefined> => {
    for (let round = 0; settled < instance.alternatives && !isExhausted; round++)
      for (let place = settled; place < instance.alternatives && place <= known.size && !isExhausted; place++)
        await solve(place, round);
    return undefined;
  };

  const limit = await run().catch(limitOf);
  const alternatives = ranked().map(({ described }, place): Alternative => ({
    status: place < proven ? 'optimal' : 'feasible',
    ...described,
  }));
  return { alternatives, alternativesStoppedBy: limit ?? (isExact ? 'proof' : 'epsilon') };
}

/** The model without these sets of its first `count` items. */
function differingFrom(model: Model, count: number, sets: { items: readonly number[] }[]): Model {
  const writer = new ClauseWriter();
  model.clauses.need.forEach((need, clause) => writer.write(listOf(model.clauses, clause), need));
  for (const { items } of sets)
    writer.write(Array.from(flagsAt(items, count), (isIn, item) => (isIn ? leftOut(item) : chosen(item))));
  return { ...model, clauses: writer.finish() };
}
