import type { SolveAnswer } from '../../src/generated/types.js';
import { placementsIn, type Placement } from '../../src/input/table/output/marks.js';
import type { Pin } from './plan.js';

/** An item that two plans treat differently. It has no placement in a plan that leaves it out. */
export interface Difference {
  readonly id: string;
  readonly from?: Placement;
  readonly to?: Placement;
}

type Selection = Pick<SolveAnswer, 'selected' | 'quantities' | 'placed'>;

/** Linear. */
export function differencesOf(first: Selection, second: Selection): Difference[] {
  const [before, after] = [placementsIn(first), placementsIn(second)];
  return [...new Set([...after.keys(), ...before.keys()])]
    .map((id) => ({ id, from: before.get(id), to: after.get(id) }))
    .filter(({ from, to }) => from?.copies !== to?.copies || from?.period !== to?.period);
}

/** The pins that take in what `wanted` has and `plan` lacks, and the other way round. */
export function pinsTowards(plan: Selection, wanted: Selection): Pin[] {
  return differencesOf(plan, wanted)
    .filter(({ from, to }) => !from || !to)
    .map(({ id, to }) => ({ id, side: to ? 'in' : 'out' }));
}
