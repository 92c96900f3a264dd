import type { Model } from '../../model/model.js';
import type { Scope } from '../../model/time/expansion.js';
import type { Placement, Timetable, Windows } from '../../model/time/timetable.js';
import type { Residual } from '../lagrangian/residual.js';
import type { Turn } from '../technique.js';

/** What solving a part of a timetable has given. */
export interface Result {
  /** The best that it found, if any. */
  readonly placement: Placement | undefined;
  /** On what the part earns, or −∞ if it has no selection. */
  readonly bound: number;
  /** Whether more work would change nothing. */
  readonly isSettled: boolean;
}

/** What a technique for periods gets for one turn. */
export interface PeriodTurn extends Pick<Turn, 'incumbent' | 'meter' | 'allowance'> {
  readonly timetable: Timetable;
  /** Some best plan keeps these. A technique may narrow them. */
  readonly windows: Windows;
  /** By period: the items that are worth having by its end, as far as that is known. Each is a placement at that period. */
  readonly layers: (Placement | undefined)[];
  /** Whether each of those is proven to be its layer's best. */
  areLayersSolved: boolean;
  /** The work since the search began. */
  readonly work: number;
  /**
   * Solves a part by the ordinary search, for earnings of at least `target`. If the part has a layer for every period,
   * what it finds is a plan, and is offered.
   */
  solve(scope: Scope, allowance: number, target?: number): Promise<Result>;
  /** Undefined if the model plainly has no selection. Of a network it gives only the relaxation. */
  residualOf(model: Model): Residual | undefined;
  offer(placement: Placement): void;
}
