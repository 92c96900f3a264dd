// What both ways to find alternatives share: a selection that was found, and the check of the whole list.
import type { Alternative } from '../generated/types.js';
import { totalsOf } from '../instance/totals.js';
import { listItems, verified } from '../instance/describe.js';
import type { PostOptimalAnalysis } from './post-optimal.js';
import type { Incumbent } from '../search/index.js';

export interface RunnerUp {
  readonly profit: number;
  /** The instance's items, ascending. */
  readonly items: readonly number[];
  readonly described: Omit<Alternative, 'status'>;
}

/** The incumbent's selection, verified. Linear. */
export function runnerUpOf(analysis: PostOptimalAnalysis, incumbent: Incumbent): RunnerUp {
  const { instance, timeless } = analysis;
  const selection = verified(instance, timeless, incumbent);
  analysis.holdIds(selection.items.length);
  const described = { ...totalsOf(instance, selection), ...listItems(instance, selection) };
  return { profit: incumbent.profit, items: selection.items, described };
}

/** The list as the answer gives it. Throws unless each set differs from the answer's and from all the others. */
export function describeRunnersUp(
  { first }: Pick<PostOptimalAnalysis, 'first'>,
  ranked: RunnerUp[],
  isProven: (runnerUp: RunnerUp, place: number) => boolean,
): Alternative[] {
  const sets = [first.selection, ...ranked].map(({ items }) => items);
  const isRepeat = (set: readonly number[], place: number): boolean =>
    sets.slice(0, place).some((other) => other.length === set.length && other.every((item, at) => item === set[at]));
  if (sets.some(isRepeat)) throw new Error('An alternative repeats another selection');
  return ranked.map((own, place) => ({ status: isProven(own, place) ? 'optimal' : 'feasible', ...own.described }));
}
