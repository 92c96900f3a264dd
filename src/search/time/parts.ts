// What the techniques for periods share: solving some of a plan's layers, and what is known of each layer.
import { inLayers, type Scope } from '../../model/time/expansion.js';
import { placementOf, type Placement } from '../../model/time/timetable.js';
import type { Context, Result } from '../context.js';

export interface PartResult extends Omit<Result, 'ways'> {
  readonly placement: Placement | undefined;
}

/** Solves a view in layers with this much work, for earnings of at least `target`. Whatever is a whole plan is offered. */
export async function solvePart(context: Context, scope: Scope, work: number, target?: number): Promise<PartResult> {
  const { model, meter } = context;
  const view = inLayers(model, scope, meter);
  if (!view) return { placement: undefined, bound: -Infinity, isSettled: true };
  const { ways, bound, isSettled } = await context.solve(view, work, target);
  return { placement: ways && placementOf(model.time!, ways), bound, isSettled };
}

export interface BestLayers {
  /** By period: the items that are worth having by its end, as far as that is known. Each is a placement at that period. */
  readonly sets: (Placement | undefined)[];
  /** Whether each of those is proven to be its layer's best. */
  areSolved: boolean;
}

export const bestLayers = (): BestLayers => ({ sets: [], areSolved: false });
