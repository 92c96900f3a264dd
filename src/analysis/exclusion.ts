// The next best sets of a network, or of a plan with no layers: each is the best selection that differs from all those before it, which one clause for
// each of them says. The whole list is worked out in rounds of growing work, and each round starts from what the last found.
import type { SolveAnswer } from '../generated/types.js';
import { listOf } from '../graph/digraph.js';
import { chosen, ClauseWriter, leftOut } from '../model/clauses.js';
import type { Model } from '../model/model.js';
import { withLogic } from '../model/ways.js';
import { Incumbent } from '../search/index.js';
import { flagsAt } from '../support/arrays.js';
import { stopOf } from '../support/meter.js';
import type { PostOptimalAnalysis } from './post-optimal.js';
import { describeRunnersUp, runnerUpOf, type RunnerUp } from './runners-up.js';

export async function findByExclusion(
  analysis: PostOptimalAnalysis,
): Promise<Pick<SolveAnswer, 'alternatives' | 'alternativesStoppedBy'>> {
  const { instance, first } = analysis;
  /** By their items. The first `settled` of them, by profit, are final, and the first `proven` are known to be best. */
  const known = new Map<string, RunnerUp>();
  const ranked = (): RunnerUp[] =>
    [...known.values()].sort((a, b) => b.profit - a.profit).slice(0, instance.alternatives);
  let [settled, proven, isExhausted, isExact] = [0, 0, false, true];

  const solve = async (place: number, round: number): Promise<void> => {
    const list = ranked();
    const model = differingFrom(analysis.timeless.model, instance.ids.length, [
      first.selection,
      ...list.slice(0, place),
    ]);
    const incumbent = Incumbent.of(model, instance.epsilon);
    if (list[place]) incumbent.seek(list[place].profit + 1);
    try {
      await analysis.search(model, incumbent, round);
    } finally {
      if (incumbent.ways) {
        const found = runnerUpOf(analysis, incumbent);
        known.set(found.items.join(), found);
      }
    }
    if (place !== settled || !incumbent.isSettled) return;
    if (known.size === place) return void (isExhausted = true);
    settled++;
    if ((isExact &&= !incumbent.ways || incumbent.bound === incumbent.profit)) proven++;
  };
  const run = async (): Promise<undefined> => {
    for (let round = 0; settled < instance.alternatives && !isExhausted; round++)
      for (let place = settled; place < instance.alternatives && place <= known.size && !isExhausted; place++)
        await solve(place, round);
    return undefined;
  };

  const limit = await run().catch(stopOf);
  const alternatives = describeRunnersUp(analysis, ranked(), (_, place) => place < proven);
  return { alternatives, alternativesStoppedBy: limit ?? (isExact ? 'proof' : 'epsilon') };
}

/** The model without these sets of its first `count` items. */
function differingFrom(model: Model, count: number, sets: { items: readonly number[] }[]): Model {
  const writer = new ClauseWriter();
  model.clauses.need.forEach((need, clause) => writer.write(listOf(model.clauses, clause), need));
  for (const { items } of sets)
    writer.write(Array.from(flagsAt(items, count), (isIn, item) => (isIn ? leftOut(item) : chosen(item))));
  return withLogic(model, { clauses: writer.finish() });
}
