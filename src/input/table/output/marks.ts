// What a plan says of each row of its table. The page uses this too.
import type { SolveAnswer, SolveRequest, SourceTable } from '../../../generated/types.js';

/** Where a chosen item stands in the plan. */
export interface Placement {
  readonly copies: number;
  readonly period?: string;
}

/** By the id of each chosen item, as text. */
export function placementsIn({
  selected = [],
  quantities,
  placed,
}: Pick<SolveAnswer, 'selected' | 'quantities' | 'placed'>): Map<string, Placement> {
  return new Map(
    selected.map((id, place) => [`${id}`, { copies: quantities?.[place] ?? 1, period: placed && `${placed[place]}` }]),
  );
}

/** By row. One that was skipped has none, and no row has one if there is no plan. */
export function marksOf(
  { rows }: SourceTable,
  { items }: SolveRequest,
  answer: SolveAnswer,
): (Placement | undefined)[] {
  const placements = placementsIn(answer);
  return rows.map(({ item, done }) => {
    if (!answer.selected || (item === undefined && !done)) return undefined;
    return (item !== undefined && placements.get(`${items[item].id}`)) || { copies: 0 };
  });
}
