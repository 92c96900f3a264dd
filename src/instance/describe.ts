// From a selection of the model to its part of an answer. No selection leaves without being verified here.
import type { SolveAnswer } from '../generated/types.js';
import { ROOT } from '../graph/paths.js';
import { gather, sequence } from '../support/arrays.js';
import type { Roster } from '../support/roster.js';
import { connectionOf } from './connection.js';
import type { Instance, Selection } from './instance.js';
import { needsFirst } from './order.js';
import { findMode } from './selection.js';
import { lastPeriodOf, profitOf } from './totals.js';
import { findViolations } from './violations.js';

/** The selection in the instance's items. Throws unless it is feasible, with this profit, and within the bound. Linear. */
export function verified(
  instance: Instance,
  translation: { restore(ways: readonly number[]): Selection },
  { ways, profit, bound }: { ways?: number[]; profit: number; bound: number },
): Selection {
  const selection = translation.restore(ways!);
  const isSound = findViolations(instance, selection).length === 0 && bound >= profit;
  if (isSound && profitOf(instance, selection) === profit) return selection;
  throw new Error('The selection failed its verification');
}

export function listItems(
  instance: Instance,
  selection: Selection,
): Pick<SolveAnswer, 'quantities' | 'labels' | 'placed' | 'finished' | 'modes' | 'via'> &
  Required<Pick<SolveAnswer, 'selected'>> {
  const { ids, labels, order, timeline, modes } = instance;
  const { items, copies, placed } = selection;
  const connection = instance.constraint === 'connected' ? connectionOf(instance, { items, placed }) : undefined;
  const outwards = placed ? connection?.order.toSorted((a, b) => placed[a] - placed[b]) : connection?.order;
  const ordered = order === 'needs-first' ? (outwards ?? needsFirst(instance, selection)) : items;
  return {
    selected: ordered.map((item) => ids.at(item)),
    ...(connection && {
      via: ordered.map((item) => (connection.forest[item] === ROOT ? null : ids.at(connection.forest[item]))),
    }),
    ...(placed && { placed: ordered.map((item) => timeline!.periods[placed[item]].name) }),
    ...(modes?.parts && {
      finished: ordered.map((item) => timeline!.periods[lastPeriodOf(instance, selection, item)].name),
    }),
    ...(modes?.names && { modes: ordered.map((item) => modes.names![selection.modes![item]]) }),
    ...(copies && { quantities: ordered.map((item) => copies[item]) }),
    ...(labels && { labels: ordered.map((item) => labels.at(item)) }),
  };
}

/** Near 53 bits, two decimals can share one double. A bound that is not proven to be met must still read as higher. */
export function statedBound({ profitScale }: Instance, { profit, bound }: { profit: number; bound: number }): number {
  const [low, high] = [profitScale.restore(profit), profitScale.restore(bound)];
  return bound === profit || high > low ? high : low + Math.abs(low) * Number.EPSILON;
}

export function describeCounters({ profitScale }: Instance, { counters }: Roster): SolveAnswer['statistics'] {
  return Array.from(counters, ([technique, { turns, elapsedMs, selections, profitGained, boundLowered }]) => ({
    technique,
    turns,
    elapsedMs: Math.round(100 * elapsedMs) / 100,
    selections,
    profitGained: profitScale.restore(profitGained),
    boundLowered: profitScale.restore(boundLowered),
  }));
}

/** By item: the mode that an answer gives it, or else its first. */
export function modesInAnswer({ ids, modes }: Instance, { selected = [], modes: names }: SolveAnswer): Int32Array {
  if (!modes) return sequence(ids.length);
  const nameById = new Map(selected.map((id, place) => [id, names?.[place] ?? null]));
  return modes.first
    .subarray(0, -1)
    .map((first, item) => findMode(modes, item, nameById.get(ids.at(item)) ?? null) ?? first);
}

/** By item: its size and its profit in that mode, as the caller gave them. */
export function givenByItem(instance: Instance, answer: SolveAnswer): Pick<Instance['given'], 'size' | 'profit'> {
  if (!instance.modes) return instance.given;
  const modes = modesInAnswer(instance, answer);
  return { size: gather(instance.given.size, modes), profit: gather(instance.given.profit, modes) };
}
