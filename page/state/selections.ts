// Plans as lists of items with their places, and how two of them differ. All of this is linear.
import type { Selection } from '../../src/generated/saved-plan.js';
import type { Flip, SolveAnswer } from '../../src/generated/types.js';
import { placementsIn, type Placement } from '../../src/input/table/output/marks.js';

/** An answer, or a plan that was kept. */
export type Chosen = Pick<SolveAnswer, 'selected' | 'quantities' | 'placed' | 'modes'>;

/** An item that two plans treat differently. It has no placement in a plan that leaves it out. */
export interface Difference {
  readonly id: string;
  readonly from?: Placement;
  readonly to?: Placement;
}

function selectionWith(placements: Map<string, Placement>): Selection {
  const all = [...placements.values()];
  return {
    selected: [...placements.keys()],
    ...(all.length > 0 && all.every(({ period }) => period) && { placed: all.map(({ period }) => period!) }),
    ...(all.some(({ mode }) => mode) && { modes: all.map(({ mode }) => mode ?? null) }),
    ...(all.some(({ copies }) => copies > 1) && { quantities: all.map(({ copies }) => copies) }),
  };
}

/** With `idOf`, each item gets a new id, and one that gets none is left out. */
export function selectionOf(chosen: Chosen, idOf = (id: string): string | undefined => id): Selection {
  const entries = [...placementsIn(chosen)].map(([id, placement]) => [idOf(id), placement] as const);
  return selectionWith(new Map(entries.filter((entry): entry is [string, Placement] => entry[0] !== undefined)));
}

/** The plan that a what-if stands for. The service gives only how that differs from its answer. */
export function selectionAfter(
  answer: Chosen,
  { add = [], drop = [], moves = [], copies = [] }: Partial<Flip>,
): Selection {
  const placements = placementsIn(answer);
  const change = (id: string, parts: Partial<Placement>): unknown =>
    placements.set(id, { copies: 1, ...placements.get(id), ...parts });
  for (const id of drop) placements.delete(`${id}`);
  for (const id of add) change(`${id}`, {});
  for (const { id, to, mode } of moves) change(`${id}`, { period: to?.toString(), mode: mode?.toString() });
  for (const { id, quantity } of copies) change(`${id}`, { copies: quantity });
  return selectionWith(placements);
}

/** A period or a mode counts only where both plans name one. */
export function differencesOf(first: Chosen, second: Chosen): Difference[] {
  const [before, after] = [placementsIn(first), placementsIn(second)];
  const isMoved = (from: Placement, to: Placement): boolean =>
    (['copies', 'period', 'mode'] as const).some((part) => from[part] && to[part] && from[part] !== to[part]);
  return [...new Set([...after.keys(), ...before.keys()])]
    .map((id) => ({ id, from: before.get(id), to: after.get(id) }))
    .filter(({ from, to }) => !from || !to || isMoved(from, to));
}
