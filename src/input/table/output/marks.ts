// What a plan says of each row of its table. The page uses this too.
import type { Id, Item, SolveAnswer, SolveRequest, SourceTable } from '../../../generated/types.js';
import { describeMove } from '../../../support/changes.js';

/** Where a chosen item stands in the plan. */
export interface Placement {
  readonly copies: number;
  readonly period?: string;
  readonly finished?: string;
  readonly mode?: string;
  /** In words, where it differs from the baseline. */
  readonly change?: string;
}

/** The columns that may follow `selected`, in their order. */
export const PLAN_HEADINGS = ['period', 'finished', 'mode', 'change'] as const;
export type PlanHeading = (typeof PLAN_HEADINGS)[number];

/** Those that a request calls for. */
export function planHeadingsOf({ periods, items, baseline }: SolveRequest): PlanHeading[] {
  const isLong = ({ duration = 1, stages = [] }: Pick<Item, 'duration' | 'stages'>): boolean =>
    duration > 1 || stages.length > 1;
  const wanted = {
    period: periods !== undefined,
    finished: items.some((item) => isLong(item) || item.modes?.some(isLong)),
    mode: items.some(({ modes }) => modes),
    change: baseline !== undefined,
  };
  return PLAN_HEADINGS.filter((heading) => wanted[heading]);
}

/** By the id of each chosen item, as text. */
export function placementsIn(
  answer: Pick<SolveAnswer, 'selected' | 'quantities' | 'placed' | 'finished' | 'modes'>,
): Map<string, Placement> {
  const { selected = [], quantities, placed, finished, modes } = answer;
  const textOf = (name?: Id | null): string | undefined => name?.toString();
  return new Map(
    selected.map((id, place) => [
      `${id}`,
      {
        copies: quantities?.[place] ?? 1,
        period: textOf(placed?.[place]),
        finished: textOf(finished?.[place]),
        mode: textOf(modes?.[place]),
      },
    ]),
  );
}

/** Gives the mark of a row of an item. One that stands for some of its modes has it only in those. */
export function markerFor(answer: SolveAnswer): (id: Id | undefined, modes?: string[]) => Placement | undefined {
  const placements = placementsIn(answer);
  const changes = new Map(answer.changes?.map((change) => [`${change.id}`, describeMove(change)]));
  return (id, modes = []) => {
    if (!answer.selected || id === undefined) return answer.selected && { copies: 0 };
    const [placement, change] = [placements.get(`${id}`), changes.get(`${id}`)];
    if (!placement) return { copies: 0, change };
    return modes.length === 0 || modes.includes(placement.mode!) ? { ...placement, change } : { copies: 0 };
  };
}

/** By row. One that was skipped has none, and no row has one if there is no plan. */
export function marksOf(
  { rows }: SourceTable,
  { items }: SolveRequest,
  answer: SolveAnswer,
): (Placement | undefined)[] {
  const markOf = markerFor(answer);
  return rows.map(({ item, done, modes }) =>
    item === undefined && !done ? undefined : markOf(items[item ?? -1]?.id, modes),
  );
}
