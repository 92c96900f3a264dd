// How one selection differs from another, in the words that the command and the page share.
import type { Flip, GoalResults, Place, SolveAnswer } from '../generated/types.js';
import { tidy } from './decimal.js';
import { legible, listed } from './words.js';

export interface Change {
  /** How much less profit it has. */
  readonly loss: number;
  /** The names of the items. */
  readonly add: string[];
  readonly drop: string[];
}

/** "costs 5 in profit and displaces a and b". */
export function describeChange({ loss, add, drop }: Change, most = 6, write = legible, measure = 'in profit'): string {
  const parts = [loss === 0 ? 'costs nothing' : `${loss > 0 ? 'costs' : 'gains'} ${write(Math.abs(loss))} ${measure}`];
  if (add.length > 0) parts.push(`brings in ${enumerated(add, most)}`);
  if (drop.length > 0) parts.push(`displaces ${enumerated(drop, most)}`);
  return parts.length > 2 ? `${parts[0]}. It ${parts[1]}, and it ${parts[2]}` : parts.join(' and ');
}

/** The best profit that a search found, if it found any, and what none can beat. */
export interface Standing {
  readonly profit?: number;
  readonly bound?: number;
}

/** What a demand costs is the best profit without it, less the best with it. It is known only where both are proven. */
export function costOf(free: Standing, forced: Standing): { least: number; most: number } {
  const less = (first = Infinity, second = -Infinity): number =>
    Math.max(0, Number.isFinite(first - second) ? tidy(first - second, Math.abs(first) + Math.abs(second)) : Infinity);
  return { least: less(free.profit, forced.bound), most: less(free.bound, forced.profit) };
}

/** "costs between 2 and 5 in profit", for a cost that is not proven. */
export function describeCostRange(
  { least, most }: ReturnType<typeof costOf>,
  write = legible,
  measure = 'in profit',
): string {
  if (most === Infinity)
    return least > 0 ? `costs at least ${write(least)} ${measure}` : 'has a cost that is not known';
  return `costs between ${write(least)} and ${write(most)} ${measure}`;
}

function enumerated(names: string[], most: number): string {
  return names.length < 2 || names.length > most
    ? listed(names, most)
    : `${names.slice(0, -1).join(', ')} and ${names.at(-1)}`;
}

/** The entries of `list` that `other` lacks. */
export function without<Entry>(list: readonly Entry[], other: readonly Entry[]): Entry[] {
  const known = new Set(other);
  return list.filter((entry) => !known.has(entry));
}

/** A period, a mode or both. */
export function describePlace({ period, mode }: Place): string {
  return [period, mode].filter((part) => part !== undefined && part !== null).join(', ');
}

/** What has become of an item of the baseline, such as "moved from S2". */
export function describeMove({ from, to }: { from: Place; to?: Place }): string {
  return `${to ? 'moved' : 'dropped'}${describePlace(from) && ` from ${describePlace(from)}`}`;
}

/** Under goals, a what-if is told by their totals beside the answer's, such as "meets the goals with 3 and 40, against 4 and 35". */
export function describeGoalShift(
  answer: Pick<SolveAnswer, 'goals' | 'status'>,
  { goals, status }: Omit<Flip, 'id'>,
): string {
  if (!goals) return 'has no plan that was found in time';
  const totalsOf = (own: GoalResults): string =>
    enumerated(
      own.map(({ value }) => legible(value)),
      5,
    );
  const doubt = status === 'optimal' && answer.status === 'optimal' ? '' : ', as far as the search has come';
  return `meets the goals with ${totalsOf(goals)}${answer.goals ? `, against ${totalsOf(answer.goals)}` : ''}${doubt}`;
}

/** Whether the request has goals of its own, so that profits alone say nothing of what is better. */
export function isByGoals({ goals, bound }: Pick<SolveAnswer, 'goals' | 'bound'>): boolean {
  return goals !== undefined && bound === undefined;
}
