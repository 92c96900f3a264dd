import type { Incumbent } from './problem/incumbent.js';
import type { Meter } from '../support/meter.js';
import type { Dual } from './relaxations/dual.js';
import type { Residual } from './problem/residual.js';

/** What a technique gets for one turn. It offers its selections and its bounds to the incumbent. */
export interface Turn {
  /** What is left of the problem once all that no better selection can change is fixed. */
  readonly residual: Residual;
  /** The relaxation of the problem, from before that fixing. It is computed when it is first asked for. */
  readonly dual: Dual;
  readonly incumbent: Incumbent;
  readonly meter: Meter;
  /** The work that it may spend. */
  readonly allowance: number;
  /** Finds the best selection of a part of the problem, if its profit is at least `floor`. */
  solvePart(part: Residual, floor?: number): void;
  /** Replaces the problem by one that has all its better selections, if there are any. */
  restrictTo(rest: Residual | undefined): void;
}

export type Technique = (turn: Turn) => void | Promise<void>;
