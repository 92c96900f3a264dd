import type { Incumbent } from '../engine/incumbent.js';
import type { Budget } from '../support/budget.js';
import type { Dual } from './dual.js';
import type { Mixture } from './mixture.js';

/** What a technique gets for one turn. It offers its selections and its bounds to the incumbent. */
export interface Turn {
  /** What is left of the problem once all that no better selection can change is fixed. */
  readonly mixture: Mixture;
  /** The relaxation of the problem, from before that fixing. It is computed when it is first asked for. */
  readonly dual: Dual;
  readonly incumbent: Incumbent;
  readonly budget: Budget;
  /** The work that it may spend. */
  readonly allowance: number;
  /** Finds the best selection of a part of the problem, if its profit is at least `floor`. */
  solvePart(part: Mixture, floor?: number): void;
  /** Replaces the problem by one that has all its better selections, if there are any. */
  restrictTo(rest: Mixture | undefined): void;
}

export type Technique = (turn: Turn) => void | Promise<void>;
